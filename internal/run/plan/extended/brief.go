package extended

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/ufactor"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/run/plan/survey"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// WithoutResolution is Plan for a solve that needs only the counts and the listed solutions. Over a number field
// neither takes the resolution over that field, and the counts do not even take the conjugates.
func WithoutResolution(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	if spec := r.Spec; answer.Characteristic != 0 || spec.Roots == job.FieldRoots || spec.Method.Deforms() || spec.Form != nil || spec.Certify {
		defer answer.DropResolution()
		return Plan(ctx, r, answer)
	}
	e, err := newExtension(ctx, r)
	if err != nil {
		return err
	}
	answer.Field, answer.Parameters = e.field.Tower, nil
	if err := e.count(ctx, answer); err != nil || answer.Dimension != 0 {
		return err
	}
	if answer.NoResolution = result.LeftOut; e.Spec.Roots == job.NoRoots {
		return nil
	}
	inner, err := e.field.AsUnknowns(e.folded, true)
	if err != nil {
		return err
	}
	return e.listBoxes(ctx, inner, nil, answer)
}

// count solves modulo pairs of primes at which the generators have values, until a pair agrees. All conjugates of a system
// have the same counts, so any values will do, and the system is no larger than one over the rationals.
func (e *extension) count(ctx context.Context, answer *result.Result) error {
	for range ongoing.MaxPairs {
		var images [2]*rur.Image
		var reduced [2]*system.System
		for i := range reduced {
			var err error
			if reduced[i], err = e.reduce(ctx); err != nil {
				return err
			}
		}
		err := e.Each(ctx, "solving modulo the first primes", "primes", len(images), func(ctx context.Context, r *ongoing.Run, i int) error {
			if err := r.Turn(reduced[i], job.Spec{Command: job.Solve, Simple: e.Spec.Simple}); err != nil {
				return err
			}
			s, err := survey.ByBases(ctx, r, kinds.Question{Simple: e.Spec.Simple})
			if err == nil {
				images[i] = &s.Shape().Image
			}
			return err
		})
		if err != nil {
			return err
		}
		if a, b := images[0], images[1]; a.Dimension == b.Dimension && rur.SameCounts(a.Factors, b.Factors) {
			survey.Count(answer, a, "Gröbner bases modulo two independent random primes agree")
			return nil
		}
	}
	return ongoing.ErrNoTwoAgree
}

// reduce returns the system modulo a random prime at which the primitive element has a value. At least one prime in every
// so many as the field's degree is such.
func (e *extension) reduce(ctx context.Context) (*system.System, error) {
	for ctx.Err() == nil {
		f := field.New(e.Primes.Draw(e.Primes.Trusted(ongoing.TransformOrder)))
		k, ok := e.field.Modulo(f)
		if !ok || slices.ContainsFunc(e.folded.Constants, func(c *big.Rat) bool { return f.FromBig(c.Denom()) == 0 }) {
			continue
		}
		thetas, err := ufactor.Roots(ctx, f, bigint.Residues(f, e.field.Minimal))
		if err != nil {
			return nil, err
		} else if len(thetas) == 0 {
			continue
		}
		s, b := e.folded, system.NewBuilder(e.folded.Variables, nil, f.P)
		names := b.Variables()
		for _, g := range k.Generators {
			names = append(names, b.Constant(new(big.Rat).SetUint64(upoly.Eval(f, g, slices.Min(thetas)))))
		}
		nodes, err := system.Evaluate(ctx, s, b, names, slices.Concat(s.Equations, s.Inequations))
		if err != nil {
			return nil, err
		}
		return b.Finish(nodes[:len(s.Equations):len(s.Equations)], nodes[len(s.Equations):], nil, nil)
	}
	return nil, ctx.Err()
}
