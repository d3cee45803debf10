package bigint

import "math/big"

// Fraction returns the first n ≡ a·d (mod m) with |n| ≤ bound and d > 0 that Euclid's
// algorithm meets, for 0 ≤ a < m and bound ≥ 0. If any fraction in lowest terms has
// such a residue, a numerator within the bound and 2·bound·d < m, it is n/d.
func Fraction(a, m, bound *big.Int) (n, d *big.Int) {
	r0, r1, t0, t1 := new(big.Int).Set(m), new(big.Int).Set(a), new(big.Int), big.NewInt(1)
	for r1.Cmp(bound) > 0 {
		q := new(big.Int)
		DivMod(q, r0, r0, r1)
		r0, r1, t0, t1 = r1, r0, t1, t0.Sub(t0, Mul(q, q, t1))
	}
	if t1.Sign() < 0 {
		return r1.Neg(r1), t1.Neg(t1)
	}
	return r1, t1
}
