// Package ongoing is what every part of a plan shares while a job is under way: the
// system, the executor, the random choices, and the rules for sizing work.
package ongoing

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A Run is one job under way. Only one goroutine at a time may draw from it or pin,
// because the order of those steps must be the same when the plan runs again.
type Run struct {
	Executor task.Executor
	Spec     job.Spec
	System   *system.System
	Keep     system.Node      // the expression of eliminate, in the system's program
	Shown    system.Quotients // the expressions of --show
	Reduce   []system.Node    // the expressions of basis, likewise

	// Start sets these.
	Input  *task.Blob // the system, encoded for tasks
	Rand   *rand.Rand
	Primes Primes

	pins     int // how often Slots was asked
	warnings []string
	given    *system.System // while System is a substitute for it
}

// Start prepares a run whose system has been read. It returns the answer with only
// the fields that describe the input.
func (r *Run) Start(ctx context.Context) (answer *result.Result, err error) {
	s := r.System
	r.warnings = slices.Concat(s.Reading.Warnings, r.warnings)
	r.Rand = rand.New(rand.NewPCG(r.Spec.Seed, 0))
	r.Primes = newPrimes(r.Rand, s)
	if err := r.SetSystem(s); err != nil {
		return nil, err
	}
	answer = &result.Result{Characteristic: s.Characteristic, Wide: s.Wide, Variables: s.Variables, Parameters: s.Parameters,
		Simple: r.Spec.Simple, SignConditions: len(s.Signs), Show: r.Spec.Show, Rounded: s.Reading.Rounded}
	answer.System, err = Do(ctx, r, kinds.Digest, s, kinds.None{}, 0)
	return answer, err
}

// SetSystem makes s the system that further tasks work on.
func (r *Run) SetSystem(s *system.System) (err error) {
	r.System = s
	r.Input, err = kinds.SystemInput(s)
	return err
}

// Substitute is SetSystem for an equivalent system, and lasts until restore is called.
func (r *Run) Substitute(s *system.System) (restore func(), err error) {
	input := r.Input
	r.given = r.System
	return func() { r.System, r.Input, r.given = r.given, input, nil }, r.SetSystem(s)
}

// Given returns the system on which answers are checked, which is never a substitute.
func (r *Run) Given() *system.System { return cmp.Or(r.given, r.System) }

// Fork returns a run for another goroutine, which has its own random numbers and must not pin.
func (r *Run) Fork(executor task.Executor, seed uint64) *Run {
	rng := rand.New(rand.NewPCG(seed, 0))
	return &Run{Executor: executor, Spec: r.Spec, System: r.System, Keep: r.Keep, Input: r.Input, Rand: rng, Primes: r.Primes.fork(rng)}
}

// Report announces the stage that the job has reached, and how much of it is done.
func (r *Run) Report(stage string, done int, unit string) {
	r.Executor.Report(task.Progress{Stage: stage, Done: int64(done), Unit: unit})
}

// Unusable warns the user that a method which they forced does not serve, and why. The
// job goes on, since every method gives the same answer.
func (r *Run) Unusable(method job.Method, why string) {
	warning := fmt.Sprintf("--method %s cannot be used %s", method, why)
	if r.Spec.Method == method && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

// Warn adds to what the user should hear beside the answer.
func (r *Run) Warn(warning string) { r.warnings = append(r.warnings, warning) }

// Warnings returns what the user should hear beside the answer.
func (r *Run) Warnings() []string { return r.warnings }

// Threads is how many the plan may use for its own arithmetic.
func (r *Run) Threads() int { return max(r.Executor.Capacity().Threads, 1) }

// Local reports whether tasks run in this process, where they cost no messages.
func (r *Run) Local() bool { return r.Executor.Capacity().SharedCache }

// Slots returns how many threads serve tasks. The number is pinned: a plan that runs
// again gets what the first run saw at this point, even if workers have come or gone.
func (r *Run) Slots(ctx context.Context) (int, error) {
	r.pins++
	return r.Pin(ctx, fmt.Sprint("slots/", r.pins), r.Executor.Capacity().Slots)
}

// Share returns the threads for each of some tasks that divide the slots among them.
// No task gets more than the widest worker has.
func (r *Run) Share(ctx context.Context, slots, tasks int) (int, error) {
	if slots < 2*tasks {
		return 1, nil
	}
	widest, err := r.Pin(ctx, fmt.Sprint("widest/", r.pins), r.Executor.Capacity().Widest)
	return min(slots/tasks, widest), err
}

// Pin returns the first count that the job offered under this name, and at least 1.
func (r *Run) Pin(ctx context.Context, name string, count int) (int, error) {
	first, err := r.Executor.Pin(ctx, name, int64(count))
	return max(int(first), 1), err
}

// Memory returns the bytes that the tasks of one thread may take, on the worker that has least. It is
// rounded and pinned, so that it is the same when the plan runs again, unless there is much less by then.
func (r *Run) Memory(ctx context.Context) (int64, error) {
	const least, ample = 4 << 20, 1 << 40
	now := int64(ample)
	if memory := r.Executor.Capacity().Memory; memory != nil {
		now = min(max(memory(), least), ample)
	}
	rounded := now &^ (1<<(bits.Len64(uint64(now))-2) - 1)
	first, err := r.Executor.Pin(ctx, "memory", rounded)
	if now < first/2 || first < least {
		return rounded, err
	}
	return first, err
}

// Keeps reports whether tasks may keep parcels. It is pinned.
func (r *Run) Keeps(ctx context.Context) (bool, error) {
	const no, yes = 1, 2
	answer := no
	if r.Executor.Capacity().Keeps {
		answer = yes
	}
	answer, err := r.Pin(ctx, "keeps", answer)
	return answer == yes, err
}
