package lifting

import (
	"slices"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/upoly"
)

// A montgomery computes in F_p[T]/(q) on values at a grid. R = T^N − c vanishes
// on the first half, where m = F/q pointwise; z = (F − m·q)/R is found on the
// second. A reduction thus takes four transforms of size N, from values to
// values, and gives the coefficients on the way.
type montgomery struct {
	*grid
	modulus  *upoly.Modulus
	rSquared []uint64

	overQ       []uint64    // 1/q on the first half
	eliminators [2][]uint64 // 1/R and −q/R on the second

	sum, quotient, coefficients []uint64 // scratch
}

func newMontgomery(f *field.Field, q []uint64, size int) *montgomery {
	r := &montgomery{modulus: upoly.NewModulus(f, q),
		sum: field.Aligned(2 * size), quotient: field.Aligned(2 * size), coefficients: field.Aligned(size)}
	// Each root of q rules out at most N twists, and a root over Q rarely any.
	var values []uint64
	for twist := uint64(1<<20 + 7); values == nil || r.top[0] == 1 || slices.Contains(r.half(values, 0), 0); twist++ {
		r.grid = newGrid(f, size, [2]uint64{twist, 1})
		values = r.valuesOf(q)
	}
	r.overQ = inverses(f, r.half(values, 0))
	overR := f.Inv(f.Sub(r.top[1], r.top[0]))
	r.eliminators = [2][]uint64{filled(size, func(int) uint64 { return overR }), r.half(values, 1)}
	f.ScaleVec(r.eliminators[1], r.eliminators[1], f.Neg(overR))

	radix := make([]uint64, size+1)
	radix[0], radix[size] = f.Neg(r.top[0]), 1
	r.rSquared = r.modulus.Mul(radix, radix)
	return r
}

// inverses inverts non-zero entries with a single inversion.
func inverses(f *field.Field, a []uint64) []uint64 {
	result, product := field.Aligned(len(a)), uint64(1)
	for i, x := range a {
		result[i], product = product, f.Mul(product, x)
	}
	product = f.Inv(product)
	for i, x := range slices.Backward(a) {
		result[i], product = f.Mul(result[i], product), f.Mul(product, x)
	}
	return result
}

// divide sets the values and the coefficients of m from the first half of F.
func (r *montgomery) divide(m, coefficients, sum []uint64) {
	r.field.MulVec(r.half(m, 0), sum, r.overQ)
	r.halves[0].Inverse(coefficients, m)
	r.halves[1].Forward(r.half(m, 1), coefficients[:r.size])
}

// remainder sets the second half of z. A nil m is zero.
func (r *montgomery) remainder(z, sum, m []uint64) {
	if m == nil {
		r.field.MulVec(r.half(z, 1), r.half(sum, 1), r.eliminators[0])
		return
	}
	r.field.SumOfProducts(r.half(z, 1), [][]uint64{r.half(sum, 1), r.half(m, 1)}, r.eliminators[:])
}

// complete finds the coefficients and the first half of z from its second.
func (r *montgomery) complete(z, coefficients []uint64) {
	r.halves[1].Inverse(coefficients, r.half(z, 1))
	r.halves[0].Forward(z, coefficients[:r.size])
}

// dot sets z and its coefficients to Σ as[i]·bs[i]/R. z may be an operand.
func (r *montgomery) dot(z, coefficients []uint64, as, bs [][]uint64) {
	r.field.SumOfProducts(r.sum, as, bs)
	r.divide(r.quotient, r.coefficients, r.sum)
	r.remainder(z, r.sum, r.quotient)
	r.complete(z, coefficients)
}

// mul sets z = a·b/R.
func (r *montgomery) mul(z, a, b []uint64) {
	r.dot(z, r.coefficients, [][]uint64{a}, [][]uint64{b})
}

// subDot subtracts Σ as[i]·bs[i]/R from z.
func (r *montgomery) subDot(z []uint64, as, bs [][]uint64) {
	if len(as) > 0 {
		r.dot(r.sum, r.coefficients, as, bs)
		r.field.SubVec(z, z, r.sum)
	}
}

// inverse returns R²/a, so that multiplying by it is dividing by a/R.
func (r *montgomery) inverse(a []uint64) ([]uint64, bool) {
	r.halves[1].Inverse(r.coefficients, r.half(a, 1))
	inverse, ok := r.modulus.Inverse(r.coefficients)
	if !ok {
		return nil, false
	}
	return r.valuesOf(r.modulus.Mul(inverse, r.rSquared)), true
}
