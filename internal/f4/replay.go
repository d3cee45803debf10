package f4

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/f4/cell"
	"github.com/resolvent/resolvent/internal/field"
)

// Lanes is the number of primes that one replay can serve.
const Lanes = cell.Lanes

// Replay returns the basis of inputs[i] over fields[i], for up to Lanes fields,
// which may repeat. The inputs must have the monomials of those that the trace
// was learned from.
//
// A basis is nil if a pivot vanishes in its field, or if a coefficient that
// vanished in learning does not. The rows that vanished in learning are not
// reduced again, so an unlucky learning prime can go unnoticed: only an
// independent computation rules that out.
func (t *Trace) Replay(ctx context.Context, fields []*field.Field, inputs [][]Polynomial) ([]*Basis, error) {
	if len(fields) == 0 || len(fields) > Lanes || len(inputs) != len(fields) {
		return nil, fmt.Errorf("a replay takes 1 to %d fields and an input for each, not %d and %d", Lanes, len(fields), len(inputs))
	}
	c, err := t.compile(ctx, cell.MaxWidth/Lanes)
	if err != nil {
		return nil, err
	}
	var padded [Lanes]*field.Field
	for l := range padded {
		padded[l] = fields[l%len(fields)]
	}
	s := newSolver(cell.NewUnit(padded[:]...), 1)
	if s.blocks, err = c.interleave(fields, inputs); err != nil {
		return nil, err
	}
	bases := make([]*Basis, len(fields))
	for i := range c.rounds {
		if err := s.replay(ctx, &c.rounds[i]); err != nil {
			return nil, err
		}
		if all := uint8(1)<<len(fields) - 1; s.unlucky&all == all {
			return bases, nil
		}
	}
	for l := range bases {
		if s.unlucky>>l&1 == 0 {
			bases[l] = c.layout.fill(s.blocks, l, Lanes)
		}
	}
	return bases, nil
}

// interleave checks the inputs and returns their coefficients, one input to a lane.
func (c *compiledTrace) interleave(fields []*field.Field, inputs [][]Polynomial) ([]cell.Block, error) {
	for l, input := range inputs {
		if !slices.EqualFunc(input, c.inputs, func(p Polynomial, want []uint16) bool { return slices.Equal(p.Exponents, want) }) {
			return nil, fmt.Errorf("input %d has other monomials than the trace", l+1)
		}
		for i, p := range input {
			if err := checkCoefficients(fields[l], p, c.layout.basis.Variables); err != nil {
				return nil, fmt.Errorf("input %d, polynomial %d: %w", l+1, i+1, err)
			}
		}
	}
	blocks := make([]cell.Block, len(c.inputs))
	for i := range blocks {
		words := make([]uint64, len(inputs[0][i].Coefficients)*Lanes)
		for l := range Lanes {
			for j, x := range inputs[l%len(inputs)][i].Coefficients {
				words[j*Lanes+l] = x
			}
		}
		blocks[i] = cell.Block{Words: words, Stride: 1}
	}
	return blocks, nil
}

func (s *solver) replay(ctx context.Context, r *compiledRound) error {
	s.reset()
	if err := s.run(ctx, &r.program, r.passes); err != nil || s.unlucky == ^uint8(0) {
		return err
	}
	if err := s.backSubstitute(ctx, &r.program); err != nil {
		return err
	}
	for i, g := range r.groups {
		block, strays := s.workers[0].gatherLanes(s.panels, &r.program, r.recipes[i], g.holders)
		s.blocks, s.unlucky = append(s.blocks, block), s.unlucky|strays
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// gatherLanes is gather for Lanes primes and known holders. It also returns the
// primes at which a row has a term that the holders do not allow.
func (w *worker) gatherLanes(panels []panel, p *program, from recipe, holders []uint64) (block cell.Block, strays uint8) {
	k := len(from.rows)
	words := field.Aligned(len(holders) * k * Lanes)
	positions := w.positionsOf(p, from)
	for row, o := range from.rows {
		for l := range Lanes {
			words[(row*k+row)*Lanes+l] = 1
		}
		cells := panels[o.panel].cells
		for i, f := range panels[o.panel].found {
			if position := int(positions[f.Position]); position != 0 && holders[position]>>row&1 == 1 {
				values := *(*[Lanes]uint64)(cells.Words[(i*cells.Stride+int(o.row))*Lanes:])
				*(*[Lanes]uint64)(words[(position*k+row)*Lanes:]) = values
			} else {
				strays |= uint8(f.Nonzero >> (o.row * Lanes))
			}
		}
	}
	return cell.Block{Words: words, Stride: k}, strays
}
