package cells

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/geometry/partition"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// PartitionOf answers only on one irreducible set of values of the parameters.
func PartitionOf(ctx context.Context, r *ongoing.Run, answer *result.Result, where locus.Locus) error {
	err := coveringOf(r, answer, where).fill(ctx, answer)
	if err == nil && r.Spec.Projective {
		err = projectivize(answer)
	}
	return err
}

func coveringOf(r *ongoing.Run, answer *result.Result, where locus.Locus) *covering {
	answer.Partition = &result.Partition{Command: r.Spec.Command, Root: answer.FreshName("T"), Generator: answer.FreshName("alpha")}
	return &covering{Run: r, ring: answer.Ring(), output: answer.PartitionRing(), open: []*ideal.Ideal{ideal.Known(answer.Ring(), where)}}
}

// GenericCell is PartitionOf for one cell that is dense in the locus. It spares the answers on its holes.
func GenericCell(ctx context.Context, r *ongoing.Run, answer *result.Result, where locus.Locus) error {
	c := coveringOf(r, answer, where)
	found, err := c.answer(ctx, where)
	if err != nil {
		return err
	}
	var bars []mpoly.Poly // one for each hole, that vanishes there but not on all of the locus
	for _, hole := range found.Holes {
		rests, _, err := ideal.Known(c.ring, where).Reduce(ctx, hole...)
		if err != nil {
			return err
		}
		bar := c.ring.Normal(slices.MinFunc(slices.DeleteFunc(rests, mpoly.Poly.IsZero), mpoly.PlainerFirst))
		if !slices.ContainsFunc(bars, bar.Equal) {
			bars = append(bars, bar)
		}
	}
	slices.SortFunc(bars, mpoly.PlainerFirst)
	cell := result.Cell{Nonzero: c.output.Import(c.ring, bars...), Answer: found.Answer}
	for _, g := range c.output.Import(c.ring, where...) {
		cell.Zero = append(cell.Zero, []mpoly.Poly{g})
	}
	passed, err := c.check(ctx, []partition.Cut{{Cell: cell, Loci: []locus.Locus{where}}})
	answer.Partition.Cells, answer.Checked = []result.Cell{cell}, c.evidence(passed)
	return err
}
