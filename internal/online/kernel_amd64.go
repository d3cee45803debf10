package online

import "github.com/resolvent/resolvent/internal/field"

func kernelFor(f *field.Field) kernel {
	switch f.Path() {
	case field.IFMA:
		return ifmaKernel(f)
	case field.AVX2:
		return avx2Kernel(f)
	default:
		return portableKernel(f)
	}
}

// The IFMA kernels reduce by two Montgomery steps, each dividing by 2^52.
func ifmaKernel(f *field.Field) kernel {
	p, inverse := f.P, field.InverseModWord(f.P)
	return kernel{
		scales:     []uint64{f.Pow(2, 104)},
		interleave: interleaveIFMA,
		dots: func(dst, low, high []uint64, pairs []pair, stride, count int, both bool) {
			dotsIFMA(&dst[0], &low[0], &high[0], pairs, stride, count, both, p, inverse)
		},
		runs: func(dst []uint64, blocks [][]uint64, start, stride int, pairs []pair) {
			runsIFMA(&dst[0], blocks, start, stride, pairs, p, inverse)
		},
	}
}

// The AVX2 kernels keep digits as doubles, and cut the exact sum into three
// limbs.
func avx2Kernel(f *field.Field) kernel {
	return kernel{
		scales:     []uint64{1, 1 << 26, f.Pow(2, 51+23)},
		interleave: interleaveAVX2,
		dots: func(dst, low, high []uint64, pairs []pair, stride, count int, both bool) {
			dotsAVX2(&dst[0], &low[0], &high[0], pairs, stride, count, both)
		},
	}
}

//go:noescape
func interleaveIFMA(dst []uint64, rows [][]uint64)

//go:noescape
func dotsIFMA(dst, low, high *uint64, pairs []pair, stride, count int, both bool, p, inverse uint64)

//go:noescape
func runsIFMA(dst *uint64, blocks [][]uint64, start, stride int, pairs []pair, p, inverse uint64)

//go:noescape
func interleaveAVX2(dst []uint64, rows [][]uint64)

//go:noescape
func dotsAVX2(dst, low, high *uint64, pairs []pair, stride, count int, both bool)
