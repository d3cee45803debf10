package upoly

import (
	"math/bits"

	"github.com/resolvent/resolvent/internal/field"
)

// A Modulus computes in F_p[T]/(q). Its methods take polynomials of any degree and
// return reduced ones. It is safe for concurrent use.
type Modulus struct {
	f *field.Field
	q []uint64 // monic
}

// NewModulus prepares arithmetic modulo q, which must not be zero.
func NewModulus(f *field.Field, q []uint64) *Modulus {
	return &Modulus{f: f, q: Monic(f, q)}
}

// Degree returns the degree of q.
func (m *Modulus) Degree() int { return len(m.q) - 1 }

// Reduce returns a modulo q.
func (m *Modulus) Reduce(a []uint64) []uint64 {
	_, r := DivRem(m.f, a, m.q)
	return r
}

// Mul returns a·b modulo q.
func (m *Modulus) Mul(a, b []uint64) []uint64 { return m.Reduce(Mul(m.f, a, b)) }

// Pow returns a^e modulo q.
func (m *Modulus) Pow(a []uint64, e uint64) []uint64 {
	power := m.Reduce([]uint64{1})
	for bit := bits.Len64(e) - 1; bit >= 0; bit-- {
		power = m.Mul(power, power)
		if e>>bit&1 == 1 {
			power = m.Mul(power, a)
		}
	}
	return power
}

// Inverse returns 1/a modulo q, unless a shares a factor with q.
func (m *Modulus) Inverse(a []uint64) (inverse []uint64, ok bool) {
	r, t := cofactorBelow(m.f, m.q, m.Reduce(a), 1)
	if len(r) == 0 {
		return nil, m.Degree() == 0
	}
	return Scale(m.f, t, m.f.Inv(r[0])), true
}

// An Operand is a residue made ready for many products by the Modulus that prepared it.
type Operand struct{ coefficients []uint64 }

// Prepare returns a as an operand.
func (m *Modulus) Prepare(a []uint64) *Operand { return &Operand{m.Reduce(a)} }

// MulPrepared returns a·b modulo q.
func (m *Modulus) MulPrepared(a []uint64, b *Operand) []uint64 { return m.Mul(a, b.coefficients) }

// SumOfProducts returns Σ as[j]·bs[j] modulo q, with a single reduction.
func (m *Modulus) SumOfProducts(as, bs []*Operand) []uint64 {
	var sum []uint64
	for j, a := range as {
		sum = Add(m.f, sum, Mul(m.f, a.coefficients, bs[j].coefficients))
	}
	return m.Reduce(sum)
}

// MulTransposed returns the linear form a ↦ form(a·b). A form is given by its values
// at 1, T, …, T^(deg q − 1); the result has all of them, and is not trimmed.
func (m *Modulus) MulTransposed(form []uint64, b *Operand) []uint64 {
	n := m.Degree()
	values := resized(form, 2*n)
	for i := range n {
		values[n+i] = m.f.Neg(m.f.Dot(m.q[:n], values[i:]))
	}
	result := make([]uint64, n)
	for i := range result {
		result[i] = m.f.Dot(b.coefficients, values[i:])
	}
	return result
}
