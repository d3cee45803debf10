package f4

import (
	"context"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/arena"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
	"github.com/resolvent/resolvent/internal/solve/team"
)

// A solver owns the coefficients, and does the linear algebra of each round.
type solver struct {
	unit    *cell.Unit
	blocks  []cell.Block // by group
	panels  []panel      // by pass of this round
	workers []worker
	team    *team.Member
	unlucky uint8 // the primes that have left the trace
}

// A panel holds the reduced rows of a pass. They are monic, their leads are not
// stored, and they have no term at the leads of this or an earlier panel.
type panel struct {
	rows   int
	pivots []cell.Term  // the rows that did not vanish, ascending, with the columns of their leads
	terms  []cell.Term  // the cells that are not zero
	found  []cell.Found // by cell
	cells  cell.Block
}

// A worker is the scratch space of one thread.
type worker struct {
	unit      *cell.Unit
	sums      cell.Sums // a program's columns, then spareColumns
	spare     uint32    // the first of those
	raw       []uint64
	found     []cell.Found
	positions []uint32
	list      []cell.Term
	kept      arena.Arena[uint64] // for the blocks
	words     arena.Arena[uint64] // for the panels, as are the next two
	terms     arena.Arena[cell.Term]
	founds    arena.Arena[cell.Found]
	echelon   echelon
}

const spareColumns = cell.MaxOperands

// idle holds solvers for their memory, which small systems would otherwise spend
// most of their time allocating.
var idle = sync.Pool{New: func() any { return new(solver) }}

func newSolver(unit *cell.Unit, threads int) *solver {
	s := idle.Get().(*solver)
	s.unit, s.unlucky, s.workers = unit, 0, arena.Resized(s.workers, max(1, threads))
	for i := range s.workers {
		s.workers[i].unit = unit
		s.workers[i].kept.Reset()
	}
	s.reset()
	return s
}

// recycle gives up a solver whose sums are all zero, as they are unless it has failed.
func (s *solver) recycle() {
	clear(s.blocks)
	s.blocks, s.team = s.blocks[:0], nil
	idle.Put(s)
}

// reset forgets the panels.
func (s *solver) reset() {
	s.panels = s.panels[:0]
	for i := range s.workers {
		s.workers[i].words.Reset()
		s.workers[i].terms.Reset()
		s.workers[i].founds.Reset()
	}
}

// threadsFor returns how many threads a number of products can keep busy.
func (s *solver) threadsFor(products int) int {
	const perThread = 1 << 20
	return max(1, min(len(s.workers), products/perThread))
}

// passWidth returns the width of passes that spreads so many rows over the threads.
func passWidth(rows, threads int) int {
	vectors := (rows + cell.Lanes*threads - 1) / (cell.Lanes * threads)
	return min(vectors*cell.Lanes, cell.MaxWidth)
}

// each runs do for i below n, on as many threads as the products deserve.
func (s *solver) each(ctx context.Context, products, n int, do func(w *worker, i int) error) error {
	threads := min(s.threadsFor(products), n)
	if threads > 1 {
		return parallel.For(ctx, threads, n, func(w, i int) error { return do(&s.workers[w], i) })
	}
	for i := range n {
		if err := do(&s.workers[0], i); err != nil {
			return err
		}
	}
	return nil
}

// run reduces the passes and appends a panel for each, up to the first that runs
// out of patience. Threads reduce by the matrix side by side, and take turns to
// finish against the panels before theirs.
func (s *solver) run(ctx context.Context, p *program, passes []pass) error {
	first, rows := len(s.panels), 0
	for _, ps := range passes {
		s.panels, rows = append(s.panels, panel{}), rows+ps.rows
	}
	products := (p.cost() + len(s.panels)*cell.MaxWidth*len(p.free)/2) * rows
	turns := newTurnstile(len(passes), s.threadsFor(products) > 1)
	err := s.each(ctx, products, len(passes), func(w *worker, i int) error {
		defer turns.leave(i)
		if turns.closed.Load() {
			return nil
		}
		w.shape(p, passes[i].rows)
		if passes[i].reduced != nil {
			w.load(p, &passes[i])
		} else if err := w.reduce(ctx, p, &passes[i], s.blocks); err != nil {
			return err
		}
		if p.tailsOnly {
			s.panels[first+i] = w.collect(passes[i].rows, nil, p.free)
			turns.passed.Add(1)
			return nil
		}
		return s.finish(ctx, w, p, &passes[i], first, i, turns)
	})
	s.panels = s.panels[:first+int(turns.passed.Load())]
	return err
}

