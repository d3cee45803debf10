package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// maxDeformedVariables keeps the number of paths small.
const maxDeformedVariables = 3

// system solves a problem without parameters in every way.
func (t trial) system(ctx context.Context, p problem) error {
	want, err := t.count(p)
	if err != nil {
		return err
	}
	spec := p.spec()
	if p.characteristic == 0 && t.rng.IntN(4) == 0 {
		spec.Roots = job.ComplexRoots
	}
	whole, err := t.runAlike(ctx, spec, job.Auto, job.Primes, job.Padic)
	if err != nil {
		return err
	}
	spec.Simple, spec.Roots = true, job.NoRoots
	simple, err := t.runAlike(ctx, spec, job.Auto, job.Padic)
	if err != nil {
		return err
	}
	checks := []func() error{
		func() error { return t.judge(ctx, p, want, whole) },
		func() error { return t.judge(ctx, p, want, simple) },
	}
	if len(p.variables) <= maxDeformedVariables {
		checks = append(checks, func() error { return t.deformations(ctx, spec, *whole, simple) })
	}
	if len(p.lets) == len(p.variables) && len(p.equations) == len(p.variables) && !p.planted {
		checks = append(checks, func() error { return t.throughInner(ctx, p, simple) })
	}
	if t.rng.IntN(4) == 0 && whole.Resolution != nil {
		checks = append(checks, func() error { return t.certificate(ctx, p) })
	}
	if t.rng.IntN(4) == 0 && whole.Resolution != nil && p.characteristic <= largestForSingular {
		checks = append(checks, func() error { return t.elimination(ctx, p) })
	}
	if p.characteristic == 0 {
		checks = append(checks, func() error { return t.routes(ctx, p) })
	}
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// deformations holds each method that applies against the answer by Gröbner bases.
// Only the evidence may differ.
func (t trial) deformations(ctx context.Context, spec job.Spec, whole result.Result, simple *result.Result) error {
	whole.Listing = nil
	for _, c := range []struct {
		method job.Method
		want   *result.Result
	}{{job.Homotopy, simple}, {job.Compose, simple}, {job.Ramified, simple}, {job.Ramified, &whole}} {
		spec.Method, spec.Simple = c.method, c.want.Simple
		got, err := run(ctx, spec)
		if errors.Is(err, job.ErrInput) {
			continue
		} else if err != nil {
			return err
		}
		got.Checked = c.want.Checked
		if !same(got, c.want) {
			return fmt.Errorf("method %s, simple %t, differs from Gröbner bases", c.method, spec.Simple)
		}
		t.note("method "+string(c.method), true)
	}
	return nil
}

// certificate asks for the proof and the other forms of the answer, and verifies them.
func (t trial) certificate(ctx context.Context, p problem) error {
	spec := p.spec()
	spec.Certify, spec.Split = true, true
	answer, err := run(ctx, spec)
	if err != nil {
		return err
	}
	t.note("certified, split and verified", true)
	return verified(ctx, p, answer)
}

func verified(ctx context.Context, p problem, answer *result.Result) error {
	_, err := verify.Verifier{Input: p.spec(), Threads: 1, Run: run, Report: func(task.Progress) {}}.Check(ctx, answer)
	if err != nil {
		return fmt.Errorf("verify: %w", err)
	}
	return nil
}

func (t trial) elimination(ctx context.Context, p problem) error {
	spec := p.spec()
	spec.Command, spec.Keep = job.Eliminate, (&generator{t.rng, p}).polynomial(2, 2)
	answer, err := run(ctx, spec)
	if err == nil {
		err = t.oracle.require("checkEliminant", spec.Keep, inU(answer.Eliminant))
	}
	if err != nil {
		return fmt.Errorf("keeping %s: %w", spec.Keep, err)
	}
	t.note("eliminate", true)
	return nil
}
