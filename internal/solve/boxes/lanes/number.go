package lanes

import (
	"math"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/dyadic"
)

// A Number is the complex double-double Hi + Lo. In each part, Lo is at most half an ulp of Hi.
type Number struct{ Hi, Lo complex128 }

// NumberOf returns x within a relative error of 2^−105, if x is zero or of a size between 2^−900 and 2^1000.
func NumberOf(x *big.Rat) Number {
	if num, den := x.Num(), x.Denom(); num.BitLen() <= 53 && den.BitLen() <= 53 {
		n, d := float64(num.Int64()), float64(den.Int64())
		hi := n / d
		return Number{complex(hi, 0), complex(math.FMA(-hi, d, n)/d, 0)}
	}
	wide := new(big.Float).SetPrec(160).SetRat(x)
	hi, _ := wide.Float64()
	if math.IsInf(hi, 0) {
		return Number{Hi: complex(hi, 0)}
	}
	lo, _ := wide.Sub(wide, big.NewFloat(hi)).Float64()
	return Number{complex(hi, 0), complex(lo, 0)}
}

// Norm returns |Re| + |Im|. It serves as the modulus does, since the norm of a product is at
// most the product of the norms, and it needs no square root.
func Norm(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// Conj returns the conjugate.
func (z Number) Conj() Number {
	return Number{complex(real(z.Hi), -imag(z.Hi)), complex(real(z.Lo), -imag(z.Lo))}
}

// Plus returns z + x for a real z.
func (z Number) Plus(x float64) Number {
	hi, lo := twoSum(real(z.Hi), x)
	hi, lo = twoSum(hi, lo+real(z.Lo))
	return Number{complex(hi, 0), complex(lo, 0)}
}

// Floor returns a finite z with each part within 2^(exp+1) of the true one.
func (z Number) Floor(exp int) dyadic.Complex {
	part := func(hi, lo float64) *big.Int {
		sum := floor(hi, exp)
		return sum.Add(sum, floor(lo, exp))
	}
	return dyadic.Complex{Re: part(real(z.Hi), real(z.Lo)), Im: part(imag(z.Hi), imag(z.Lo)), Exp: exp}
}

// floor returns ⌊x/2^exp⌋.
func floor(x float64, exp int) *big.Int {
	fraction, size := math.Frexp(x)
	whole, by := int64(fraction*(1<<53)), size-53-exp
	if by <= 0 {
		return big.NewInt(whole >> min(-by, 63))
	}
	n := big.NewInt(whole)
	return n.Lsh(n, uint(by))
}

// twoSum returns the rounded sum, and exactly what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	z := sum - a
	return sum, (a - (sum - z)) + (b - z)
}
