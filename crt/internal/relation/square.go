package relation

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
)

// A square is a matrix of machine numbers, as a list of rows.
type square[T int64 | float64] [][]T

func newSquare[T int64 | float64](n int) square[T] {
	return slices.Collect(slices.Chunk(make([]T, n*n), n))
}

// A step changes a basis: each row gives a new vector in terms of the old ones.
type step square[int64]

func identity(n int) step {
	s := step(newSquare[int64](n))
	s.reset()
	return s
}

func (s step) reset() {
	for i, row := range s {
		clear(row)
		row[i] = 1
	}
}

func (s step) exact() bigint.Matrix {
	m := bigint.NewMatrix(len(s), len(s), 1)
	for i, row := range s {
		for j, x := range row {
			m[i][j].SetInt64(x)
		}
	}
	return m
}

// apply sets dst to s·v.
func (s step) apply(dst, v []*big.Int, scratch *big.Int) {
	for i, row := range s {
		dst[i].SetInt64(0)
		for j, x := range row {
			dst[i].Add(dst[i], scratch.Mul(v[j], big.NewInt(x)))
		}
	}
}

// growth bounds the bits that s adds to the largest entry of a vector.
func (s step) growth() int {
	var all uint64
	for _, row := range s {
		for _, x := range row {
			all |= uint64(max(x, -x))
		}
	}
	return bits.Len64(all) + bits.Len(uint(len(s)))
}

// A product of steps. The latest are multiplied in words, until they would overflow.
type product struct {
	early        bigint.Matrix
	late, buffer step
}

func (p *product) prepend(s step) {
	if p.late == nil {
		p.late, p.buffer = identity(len(s)), identity(len(s))
	} else if s.growth()+p.late.growth() > 63 {
		p.early = p.value()
		p.late.reset()
	}
	for i, row := range p.buffer {
		clear(row)
		for j, x := range s[i] {
			addScaled(row, p.late[j], x)
		}
	}
	p.late, p.buffer = p.buffer, p.late
}

func (p *product) value() bigint.Matrix {
	if p.early == nil {
		return p.late.exact()
	}
	return p.late.exact().Mul(p.early)
}

// addScaled adds c·src to dst.
func addScaled[T int64 | float64](dst, src []T, c T) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] += c * x
	}
}
