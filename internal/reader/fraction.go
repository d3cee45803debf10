package reader

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/system"
)

// A fraction is the value of an expression. Whatever was divided by is recorded
// as an inequation at that moment, so later cancellation cannot lose it, and
// every factor of a denominator is non-zero at the solutions. Clearing a
// denominator therefore changes neither them nor their multiplicities.
type fraction struct {
	numerator   system.Node
	denominator []power // of distinct bases; shared, so never changed
}

type power struct {
	base     system.Node
	exponent int64
}

// maxFactors is where a denominator is merged into one factor, which keeps a
// long sum of fractions linear in cost.
const maxFactors = 32

func (p *parser) whole(n system.Node) fraction { return fraction{numerator: n} }

func exponentOf(powers []power, base system.Node) int64 {
	if i := slices.IndexFunc(powers, func(f power) bool { return f.base == base }); i >= 0 {
		return powers[i].exponent
	}
	return 0
}

// combine returns the powers whose exponents are a function of those in a and
// b, leaving out those that are not positive.
func combine(a, b []power, exponent func(inA, inB int64) int64) (combined []power) {
	for i, f := range slices.Concat(a, b) {
		if e := exponent(exponentOf(a, f.base), exponentOf(b, f.base)); e > 0 && (i < len(a) || exponentOf(a, f.base) == 0) {
			combined = append(combined, power{f.base, e})
		}
	}
	return combined
}

func (p *parser) times(n system.Node, powers []power) system.Node {
	for _, f := range powers {
		n = p.build.Mul(n, p.build.Pow(f.base, f.exponent))
	}
	return n
}

func (p *parser) over(numerator system.Node, denominator []power) fraction {
	tooHigh := slices.ContainsFunc(denominator, func(f power) bool { return f.exponent > system.MaxDegree })
	if tooHigh || len(denominator) > maxFactors { // the builder refuses the former
		denominator = []power{{p.times(p.one, denominator), 1}}
	}
	return fraction{numerator, denominator}
}

// add returns a + b or a − b over the least common multiple of the denominators.
func (p *parser) add(a fraction, operator kind, b fraction) fraction {
	var common []power
	if a.denominator != nil || b.denominator != nil {
		common = combine(a.denominator, b.denominator, func(m, n int64) int64 { return max(m, n) })
		a.numerator = p.times(a.numerator, combine(common, a.denominator, func(m, n int64) int64 { return m - n }))
		b.numerator = p.times(b.numerator, combine(common, b.denominator, func(m, n int64) int64 { return m - n }))
	}
	if operator == minus {
		return p.over(p.build.Sub(a.numerator, b.numerator), common)
	}
	return p.over(p.build.Add(a.numerator, b.numerator), common)
}

func (p *parser) mul(a, b fraction) fraction {
	switch {
	case a.numerator == p.one:
		a.numerator = b.numerator
	case b.numerator != p.one:
		a.numerator = p.build.Mul(a.numerator, b.numerator)
	}
	if b.denominator == nil {
		return a
	}
	return p.over(a.numerator, combine(a.denominator, b.denominator, func(m, n int64) int64 { return m + n }))
}

// invert returns 1/f, and records that f must not vanish.
func (p *parser) invert(f fraction, operator token) fraction {
	inverse := p.whole(p.times(p.one, f.denominator))
	for pending := []power{{f.numerator, 1}}; len(pending) > 0; {
		factor := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch in := p.build.Instruction(factor.base); in.Op {
		case system.Constant:
			inverse = p.mul(inverse, p.whole(p.build.Pow(p.invertConstant(p.build.Value(factor.base), operator), factor.exponent)))
		case system.Neg:
			pending = append(pending, power{p.build.Int(-1), factor.exponent}, power{in.A, factor.exponent})
		case system.Mul:
			pending = append(pending, power{in.B, factor.exponent}, power{in.A, factor.exponent})
		case system.Pow:
			pending = append(pending, power{in.A, factor.exponent * int64(in.B)})
		default:
			p.needs.nonzero = append(p.needs.nonzero, factor.base)
			inverse = p.mul(inverse, fraction{p.one, []power{factor}})
		}
	}
	return inverse
}

func (p *parser) invertConstant(c *big.Rat, operator token) system.Node {
	switch {
	case c.Sign() == 0:
		p.fail(operator.at, "division by zero")
	case p.divisible(c.Num()):
		p.fail(operator.at, "division by a constant that is zero in characteristic %d", p.characteristic)
	}
	return p.build.Constant(new(big.Rat).Inv(c))
}

func (p *parser) power(f fraction, exponent int64, operator token) fraction {
	if c := p.build.Value(f.numerator); exponent == 0 && c != nil && c.Sign() == 0 {
		p.fail(operator.at, "0^0 has no agreed value")
	}
	if exponent < 0 {
		f, exponent = p.invert(f, operator), -exponent
	}
	numerator, bounded := p.build.Pow(f.numerator, exponent), min(exponent, system.MaxDegree+1)
	return p.over(numerator, combine(f.denominator, nil, func(m, _ int64) int64 { return m * bounded }))
}

// withSign returns a polynomial that has the sign of f wherever f is defined.
func (p *parser) withSign(f fraction) system.Node {
	return p.times(f.numerator, combine(f.denominator, nil, func(m, _ int64) int64 { return m % 2 }))
}
