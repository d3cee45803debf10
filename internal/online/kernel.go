package online

import (
	"math/bits"

	"github.com/resolvent/resolvent/internal/field"
)

// A kernel multiplies at Lanes points. It gives a value as one or more limbs
// below p, and leaves the rest of the reduction to the sums, which multiply by
// a coefficient anyway. Limb l of pair k goes to (k·limbs + l)·runWords in dst.
type kernel struct {
	// scales[l] is the weight of limb l.
	scales []uint64

	// scatter copies src, Lanes words at a time, to places stride apart, in the
	// representation that the other two read.
	scatter func(dst, src []uint64, stride int)

	// dots computes Σ low[a+t]·high[b+count−1−t] over t below count ≥ 1, in digits,
	// and if both is set adds the same with a and b exchanged.
	dots func(dst, low, high []uint64, pairs []pair, count int, both bool)

	// runs computes the block of digits that follows the given blocks, whose
	// runs begin at start, as if its own were zero. It is optional.
	runs func(dst []uint64, blocks [][]uint64, start int, pairs []pair)
}

func portableKernel(f *field.Field) kernel {
	return kernel{
		scales:  []uint64{1},
		scatter: scatterWords,
		dots: func(dst, low, high []uint64, pairs []pair, count int, both bool) {
			for k, pr := range pairs {
				for lane := range Lanes {
					hi, lo := dot(0, 0, low[pr.a+lane:], high[pr.b+lane:], count)
					if both {
						hi, lo = dot(hi, lo, low[pr.b+lane:], high[pr.a+lane:], count)
					}
					dst[k*runWords+lane] = f.Reduce128(hi, lo)
				}
			}
		},
	}
}

// dot adds one lane's products to hi:lo. MaxDigits of them stay below 2^110.
func dot(hi, lo uint64, ascending, descending []uint64, count int) (uint64, uint64) {
	for i, j := 0, (count-1)*Lanes; j >= 0; i, j = i+Lanes, j-Lanes {
		productHi, productLo := bits.Mul64(ascending[i], descending[j])
		var carry uint64
		lo, carry = bits.Add64(lo, productLo, 0)
		hi, _ = bits.Add64(hi, productHi, carry)
	}
	return hi, lo
}

func scatterWords(dst, src []uint64, stride int) {
	for i := range len(src) / Lanes {
		*(*[Lanes]uint64)(dst[i*stride:]) = [Lanes]uint64(src[i*Lanes:])
	}
}
