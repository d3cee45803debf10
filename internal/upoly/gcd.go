package upoly

import "github.com/resolvent/resolvent/internal/field"

// GCD returns the monic greatest common divisor of a and b, and zero if both are.
func GCD(f *field.Field, a, b []uint64) []uint64 {
	for b = Trim(b); len(b) > 0; {
		_, r := DivRem(f, a, b)
		a, b = b, r
	}
	return Monic(f, a)
}

// XGCD returns g = GCD(a, b) and the cofactors of least degree with s·a + t·b = g.
func XGCD(f *field.Field, a, b []uint64) (g, s, t []uint64) {
	r0, r1 := Trim(a), Trim(b)
	var s0, s1, t0, t1 []uint64 = []uint64{1}, nil, nil, []uint64{1}
	for len(r1) > 0 {
		q, r := DivRem(f, r0, r1)
		r0, r1 = r1, r
		s0, s1 = s1, Sub(f, s0, Mul(f, q, s1))
		t0, t1 = t1, Sub(f, t0, Mul(f, q, t1))
	}
	c := f.Inv(leading(r0))
	return Scale(f, r0, c), Scale(f, s0, c), Scale(f, t0, c)
}

// cofactorBelow returns the first remainder r of degree below bound in Euclid's
// algorithm on m and a, where deg a < deg m, and the t with r ≡ t·a modulo m.
func cofactorBelow(f *field.Field, m, a []uint64, bound int) (r, t []uint64) {
	r0, r1 := Trim(m), Trim(a)
	var t0, t1 []uint64 = nil, []uint64{1}
	for len(r1) > bound {
		q, r := DivRem(f, r0, r1)
		r0, r1 = r1, r
		t0, t1 = t1, Sub(f, t0, Mul(f, q, t1))
	}
	return r1, t1
}
