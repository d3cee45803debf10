package system

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/resolvent/resolvent/internal/base/job"
)

// An outline bounds a polynomial from above without expanding it.
type outline struct {
	terms       float64
	norm        float64 // log₂ of the sum of the absolute values of the coefficients
	denominator float64 // log₂ of their common denominator
	low, high   float64 // the range of total degrees
	names       uint64  // bit i mod 64 is set if name i occurs
}

// An estimate is the algebra of outlines. It keeps the worst that any step, or
// the results together, can need.
type estimate struct {
	ctx                context.Context
	plan               *schedule
	terms, bits, bytes float64
	written            float64 // the bytes of the terms that all steps make, before they are collected
}

func (s *schedule) estimate(ctx context.Context) (*estimate, error) {
	e := &estimate{ctx: ctx, plan: s}
	results, err := run(s, e)
	var terms, bytes float64
	for _, o := range results {
		terms += o.terms
		bytes += o.terms * s.termBytes(e.coefficientBits(o))
	}
	e.terms, e.bytes = max(e.terms, terms), max(e.bytes, bytes)
	return e, err
}

// excess names the limit that the expansion may pass, if any.
func (e *estimate) excess() error {
	switch {
	case e.terms > MaxTerms:
		return job.Refuse("the expanded system is past the limit of 20 million terms (it has up to %.3g): make long subexpressions unknowns, with equations of their own", e.terms)
	case e.bits > MaxConstantBits:
		return job.Refuse("the expanded system is past the limit of 2^26 bits in a constant (it has up to %.3g)", e.bits)
	case e.bytes > maxExpansionBytes:
		return job.Refuse("the expanded system is past the limit of 4 GiB (it takes up to %.3g GiB): make long subexpressions unknowns, with equations of their own", e.bytes/(1<<30))
	}
	return nil
}

// termBytes is the memory of one term with a coefficient of that many bits.
func (s *System) termBytes(bits float64) float64 { return float64(2*s.Names()+64) + bits/8 }

func (e *estimate) coefficientBits(o outline) float64 {
	if e.plan.Wide != nil {
		return float64(e.plan.Wide.BitLen())
	} else if e.plan.Characteristic != 0 {
		return 64
	}
	return o.norm + o.denominator
}

// record caps the terms by the number of monomials in the range of degrees.
func (e *estimate) record(o outline) (outline, error) {
	e.written += o.terms * e.plan.termBytes(e.coefficientBits(o))
	names := float64(min(bits.OnesCount64(o.names)*((e.plan.Names()+63)/64), e.plan.Names()))
	o.terms = min(o.terms, multisets(names+1, o.high), (o.high-o.low+1)*multisets(max(names, 1), o.high), math.MaxFloat32)
	e.terms = max(e.terms, o.terms)
	e.bits = max(e.bits, e.coefficientBits(o))
	e.bytes = max(e.bytes, o.terms*e.plan.termBytes(e.coefficientBits(o)))
	return o, e.ctx.Err()
}

// multisets returns the number of ways to pick size items of that many kinds.
func multisets(kinds, size float64) float64 {
	count := 1.0
	for i := 1.0; i <= min(kinds-1, size) && count < math.MaxFloat32; i++ {
		count *= (kinds + size - i) / i
	}
	return count
}

// maxTrackedBits is the size up to which a common denominator is computed
// rather than bounded by a product.
const maxTrackedBits = 1 << 12

func (e *estimate) sum(step Node, value func(Node) outline) (outline, error) {
	total, summands := outline{low: MaxDegree}, 0.0
	common := big.NewInt(1) // a divisor of the denominator that total allows for
	var o outline
	name := func(index, exponent int) {
		o.names |= 1 << (index % 64)
		o.low += float64(exponent)
		o.high = o.low
	}
	constant := func(c *big.Rat, exponent int) {
		o.norm += log2(c.Num()) * float64(exponent)
		switch {
		case c.IsInt():
		case exponent > 1 || common.BitLen()+c.Denom().BitLen() > maxTrackedBits:
			o.denominator += log2(c.Denom()) * float64(exponent)
		default:
			missing := new(big.Int).GCD(nil, nil, common, c.Denom())
			common.Mul(common, missing.Quo(c.Denom(), missing))
			o.denominator += log2(missing)
		}
	}
	for n := range e.plan.summands(step, nil) {
		if e.plan.isTerm(n) {
			o = outline{terms: 1}
			e.plan.factors(n, 1, name, constant)
		} else {
			o = value(n)
		}
		total = outline{total.terms + o.terms, max(total.norm, o.norm), total.denominator + o.denominator,
			min(total.low, o.low), max(total.high, o.high), total.names | o.names}
		summands++
	}
	total.norm += math.Log2(summands)
	return e.record(total)
}

func (e *estimate) mul(a, b outline) (outline, error) {
	return e.record(outline{a.terms * b.terms, a.norm + b.norm, a.denominator + b.denominator, a.low + b.low, a.high + b.high, a.names | b.names})
}

func (e *estimate) pow(a outline, exponent int) (outline, error) {
	n := float64(exponent)
	return e.record(outline{multisets(a.terms, n), n * a.norm, n * a.denominator, n * a.low, n * a.high, a.names})
}
