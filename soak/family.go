package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/formula"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// family solves a problem for generic values of its parameters, and judges the answer at
// a random point and at small ones, which are often special.
func (t trial) family(ctx context.Context, p problem) error {
	spec := p.spec()
	spec.Simple, spec.Split = t.rng.IntN(5) == 0, t.rng.IntN(2) == 0
	generic, err := t.runAlike(ctx, spec, job.Auto, job.Primes, job.Padic)
	if err != nil {
		return err
	}
	t.note("formula with several components", len(generic.Formula.Split) > 1)
	specializer, err := formula.NewSpecializer("soak", generic)
	if err != nil {
		return err
	}
	for _, bound := range []int64{1000, 2, 2} {
		values := make(point, len(p.parameters))
		for i := range values {
			values[i] = big.NewRat(t.rng.Int64N(2*bound+1)-bound, 1)
		}
		if err := t.member(ctx, p, generic, specializer, values); err != nil {
			return fmt.Errorf("at %v: %w", values, err)
		}
	}
	if p.isSmall() && len(generic.Formula.Validity.Unexpanded) == 0 && !generic.Simple {
		if err := t.overExtension(ctx, p, asPartition(generic), false); err != nil {
			return err
		}
	}
	return verified(ctx, p, generic)
}

// member judges what specialize gives at a point, and the formula itself if it claims to hold there.
func (t trial) member(ctx context.Context, p problem, generic *result.Result, specializer *formula.Specializer, values point) error {
	p, elements := p.at(values), values.in(p.characteristic)
	want, err := t.count(p)
	if err != nil {
		return err
	}
	spec, err := specializer.Job(job.Spec{Seed: p.seed}, elements)
	if err != nil {
		return err
	}
	answer, err := run(ctx, spec)
	if err == nil {
		err = t.judge(ctx, p, want, answer)
	}
	if err != nil {
		return fmt.Errorf("specialize: %w", err)
	}
	validity := generic.Formula.Validity
	_, conditions := generic.Ring().Substitute(elements, validity.Nonzero...)
	claimed := len(validity.Unexpanded) == 0 && !slices.ContainsFunc(conditions, mpoly.Poly.IsZero)
	held := specializer.Held(spec, answer)
	t.note("formula judged at a point", claimed || held)
	t.note("point where the formula fails", !held)
	if !claimed && !held {
		return nil
	}
	return t.judge(ctx, p, want, formula.At(generic, elements))
}
