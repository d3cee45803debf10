package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/local"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A report is what a child says of a system, before and after trying it.
type report struct {
	Seed      uint64
	Text      string
	Done      bool
	Skipped   bool // by Singular
	Abandoned bool
	Failure   string
	Kinds     map[string]bool // what the system exercised
}

// tryAll returns an error only if it cannot go on.
func tryAll(ctx context.Context, w io.Writer, first uint64, count int, only string) error {
	oracle, reports := new(singular), json.NewEncoder(w)
	defer oracle.stop()
	if err := oracle.start(); err != nil {
		return err
	}
	for seed := first; seed < first+uint64(count); seed++ {
		t := trial{oracle, rand.New(rand.NewPCG(seed, 1)), map[string]bool{}}
		p := newProblem(seed, only)
		oracle.spent = 0
		r := report{Seed: seed, Text: p.text()}
		if err := reports.Encode(r); err != nil {
			return err
		}
		p, err := t.plant(ctx, p)
		r.Text = p.text()
		if err == nil {
			if err := reports.Encode(r); err != nil {
				return err
			}
			err = t.try(ctx, p)
		}
		r.Skipped, r.Abandoned = errors.Is(err, errTooHard), errors.Is(err, errAbandoned)
		r.Done, r.Kinds = true, t.kinds
		if err != nil && !r.Skipped && !r.Abandoned {
			r.Failure = err.Error()
		}
		if err := reports.Encode(r); err != nil {
			return err
		}
	}
	return nil
}

// A trial is the comparison on one problem.
type trial struct {
	oracle *singular
	rng    *rand.Rand
	kinds  map[string]bool
}

func (t trial) note(kind string, holds bool) {
	if holds {
		t.kinds[kind] = true
	}
}

func (t trial) try(ctx context.Context, p problem) error {
	t.note("overdetermined", len(p.equations) > len(p.variables))
	t.note("inequation", p.inequation != "1")
	t.note("characteristic below 8", p.characteristic > 0 && p.characteristic < 8)
	t.note("characteristic of 64 bits", p.characteristic >= 1<<63)
	t.note("parameters", len(p.parameters) > 0)
	switch {
	case p.wide != nil:
		return t.moduloWide(ctx, p)
	case p.adjoined != "":
		return t.withAdjoined(ctx, p)
	case p.projective:
		return t.upToScaling(ctx, p)
	case p.lifted:
		return t.fromParts(ctx, p)
	case p.command == job.Sample:
		return t.sample(ctx, p)
	case p.command == job.Classify:
		return t.classify(ctx, p)
	case p.command == job.Tabulate:
		return t.table(ctx, p)
	case p.command == job.Basis:
		return t.basis(ctx, p)
	case p.command.Partitions():
		return t.partition(ctx, p)
	case len(p.parameters) > 0:
		return t.family(ctx, p)
	}
	return t.system(ctx, p)
}

func run(ctx context.Context, spec job.Spec) (*result.Result, error) {
	answer, err := plan.Run(ctx, local.New(kinds.Execute, 1, nil), spec)
	if err != nil {
		return nil, fmt.Errorf("%s, method %q, simple %t: %w", spec.Command, spec.Method, spec.Simple, err)
	}
	return answer, nil
}

// runAlike returns the answer on which all the methods agree.
func (t trial) runAlike(ctx context.Context, spec job.Spec, methods ...job.Method) (first *result.Result, err error) {
	for _, spec.Method = range methods {
		answer, err := run(ctx, spec)
		if err != nil {
			return nil, err
		}
		answer.Warnings = nil // a method that cannot be used says so
		if first == nil {
			first = answer
		} else if !same(answer, first) {
			return nil, fmt.Errorf("methods %s and %s differ, simple %t", methods[0], spec.Method, spec.Simple)
		}
		t.note("method "+string(spec.Method), true)
	}
	return first, nil
}

func same(a, b *result.Result) bool {
	first, errFirst := a.MarshalBinary()
	second, errSecond := b.MarshalBinary()
	return errFirst == nil && errSecond == nil && bytes.Equal(first, second)
}
