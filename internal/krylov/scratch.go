package krylov

import (
	"sync"

	"github.com/resolvent/resolvent/internal/field"
)

// scratch is the memory of a basis. It is kept for the next one, since touching
// fresh pages can cost as much as the arithmetic on them.
type scratch struct {
	storage, tableau, solve, factors, relations, oldEnds, history buffer
}

var scratchPool = sync.Pool{New: func() any { return new(scratch) }}

// A buffer lends out one matrix at a time.
type buffer []uint64

func (b *buffer) take(rows, cols, stride int) field.Matrix {
	if len(*b) < rows*stride {
		*b = field.Aligned(rows * stride)
	}
	return field.Matrix{Rows: rows, Cols: cols, Stride: stride, Data: (*b)[:rows*stride]}
}

// dirty returns a matrix with arbitrary entries. Its rows are an odd number of
// cache lines apart, so that a column spreads over the cache's sets.
func (b *buffer) dirty(rows, cols int) field.Matrix { return b.take(rows, cols, (cols+7)&^7|8) }

// dense returns a zero matrix with no room between its rows.
func (b *buffer) dense(rows, cols int) field.Matrix {
	m := b.take(rows, cols, cols)
	clear(m.Data)
	return m
}

func (b *buffer) zero(rows, cols int) field.Matrix {
	m := b.dirty(rows, cols)
	clear(m.Data)
	return m
}

// A run is the indices [from, to).
type run struct{ from, to int }

// runsOf covers the wanted indices below n. It bridges short gaps, since one
// larger product costs less than two.
func runsOf(n int, wanted func(int) bool) []run {
	const gap = 4
	var runs []run
	for i := range n {
		if !wanted(i) {
			continue
		}
		if last := len(runs) - 1; last >= 0 && i-runs[last].to < gap {
			runs[last].to = i + 1
		} else {
			runs = append(runs, run{i, i + 1})
		}
	}
	return runs
}

func nonzeroColumns(m field.Matrix) []run {
	return runsOf(m.Cols, func(c int) bool {
		for i := range m.Rows {
			if m.Data[i*m.Stride+c] != 0 {
				return true
			}
		}
		return false
	})
}

func total(runs []run) int {
	sum := 0
	for _, r := range runs {
		sum += r.to - r.from
	}
	return sum
}
