package widepoly

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
)

// A Modulus divides by one polynomial, by products with the series of its inverse.
type Modulus struct {
	Ring
	Q              Poly
	byQ, byInverse wide.Multiplier // the second is the series of 1/Q in 1/T, to as many terms as Q has
}

// NewModulus takes a polynomial that is not zero.
func (r Ring) NewModulus(q Poly) *Modulus {
	n := r.F.Len(q)
	return &Modulus{r, q, r.F.NewMultiplier(q, n), r.F.NewMultiplier(r.reversedInverse(q, n), n)}
}

// reversedInverse returns n terms of the series 1/reverse(q), by Newton's iteration.
func (r Ring) reversedInverse(q Poly, n int) []uint64 {
	if n <= 1 {
		return r.F.Inverse(r.Lead(q))
	}
	half, top := (n+1)/2, r.high(q, max(0, r.F.Len(q)-n))
	inverse := append(r.F.Make(n)[:0], r.reversedInverse(q, half)...)
	excess := r.F.Part(r.Mul(r.F.Reversed(top, r.F.Len(top)), inverse), half, n)
	correction := r.Neg(r.low(r.Mul(excess, inverse), n-half))
	return append(inverse, correction...)[:n*r.F.Words()]
}

// DivRem returns the quotient and the remainder of a by a polynomial that is not zero.
func (r Ring) DivRem(a, b Poly) (quotient, remainder Poly) {
	if len(a) < len(b) {
		return nil, a
	}
	d := r.Degree(b)
	n := r.F.Len(a) - d
	quotient = r.F.Reversed(r.Mul(r.F.Reversed(r.high(a, d), n), r.reversedInverse(b, n)), n)
	return quotient, r.Sub(r.low(a, d), r.low(r.Mul(r.low(quotient, d), r.low(b, d)), d))
}

// Div returns the quotient.
func (r Ring) Div(a, b Poly) Poly {
	quotient, _ := r.DivRem(a, b)
	return quotient
}

// Reduce returns the remainder of a.
func (m *Modulus) Reduce(a Poly) Poly {
	d := m.Degree(m.Q)
	n := m.F.Len(a) - d
	if n <= 0 {
		return a
	} else if n > d {
		_, remainder := m.DivRem(a, m.Q)
		return remainder
	}
	quotient := m.F.Reversed(m.byInverse.Times(m.F.Reversed(m.high(a, d), n), 0, n), n)
	return m.Sub(m.low(a, d), m.byQ.Times(quotient, 0, d))
}

// Times returns the remainder of a·b.
func (m *Modulus) Times(a, b Poly) Poly { return m.Reduce(m.Mul(a, b)) }

// Power returns the remainder of a^e.
func (m *Modulus) Power(a Poly, e *big.Int) Poly {
	power := m.Reduce(m.F.One())
	for i := e.BitLen() - 1; i >= 0; i-- {
		if power = m.Times(power, power); e.Bit(i) == 1 {
			power = m.Times(power, a)
		}
	}
	return power
}

// Inverse returns that of a modulo Q, if they are coprime.
func (m *Modulus) Inverse(a Poly) (inverse Poly, ok bool) {
	a = m.Reduce(a)
	steps := m.euclid(m.Q, a, m.Degree(m.Q))
	gcd := m.dot(steps[0], m.Q, a)
	if m.Degree(gcd) != 0 {
		return nil, false
	}
	return m.Mul(steps[0][1], m.F.Inverse(gcd)), true
}

// Expand returns the first deg Q coefficients of a/Q as a series in 1/T, from 1/T on. The degree of a is below that of Q.
func (m *Modulus) Expand(a Poly) []uint64 {
	d := m.Degree(m.Q)
	return m.byInverse.Times(m.F.Reversed(a, d), 0, d)
}

// A Factor is a residue that is ready for many products.
type Factor struct {
	*Modulus
	bySeries wide.Multiplier // its expansion to twice the length, reversed
}

// NewFactor takes a residue.
func (m *Modulus) NewFactor(b Poly) Factor {
	d := m.Degree(m.Q)
	series := slices.Concat(m.Expand(b), m.Expand(m.Reduce(m.Trim(append(m.F.Make(d), b...)))))
	return Factor{m, m.F.NewMultiplier(m.F.Reversed(series, 2*d-1), d)}
}

// Times returns the remainder of the product with a residue, and its expansion, from which that is found.
func (f Factor) Times(a Poly) (product Poly, series []uint64) {
	f.Poll()
	d := f.Degree(f.Q)
	reversed := f.bySeries.Times(a, d-1, 2*d-1)
	return f.Trim(f.byQ.Times(reversed, d, 2*d)), f.F.Reversed(reversed, d)
}

// Numerator is the inverse of Expand: it returns the a for which a/q starts with a series.
func (r Ring) Numerator(q Poly, series []uint64) Poly {
	d := r.Degree(q)
	return r.high(r.Mul(q, r.F.Reversed(series, d)), d)
}
