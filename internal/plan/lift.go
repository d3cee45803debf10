package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/compute"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/ntt"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/internal/task"
	"github.com/resolvent/resolvent/internal/wire"
	"github.com/resolvent/resolvent/lifting"
)

// maxFailedLifts is how many unlucky primes make it likelier that the system
// cannot be lifted at all. The job then goes on with primes alone.
const maxFailedLifts = 4

// An openLift is an image that has been lifted to so many digits, and may go on.
type openLift struct {
	prime  uint64
	image  *task.Blob
	digits int
}

func (g *gathering) prepareLifting(ctx context.Context, lifted *system.System) (err error) {
	if g.liftedInput = g.input; lifted != g.system {
		if g.liftedInput, err = compute.SystemInput(lifted); err != nil {
			return err
		}
	}
	g.program, err = lifting.Prepare(ctx, lifted, g.pieces[0].degree)
	return err
}

// reach is how many digits one lift has memory for. The allowance grows like the
// multiplication matrix, since a new prime costs more the larger that is.
func (g *gathering) reach() int {
	const least, most = 128 << 20, 1 << 30
	degree := int64(g.shape().Image.Degree)
	allowed := g.program.Reach(min(max(64*degree*degree, least), most))
	return max(allowed, min(24, g.program.Reach(most)))
}

// liftingPays compares the cost of a lifted digit with that of a new prime.
func (g *gathering) liftingPays() bool {
	if g.program == nil || g.failedLifts >= maxFailedLifts || g.reach() < 2 {
		return false
	}
	_, perDigit := g.costs.bestDepth(g.program, g.reach())
	return g.spec.Method == job.Padic || perDigit < g.costs.lane() && !g.costs.replayIsWorthTiming()
}

// liftRound lifts several primes side by side.
func (g *gathering) liftRound(ctx context.Context, slots int) error {
	lifts, step, limit := g.sizeLifts(slots)
	order := ntt.Order(ntt.Size(g.pieces[0].degree))
	for len(g.open) < lifts && len(g.ready) > 0 {
		image := g.ready[0]
		if g.ready = g.ready[1:]; image.Prime%order != 1 {
			continue
		}
		encoded, err := wire.Encode(image)
		if err != nil {
			return err
		}
		g.open = append(g.open, &openLift{image.Prime, task.NewBlob(encoded), 1})
	}
	if missing := lifts - len(g.open); missing > 0 {
		// A job that has used up many lifts will probably need half as many again.
		// But a replay saves only work, and with threads to spare it loses time.
		if likely := g.digits() / (2 * limit * missing); slots < 2*lifts && float64(min(likely, lanes))*g.costs.solve.value() > g.costs.replay.value() {
			return g.replay(ctx, missing, lanes)
		}
		return g.solveMore(ctx, missing, max(slots/missing, 1), false)
	}
	g.reportDigits("lifting p-adically")
	return g.advance(ctx, step, limit)
}

// sizeLifts says how many lifts a round has, how many digits each gains, and at
// how many one ends.
func (g *gathering) sizeLifts(slots int) (lifts, step, limit int) {
	have, reach := g.digits(), g.reach()
	depth, perDigit := g.costs.bestDepth(g.program, reach)
	if g.executor.Capacity().SharedCache {
		// A lift goes on past the best depth, since the end may be near.
		limit = deepest(reach, func(digits int) bool {
			return g.costs.lift(g.program, digits)-g.costs.lift(g.program, digits-1) < 1.3*perDigit
		})
		lifts = min(slots, max(2, have/4))
		return lifts, max(2, int(localGrowth*float64(have))/lifts), limit
	}
	// On a cluster no worker can go on with another's lift.
	most := clusterDigits(have)
	limit = deepest(min(depth, max(8, most/slots)), func(digits int) bool {
		return g.costs.lift(g.program, digits) < max(g.costs.roundSeconds(), 2*g.costs.solve.value())
	})
	return min(slots, ceilDiv(most, limit)), limit, limit
}

// advance takes every open lift a step further, and closes those at the limit.
func (g *gathering) advance(ctx context.Context, step, limit int) error {
	calls := make([]*call[compute.Lifted], len(g.open))
	for i, l := range g.open {
		to := max(min(l.digits+step, limit), l.digits+1)
		var err error
		if calls[i], err = g.liftCall(l, to, to < limit); err != nil {
			return err
		}
	}
	if err := runAll(ctx, g.executor, calls); err != nil {
		return err
	}
	g.costs.wall += calls[0].elapsed.Seconds()
	var failed []uint64
	for i, l := range g.open {
		g.ledger = append(g.ledger, calls[i].receipt(l.prime))
		if calls[i].image.Unliftable != "" {
			failed = append(failed, l.prime)
		} else if err := g.takeLift(l, calls[i]); err != nil {
			return err
		}
	}
	g.open = slices.DeleteFunc(g.open, func(l *openLift) bool { return l.digits >= limit })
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
		work -= g.program.Work(l.digits)
	}
	g.costs.work.record(c.elapsed, work)
	l.digits += len(digits)
	return g.pieces[0].rationals.Add(l.prime, digits)
}

func (g *gathering) liftCall(l *openLift, to int, open bool) (*call[compute.Lifted], error) {
	args := compute.LiftArgs{From: l.digits, To: to, Entries: g.pieces[0].entries, Open: open}
	return newCall(compute.Lift, args, func(lifted compute.Lifted) error {
		if lifted.Unliftable == "" && (len(lifted.Digits) != args.To-args.From || !compute.Reduced(l.prime, args.Entries, lifted.Digits...)) {
			return errors.New("its digits are not those asked for")
		}
		return nil
	}, g.liftedInput, l.image)
}
