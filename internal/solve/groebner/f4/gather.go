package f4

import (
	"math/bits"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/arena"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
)

// A recipe says where in the panels the coefficients of a group are.
type recipe struct {
	rows    []origin
	columns []uint32 // of the tails' positions
}

// gather copies the coefficients of a group out of the panels. It also returns
// the primes at which a row has a term that the holders do not allow.
func (w *worker) gather(panels []panel, p *program, from recipe, holders []uint64) (block cell.Block, strays uint8) {
	k, primes, size, one := len(from.rows), w.unit.Primes(), w.unit.Words(), w.unit.One()
	words := w.kept.TakeWith(len(holders)*k*size, field.Aligned)
	clear(words)
	for row := range k {
		copy(words[(row*k+row)*size:], one)
	}
	positions := w.positionsOf(p, from)
	from.eachRun(func(first, n int, o origin) {
		cells, run := panels[o.panel].cells, uint64(1)<<n-1
		for i, f := range panels[o.panel].found {
			nonzero := uint64(f.Nonzero) >> (int(o.row) * primes) & (1<<(n*primes) - 1)
			if nonzero == 0 {
				continue
			}
			position, allowed := int(positions[f.Position]), uint64(0)
			if position != 0 {
				allowed = holders[position] >> first & run
				to, at := words[(position*k+first)*size:], (i*cells.Stride+int(o.row))*size
				if n*size == 1 {
					to[0] = cells.Words[at]
				} else {
					copy(to[:n*size], cells.Words[at:])
				}
			}
			for rows := run &^ allowed; rows != 0; rows &= rows - 1 {
				strays |= uint8(nonzero >> (bits.TrailingZeros64(rows) * primes) & (1<<primes - 1))
			}
		}
	})
	return cell.Block{Words: words, Stride: k}, strays
}

// findHolders returns the rows of a group that have a term at each position, for one prime.
func (w *worker) findHolders(panels []panel, p *program, from recipe) []uint64 {
	holders, positions := make([]uint64, len(from.rows)+len(from.columns)), w.positionsOf(p, from)
	from.eachRun(func(first, n int, o origin) {
		for _, f := range panels[o.panel].found {
			holders[positions[f.Position]] |= uint64(f.Nonzero) >> o.row & (1<<n - 1) << first
		}
	})
	for row := range from.rows {
		holders[row] = 1 << row
	}
	return holders
}

// eachRun visits the rows in runs of n that are neighbours in their panel too.
func (r recipe) eachRun(do func(first, n int, o origin)) {
	for first, n := 0, 0; first < len(r.rows); first += n {
		o := r.rows[first]
		for n = 1; first+n < len(r.rows) && r.rows[first+n] == (origin{o.panel, o.row + int32(n)}); {
			n++
		}
		do(first, n, o)
	}
}

// positionsOf returns, for each free column, its position in a group, or zero.
func (w *worker) positionsOf(p *program, from recipe) []uint32 {
	w.positions = arena.Resized(w.positions, p.columns)
	for _, t := range p.free {
		w.positions[t.Column] = 0
	}
	for i, column := range from.columns {
		w.positions[column] = uint32(len(from.rows) + i)
	}
	return w.positions
}
