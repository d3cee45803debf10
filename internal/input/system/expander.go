package system

import (
	"context"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/bigint"
)

// An expander is the algebra of sparse polynomials.
type expander struct {
	ctx     context.Context
	plan    *schedule
	modulus *big.Int // nil over the rationals

	excess              error // what to report when the allowance runs out; nil if there is none
	work, polled, bytes float64

	monomial []uint16
	shift    []uint16 // see summands
	product  big.Int
}

// The allowance of an expansion that may be past a limit. A unit of work is
// about one product of words.
const (
	allowedWork  = 3e8
	allowedBytes = 64 << 20
	termWork     = 60
	pollWork     = 1e6
)

func newExpander(ctx context.Context, plan *schedule, excess error) *expander {
	e := &expander{ctx: ctx, plan: plan, excess: excess, monomial: make([]uint16, plan.Names()), shift: make([]uint16, plan.Names())}
	if plan.Characteristic != 0 {
		e.modulus = plan.Modulus()
	}
	return e
}

// spend accounts for work that is about to be done.
func (e *expander) spend(work float64) error {
	e.work += work
	if e.excess != nil && (e.work > allowedWork || e.bytes > allowedBytes) {
		return e.excess
	}
	if e.work < e.polled+pollWork {
		return nil
	}
	e.polled = e.work
	return e.ctx.Err()
}

// multiply sets z to a·b.
func (e *expander) multiply(z, a, b *big.Int) error {
	err := e.spend(float64(termWork + len(e.monomial) + len(a.Bits())*len(b.Bits())))
	if err == nil {
		bigint.Mul(z, a, b)
	}
	return err
}

// addTerm adds a·b times e.monomial to f.
func (e *expander) addTerm(f *sparse, key uint64, a, b *big.Int) error {
	if err := e.multiply(&e.product, a, b); err != nil {
		return err
	}
	c := f.at(e.monomial, key)
	if c.Sign() == 0 {
		e.bytes += e.plan.termBytes(float64(e.product.BitLen()))
	}
	c.Add(c, &e.product)
	return nil
}

// addMultiple adds g·c·m to f, ignoring denominators; a nil m is the monomial 1.
func (e *expander) addMultiple(f, g *sparse, c *big.Int, m []uint16) error {
	shift := key(m)
	for j, key := range g.keys {
		copy(e.monomial, g.monomial(j))
		for k, exponent := range m {
			e.monomial[k] += exponent
		}
		if err := e.addTerm(f, key+shift, c, &g.coefficients[j]); err != nil {
			return err
		}
	}
	return nil
}

// term sets e.monomial to the monomial of a term times e.shift, and returns its coefficient.
func (e *expander) term(n Node) *big.Rat {
	copy(e.monomial, e.shift)
	coefficient := ratOne
	e.plan.factors(n, 1, func(index, exponent int) { e.monomial[index] += uint16(exponent) }, func(c *big.Rat, exponent int) {
		if coefficient == ratOne && exponent == 1 { // all that a Builder writes
			coefficient = c
			return
		}
		c = rationalPower(c, int64(exponent))
		coefficient = c.Mul(c, coefficient)
	})
	return coefficient
}

var ratOne = big.NewRat(1, 1)

// denominatorOf is c.Denom without the allocation that an integer may take.
func denominatorOf(c *big.Rat) *big.Int {
	if c.IsInt() {
		return ratOne.Num()
	}
	return c.Denom()
}

func (e *expander) sum(step Node, value func(Node) *sparse) (*sparse, error) {
	return e.sumOf(step, true, value)
}

// sumOf is sum, with or without the summands that are terms.
func (e *expander) sumOf(step Node, withTerms bool, value func(Node) *sparse) (*sparse, error) {
	parts, denominator, terms, err := e.gather(step, value)
	if err != nil {
		return nil, err
	}
	f := newSparse(len(e.monomial), denominator)
	if withTerms {
		f.reserve(terms)
	}
	var scale big.Int
	scaleFor := func(d *big.Int, negative bool) *big.Int {
		if bigint.Div(&scale, denominator, d); negative {
			scale.Neg(&scale)
		}
		return &scale
	}
	for n, negative := range e.plan.summands(step, e.shift) {
		if !e.plan.isTerm(n) {
			err = e.addMultiple(f, parts[n], scaleFor(parts[n].denominator, negative), e.shift)
		} else if withTerms {
			c := e.term(n)
			err = e.addTerm(f, key(e.monomial), c.Num(), scaleFor(denominatorOf(c), negative))
		}
		if err != nil {
			return nil, err
		}
	}
	return f.settle(e.modulus).cancel(), nil
}

// gather returns the summands of a step that are not terms, the least
// common denominator of all, and the number of terms that the sum is likely to have.
func (e *expander) gather(step Node, value func(Node) *sparse) (parts map[Node]*sparse, common *big.Int, terms int, err error) {
	parts, common = map[Node]*sparse{}, big.NewInt(1)
	longest := 0
	var missing big.Int
	for n := range e.plan.summands(step, e.shift) {
		var d *big.Int
		if e.plan.isTerm(n) {
			c := e.term(n)
			terms++
			if c.IsInt() {
				continue
			}
			d = c.Denom()
		} else {
			parts[n] = value(n)
			d, longest = parts[n].denominator, max(longest, parts[n].len())
		}
		bigint.Div(&missing, d, bigint.GCD(common, d))
		if err := e.multiply(common, common, &missing); err != nil {
			return nil, nil, 0, err
		}
	}
	return parts, common, terms + longest, nil
}

func (e *expander) add(a, b *sparse) (*sparse, error) {
	if b.len() == 0 {
		return a, nil
	}
	f := newSparse(a.names, bigint.LCM(a.denominator, b.denominator))
	for _, g := range []*sparse{a, b} {
		if err := e.addMultiple(f, g, bigint.Div(new(big.Int), f.denominator, g.denominator), nil); err != nil {
			return nil, err
		}
	}
	return f.settle(e.modulus), nil
}

func (e *expander) mul(a, b *sparse) (*sparse, error) {
	if a.len() > b.len() {
		a, b = b, a
	}
	f := newSparse(a.names, new(big.Int))
	err := e.multiply(f.denominator, a.denominator, b.denominator)
	var done bool
	if err == nil {
		done, err = e.mulIfDense(f, a, b)
	}
	for i := 0; i < a.len() && !done && err == nil; i++ {
		err = e.addMultiple(f, b, &a.coefficients[i], a.monomial(i))
	}
	if err != nil {
		return nil, err
	}
	return f.settle(e.modulus), nil
}
