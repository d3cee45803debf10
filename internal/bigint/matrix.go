package bigint

import (
	"math/big"
	"slices"
)

// A Matrix is a list of at least one row, all of one positive length.
type Matrix [][]*big.Int

// NewMatrix returns a zero matrix whose entries have room for that many words.
func NewMatrix(rows, columns, words int) Matrix {
	return slices.Collect(slices.Chunk(NewVector(rows*columns, words), columns))
}

// Mul returns a·b.
func (a Matrix) Mul(b Matrix) Matrix {
	product := NewMatrix(len(a), len(b[0]), a.maxWords()+b.maxWords()+2)
	var term big.Int
	for i, row := range product {
		for j, sum := range row {
			for k, x := range a[i] {
				sum.Add(sum, Mul(&term, x, b[k][j]))
			}
		}
	}
	return product
}

// Apply returns a·v.
func (a Matrix) Apply(v []*big.Int) []*big.Int {
	return slices.Concat(a.Mul(slices.Collect(slices.Chunk(v, 1)))...)
}

func (a Matrix) maxWords() (words int) {
	for _, row := range a {
		for _, x := range row {
			words = max(words, len(x.Bits()))
		}
	}
	return words
}
