package locus

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/projective"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// derived returns what makes a problem of cases from a system that has just been built.
func derived(ctx context.Context) func(*system.System, error) *Problem {
	return func(s *system.System, err error) *Problem {
		return unwind.Must(NewProblem(ctx, job.Cases, unwind.Must(s, err)))
	}
}

// SurveyProjective is Survey for the cases of a homogeneous system, up to scaling. Finitely many
// solutions are given in the first chart that holds them all at the generic point. Where one leaves
// that chart there is a hole, which gets a chart of its own.
func (p *Problem) SurveyProjective(ctx context.Context, locus Locus) (found Finding, err error) {
	defer unwind.Catch(&err)
	cone := p.fibreOver(p.fieldOf(ctx, locus))
	if cone.dimension != 1 {
		return Finding{Answer: result.Answer{Dimension: max(cone.dimension, 0) - 1}, Holes: loci(cone.projectiveChanges())}, nil
	}
	chart, outside := p.chartOn(ctx, locus)
	found = unwind.Must(derived(ctx)(projective.InChart(p.system, chart)).Survey(ctx, locus))
	holes := outside.projectiveChanges()
	for _, hole := range found.Holes {
		holes = append(holes, ideal.Known(p.parameters, hole))
	}
	found.Holes = loci(unwind.Must(ideal.Maximal(ctx, holes)))
	return found, nil
}

// projectiveChanges is dimensionChanges for a cone, in which the origin counts for nothing.
func (f *fibre) projectiveChanges() []*ideal.Ideal {
	return f.exceptions(nil, func(special *fibre) bool { return max(special.dimension, 0) == max(f.dimension, 0) })
}

// chartOn returns the first chart that holds all of finitely many solutions, with the fibre of the cone outside it.
func (p *Problem) chartOn(ctx context.Context, locus Locus) ([]int64, *fibre) {
	for chart := range projective.Charts(p.system) {
		outside := derived(ctx)(projective.AtInfinity(p.system, chart))
		if f := outside.fibreOver(outside.fieldOf(ctx, locus)); f.dimension <= 0 {
			return chart, f
		}
	}
	unwind.Fail(job.Refuse("F_%d is too small: for some values of the parameters, no hyperplane was found to miss all the solutions; use decompose --projective, or a larger field", p.ring.Characteristic))
	return nil, nil
}

// CheckProjective is Check for the answers of SurveyProjective.
func (p *Problem) CheckProjective(ctx context.Context, cell result.Cell, loci []Locus) (passed Checks, err error) {
	defer unwind.Catch(&err)
	switch {
	case cell.Answer.Dimension > 0:
		cell.Answer.Dimension++
		return p.Check(ctx, cell, loci)
	case cell.Answer.Dimension < 0:
		checkNoPoint(ctx, p.system, cell, loci)
		return DimensionRecomputed, nil
	}
	for where := range slices.Chunk(loci, 1) {
		chart, _ := p.chartOn(ctx, where[0])
		checkNoPoint(ctx, unwind.Must(projective.AtInfinity(p.system, chart)), cell, where)
		passed = unwind.Must(derived(ctx)(projective.InChart(p.system, chart)).Check(ctx, cell, where))
	}
	return passed, nil
}

// checkNoPoint tests that a homogeneous system has no solution but 0 on a cell.
func checkNoPoint(ctx context.Context, s *system.System, cell result.Cell, loci []Locus) {
	cell.Answer = result.Answer{Dimension: -1}
	for i := range s.Variables {
		unwind.Must(derived(ctx)(projective.Stratum(s, i, 1)).Check(ctx, cell, loci))
	}
}
