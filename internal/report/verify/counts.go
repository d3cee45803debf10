package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// checkCounts solves the system again, in a prime field, and compares whatever
// the points themselves cannot show.
func (t *trial) checkCounts(ctx context.Context) error {
	f, how := t.field(), "solved again with fresh randomness"
	spec := job.Spec{Command: job.Solve, Name: t.Input.Name, Source: t.Input.Source, Parameters: t.Input.Parameters,
		Seed: t.rng.Uint64(), Simple: t.claim.Simple, Roots: job.NoRoots}
	if t.system.Characteristic == 0 {
		spec.Modulo, how = f.P, "solved again modulo a fresh random prime"
	}
	if t.claim.Keep != "" {
		if _, _, err := reader.ParseExpression(t.system, "keep", t.claim.Keep); err != nil {
			return reject("its expression has no meaning for this system: %v", err)
		}
		spec.Command, spec.Keep = job.Eliminate, t.claim.Keep
	}
	fresh := unwind.Must(t.Run(ctx, spec))
	if fresh.Characteristic != f.P {
		return fmt.Errorf("the system was not solved modulo %d: upgrade the cluster", f.P)
	}
	if err := compareCounts(t.claim, fresh); err != nil {
		return err
	}
	if !slices.Equal(monic(f, t.claim.Eliminant), monic(f, fresh.Eliminant)) {
		return reject("the eliminant is not the minimal polynomial of %s", t.claim.Keep)
	}
	if err := t.compareFactors(ctx, f, spec, fresh); err != nil {
		return err
	}
	t.foundCounts(how)
	return nil
}

// foundCounts records what a second solve has confirmed.
func (t *trial) foundCounts(how string) {
	switch {
	case t.claim.Simple && t.claim.Eliminant != nil:
		t.found("The eliminant and the count are right for the simple solutions; others were not counted (%s).", how)
	case t.claim.Simple:
		t.found("No simple solution is missing; others were not counted (%s).", how)
	case t.claim.Eliminant != nil:
		t.found("The eliminant, the dimension and the counts are right (%s).", how)
	case t.claim.Dimension == 0:
		t.found("No solution is missing, and the multiplicities are right (%s).", how)
	default:
		t.found("The dimension is %d (%s).", t.claim.Dimension, how)
	}
}

func compareCounts(claim, fresh *result.Result) error {
	switch {
	case claim.Dimension != fresh.Dimension:
		return reject("the dimension is %d, not %d", fresh.Dimension, claim.Dimension)
	case claim.Distinct != fresh.Distinct:
		return reject("the number of distinct solutions is %d, not %d", fresh.Distinct, claim.Distinct)
	case claim.Degree != fresh.Degree:
		return reject("the number of solutions with multiplicity is %d, not %d", fresh.Degree, claim.Degree)
	case !result.SameCounts(claim.Multiplicities, fresh.Multiplicities):
		return reject("the multiplicities are wrong")
	case claim.Resolution == nil && fresh.Resolution != nil:
		return reject("it has no resolution, though the form %v gives one", fresh.Resolution.Form)
	}
	return nil
}

// compareFactors checks that each multiplicity is given to the right solutions.
// By now the claimed form is known to separate them all.
func (t *trial) compareFactors(ctx context.Context, f *field.Field, spec job.Spec, fresh *result.Result) error {
	claim := t.claim
	if claim.Resolution == nil || len(claim.Multiplicities) == 1 {
		return nil
	}
	if fresh.Resolution == nil || !slices.Equal(fresh.Resolution.Form, claim.Resolution.Form) {
		spec.Form = claim.Resolution.Form
		fresh = unwind.Must(t.Run(ctx, spec))
	}
	if !slices.EqualFunc(claim.Multiplicities, fresh.Multiplicities, func(a, b result.Multiplicity) bool {
		return slices.Equal(monic(f, a.Factor), monic(f, b.Factor))
	}) {
		return reject("a multiplicity is given to the wrong solutions")
	}
	return nil
}
