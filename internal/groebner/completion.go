package groebner

import (
	"cmp"
	"math"
	"slices"
)

// A completion is a basis under way, by Faugère's F4.
type completion struct {
	*solver
	table    *table
	sugared  bool      // whether pairs are due by their sugar, and not by their degree
	waiting  []element // generators that are not yet due, with their terms in any order
	elements []element
	active   divisors // the elements with minimal leading monomials
	pairs    []pair

	candidates []candidate
	lcms       []uint64
}

type element struct {
	polynomial
	ecart int32 // its sugar less the degree of its leading monomial; of a generator, its degree
}

func newCompletion(s *solver, t *table, generators []polynomial) *completion {
	c := &completion{solver: s, table: t, active: newDivisors(t), sugared: len(t.blocks) > 1 || t.ranked > 0}
	c.waiting, c.elements = make([]element, len(generators)), make([]element, 0, 2*len(generators)+4)
	for i, a := range generators {
		c.waiting[i] = element{a, int32(c.topDegree(a))}
	}
	slices.SortStableFunc(c.waiting, func(a, b element) int {
		return cmp.Or(int(a.ecart-b.ecart), len(a.terms)-len(b.terms))
	})
	return c
}

func (c *completion) topDegree(a polynomial) (degree int) {
	for _, m := range a.terms {
		degree = max(degree, c.table.degree(m))
	}
	return degree
}

func (c *completion) element(index int) polynomial { return c.elements[index].polynomial }

// complete runs rounds until the active elements are a basis.
func (c *completion) complete() error {
	for len(c.pairs)+len(c.waiting) > 0 {
		if err := c.round(); err != nil {
			return err
		}
	}
	return nil
}

// round reduces all the pairs and generators of the least degree.
func (c *completion) round() error {
	degree := int32(math.MaxInt32)
	if len(c.waiting) > 0 {
		degree = c.waiting[0].ecart
	}
	for _, p := range c.pairs {
		degree = min(degree, p.degree)
	}
	c.reset()
	c.addPairs(degree)
	for ; len(c.waiting) > 0 && c.waiting[0].ecart <= degree; c.waiting = c.waiting[1:] {
		c.addPending(c.table, c.waiting[0].polynomial, c.waiting[0].terms[0])
	}
	if err := c.seal(&c.clock, c.table, c.active, c.element); err != nil {
		return err
	}
	found, err := c.echelon()
	if err != nil {
		return err
	}
	if n := len(found); n > 0 && c.table.positions == 0 && c.table.degree(found[n-1].terms[0]) == 0 {
		found, c.pairs, c.waiting, c.active[0] = found[n-1:], nil, nil, nil
	}
	for _, a := range found {
		if c.insert(a, int(degree)); c.table.overflow {
			c.fail(errNarrow)
		}
		if c.err != nil {
			break
		}
	}
	return c.err
}

// minimal returns the active elements, by ascending leading monomial.
func (c *completion) minimal() (basis []polynomial) {
	for _, list := range c.active {
		for _, d := range list {
			basis = append(basis, c.element(int(d.index)))
		}
	}
	slices.SortFunc(basis, func(a, b polynomial) int { return c.table.compare(a.terms[0], b.terms[0]) })
	return basis
}

// reduced returns some of the minimal elements with their tails in normal form.
func (c *completion) reduced(some []polynomial) ([]polynomial, error) {
	c.reset()
	rows := make([]int32, len(some))
	for i := range some {
		a := some[len(some)-1-i]
		c.addReducer(c.table, a, a.terms[0])
		rows[i] = int32(i)
	}
	if err := c.seal(&c.clock, c.table, c.active, c.element); err != nil {
		return nil, err
	}
	for _, im := range c.images {
		im.widen(len(c.pivots))
	}
	basis, err := c.reduceTails(rows)
	slices.Reverse(basis)
	return basis, err
}
