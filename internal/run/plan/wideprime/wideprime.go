// Package wideprime is the plan of solve and eliminate modulo a prime past 2^64.
//
// Without parameters one task finds the answer, and the plan substitutes it into the system. With
// parameters, tasks solve at many values, and the plan interpolates (generic.go).
package wideprime

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/finite"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/run/plan/survey"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/internal/solve/widesolve"
)

// Admit refuses what needs a prime of one word. It comes before the checks of the other plans.
func Admit(r *ongoing.Run) error {
	spec, parametric := r.Spec, len(r.System.Parameters) > 0
	var needs string
	switch {
	case r.System.Wide == nil:
		return nil
	case !slices.Contains([]job.Command{"", job.Solve, job.Eliminate, job.Basis}, spec.Command):
		needs = string(spec.Command)
	case spec.Method.Deforms():
		needs = "--method " + string(spec.Method)
	case spec.Certify:
		needs = "--certify"
	case spec.Limit != "":
		needs = "--limit"
	case spec.Split && parametric:
		needs = "--split with parameters"
	case spec.InField && parametric:
		needs = "--in-field with parameters"
	default:
		return nil
	}
	return job.Refuse("%s needs a prime below 2^64, and that of %s has %d bits: solve, eliminate, basis, specialize and verify take any prime", needs, spec.Name, r.System.Wide.BitLen())
}

// Solve fills in the answer.
func Solve(ctx context.Context, r *ongoing.Run, answer *result.Result) (err error) {
	defer unwind.Catch(&err)
	const why = "over a finite field, where one solve is the whole answer"
	r.Unusable(job.Padic, why)
	r.Unusable(job.Primes, why)
	spec := r.Spec
	p := &plan{r, widesolve.New(ctx, wide.NewPrime(r.System.Wide), r.Rand.Uint64(), 1), unwind.Must(r.Slots(ctx)),
		widesolve.Question{Simple: spec.Simple, InField: spec.InField, Form: spec.Form, Eliminate: spec.Command == job.Eliminate, Keep: r.Keep}}
	if p.question.Eliminate {
		answer.Keep = spec.Keep
	}
	if len(r.System.Parameters) > 0 {
		return p.generic(ctx, answer)
	}
	return p.finite(ctx, answer)
}

type plan struct {
	*ongoing.Run
	solver   *widesolve.Solver // for the plan's own arithmetic
	slots    int
	question widesolve.Question
}

func (p *plan) finite(ctx context.Context, answer *result.Result) error {
	p.Report("solving", 0, "")
	p.question.List, p.question.Split, p.question.Shape = p.Spec.Roots != job.NoRoots, p.Spec.Split, p.Spec.Shape
	found := unwind.Must(p.solveAt(ctx, []wire.Ints{nil}))[0]
	if err := p.count(answer, found, "read from a Gröbner basis computed with random combinations of rows"); err != nil {
		return err
	}
	answer.Multiplicities, answer.Resolution, answer.Eliminant = found.Multiplicities, found.Resolution, found.Eliminant
	answer.Split, answer.Shape, answer.Listing = found.Split, found.Shape, found.Listing
	answer.InField = p.Spec.InField
	switch {
	case answer.Dimension < 0 && p.question.List && (p.Spec.Roots == job.FieldRoots || answer.InField):
		answer.FieldPoints = new(result.FieldPoints)
	case answer.Dimension > 0 && len(answer.Show) > 0:
		p.Warn("--show was not applied: it gives values at listed solutions, and these cannot be listed")
	case answer.Dimension != 0:
	case p.question.Eliminate:
		answer.Checked.Solutions = result.Evidence{How: "computed from the solutions in the same field"}
	default:
		p.Report("checking", 0, "")
		if err := failedCheck(p.solver.CheckAnswer(ctx, p.System, answer)); err != nil {
			return err
		}
		answer.Checked.Solutions = result.Evidence{Proved: true, How: "the resolution was substituted into the system exactly"}
	}
	if answer.Listing == nil {
		return nil
	}
	return p.solver.Show(ctx, p.Shown, answer.Listing.Points)
}

// count copies the counts into the answer. It refuses a form that the user gave, and that does not separate.
func (p *plan) count(answer, found *result.Result, evidence string) error {
	counts := &rur.Image{Dimension: found.Dimension, Degree: found.Degree, Distinct: found.Distinct}
	for _, m := range found.Multiplicities {
		counts.Factors = append(counts.Factors, rur.Factor{Multiplicity: m.Multiplicity, Count: m.Count})
	}
	if found.Dimension == 0 && !p.question.Eliminate && found.Resolution == nil {
		return finite.BadForm(p.Run, counts)
	}
	survey.Count(answer, counts, evidence)
	return nil
}

func failedCheck(wrong, err error) error {
	if wrong != nil {
		return fmt.Errorf("the answer failed its check: %w; run again with another --seed, and report the input if this repeats", wrong)
	}
	return err
}

// solveAt divides points among tasks. Only a resolution could be checked here, so a cluster confirms each task.
func (p *plan) solveAt(ctx context.Context, points []wire.Ints) (answers []*result.Result, err error) {
	tasks := min(len(points), p.slots)
	threads, err := p.Share(ctx, p.slots, tasks)
	if err != nil {
		return nil, err
	}
	calls := make([]*call.Call[[]*result.Result], tasks)
	for i := range calls {
		share := points[i*len(points)/tasks : (i+1)*len(points)/tasks]
		calls[i], err = call.New(kinds.SolveWide, kinds.WideArgs{Question: p.question, Points: share, Seed: p.Rand.Uint64()}, func(answers []*result.Result) error {
			return call.Fits(len(answers) == len(share) && !slices.ContainsFunc(answers, p.misfits))
		}, p.Input)
		if err != nil {
			return nil, err
		}
		calls[i].Task.Threads, calls[i].Task.Unchecked = threads, true
	}
	err = call.All(ctx, p.Executor, calls)
	for _, c := range calls {
		answers = append(answers, c.Image...)
	}
	return answers, err
}

// misfits reports whether a task's result has other sizes than the plan relies on.
func (p *plan) misfits(found *result.Result) bool {
	if found == nil {
		return true
	}
	n, r := len(p.System.Variables), found.Resolution
	return r != nil && (len(r.Form) != n || len(r.V) != n || len(r.Q) != found.Distinct+1) ||
		found.Listing != nil && slices.ContainsFunc(found.Listing.Points, func(point result.Point) bool { return len(point.Long) != n })
}
