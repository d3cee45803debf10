package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// curve writes a square system with one parameter, whose fiber over 0 is likely to be ramified or at infinity.
func (g *generator) curve() {
	g.choose(roomy, 1+g.IntN(2)+g.IntN(4)/3, 1)
	for _, own := range g.variables {
		degree := 1 + g.IntN(5-len(g.variables))
		lead := pick(g.Rand, []string{own, own, g.polynomial(1, 2), "a*" + own})
		g.equations = append(g.equations, fmt.Sprintf("(%s)^%d+a^%d*%s", lead, degree, g.IntN(4), g.polynomial(degree+g.IntN(4)/3, 1+g.IntN(3))))
	}
	if g.IntN(6) == 0 {
		g.inequation = g.polynomial(1, 2)
	}
	g.lifted = true
}

// fromParts lifts the singular parts of the branches, and holds that against the formula by Gröbner
// bases. With a part left out or repeated, the job must be refused.
func (t trial) fromParts(ctx context.Context, p problem) error {
	spec := p.spec()
	spec.Simple = t.rng.IntN(4) == 0
	want, err := run(ctx, spec)
	if err != nil || want.Dimension > 0 {
		return err
	}
	if want.Degree > want.Distinct {
		spec.Simple = true
		if want, err = run(ctx, spec); err != nil {
			return err
		}
	}
	lift := func(parts *result.Result) (*result.Result, error) { return liftParts(ctx, spec, parts) }
	expand := spec
	expand.Command = job.Branches
	for expand.Order = 1; ; expand.Order *= 2 {
		parts, err := run(ctx, expand)
		if err != nil {
			return err
		}
		got, err := lift(parts)
		if errors.Is(err, job.ErrInput) && strings.Contains(err.Error(), "too short") && expand.Order < 32 {
			t.note("parts too short", true)
			continue
		} else if err != nil {
			return fmt.Errorf("from parts of order %d: %w", expand.Order, err)
		}
		if got.Checked = want.Checked; !same(got, want) {
			return fmt.Errorf("the parts of order %d give another formula, simple %t", expand.Order, spec.Simple)
		}
		t.note("lifted from parts", true)
		return t.spoiled(parts, lift)
	}
}

// liftParts runs a job by the ramified method, from the branches in parts.
func liftParts(ctx context.Context, spec job.Spec, parts *result.Result) (*result.Result, error) {
	var text bytes.Buffer
	format, err := output.Lookup("json")
	if err == nil {
		err = format.Write(ctx, &text, parts, 1)
	}
	if err != nil {
		return nil, err
	}
	spec.Method, spec.From = job.Ramified, text.Bytes()
	return run(ctx, spec)
}

func (t trial) spoiled(parts *result.Result, lift func(*result.Result) (*result.Result, error)) error {
	all := parts.Expansions.Branches
	if len(all) == 0 {
		return nil
	}
	i, complaint := t.rng.IntN(len(all)), "not all there"
	parts.Expansions.Branches = slices.Delete(slices.Clone(all), i, i+1)
	if t.rng.IntN(2) == 0 {
		parts.Expansions.Branches, complaint = append(all, all[i]), "same branch"
	}
	if _, err := lift(parts); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), complaint) {
		return fmt.Errorf("with part %d spoiled, expected %q, and got %v", i+1, complaint, err)
	}
	return nil
}

// throughInner gives the lets of a square problem as its inner map, which makes the solver find the outer system.
func (t trial) throughInner(ctx context.Context, p problem, simple *result.Result) error {
	spec := p.spec()
	spec.Roots = job.NoRoots
	for _, let := range p.lets {
		_, value, _ := strings.Cut(let, " = ")
		spec.Inner = append(spec.Inner, value)
	}
	got, err := run(ctx, spec)
	if errors.Is(err, job.ErrInput) && !strings.Contains(err.Error(), "no outer system") {
		return nil
	} else if err != nil {
		return err
	}
	if err := verified(ctx, p, got); err != nil {
		return err
	}
	if got.Checked, got.Composition = simple.Checked, nil; !same(got, simple) {
		return errors.New("--inner differs from Gröbner bases")
	}
	t.note("outer system found", true)
	return nil
}
