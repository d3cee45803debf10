package groebner

import (
	"cmp"
	"slices"
)

// A pair stands for the S-polynomial of two elements.
type pair struct {
	i, j   int32
	lcm    monomial
	degree int32 // at which it is due
}

// A candidate is a pair of the newest element, before the criteria.
type candidate struct {
	other, at int32 // the element, and where in a list the words of the lcm are
	degree    int32
	needed    bool // false if the leading monomials are coprime
	mask      uint64
}

// insert adds an element, with those pairs that the criteria of Gebauer and Möller
// leave, and retires the elements whose leading monomials it divides.
func (c *completion) insert(a polynomial, sugar int) {
	t, lead, index := c.table, a.terms[0], len(c.elements)
	degree, leadDegree := c.topDegree(a), t.degree(lead)
	c.elements = append(c.elements, element{a, int32(max(sugar, degree) - leadDegree)})
	c.dropChained(lead)

	active := &c.active[t.positionOf(lead)]
	c.candidates, c.lcms = c.candidates[:0], slices.Grow(c.lcms[:0], len(*active)*t.stride)
	for i, other := range *active {
		lcm := c.lcms[i*t.stride : (i+1)*t.stride]
		t.lcm(lcm, t.at(lead), t.at(other.lead))
		lcmDegree := t.degreeOf(lcm)
		needed := t.positions > 0 || lcmDegree < leadDegree+t.degree(other.lead)
		c.candidates = append(c.candidates, candidate{other.index, int32(i * t.stride), int32(lcmDegree), needed, t.mask(lcm)})
		t.overflow = t.overflow || slices.ContainsFunc(lcm, func(word uint64) bool { return word&t.excess != 0 })
	}
	for _, p := range c.minimalCandidates() {
		if p.needed {
			due := p.degree
			if c.sugared {
				due += max(c.elements[index].ecart, c.elements[p.other].ecart)
			}
			c.pairs = append(c.pairs, pair{p.other, int32(index), t.intern(c.lcmOf(p)), due})
		}
	}
	*active = slices.DeleteFunc(*active, func(other divisor) bool { return t.divides(t.at(lead), t.at(other.lead)) })
	c.active.add(t, lead, index, int64(degree-leadDegree)<<32|int64(len(a.terms)))
	c.expired(len(c.pairs) + 16*len(c.candidates))
}

func (c *completion) lcmOf(p candidate) []uint64 { return c.lcms[p.at : int(p.at)+c.table.stride] }

// minimalCandidates keeps one candidate for each lcm that no other divides: one that
// is not needed, if there is any.
func (c *completion) minimalCandidates() []candidate {
	rank := func(p candidate) int32 {
		if p.needed {
			return 2*p.degree + 1
		}
		return 2 * p.degree
	}
	slices.SortFunc(c.candidates, func(p, q candidate) int { return cmp.Or(int(rank(p)-rank(q)), int(p.at-q.at)) })
	kept := c.candidates[:0]
	for _, p := range c.candidates {
		divides := func(q candidate) bool { return q.mask&^p.mask == 0 && c.table.divides(c.lcmOf(q), c.lcmOf(p)) }
		if !slices.ContainsFunc(kept, divides) {
			kept = append(kept, p)
		}
	}
	return kept
}

// dropChained removes the pairs that follow from two smaller ones with a new element.
func (c *completion) dropChained(lead monomial) {
	t := c.table
	words, position := t.at(lead), t.positionOf(lead)
	smaller := func(i int32, lcm []uint64) bool {
		t.lcm(t.scratch, words, t.at(c.elements[i].terms[0]))
		return !slices.Equal(t.scratch, lcm)
	}
	c.pairs = slices.DeleteFunc(c.pairs, func(p pair) bool {
		lcm := t.at(p.lcm)
		return t.divides(words, lcm) && t.positionOf(p.lcm) == position && smaller(p.i, lcm) && smaller(p.j, lcm)
	})
}

// addPairs moves the pairs that are due into the matrix. Of the multiples that share a
// leading monomial, the shortest reduces the others.
func (c *completion) addPairs(degree int32) {
	type multiple struct {
		lead    monomial
		element int32
	}
	var multiples []multiple
	c.pairs = slices.DeleteFunc(c.pairs, func(p pair) bool {
		if p.degree <= degree {
			multiples = append(multiples, multiple{p.lcm, p.i}, multiple{p.lcm, p.j})
		}
		return p.degree <= degree
	})
	slices.SortFunc(multiples, func(a, b multiple) int {
		if a.lead != b.lead {
			return c.table.compare(a.lead, b.lead)
		}
		return cmp.Or(len(c.elements[a.element].terms)-len(c.elements[b.element].terms), int(a.element-b.element))
	})
	multiples = slices.Compact(multiples)
	for i, m := range multiples {
		a := c.elements[m.element].polynomial
		if c.expired(len(a.terms)) {
			return
		}
		if i > 0 && multiples[i-1].lead == m.lead {
			c.addPending(c.table, a, m.lead)
		} else {
			c.addReducer(c.table, a, m.lead)
		}
	}
}
