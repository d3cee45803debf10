package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/resolvent/resolvent/internal/compute"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/local"
	"github.com/resolvent/resolvent/internal/plan"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/rur"
	"github.com/resolvent/resolvent/internal/task"
	"github.com/resolvent/resolvent/internal/wire"
)

// patience is how long a solve may take before it counts as a hang.
const patience = 30 * time.Second

func (p problem) spec() job.Spec {
	return job.Spec{Command: job.Solve, Name: "soak", Source: []byte(p.text()), Seed: p.seed}
}

func solve(ctx context.Context, spec job.Spec, handler task.Handler) (*result.Result, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	answer, err := plan.Run(ctx, local.New(handler, 1, nil), spec)
	if err != nil {
		return nil, fmt.Errorf("method %q, simple %t: %w", spec.Method, spec.Simple, err)
	}
	return answer, nil
}

// firstPrime returns one of the two primes that the problem's seed leads to. It
// answers every task with "no solution", so that the plan ends there.
func (p problem) firstPrime(ctx context.Context) (prime uint64, err error) {
	_, err = solve(ctx, p.spec(), func(_ context.Context, _ task.Env, t task.Task) ([]byte, error) {
		args, err := wire.Decode[compute.SolveArgs](t.Args)
		prime = max(prime, args.Prime)
		if err != nil {
			return nil, err
		}
		return wire.Encode(compute.Solved{Residues: compute.Residues{Image: rur.Image{Dimension: -1}}})
	})
	return prime, err
}

// compare solves the problem in every way, against the expectation and each other.
func (p problem) compare(ctx context.Context, e expectation) error {
	spec := p.spec()
	if p.characteristic == 0 && p.seed%4 == 0 {
		spec.Roots = job.ComplexRoots
	}
	whole, err := sameByEveryMethod(ctx, spec, job.Auto, job.Primes, job.Padic)
	if err != nil {
		return err
	}
	got := expectation{dimension: whole.Dimension, degree: whole.Degree, distinct: whole.Distinct, real: e.real}
	if whole.Dimension == 0 && p.characteristic == 0 {
		got.real = len(whole.Listing.Real)
	}
	spec.Simple, spec.Roots = true, job.NoRoots
	simple, err := sameByEveryMethod(ctx, spec, job.Auto, job.Padic)
	if err != nil {
		return err
	}
	if got.simple = simple.Degree; got != e {
		return fmt.Errorf("got %+v, and Singular %+v", got, e)
	}
	if whole.Dimension == 0 && whole.Multiplicities[0].Multiplicity == 1 && whole.Multiplicities[0].Count != e.simple {
		return fmt.Errorf("%d solutions have multiplicity 1, and %d for Singular", whole.Multiplicities[0].Count, e.simple)
	}
	if len(p.variables) > maxDeformedVariables {
		return nil
	}
	plain := *whole
	plain.Listing = nil
	return errors.Join(sameByDeformation(ctx, spec, job.Homotopy, simple), sameByDeformation(ctx, spec, job.Compose, simple),
		sameByDeformation(ctx, spec, job.Ramified, simple), sameByDeformation(ctx, spec, job.Ramified, &plain))
}

// maxDeformedVariables keeps the number of paths small.
const maxDeformedVariables = 3

// sameByDeformation holds a method, if it applies, against an answer by Gröbner
// bases. Only the evidence may differ.
func sameByDeformation(ctx context.Context, spec job.Spec, method job.Method, want *result.Result) error {
	spec.Method, spec.Simple = method, want.Simple
	got, err := solve(ctx, spec, compute.Execute)
	if errors.Is(err, job.ErrInput) {
		return nil
	}
	if err != nil {
		return err
	}
	got.Checked = want.Checked
	a, errGot := got.MarshalBinary()
	b, errWant := want.MarshalBinary()
	if !bytes.Equal(a, b) {
		return fmt.Errorf("method %s, simple %t, differs from Gröbner bases", method, spec.Simple)
	}
	return errors.Join(errGot, errWant)
}

func sameByEveryMethod(ctx context.Context, spec job.Spec, methods ...job.Method) (answer *result.Result, err error) {
	var first []byte
	for _, spec.Method = range methods {
		if answer, err = solve(ctx, spec, compute.Execute); err != nil {
			return nil, err
		}
		encoded, err := answer.MarshalBinary()
		if err != nil {
			return nil, err
		}
		if first == nil {
			first = encoded
		} else if !bytes.Equal(encoded, first) {
			return nil, fmt.Errorf("methods %s and %s differ", methods[0], spec.Method)
		}
	}
	return answer, nil
}
