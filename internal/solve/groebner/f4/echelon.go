package f4

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/groebner/f4/arena"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
)

// An echelon is the scratch space for putting one pass in reduced echelon form.
// Gauss–Jordan elimination runs on the pivots' cells alone and gathers its row
// operations in a square matrix, which one product then applies to all cells.
type echelon struct {
	operations []uint64    // cell i is minus what row i adds to each row of the result
	window     []uint64    // some cells under those operations
	spare      []cell.Term // spare column i at position i
	found      [spareColumns]cell.Found
}

// echelonize moves the sums into a panel. If the pass comes with its pivots,
// it also returns the primes at which one of them vanishes.
func (w *worker) echelonize(p *program, ps *pass) (result panel, unlucky uint8) {
	columns := w.takeFree(p)
	if len(columns) == 0 && ps.pivots == nil {
		return panel{}, 0
	}
	w.startOperations(ps.rows)
	var pivots []cell.Term
	if ps.pivots == nil {
		pivots = w.findPivots(ps.rows, columns)
	} else {
		pivots, unlucky = w.followPivots(ps.pivots, columns)
	}
	rest := w.list[:0]
	for i, f := range columns {
		if f.Position != spent {
			rest = append(rest, cell.Term{Position: uint32(i), Column: f.Position})
		}
	}
	w.list = rest
	w.pickOperations(ps.rows)
	w.sums.Subtract(rest, w.block(w.raw))
	for i := range rest {
		rest[i].Position = rest[i].Column
	}
	return w.collect(ps.rows, pivots, rest), unlucky
}

// spent replaces a column that has become a pivot.
const spent = ^uint32(0)

func (w *worker) startOperations(rows int) {
	e, width, primes := &w.echelon, w.sums.Width(), w.unit.Primes()
	e.operations = arena.Resized(e.operations, rows*width)
	clear(e.operations)
	for row := range rows {
		if f := w.unit.Wide(); f != nil {
			copy(f.At(e.operations[row*width:], row), f.MinusOne())
			continue
		}
		for l := range primes {
			e.operations[row*width+row*primes+l] = w.unit.Field(l).P - 1
		}
	}
}

// spareTerms returns n spare columns, at consecutive positions.
func (w *worker) spareTerms(n, firstPosition int) []cell.Term {
	e := &w.echelon
	e.spare = arena.Resized(e.spare, n)
	for i := range e.spare {
		e.spare[i] = cell.Term{Position: uint32(firstPosition + i), Column: w.spare + uint32(i)}
	}
	return e.spare
}

func (w *worker) loadOperations(rows int) []cell.Term {
	w.sums.Store(w.spare, rows, w.echelon.operations)
	return w.spareTerms(rows, 0)
}

func (w *worker) pickOperations(rows int) { w.sums.Pick(w.loadOperations(rows), false) }

// look applies the picked operations to n raw cells. It leaves in the window
// those that are not zero, and describes them.
func (w *worker) look(from, n int) []cell.Found {
	e, terms := &w.echelon, w.spareTerms(n, from)
	e.window = arena.Resized(e.window, n*w.sums.Width())
	w.sums.Subtract(terms, w.block(w.raw))
	return e.found[:w.sums.Take(e.window, e.found[:], terms)]
}

// findPivots gives each column, from the largest monomial down, to the first
// row without a pivot that is not zero there. Rows thus get the leads that
// they would get if they were reduced one after another.
func (w *worker) findPivots(rows int, columns []cell.Found) []cell.Term {
	pivots, width := w.terms.Take(rows)[:0], w.sums.Width()
	open := uint32(1<<rows - 1)
	w.pickOperations(rows)
	for from, n := 0, 1; from < len(columns) && open != 0; {
		n = min(n, len(columns)-from)
		seen := w.look(from, n)
		i := slices.IndexFunc(seen, func(f cell.Found) bool { return f.Nonzero&open != 0 })
		if i < 0 {
			from, n = from+n, min(2*n, spareColumns)
			continue
		}
		index, row := seen[i].Position, bits.TrailingZeros32(seen[i].Nonzero&open)
		w.pivot(rows, row, w.echelon.window[i*width:])
		pivots = append(pivots, cell.Term{Position: uint32(row), Column: columns[index].Position})
		open, columns[index].Position, from, n = open&^(1<<row), spent, int(index)+1, 1
	}
	slices.SortFunc(pivots, func(a, b cell.Term) int { return cmp.Compare(a.Position, b.Position) })
	return pivots
}

// followPivots gives each row the pivot that a trace names.
func (w *worker) followPivots(want []uint32, columns []cell.Found) (pivots []cell.Term, unlucky uint8) {
	pivots = w.terms.Take(len(want))
	w.pickOperations(len(want))
	for row, column := range want {
		pivots[row] = cell.Term{Position: uint32(row), Column: column}
		index := slices.IndexFunc(columns, func(f cell.Found) bool { return f.Position == column })
		if index < 0 || len(w.look(index, 1)) == 0 {
			return pivots[:row], ^uint8(0)
		}
		unlucky |= w.pivot(len(want), row, w.echelon.window)
		columns[index].Position = spent
	}
	return pivots, unlucky
}

// pivot adds the operations that turn a cell with these values into 1 at a row
// and 0 elsewhere, and picks the result. It returns the primes at which the
// row's value is zero, and goes on as if it were 1 there.
func (w *worker) pivot(rows, row int, values []uint64) (unlucky uint8) {
	// Any cell z becomes z − z[row]·u, where u = (values − e_row)/values[row].
	if w.unit.Wide() != nil {
		w.storeWideOperation(rows, row, values)
	} else {
		unlucky = w.storeOperation(rows, row, values)
	}
	e := &w.echelon
	w.sums.Pick(w.spareTerms(1, row), false)
	terms := w.loadOperations(rows)
	w.sums.Subtract(terms, w.block(e.operations))
	w.sums.Take(e.operations, e.found[:], terms)
	w.pickOperations(rows)
	return unlucky
}

// storeOperation puts the u of pivot in the first spare column.
func (w *worker) storeOperation(rows, row int, values []uint64) (unlucky uint8) {
	primes := w.unit.Primes()
	var inverses [Lanes]uint64
	for l := range primes {
		at := &values[row*primes+l]
		if *at == 0 {
			*at, unlucky = 1, unlucky|1<<l
		}
		inverses[l] = *at
		*at--
	}
	w.unit.Invert(&inverses)
	u := w.sums.Cell(w.spare)
	for i, x := range values[:rows*primes] {
		u[i] = w.unit.Field(i).Mul(x, inverses[i&(primes-1)])
	}
	return unlucky
}
