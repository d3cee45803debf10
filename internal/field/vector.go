package field

import (
	"math/bits"
	"unsafe"
)

// The operations below work on len(dst) entries. Operands must be at least that
// long, and dst may be one of them, but may not overlap one in any other way.

// Aligned returns n zeros that start on a 64-byte boundary.
func Aligned(n int) []uint64 {
	words := make([]uint64, n+7)
	skip := int(-uintptr(unsafe.Pointer(&words[0])) % 64 / 8)
	return words[skip : skip+n : skip+n]
}

// AddVec sets dst = a + b.
func (f *Field) AddVec(dst, a, b []uint64) {
	for i := range dst {
		dst[i] = f.Add(a[i], b[i])
	}
}

// SubVec sets dst = a − b.
func (f *Field) SubVec(dst, a, b []uint64) {
	for i := range dst {
		dst[i] = f.Sub(a[i], b[i])
	}
}

// MulVec sets dst[i] = a[i]·b[i].
func (f *Field) MulVec(dst, a, b []uint64) {
	for i := range dst {
		dst[i] = f.Mul(a[i], b[i])
	}
}

// ScaleVec sets dst = c·a.
func (f *Field) ScaleVec(dst, a []uint64, c uint64) {
	for i := range dst {
		dst[i] = f.Mul(a[i], c)
	}
}

// AddScaledVec adds c·a to dst.
func (f *Field) AddScaledVec(dst, a []uint64, c uint64) {
	for i := range dst {
		dst[i] = f.Add(dst[i], f.Mul(a[i], c))
	}
}

// Dot returns Σ a[i]·b[i] over the length of a.
func (f *Field) Dot(a, b []uint64) uint64 {
	var s sum
	for i, x := range a {
		s = s.plus(x, b[i])
	}
	return f.reduceSum(s)
}

// SumOfProducts sets dst[i] = Σ_j as[j][i]·bs[j][i].
func (f *Field) SumOfProducts(dst []uint64, as, bs [][]uint64) {
	for i := range dst {
		var s sum
		for j, a := range as {
			s = s.plus(a[i], bs[j][i])
		}
		dst[i] = f.reduceSum(s)
	}
}

// Combine sets dst = Σ_j cs[j]·rows[j].
func (f *Field) Combine(dst []uint64, rows [][]uint64, cs []uint64) {
	for i := range dst {
		var s sum
		for j, row := range rows {
			s = s.plus(row[i], cs[j])
		}
		dst[i] = f.reduceSum(s)
	}
}

// A sum of fewer than 2^64 products of words, not yet reduced.
type sum struct{ lo, hi, top uint64 }

func (s sum) plus(a, b uint64) sum {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(s.lo, lo, 0)
	hi, carry = bits.Add64(s.hi, hi, carry)
	top, _ := bits.Add64(s.top, 0, carry)
	return sum{lo, hi, top}
}

func (f *Field) reduceSum(s sum) uint64 {
	if s.top != 0 {
		s.hi = f.Reduce128(s.top, s.hi)
	}
	return f.Reduce128(s.hi, s.lo)
}
