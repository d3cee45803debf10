package widepoly

import "math/big"

// A Modulus divides by one polynomial, by products with the series of its inverse.
type Modulus struct {
	Ring
	Q       Poly
	inverse []uint64 // of Q reversed, to as many terms as Q has
}

// NewModulus takes a polynomial that is not zero.
func (r Ring) NewModulus(q Poly) *Modulus { return &Modulus{r, q, r.reversedInverse(q, r.F.Len(q))} }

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
	return r.divide(a, b, r.reversedInverse(b, r.Degree(a)-r.Degree(b)+1))
}

func (r Ring) divide(a, b Poly, inverse []uint64) (quotient, remainder Poly) {
	d := r.Degree(b)
	n := r.F.Len(a) - d
	quotient = r.F.Reversed(r.Mul(r.F.Reversed(r.high(a, d), n), r.low(inverse, n)), n)
	return quotient, r.Sub(r.low(a, d), r.low(r.Mul(r.low(quotient, d), r.low(b, d)), d))
}

// Div returns the quotient.
func (r Ring) Div(a, b Poly) Poly {
	quotient, _ := r.DivRem(a, b)
	return quotient
}

// Reduce returns the remainder of a.
func (m *Modulus) Reduce(a Poly) (remainder Poly) {
	switch {
	case len(a) < len(m.Q):
		return a
	case len(a) < 2*len(m.Q) && len(a) > len(m.Q)+m.F.Words():
		_, remainder = m.divide(a, m.Q, m.inverse)
	default:
		_, remainder = m.DivRem(a, m.Q)
	}
	return remainder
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
	series := m.F.Make(d)
	copy(series, m.Mul(m.F.Reversed(a, d), m.low(m.inverse, d)))
	return series
}

// Numerator is the inverse of Expand: it returns the a for which a/q starts with a series.
func (r Ring) Numerator(q Poly, series []uint64) Poly {
	d := r.Degree(q)
	return r.high(r.Mul(q, r.F.Reversed(series, d)), d)
}