// finish makes panel first+i of the sums of pass i.
func (s *solver) finish(ctx context.Context, w *worker, p *program, ps *pass, first, i int, turns *turnstile) error {
	ready := first + int(turns.passed.Load())
	if err := w.eliminate(ctx, s.panels[:ready]); err != nil {
		return err
	}
	if err := turns.await(ctx, i); err != nil {
		return err
	}
	if turns.closed.Load() {
		w.collect(ps.rows, nil, p.free) // to leave the sums at zero
		return nil
	}
	if err := w.eliminate(ctx, s.panels[ready:first+i]); err != nil {
		return err
	}
	result, unlucky := w.echelonize(p, ps)
	s.panels[first+i], s.unlucky = result, s.unlucky|unlucky
	turns.passed.Add(1)
	turns.closed.Store(ps.patience > 0 && ps.rows-len(result.pivots) >= ps.patience)
	return nil
}

// backSubstitute clears each panel at the leads of the later ones.
func (s *solver) backSubstitute(ctx context.Context, p *program) error {
	last := len(s.panels) - 1
	for last > 0 && len(s.panels[last].pivots) == 0 {
		last--
	}
	if last <= 0 {
		return nil
	}
	reduced := make([]panel, last)
	products := last * last / 2 * len(p.free) * cell.MaxWidth * cell.MaxWidth
	err := s.each(ctx, products, last, func(w *worker, i int) error {
		from := &s.panels[i]
		if len(from.pivots) == 0 {
			return nil
		}
		w.shape(p, from.rows)
		for _, t := range from.terms {
			w.sums.Store(t.Column, 1, from.cells.Words[int(t.Position)*w.sums.Width():])
		}
		if err := w.eliminate(ctx, s.panels[i+1:]); err != nil {
			return err
		}
		reduced[i] = w.collect(from.rows, from.pivots, p.free)
		return nil
	})
	copy(s.panels, reduced)
	return err
}

func (w *worker) shape(p *program, rows int) {
	w.spare = uint32(p.columns)
	w.sums.Shape(w.unit, p.columns+spareColumns, rows)
}

// reduce sets the sums to the rows of a pass, reduced by the matrix.
func (w *worker) reduce(ctx context.Context, p *program, ps *pass, blocks []cell.Block) error {
	for i := range ps.sources {
		st := &ps.sources[i]
		w.pickFactors(ps, st.pivots)
		w.sums.Subtract(st.terms, blocks[st.group])
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for i := range p.steps {
		if st := &p.steps[i]; w.sums.Pick(st.pivots, st.again) {
			w.sums.Subtract(st.terms, blocks[st.group])
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// pickFactors picks the factors of each source row.
func (w *worker) pickFactors(ps *pass, sources []cell.Term) {
	w.list = w.list[:0]
	for i, source := range sources {
		column := w.spare + uint32(i)
		if w.unit.Wide() != nil {
			w.storeWideFactors(column, ps, source)
		} else {
			w.setFactors(w.sums.Cell(column), ps, source)
		}
		w.list = append(w.list, cell.Term{Position: source.Position, Column: column})
	}
	w.sums.Pick(w.list, false)
}

// setFactors writes into a zero cell minus the factor of a source in each row of the
// pass. Random factors do not depend on how their probe was cut into passes.
func (w *worker) setFactors(factors []uint64, ps *pass, source cell.Term) {
	primes := w.unit.Primes()
	if ps.random {
		w.unit.Randomize(factors[:ps.rows*primes], ps.seed*uint64(primes)+uint64(source.Column)<<32)
		return
	}
	for l := range primes {
		factors[int(source.Column)*primes+l] = w.unit.Field(l).P - 1
	}
}

// rawWords returns that many words of scratch space.
func (w *worker) rawWords(n int) []uint64 {
	if n > len(w.raw) {
		w.raw = field.Aligned(max(n, 2*len(w.raw)))
	}
	return w.raw[:n]
}

// takeFree moves the sums of the free columns to the raw words, and describes those that are not zero.
func (w *worker) takeFree(p *program) []cell.Found {
	w.found = arena.Resized(w.found, len(p.free))
	return w.found[:w.sums.Take(w.rawWords(len(p.free)*w.sums.Width()), w.found, p.free)]
}

// eliminate clears the sums at the leads of the panels.
func (w *worker) eliminate(ctx context.Context, panels []panel) error {
	for i := range panels {
		if p := &panels[i]; w.sums.Pick(p.pivots, false) {
			w.sums.Subtract(p.terms, p.cells)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// collect moves the sums of some columns, each its own position, into a panel.
func (w *worker) collect(rows int, pivots, columns []cell.Term) panel {
	width := w.sums.Width()
	words := w.words.TakeWith(len(columns)*width, field.Aligned)
	found := w.founds.Take(len(columns))
	n := w.sums.Take(words, found, columns)
	w.founds.GiveBack(len(columns) - n)
	w.words.GiveBack((len(columns) - n) * width)
	terms := w.terms.Take(n)
	for i, f := range found[:n] {
		terms[i] = cell.Term{Position: uint32(i), Column: f.Position}
	}
	return panel{rows, pivots, terms, found[:n], w.block(words[:n*width])}
}

// block views cells as coefficients.
func (w *worker) block(cells []uint64) cell.Block {
	return cell.Block{Words: cells, Stride: w.sums.Width() / w.unit.Words()}
}
