package upoly

import (
	"slices"

	"github.com/resolvent/resolvent/internal/field"
)

// DivRem returns the quotient and remainder of a by b, which must not be zero.
func DivRem(f *field.Field, a, b []uint64) (quotient, remainder []uint64) {
	a, b = slices.Clone(Trim(a)), Trim(b)
	if len(a) < len(b) {
		return nil, a
	}
	n := len(b) - 1
	inverse := f.Inv(b[n])
	quotient = make([]uint64, len(a)-n)
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = f.Mul(a[i+n], inverse)
		f.AddScaledVec(a[i:i+n], b, f.Neg(quotient[i]))
	}
	return quotient, Trim(a[:n])
}

// InverseSeries returns 1/a modulo T^n. The constant term of a must not be zero.
func InverseSeries(f *field.Field, a []uint64, n int) []uint64 {
	if n == 0 {
		return nil
	}
	if n == 1 {
		return []uint64{f.Inv(a[0])}
	}
	half := (n + 1) / 2
	x := InverseSeries(f, a, half)
	excess := high(low(Mul(f, low(a, n), x), n), half)
	inverse := resized(x, n)
	correction := low(Mul(f, x, excess), n-half)
	f.ScaleVec(inverse[half:half+len(correction)], correction, f.P-1)
	return Trim(inverse)
}
