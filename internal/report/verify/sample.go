package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/geometry/realfield"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// checkSample accepts any right choice of points, not only that of this release.
func (t *trial) checkSample(ctx context.Context) (err error) {
	s, l, set := t.claim.Sample, t.claim.Listing, t.system
	if set.Characteristic != 0 || len(set.OwnParameters()) > 0 {
		return reject("a sample takes real coefficients and no parameters")
	}
	if s.Claim != "" {
		if set, err = reader.Deny(ctx, set, s.Claim); err != nil {
			return rejection(ctx, err)
		}
	}
	var places []int
	for _, o := range s.Orbits {
		places = append(places, o.Points...)
	}
	slices.Sort(places)
	for k, place := range places {
		if place != k {
			return reject("its orbits do not name each point once")
		}
	}
	switch {
	case len(places) != len(l.Real):
		return reject("its orbits have %d points, and it lists %d", len(places), len(l.Real))
	case l.Misprint != "":
		return reject("%s", l.Misprint)
	case l.Precision < 1 || l.Precision > roots.MaxPrecision:
		return reject("its precision is outside the limit of 1 to %d bits", roots.MaxPrecision)
	}
	if err := t.checkOrbits(ctx, set); err != nil {
		return err
	}
	if pairs := roots.Meetings(l.Real); len(pairs) > 0 {
		return reject("the boxes of points %d and %d meet", pairs[0][0]+1, pairs[0][1]+1)
	}
	if len(l.Real) > 0 {
		t.found("Each box holds a point that meets all conditions (%d listed; substituted modulo two fresh random primes).", len(l.Real))
	}
	return t.checkComponents(ctx, set)
}

// checkOrbits checks each as a result of solve, which shows that the boxes hold points of the set.
func (t *trial) checkOrbits(ctx context.Context, set *system.System) error {
	l := t.claim.Listing
	field, held, err := realfield.Hold(ctx, set)
	if err != nil {
		return rejection(ctx, err)
	}
	generators, err := t.checkRealField(ctx, field, l.Precision)
	if err != nil {
		return err
	}
	shown, err := t.shown(ctx)
	if err != nil {
		return rejection(ctx, fmt.Errorf(`its field "show" does not fit the system: %v`, err))
	}
	for i, o := range t.claim.Sample.Orbits {
		if len(o.Resolution.Q) < 2 {
			return reject("orbit %d has no points", i+1)
		} else if n := len(held.Variables); len(o.Resolution.V) != n || len(o.Resolution.Form) != n {
			return reject("orbit %d does not have a numerator and a coefficient of the form for each variable and generator", i+1)
		}
		alone := o.Resolution.Rotated(len(set.Variables)).Alone(held.Variables)
		alone.SignConditions, alone.Show = len(held.Signs), t.claim.Show
		alone.Listing = &result.Listing{Precision: l.Precision, Excluded: o.Excluded}
		for _, place := range o.Points {
			box := l.Real[place]
			box.Multiplicity, box.Re = 1, slices.Concat(generators, box.Re)
			alone.Listing.Real = append(alone.Listing.Real, box)
		}
		part := &trial{Verifier: t.Verifier, system: held, claim: alone, rng: t.rng}
		checkBoxes := func(ctx context.Context) error {
			return rejection(ctx, roots.Check(ctx, t.Threads, held, field.HoldShown(shown, held), alone))
		}
		for _, step := range []func(context.Context) error{part.checkForm, part.checkPoints, checkBoxes} {
			if err := step(ctx); err != nil {
				return fmt.Errorf("in orbit %d, %w", i+1, err)
			}
		}
	}
	return nil
}

// checkRealField holds the claim's generators against those of a field, and returns their values to a precision.
func (t *trial) checkRealField(ctx context.Context, field *realfield.Field, precision int) (values result.Intervals, err error) {
	valued, err := field.Valued(ctx, precision)
	if err != nil {
		return nil, err
	}
	for _, g := range valued {
		values = append(values, g.Value.Re)
	}
	return values, compareGenerators(t.claim.Field, valued, func(precision int) (result.Tower, error) { return field.Valued(ctx, precision) })
}

// checkComponents samples again. That settles whether the set is empty or finite, and then whether all of it is listed.
func (t *trial) checkComponents(ctx context.Context, set *system.System) error {
	t.Report(task.Progress{Stage: "sampling again"})
	s, listed := t.claim.Sample, len(t.claim.Listing.Real)
	fresh, err := t.Run(ctx, job.Spec{Command: job.Sample, Name: t.Input.Name, Source: t.Input.Source, Seed: t.rng.Uint64(), Claim: s.Claim})
	if err != nil {
		return err
	}
	switch want := len(fresh.Listing.Real); {
	case listed == 0 && want > 0:
		return reject("it lists no point, and so misses a component: the set is not empty")
	case fresh.Sample.Finite != s.Finite:
		return reject(`its field "finite" should be %t`, fresh.Sample.Finite)
	case s.Finite && listed != want:
		return reject("it lists %d of the %d points, and so misses some", listed, want)
	case want == 0:
		t.found("It is right that there is no such point (sampled again with fresh randomness).")
		return nil
	case s.Finite:
		t.found("The points are finitely many, and none is missing (sampled again with fresh randomness).")
		return nil
	}
	t.found("It is right that the points are infinitely many (sampled again with fresh randomness).")
	return t.checkCoverage(ctx, set, fresh)
}
