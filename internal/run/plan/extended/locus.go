package extended

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/run/plan/cells"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// onLocus takes the generators as parameters, and answers only where their polynomials vanish. That set is irreducible,
// and the answers on it hold for every conjugate. Solve gives its generic cell, as a formula.
func (e *extension) onLocus(ctx context.Context, answer *result.Result) error {
	source, ring := e.System.Text(), mpoly.Over(e.folded, e.folded.Parameters)
	where, err := ideal.New(ctx, ring, ring.Import(e.field.Ring(), e.field.Tower.Polynomials()...)...)
	if err != nil {
		return err
	}
	options, plan := job.Spec{Command: e.Spec.Command, MaxCells: e.Spec.MaxCells}, cells.PartitionOf
	if !options.Command.Partitions() {
		options.Command, plan = job.Cases, cells.GenericCell
	}
	found, err := e.run(ctx, func(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
		return plan(ctx, r, answer, where.Elements)
	}, e.folded, options, nil)
	if err != nil {
		return err
	}
	p, firstGenerator := found.Partition, len(found.PartitionRing().Names)-len(answer.Field)
	for i := range p.Cells {
		cell := &p.Cells[i]
		cell.Zero = slices.DeleteFunc(cell.Zero, func(factors []mpoly.Poly) bool { // which the field implies
			return !slices.ContainsFunc(factors, func(g mpoly.Poly) bool { return g.Uses(0, firstGenerator) })
		})
	}
	p.Source, answer.Checked = source, found.Checked
	if e.Spec.Command.Partitions() {
		answer.Partition = p
		return nil
	}
	generic := found.CellFormula(p.Cells[0].Answer)
	answer.Dimension, answer.Degree, answer.Distinct = generic.Dimension, generic.Degree, generic.Distinct
	answer.Multiplicities, answer.Formula = generic.Multiplicities, generic.Formula
	answer.Formula.Validity = result.Validity{Nonzero: ring.Import(found.PartitionRing(), p.Cells[0].Nonzero...), Evidence: found.Checked.Complete}
	if answer.Dimension == 0 && answer.Formula.Q == nil {
		return job.Refuse("no form over the prime field separates the solutions: cases gives them over a further extension")
	}
	return nil
}
