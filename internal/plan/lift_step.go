package plan

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/resolvent/resolvent/internal/compute"
	"github.com/resolvent/resolvent/internal/task"
	"golang.org/x/sync/errgroup"
)

// advance takes every open lift a step further, and closes those at the limit.
// Meanwhile, unless it is nil, runs beside them and must leave them open.
func (g *gathering) advance(ctx context.Context, shape liftShape, meanwhile func(context.Context) error) error {
	calls := make([]*call[compute.Lifted], len(g.open))
	forgetful := slices.ContainsFunc(g.open, func(l *openLift) bool { return l.restarts > 1 })
	for i, l := range g.open {
		step := shape.step
		if forgetful { // doubling bounds the loss
			step = max(step, l.digits)
		}
		to := max(min(l.digits+step, shape.limit), l.digits+1)
		var err error
		if calls[i], err = g.liftCall(l, to, to < shape.limit); err != nil {
			return err
		}
	}
	group, running := errgroup.WithContext(ctx)
	group.Go(func() error { return runAll(running, g.executor, calls) })
	if meanwhile != nil {
		group.Go(func() error { return meanwhile(running) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	g.costs.pass(calls[0].elapsed)
	g.costs.narrow += calls[0].elapsed.Seconds()
	var failed []uint64
	for i, l := range g.open {
		if calls[i].sign(l.receipt); calls[i].image.Unliftable != "" {
			failed = append(failed, l.prime)
		} else if err := g.takeLift(l, calls[i]); err != nil {
			return err
		}
	}
	g.open = slices.DeleteFunc(g.open, func(l *openLift) bool { return l.digits >= shape.limit })
	if len(failed) == 0 {
		g.failedLifts = 0
	}
	g.failedLifts += len(failed)
	return g.distrust(ctx, failed)
}

func (g *gathering) takeLift(l *openLift, c *call[compute.Lifted]) error {
	digits := make([][]uint64, len(c.image.Digits))
	for i, digit := range c.image.Digits {
		digits[i] = digit
	}
	work := g.program.Work(l.digits + len(digits))
	if l.digits > 1 {
		// An image cannot say whether its worker had to start over, but its time does.
		step := work - g.program.Work(l.digits)
		if seen := c.elapsed.Seconds() / g.costs.work.value(); g.executor.Capacity().SharedCache || seen < max(3*step, work/2) {
			work, l.restarts = step, 0
		} else {
			l.restarts++
		}
	}
	g.costs.work.record(c.elapsed, work)
	l.digits, l.last = l.digits+len(digits), c.task.ID()
	return g.pieces[0].rationals.Add(l.prime, digits)
}

func (g *gathering) liftCall(l *openLift, to int, open bool) (*call[compute.Lifted], error) {
	args := compute.LiftArgs{From: l.digits, To: to, Entries: g.pieces[0].entries, Open: open}
	c, err := newCall(compute.Lift, args, func(lifted compute.Lifted) error {
		if lifted.Unliftable == "" && (len(lifted.Digits) != args.To-args.From || !compute.Reduced(l.prime, args.Entries, lifted.Digits...)) {
			return errors.New("its digits are not those asked for")
		}
		return nil
	}, g.liftedInput, l.image)
	c.task.Follows = task.Prequel{ID: l.last, Rebuilding: time.Duration(g.costs.lift(g.program, l.digits) * float64(time.Second))}
	return c, err
}
