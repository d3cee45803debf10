package classify

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
)

var errInconsistent = errors.New("the classification failed its own check: run again with another --seed, and report the input if this repeats")

// all runs a task for each operand, side by side, and reports their progress as a stage. The tasks
// share a first input, and perhaps the system as their last. The plan cannot tell a wrong image from
// a right one, so a cluster has each confirmed.
func all[S, O, I any](ctx context.Context, c *classifier, stage, unit string, f kinds.Function[uint64, I], shared S, operands []O, system ...*task.Blob) ([]I, error) {
	first, err := call.Blob(shared)
	if err != nil {
		return nil, err
	}
	capacity := c.Executor.Capacity() // threads are only a hint, so they need no pin
	threads := max(min(capacity.Slots/max(len(operands), 1), capacity.Widest), 1)
	report := func(done int64) {
		progress := task.Progress{Stage: stage}
		if unit != "" {
			progress.Done, progress.Total, progress.Unit = done, int64(len(operands)), unit
		}
		c.Executor.Report(progress)
	}
	report(0)
	images, done := make([]I, len(operands)), new(atomic.Int64)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(4*capacity.Slots, 64))
	for i, operand := range operands {
		seed := c.Rand.Uint64()
		group.Go(func() error {
			own, err := call.Blob(operand)
			if err == nil {
				images[i], err = call.Unchecked(ctx, c.Executor, f, seed, threads, func(I) error { return nil }, append([]*task.Blob{first, own}, system...)...)
			}
			report(done.Add(1))
			return err
		})
	}
	return images, group.Wait()
}

// one is all for a single task.
func one[S, O, I any](ctx context.Context, c *classifier, stage string, f kinds.Function[uint64, I], shared S, operand O, system ...*task.Blob) (image I, err error) {
	images, err := all(ctx, c, stage, "", f, shared, []O{operand}, system...)
	if err != nil {
		return image, err
	}
	return images[0], nil
}

// maxTasks bounds those of one stage, which are made longer if need be.
const maxTasks = 4096

// inChunks is all for tasks that each take about that many items and return a list. It joins the lists.
// The chunks do not depend on the executor, so neither does the answer.
func inChunks[S, O, I any](ctx context.Context, c *classifier, stage string, f kinds.Function[uint64, []I], shared S, items []O, size int, system ...*task.Blob) ([]I, error) {
	chunks := slices.Collect(slices.Chunk(items, max(size, ongoing.CeilDiv(len(items), maxTasks))))
	lists, err := all(ctx, c, stage, "tasks", f, shared, chunks, system...)
	return slices.Concat(lists...), err
}
