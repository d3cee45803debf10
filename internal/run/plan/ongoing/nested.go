package ongoing

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
)

// Each does count steps side by side, and reports them as one stage. Every step gets a run of its
// own, which unlike a Fork may pin, and so can follow a whole plan. That run has the same system
// until it is given another by Turn, and its own stages go unreported.
func (r *Run) Each(ctx context.Context, stage, unit string, count int, step func(ctx context.Context, inner *Run, i int) error) error {
	if count == 0 {
		return nil
	}
	slots, err := r.Slots(ctx)
	if err != nil {
		return err
	}
	var done atomic.Int64
	report := func(done int64) {
		r.Executor.Report(task.Progress{Stage: stage, Done: done, Total: int64(count), Unit: unit})
	}
	report(0)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(slots)
	for i := range count {
		inner := r.Fork(nested{r.Executor, fmt.Sprintf("%d.%d/", r.pins, i)}, r.Rand.Uint64())
		inner.Shown = r.Shown
		group.Go(func() (err error) {
			defer unwind.Contain(&err)
			if err := ctx.Err(); err != nil {
				return err
			}
			if err = step(ctx, inner, i); err == nil {
				report(done.Add(1))
			}
			return err
		})
	}
	return group.Wait()
}

// Turn has a run of Each work on another system, with other options.
func (r *Run) Turn(s *system.System, spec job.Spec) error {
	spec.Name, spec.Seed = r.Spec.Name, r.Rand.Uint64()
	r.Spec, r.Primes = spec, newPrimes(rand.New(rand.NewPCG(spec.Seed, 0)), s)
	return r.SetSystem(s)
}

// nested is the executor of one step of Each.
type nested struct {
	task.Executor
	scope string // keeps its pins apart from those of other steps
}

func (n nested) Pin(ctx context.Context, name string, value int64) (int64, error) {
	return n.Executor.Pin(ctx, n.scope+name, value)
}

func (nested) Report(task.Progress) {}
