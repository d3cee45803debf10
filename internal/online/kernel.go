package online

import "github.com/resolvent/resolvent/internal/field"

// A kernel multiplies at Lanes points. It gives a value as one or more limbs
// below p, and leaves the rest of the reduction to the sums, which multiply by
// a coefficient anyway. Limb l of pair k goes to (k·limbs + l)·runWords in dst.
type kernel struct {
	// scales[l] is the weight of limb l.
	scales []uint64

	// interleave copies Lanes words of each row in turn, in the representation
	// that the other two read.
	interleave func(dst []uint64, rows [][]uint64)

	// dots computes Σ low[a+t]·high[b+count−1−t] over t below count ≥ 1, in digits
	// that lie stride apart, and if both is set adds the same with a and b exchanged.
	dots func(dst, low, high []uint64, pairs []pair, stride, count int, both bool)

	// runs computes the block of digits that follows the given blocks, at the
	// points that begin at start, as if its own were zero. It is optional.
	runs func(dst []uint64, blocks [][]uint64, start, stride int, pairs []pair)
}

func portableKernel(f *field.Field) kernel {
	return kernel{
		scales:     []uint64{1},
		interleave: interleaveWords,
		dots: func(dst, low, high []uint64, pairs []pair, stride, count int, both bool) {
			for k, pr := range pairs {
				for lane := range Lanes {
					sum := dot(field.Wide{}, low[pr.a+lane:], high[pr.b+lane:], stride, count)
					if both {
						sum = dot(sum, low[pr.b+lane:], high[pr.a+lane:], stride, count)
					}
					dst[k*runWords+lane] = f.Reduce128(sum.Hi, sum.Lo)
				}
			}
		},
	}
}

// dot adds one lane's products to sum. MaxDigits of them stay below 2^110.
func dot(sum field.Wide, ascending, descending []uint64, stride, count int) field.Wide {
	for i, j := 0, (count-1)*stride; j >= 0; i, j = i+stride, j-stride {
		sum = sum.Plus(ascending[i], descending[j])
	}
	return sum
}

func interleaveWords(dst []uint64, rows [][]uint64) {
	for at := 0; at < len(rows[0]); at += Lanes {
		for _, row := range rows {
			*(*[Lanes]uint64)(dst), dst = [Lanes]uint64(row[at:]), dst[Lanes:]
		}
	}
}
