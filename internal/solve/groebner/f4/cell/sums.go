package cell

import "github.com/resolvent/resolvent/internal/arith/field"

// Sums is a row of cells that accumulate products, each word only congruent to
// its residue. Columns, positions and rows are trusted to be in range.
type Sums struct {
	unit     *Unit
	width    int
	words    []uint64
	operands []uint64           // the cells of the last Pick, in the kernel's own form, and two of its scratch
	rows     [MaxOperands]Found // their positions
	picked   int
	byWord   *[MaxWidth]operandList // the portable kernel's transposed operands
	wide     wideSums               // in use if the unit is wide
}

// Shape prepares the sums, which must all be zero, for a number of columns and rows.
func (s *Sums) Shape(u *Unit, columns, rows int) {
	s.unit, s.width = u, rows*u.Words()
	if u.wide != nil {
		s.wide.shape(u.wide, columns, rows)
		return
	}
	if u.path != field.Portable {
		s.width = (s.width + Lanes - 1) &^ (Lanes - 1)
	}
	if need := columns * s.width; need > len(s.words) {
		s.words = field.Aligned(max(need, min(2*len(s.words), need+need/8+1<<20)))
	}
	if need := (MaxOperands + 2) * s.width; need > len(s.operands) {
		s.operands = field.Aligned(need)
	}
}

// Width returns the number of words in a cell, padding included.
func (s *Sums) Width() int { return s.width }

// Cell returns the words of a column. Residues may be stored into them.
func (s *Sums) Cell(column uint32) []uint64 { return s.Cells(column, 1) }

// Cells is Cell for n consecutive columns.
func (s *Sums) Cells(first uint32, n int) []uint64 {
	return s.words[int(first)*s.width : (int(first)+n)*s.width]
}

// Store sets n consecutive columns, which are zero, to the first cells of some words.
func (s *Sums) Store(first uint32, n int, cells []uint64) {
	if s.unit.wide == nil {
		copy(s.Cells(first, n), cells)
		return
	}
	for i := range n {
		s.wide.store(first+uint32(i), cells[i*s.width:])
	}
}

// A Found describes a cell that is not zero.
type Found struct {
	Position uint32 // of its term
	Nonzero  uint32 // a bit for each word
}

// Take clears the columns of the terms. Each whose residues are not all zero is
// written to cells and described in found, which need room for all. Take returns
// how many it wrote.
func (s *Sums) Take(cells []uint64, found []Found, terms []Term) int {
	if len(terms) == 0 {
		return 0
	} else if s.unit.wide != nil {
		return s.wide.take(cells, found, terms)
	}
	return s.take(cells[:len(terms)*s.width], found[:len(terms)], terms, false, 0)
}

// Pick sets aside, for Subtract, the cells of at most MaxOperands pivots, and
// clears their columns unless told to keep them. Each pivot's position is a row
// of the blocks to come. Pick reports whether any of the cells was not zero.
func (s *Sums) Pick(pivots []Term, keep bool) bool {
	if s.unit.wide != nil {
		return s.wide.pick(pivots, keep)
	}
	var kept uint64
	if keep {
		kept = ^kept
	}
	s.picked = s.take(s.operands, s.rows[:len(pivots)], pivots, true, kept)
	return s.picked > 0
}

// Subtract takes from the column of each term the sum, over the picked cells,
// of the cell times the block's coefficient at its row and the term's position.
func (s *Sums) Subtract(terms []Term, b Block) {
	if s.unit.wide != nil {
		s.wide.subtract(terms, b)
	} else if s.picked > 0 && len(terms) > 0 {
		s.subtract(terms, b)
	}
}
