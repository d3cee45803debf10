package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// checkWithoutResolution judges the counts and the listed solutions of a result that has nothing
// else. Nothing shorter than all the solutions shows that a real one is not missing, so the system is
// solved again, with fresh primes.
func (t *trial) checkWithoutResolution(ctx context.Context) error {
	r, l := t.claim, t.claim.Listing
	switch _, err := t.shown(ctx); {
	case err != nil:
		return rejection(ctx, fmt.Errorf(`its field "show" does not fit the system: %v`, err))
	case r.Dimension != 0 || r.Keep != "" || r.Eliminant != nil || r.Split != nil || r.Shape != nil || r.Algebraic != nil ||
		slices.ContainsFunc(r.Multiplicities, func(m result.Multiplicity) bool { return m.Factor != nil }):
		return reject("it has no resolution, and yet parts that go with one")
	case r.SignConditions != len(t.system.Signs):
		return reject("the result is for %d sign conditions, and the system has %d", r.SignConditions, len(t.system.Signs))
	case l != nil && !listingFits(l, r.Characteristic):
		return reject("its list of solutions is not of the kind for characteristic %d", r.Characteristic)
	case l != nil && l.Misprint != "":
		return reject("%s", l.Misprint)
	}
	again := func(which job.Roots, precision int, show []string) *result.Result {
		return unwind.Must(t.Run(ctx, job.Spec{Command: job.Solve, Name: t.Input.Name, Source: t.Input.Source, Parameters: t.Input.Parameters,
			Seed: t.rng.Uint64(), Simple: r.Simple, Resolution: job.NoResolution, Roots: which, Precision: precision, Show: show}))
	}
	finer := func(precision int) (result.Tower, error) { return again(job.RealRoots, precision, nil).Field, nil }
	compareField := true // once, at the claim's own precision
	solve := func(which job.Roots, precision int, show []string) (*result.Listing, error) {
		fresh := again(which, precision, show)
		err := compareCounts(r, fresh)
		if err == nil && compareField {
			compareField, err = false, compareGenerators(r.Field, fresh.Field, finer)
		}
		return fresh.Listing, err
	}
	var err error
	switch {
	case l == nil:
		_, err = solve(job.NoRoots, 0, nil)
	case r.Characteristic != 0:
		var fresh *result.Listing
		if fresh, err = solve(job.RealRoots, 0, r.Show); err == nil && (fresh == nil || !slices.EqualFunc(l.Points, fresh.Points, samePoint)) {
			err = reject("the listed points are not the solutions in the prime field")
		}
	default:
		equations := t.system
		if r.Field != nil { // whose generators the boxes have no sides for
			equations = &system.System{Variables: r.Variables}
		}
		err = roots.CheckAgainst(ctx, equations, l, func(o roots.Options) (*result.Listing, error) {
			if o.Complex {
				return solve(job.ComplexRoots, o.Precision, r.Show)
			}
			return solve(job.RealRoots, o.Precision, r.Show)
		})
	}
	if err != nil {
		return rejection(ctx, err)
	}
	t.foundListing()
	if r.Simple {
		t.found("No simple solution is missing; others were not counted (solved again with fresh randomness).")
	} else {
		t.found("No solution is missing, and the multiplicities are right (solved again with fresh randomness).")
	}
	return nil
}
