package verify

import (
	"cmp"
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/formula"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/geometry/projective"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// checkHomogeneous rejects a projective result for a system that has no projective solutions to speak of.
// The jobs that are made from the input then ask as the result's did.
func (t *trial) checkHomogeneous(ctx context.Context) error {
	t.Input.Projective = t.claim.Projective
	if t.claim.Chart != nil && (!t.claim.Projective || len(t.claim.Chart) != len(t.system.Variables)) {
		return reject(`its field "chart" does not fit`)
	} else if !t.claim.Projective {
		return nil
	}
	return rejection(ctx, projective.Admit(ctx, t.Input.Name, t.system))
}

// checkProjective verifies a result without parameters as an affine one in its chart. It then counts
// the projective solutions again, which shows that the chart leaves none out.
func (t *trial) checkProjective(ctx context.Context) error {
	spec := job.Spec{Command: job.Solve, Name: t.Input.Name, Source: t.Input.Source, Seed: t.rng.Uint64(), Projective: true, Roots: job.NoRoots}
	if t.claim.Dimension == 0 && t.claim.NoResolution == "" || t.claim.Chart != nil {
		if err := t.checkInChart(ctx); err != nil {
			return err
		}
	} else if t.claim.Listing != nil {
		spec.Roots, spec.Show = job.DefaultRoots, t.claim.Show
	}
	if t.system.Characteristic == 0 {
		spec.Modulo = t.field().P
	}
	fresh := unwind.Must(t.Run(ctx, spec))
	if t.claim.Chart != nil { // whether there is a resolution was settled in the chart
		fresh.Resolution = nil
	}
	if err := compareCounts(t.claim, fresh); err != nil {
		return err
	}
	if spec.Roots != job.NoRoots && !sameListing(t.claim.Listing, fresh.Listing) {
		return reject("the listed points are not the solutions in the field")
	}
	t.found("The dimension and the counts are those in the whole projective space (solved again with fresh randomness).")
	return nil
}

func sameListing(claimed, fresh *result.Listing) bool {
	return len(claimed.Real)+len(claimed.Complex) == 0 && slices.EqualFunc(claimed.Points, cmp.Or(fresh, new(result.Listing)).Points, samePoint)
}

func (t *trial) checkInChart(ctx context.Context) error {
	chart := t.claim.Chart
	if chart == nil {
		if chart = t.findChart(ctx); chart == nil {
			return reject("its points lie in no chart")
		}
	}
	v, affine := t.Verifier, *t.claim
	v.Input.Source = []byte(unwind.Must(projective.InChart(t.system, chart)).Text())
	affine.System, affine.Projective, affine.Chart = "", false, nil
	findings, err := v.Check(ctx, &affine)
	t.findings = append(t.findings, findings...)
	return err
}

// findChart returns the first that is 1 on the resolution, which a cell does not name.
func (t *trial) findChart(ctx context.Context) []int64 {
	if t.checkForm(ctx) != nil || t.claim.Resolution == nil {
		return nil
	}
	f, tried := t.field(), 0
	image := unwind.Must(Reduce(ctx, t.Threads, t.claim, f))
	for chart := range projective.Charts(t.system) {
		rest := upoly.Derivative(f, image.Q)
		for i, c := range chart {
			rest = upoly.Sub(f, rest, upoly.Scale(f, image.V[i], f.FromInt(c)))
		}
		if tried++; upoly.Degree(rest) < 0 {
			return chart
		} else if tried > len(chart)+projective.MaxCharts {
			break
		}
	}
	return nil
}

// freshValidity finds again where a formula holds. A projective one must hold in its chart, and have no solution outside.
func (t *trial) freshValidity(ctx context.Context) result.Validity {
	if !t.claim.Projective {
		return unwind.Must(formula.Recheck(ctx, t.system, t.claim))
	}
	bare, f := *t.claim, *t.claim.Formula
	bare.Formula, f.Q = &f, nil
	chart := t.claim.Chart
	if chart == nil { // the plan has taken the first, or else the cone
		cone := unwind.Must(formula.Recheck(ctx, t.system, &bare))
		if t.claim.Dimension > 0 && unwind.Must(formula.Covers(ctx, bare.Ring(), f.Validity, cone)) {
			return cone
		}
		chart = append(make([]int64, len(t.system.Variables)-1), 1)
	}
	inside := unwind.Must(formula.Recheck(ctx, unwind.Must(projective.InChart(t.system, chart)), t.claim))
	if unwind.Must(projective.ReachesBezout(ctx, t.system, t.claim.Degree)) {
		return inside
	}
	outside := unwind.Must(formula.Recheck(ctx, unwind.Must(projective.AtInfinity(t.system, chart)), &bare))
	return unwind.Must(formula.Both(ctx, bare.Ring(), inside, outside))
}

// checkProjectiveFormula is checkProjective with parameters, for a field that has too few values for them.
func (t *trial) checkProjectiveFormula(ctx context.Context) error {
	spec := t.Input
	spec.Command, spec.Seed = job.Solve, t.rng.Uint64()
	if _, err := t.rerun(ctx, spec); err != nil {
		return err
	}
	t.found("The dimension and the counts are those in the whole projective space (solved again with fresh randomness).")
	if t.claim.Dimension != 0 {
		return nil
	} else if t.claim.Chart == nil {
		return reject(`it lacks its field "chart"`)
	}
	claim := *t.claim
	claim.Projective, claim.Chart = false, nil
	affine := trial{Verifier: t.Verifier, system: unwind.Must(projective.InChart(t.system, t.claim.Chart)), claim: &claim, rng: t.rng, findings: t.findings}
	err := affine.checkFormulaOverExtension(ctx)
	t.findings = affine.findings
	return err
}

// checkCell substitutes the answer of a cell at a random point of some loci.
func (t *trial) checkCell(ctx context.Context, problem *locus.Problem, cell result.Cell, loci []locus.Locus) (err error) {
	switch {
	case !t.claim.Projective:
		_, err = problem.Check(ctx, cell, loci)
	case t.claim.Partition.Command == job.Cases:
		_, err = problem.CheckProjective(ctx, cell, loci)
	case len(cell.Answer.Components) > 0:
		if cell.Answer.Components, err = cones(t.claim.PartitionRing(), cell.Answer.Components); err == nil {
			_, err = problem.Check(ctx, cell, loci)
		}
	}
	return err
}

// checkCones is checkComponents for projective ones. If there are none, the counts have shown that.
func (f fiber) checkCones(ctx context.Context, ring mpoly.Ring, claimed []result.AbsoluteComponent) error {
	claimed, err := cones(ring, claimed)
	if len(claimed) == 0 {
		return err
	}
	return f.checkComponents(ctx, claimed)
}

func cones(ring mpoly.Ring, components []result.AbsoluteComponent) (all []result.AbsoluteComponent, err error) {
	for k, c := range components {
		cone, ok := projective.Cone(ring, c)
		if !ok {
			return nil, reject("component %d: its generic point has no coordinate that is 1", k+1)
		}
		all = append(all, cone)
	}
	return all, nil
}
