package f4

import (
	"context"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/monomial"
)

// A WideBasis is a reduced basis over a wide field. Its coefficients, like those of its input, are vectors of that field.
type WideBasis struct {
	*Basis
	c *computation
}

// ComputeWide is Compute over a wide field, with no trace and no team.
//
// If ties is not nil, it orders the monomials of one degree in place of grevlex, in the input as well. With
// homogeneous input that gives the basis for any order.
func ComputeWide(ctx context.Context, f *wide.Field, variables int, input []Polynomial, ties func(a, b []uint16) int, options Options) (*WideBasis, error) {
	size := uint64(1) << min(63, f.Size().BitLen()-1)
	c, err := complete(ctx, cell.NewWideUnit(f), size, variables, input, Options{Threads: options.Threads, Seed: options.Seed, ties: ties})
	if err != nil {
		return nil, err
	}
	c.solver.shed()
	return &WideBasis{c.ideal.layOut().fillWide(f, c.solver.blocks), c}, nil
}

// shed drops the scratch space of the largest round, which is several times the basis.
func (s *solver) shed() {
	for i := range s.workers {
		s.workers[i] = worker{unit: s.unit}
	}
	clear(s.panels[:cap(s.panels)])
}

// fillWide is fill for a wide field.
func (l *layout) fillWide(f *wide.Field, blocks []cell.Block) *Basis {
	for _, part := range l.parts {
		for rows := part.active; rows != 0; rows &= rows - 1 {
			row := bits.TrailingZeros64(rows)
			coefficients := f.Make(part.lengths[row])[:0]
			for position, holders := range part.holders {
				if holders>>row&1 == 1 {
					coefficients = append(coefficients, f.At(blocks[part.index].Words, position*part.rows+row)...)
				}
			}
			l.basis.Elements[part.places[row]].Coefficients = coefficients
		}
	}
	basis := l.basis
	return &basis
}

// NormalForms calls term for each term of the normal form of each polynomial, by descending monomials.
// The arguments of term last only for the call.
func (b *WideBasis) NormalForms(ctx context.Context, all []Polynomial, term func(polynomial int, monomial []uint16, coefficient []uint64)) error {
	if len(all) == 0 {
		return nil
	}
	id, m, s := b.c.ideal, b.c.matrix, b.c.solver
	f := s.unit.Wide()
	// Each polynomial becomes the tail of an element that is never active, under a lead that is never looked at.
	var p probe
	for _, a := range all {
		support, err := supportOf(id.table, s.unit, a)
		if err != nil {
			return err
		}
		p.rows = append(p.rows, row{int32(len(id.elements)), monomial.One})
		id.addInput(slices.Insert(support, 0, monomial.One))
		s.blocks = append(s.blocks, cell.Block{Words: slices.Concat(f.One(), a.Coefficients), Stride: 1})
	}
	defer m.reset()
	defer s.shed()
	defer s.reset()
	m.tailsOnly = true
	if err := m.include(ctx, p.rows); err != nil {
		return err
	}
	if err := s.run(ctx, &m.program, m.passes(&p, cell.MaxWidth)); err != nil {
		return err
	}
	for i, panel := range s.panels {
		for j, found := range panel.found {
			exponents := exponentsOf(id.table, []monomial.ID{m.monomials[found.Position]})
			for rows := found.Nonzero; rows != 0; rows &= rows - 1 {
				row := bits.TrailingZeros32(rows)
				term(i*cell.MaxWidth+row, exponents, f.At(panel.cells.Words, j*panel.cells.Stride+row))
			}
		}
	}
	return nil
}

// storeWideFactors is setFactors for a wide field, into a column.
func (w *worker) storeWideFactors(column uint32, ps *pass, source cell.Term) {
	f, factors := w.unit.Wide(), w.rawWords(w.sums.Width())
	if ps.random {
		counter := (ps.seed + uint64(source.Column)<<32) * uint64(f.Words())
		for i := range factors {
			factors[i] = cell.Mix(counter + uint64(i))
		}
		f.Clamp(factors)
	} else {
		clear(factors)
		copy(f.At(factors, int(source.Column)), f.MinusOne())
	}
	w.sums.Store(column, 1, factors)
}

// storeWideOperation is storeOperation for a wide field, where a pivot is never zero.
func (w *worker) storeWideOperation(rows, row int, values []uint64) {
	f := w.unit.Wide()
	pivot := f.At(values, row)
	inverse := f.Inverse(pivot)
	f.Sub(pivot, pivot, f.One())
	w.sums.Store(w.spare, 1, f.Scaled(f.Part(values, 0, rows), inverse))
}
