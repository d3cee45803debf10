package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// checkSample checks each orbit as a result of solve, which shows that the boxes hold points of the set.
func (t *trial) checkSample(ctx context.Context) (err error) {
	s, l, set := t.claim.Sample, t.claim.Listing, t.system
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
	case set.Characteristic != 0 || len(set.Parameters) > 0:
		return reject("a sample takes rational coefficients and no parameters")
	case len(places) != len(l.Real):
		return reject("its orbits have %d points, and it lists %d", len(places), len(l.Real))
	case l.Misprint != "":
		return reject("%s", l.Misprint)
	}
	for i, o := range s.Orbits {
		if len(o.Resolution.Q) < 2 {
			return reject("orbit %d has no points", i+1)
		}
		alone := o.Resolution.Alone(t.claim.Variables)
		alone.SignConditions, alone.Show = len(set.Signs), t.claim.Show
		alone.Listing = &result.Listing{Precision: l.Precision, Excluded: o.Excluded}
		for _, place := range o.Points {
			box := l.Real[place]
			box.Multiplicity = 1
			alone.Listing.Real = append(alone.Listing.Real, box)
		}
		part := &trial{Verifier: t.Verifier, system: set, claim: alone, rng: t.rng}
		for _, step := range []func(context.Context) error{part.checkForm, part.checkPoints, part.checkListing} {
			if err := step(ctx); err != nil {
				return fmt.Errorf("in orbit %d, %w", i+1, err)
			}
		}
	}
	if pairs := roots.Meetings(l.Real); len(pairs) > 0 {
		return reject("the boxes of points %d and %d meet", pairs[0][0]+1, pairs[0][1]+1)
	}
	if len(l.Real) > 0 {
		t.found("Each box holds a point that meets all conditions (%d listed; substituted modulo two fresh random primes).", len(l.Real))
	}
	return nil
}

// checkComponents samples again. The points are canonical, so each must come out the same. Of a finite
// set, it is enough that there are as many.
func (t *trial) checkComponents(ctx context.Context) error {
	t.Report(task.Progress{Stage: "sampling again"})
	s, l := t.claim.Sample, t.claim.Listing
	fresh, err := t.Run(ctx, job.Spec{Command: job.Sample, Name: t.Input.Name, Source: t.Input.Source, Seed: t.rng.Uint64(), Claim: s.Claim})
	if err != nil {
		return err
	}
	if fresh.Sample.Finite != s.Finite {
		return reject(`its field "finite" should be %t`, fresh.Sample.Finite)
	}
	lacks := func(want result.Orbit) bool {
		return !slices.ContainsFunc(s.Orbits, func(o result.Orbit) bool { return sameResolution(o.Resolution, want.Resolution) })
	}
	if want := len(fresh.Listing.Real); len(l.Real) < want || !s.Finite && slices.ContainsFunc(fresh.Sample.Orbits, lacks) {
		return reject("it lacks some of the %d points that sample finds, so it may miss a component", want)
	}
	t.found("No component is missed, and it is right that the points are %s many (sampled again with fresh randomness).",
		map[bool]string{true: "finitely", false: "infinitely"}[s.Finite])
	return nil
}

func sameResolution(a, b result.Resolution) bool {
	return slices.Equal(a.Form, b.Form) && sameIntegers(a.Q, b.Q) && slices.EqualFunc(a.V, b.V, sameIntegers)
}
