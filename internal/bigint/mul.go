// Package bigint adds to math/big what stays quasi-linear on long integers and
// fast on long vectors of them: products, division, gcds, products of
// polynomials, residues and decimal text.
//
// No function changes its operands, except a destination that it names.
package bigint

import "math/big"

// Mul sets z = x·y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int {
	return z.Mul(x, y)
}

// Pow returns x^e.
func Pow(x *big.Int, e uint) *big.Int {
	if e == 0 {
		return big.NewInt(1)
	}
	z := Pow(x, e/2)
	Mul(z, z, z)
	if e%2 == 1 {
		Mul(z, z, x)
	}
	return z
}
