package plan

import (
	"context"
	"errors"

	"github.com/resolvent/resolvent/internal/compute"
	"github.com/resolvent/resolvent/internal/ntt"
)

const (
	// lanes is how many primes one pass over a trace serves.
	lanes = 8
	// maxPrimesPerTask keeps a task's arguments short.
	maxPrimesPerTask = 32 * lanes
	// maxFailedReplays bounds how often in a row the trace is learned again.
	maxFailedReplays = 6
)

// primeRound adds one digit at each of many new primes.
func (g *gathering) primeRound(ctx context.Context, slots int) error {
	g.reportDigits("replaying at more primes")
	want := int(localGrowth * float64(g.digits()))
	if !g.executor.Capacity().SharedCache {
		affordable := float64(slots) * g.costs.roundSeconds() / g.costs.prime.value()
		want = int(min(affordable, float64(clusterDigits(g.digits()))))
	}
	tasks := min(slots, ceilDiv(clusterDigits(g.digits()), lanes))
	each := lanes * max(1, want/(tasks*lanes))
	return g.replay(ctx, tasks*ceilDiv(each, maxPrimesPerTask), min(each, maxPrimesPerTask))
}

// replay runs that many tasks of that many primes each.
func (g *gathering) replay(ctx context.Context, tasks, each int) error {
	if g.trace == nil {
		return g.relearn(ctx)
	}
	calls := make([]*call[compute.Replayed], tasks)
	drawn := make([][]uint64, tasks)
	for i := range calls {
		for range each {
			drawn[i] = append(drawn[i], g.primes.draw(g.order()))
		}
		var err error
		if calls[i], err = g.replayCall(drawn[i]); err != nil {
			return err
		}
	}
	if err := runAll(ctx, g.executor, calls); err != nil {
		return err
	}
	taken, first := 0, len(g.ledger)
	for i, c := range calls {
		g.costs.prime.record(c.elapsed, float64(each))
		for _, residues := range c.image.Residues {
			if residues == nil || !residues.SameShape(g.shape()) {
				continue
			}
			if err := g.take(residues); err != nil {
				return err
			}
			taken++
		}
		g.ledger = append(g.ledger, c.receipt(drawn[i]...))
	}
	g.costs.wall += calls[0].elapsed.Seconds()
	if 2*taken > tasks*each {
		g.failedReplays = 0
		return nil
	}
	// Most primes disagree with the trace, so it is the unlucky one.
	g.trace = nil
	return g.audit(ctx, g.ledger[first:])
}

// order makes the primes carry the transforms that the largest piece needs.
func (g *gathering) order() uint64 {
	order := ntt.Order(2 * ntt.Size(g.shape().Image.Degree))
	if first := ntt.Order(ntt.Size(g.pieces[0].degree)); g.program != nil {
		for step := order; order%first != 0; {
			order += step
		}
	}
	return order
}

func (g *gathering) replayCall(primes []uint64) (*call[compute.Replayed], error) {
	args := compute.ReplayArgs{Question: g.question, Primes: primes}
	return newCall(compute.Replay, args, func(r compute.Replayed) error {
		if len(r.Residues) != len(primes) {
			return errors.New("it has the wrong number of primes")
		}
		var faults []error
		for i, residues := range r.Residues {
			if residues != nil {
				faults = append(faults, residues.WellFormed(primes[i]))
			}
		}
		return errors.Join(faults...)
	}, g.input, g.trace)
}

// relearn replaces the trace by one from a new prime that agrees with the survey.
func (g *gathering) relearn(ctx context.Context) error {
	if g.failedReplays++; g.failedReplays > maxFailedReplays {
		return errors.New("further primes keep disagreeing with the first two: run again with another --seed, and report the input if this repeats")
	}
	g.reportDigits("learning the trace again")
	c, err := g.solveAt(ctx, g.question, g.primes.draw(anyOrder), g.executor.Capacity().Slots, true)
	if err != nil || !c.image.Residues.SameShape(g.shape()) {
		return err
	}
	g.trace = traceOf(c)
	return g.take(&c.image.Residues)
}
