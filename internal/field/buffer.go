package field

import "unsafe"

// Aligned returns n zeros that start on a 64-byte boundary.
func Aligned(n int) []uint64 {
	words := make([]uint64, n+7)
	skip := int(-uintptr(unsafe.Pointer(&words[0])) % 64 / 8)
	return words[skip : skip+n : skip+n]
}

// A Buffer lends out the same aligned memory again and again, since touching fresh
// pages can cost as much as the arithmetic on them. A loan has any content, and
// ends the one before it. The zero value is ready for use.
type Buffer struct{ words []uint64 }

// Take lends n words.
func (b *Buffer) Take(n int) []uint64 {
	if len(b.words) < n {
		b.words = Aligned(n)
	}
	return b.words[:n]
}

// Matrix lends a matrix whose rows lie stride words apart.
func (b *Buffer) Matrix(rows, cols, stride int) Matrix {
	return Matrix{rows, cols, stride, b.Take(rows * stride)}
}
