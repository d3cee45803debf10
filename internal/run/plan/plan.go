// Package plan turns a job into tasks, and their images into the result.
//
// A plan is an ordinary function of the job and of what its executor returns. Its
// randomness comes from the job's seed. Whatever else it learns of the run, such as the
// number of workers, it pins: the executor records the first value and returns it ever
// after. So after a crash a plan simply runs again, asks for the same tasks, and is
// answered from the record.
//
// This package reads the input and picks the plan. The plans are:
//
//	finite     solve and eliminate, without parameters; read this one first
//	family     the same with parameters, and limits and branches
//	wideprime  solve and eliminate modulo a prime past 2^64
//	cells      cases, factor and decompose
//	basis      Gröbner bases
//	sample     a point on each connected component of the real solutions
//	classify   the number of real solutions on each region of the parameters
//
// These run one of the above on systems that they derive:
//
//	extended   a job over an extension of the prime field, and --in-field
//	charts     solve up to scaling
//	table      any number of rows of values for the parameters
//
// Plans are made of these steps:
//
//	survey     the first solves, which establish the number of solutions
//	oneprime   the one solve over F_p, shared by a cluster
//	deform     the first solves by following paths, for the methods that need no Gröbner basis
//	digits     more primes and lifts, until the answer over Q can be reconstructed
//
// All of them share ongoing, the state of a job under way, and call, which gives
// tasks their types.
package plan

import (
	"context"
	"time"

	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/run/plan/basis"
	"github.com/resolvent/resolvent/internal/run/plan/cells"
	"github.com/resolvent/resolvent/internal/run/plan/charts"
	"github.com/resolvent/resolvent/internal/run/plan/classify"
	"github.com/resolvent/resolvent/internal/run/plan/extended"
	"github.com/resolvent/resolvent/internal/run/plan/family"
	"github.com/resolvent/resolvent/internal/run/plan/finite"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/run/plan/sample"
	"github.com/resolvent/resolvent/internal/run/plan/wideprime"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Run computes the result of a job. A panic becomes an error, and a failure tells the seed.
func Run(ctx context.Context, executor task.Executor, spec job.Spec) (_ *result.Result, err error) {
	defer func() { err = job.WithSeed(err, spec.Seed) }()
	defer unwind.Contain(&err)
	ctx = chance.With(ctx, spec.Seed)
	ctx, cancel := job.WithTimeLimit(ctx, time.Now(), spec.Timeout)
	defer cancel()
	defer func() { err = job.Timely(ctx, err) }()
	r := &ongoing.Run{Executor: executor, Spec: spec}
	r.Report("reading", 0, "")
	if spec.AsAsked().Command == job.Tabulate {
		return tables.Run(ctx, r)
	}
	if err := admit(ctx, r); err != nil {
		return nil, err
	}
	answer, err := r.Start(ctx)
	if err != nil {
		return nil, err
	}
	fill := planOf(r)
	if r.Spec.Projective && !r.Spec.Command.Partitions() {
		fill = charts.Over(fill)
	}
	if err := fill(ctx, r, answer); err != nil {
		return nil, err
	}
	answer.Warnings = r.Warnings()
	return answer, nil
}

// planOf returns the function that fills in the answer to a job.
func planOf(r *ongoing.Run) func(context.Context, *ongoing.Run, *result.Result) error {
	switch {
	case r.Spec.Command == job.Classify:
		return classify.Classify
	case r.Spec.Command == job.Sample:
		return sample.Compute
	case extended.Takes(r) && r.Spec.Resolution.LeavesOut():
		return extended.WithoutResolution
	case extended.Takes(r):
		return extended.Plan
	case r.Spec.Command.Partitions():
		return cells.Partition
	case r.Spec.Command == job.Basis:
		return basis.Compute
	case r.System.Wide != nil:
		return wideprime.Solve
	case r.Spec.Command == job.Branches:
		return family.Branches
	case r.Spec.Limit != "":
		return family.Limit
	case len(r.System.Parameters) > 0:
		return family.Solve
	case r.Spec.Command == job.Eliminate:
		return finite.Eliminate
	}
	return finite.Solve
}
