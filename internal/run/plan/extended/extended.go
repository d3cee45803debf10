// Package extended is the plan of a job whose coefficients are algebraic numbers, or that asks only for the solutions in
// its finite field. docs/fields.md has the method.
//
// It hands the other plans a system over the prime field, in which the generators are unknowns or parameters that satisfy their
// minimal polynomials, and brings their answer down to the field.
package extended

import (
	"cmp"
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/plan/basis"
	"github.com/resolvent/resolvent/internal/run/plan/cells"
	"github.com/resolvent/resolvent/internal/run/plan/charts"
	"github.com/resolvent/resolvent/internal/run/plan/family"
	"github.com/resolvent/resolvent/internal/run/plan/finite"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/run/plan/wideprime"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// Takes reports whether a job is one for this plan.
func Takes(r *ongoing.Run) bool {
	return r.System.Adjoined != nil || r.Spec.InField && r.System.Wide == nil
}

const asUnknown = "make each such number an unknown, and add its equation"

// Admit refuses what is no field, and the options that have no meaning here. Sample and classify admit their own jobs.
func Admit(ctx context.Context, r *ongoing.Run) (err error) {
	if err := wideprime.Admit(r); err != nil {
		return err
	}
	spec, s := r.Spec, r.System
	solves, own := spec.Command == "" || spec.Command == job.Solve, s.OwnParameters()
	switch {
	case spec.InField && (s.Characteristic == 0 || own != nil || !solves):
		return job.Refuse("--in-field is for solve over a finite field, without parameters: --roots field lists the solutions in Q or a number field")
	case spec.InField && (spec.Split || spec.Shape || spec.Certify):
		return job.Refuse("--in-field lists every solution, and takes no --split, --shape or --certify: leave those out")
	case spec.Shape && s.Wide != nil:
		return job.Refuse("over an extension, --shape needs a prime below 2^64: use basis --order lex")
	case len(spec.Inner) > 0:
		return job.Refuse("--inner serves neither --in-field nor algebraic numbers as coefficients: leave it out, or %s", asUnknown)
	case spec.Modulo != 0:
		return job.Refuse("a system with algebraic numbers is not reduced modulo a prime: leave out the prime")
	case s.Characteristic != 0 && spec.Method.Deforms():
		return job.Refuse("the method %s serves neither --in-field nor an extension of F_%d: use --method auto", spec.Method, s.Characteristic)
	case len(spec.Form) > 0 && len(spec.Form) != len(s.Variables):
		return job.Refuse("the form has %d coefficients, but the system has %d variables: give --form one for each", len(spec.Form), len(s.Variables))
	case spec.Command == job.Eliminate && len(s.Signs) > 0:
		return job.Refuse("eliminate takes all complex solutions, so it cannot honour sign conditions: remove them")
	}
	if err := cmp.Or(finite.AdmitShow(ctx, r), charts.Admit(ctx, r), family.AdmitParts(r)); err != nil {
		return err
	}
	if spec.Command != job.Basis && !spec.Command.Partitions() {
		if err := family.Admit(r); err != nil {
			return err
		}
	}
	if spec.Command == job.Eliminate {
		if r.System, r.Keep, err = reader.ParseExpressionContext(ctx, s, "--keep", spec.Keep); err != nil {
			return err
		}
	}
	e, err := newExtension(ctx, r)
	switch {
	case err != nil:
		return err
	case spec.Command == job.Basis:
		return basis.Admit(ctx, r)
	case spec.Command.Partitions():
		defer e.enter(e.folded)()
		return cells.Admit(r)
	case len(spec.From) > 0:
		return e.admitParts(ctx)
	case spec.Limit != "":
		_, _, err = e.value(ctx, "--limit", spec.Limit)
	case spec.Command == job.Branches:
		_, _, err = e.value(ctx, "--at", spec.At)
	}
	return err
}

// An extension is a job under way, with its field.
type extension struct {
	*ongoing.Run
	field  *tower.Field
	folded *system.System
}

func newExtension(ctx context.Context, r *ongoing.Run) (e *extension, err error) {
	e = &extension{Run: r}
	if e.field, err = tower.Of(ctx, r.System); err != nil {
		return nil, err
	}
	extra := slices.Clone(r.Reduce)
	if r.Spec.Command == job.Eliminate {
		extra = append(extra, r.Keep)
	}
	e.folded, err = e.field.Fold(ctx, r.System, extra...)
	return e, err
}

// enter makes the run one on another system. Until leave is called, its options may be changed too.
func (e *extension) enter(s *system.System) (leave func()) {
	spec, outer, input, shown, reduce := e.Spec, e.System, e.Input, e.Shown, e.Reduce
	e.System = s
	return func() { e.Spec, e.System, e.Input, e.Shown, e.Reduce = spec, outer, input, shown, reduce }
}

// run has another plan answer for a system over the prime field, with those options.
func (e *extension) run(ctx context.Context, plan func(context.Context, *ongoing.Run, *result.Result) error, s *system.System, options job.Spec, answer *result.Result) (*result.Result, error) {
	defer e.enter(s)()
	if err := e.SetSystem(s); err != nil {
		return nil, err
	}
	options.Name, options.Seed = e.Spec.Name, e.Spec.Seed
	options.Projective = e.Spec.Projective && e.Spec.Command.Partitions() // solve is in a chart by now
	e.Spec, e.Shown.System = options, e.shownInUnknowns()
	if answer == nil {
		answer = &result.Result{Characteristic: s.Characteristic, Wide: s.Wide, Variables: s.Variables, Parameters: s.Parameters, Simple: options.Simple}
	}
	return answer, plan(ctx, e.Run, answer)
}

func (e *extension) shownInUnknowns() *system.System {
	if e.Shown.System == nil {
		return nil
	}
	return e.field.Renamed(e.Shown.System, true)
}

// Plan fills in the answer.
func Plan(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	e, err := newExtension(ctx, r)
	if err != nil {
		return err
	}
	answer.Field, answer.Parameters, answer.InField = e.field.Tower, r.System.OwnParameters(), r.Spec.InField
	answer.Projective = r.Spec.Projective
	switch {
	case r.Spec.Command == job.Basis:
		return e.basis(ctx, answer)
	case r.Spec.Command.Partitions():
		return e.partition(ctx, answer)
	case r.Spec.Command == job.Branches:
		return e.branches(ctx, answer)
	case r.Spec.Limit != "":
		return e.limits(ctx, answer)
	case answer.Parameters != nil && r.System.Wide != nil:
		return wideprime.Generic(ctx, r, e.field, e.folded, answer)
	case answer.Parameters != nil:
		return e.generic(ctx, answer)
	}
	return e.solve(ctx, answer)
}
