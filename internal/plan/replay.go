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
	// maxSetbacks bounds the rounds in a row whose primes disagree with the survey.
	maxSetbacks = 6
)

// primeRound adds one digit at each of many new primes.
func (g *gathering) primeRound(ctx context.Context, slots int) error {
	want := int(localGrowth * float64(g.digits()))
	if !g.executor.Capacity().SharedCache {
		affordable := float64(slots) * g.costs.roundSeconds() / g.costs.lane()
		want = int(min(affordable, float64(clusterDigits(g.digits()))))
	}
	tasks := min(slots, ceilDiv(clusterDigits(g.digits()), lanes))
	each := lanes * max(1, want/(tasks*lanes))
	return g.replay(ctx, tasks*ceilDiv(each, maxPrimesPerTask), min(each, maxPrimesPerTask))
}

// replay runs that many tasks of that many primes each, a multiple of lanes. If
// there is no trace it learns one instead.
func (g *gathering) replay(ctx context.Context, tasks, each int) error {
	if g.deformer != nil {
		return g.deformMore(ctx, tasks)
	}
	if g.trace == nil {
		return g.solveMore(ctx, min(tasks, 2), max(g.executor.Capacity().Slots/2, 1), true)
	}
	g.reportDigits("replaying at more primes")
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
		g.costs.replay.record(c.elapsed, float64(each/lanes))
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
		g.setbacks = 0
		return nil
	}
	// Most primes disagree with the trace, so it is the unlucky one.
	g.trace = nil
	g.setbacks++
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

// solveMore solves from scratch at a few more primes, which is cheaper than a
// replay whose lanes would go unused. If asked, it learns a trace at the first.
func (g *gathering) solveMore(ctx context.Context, count, threads int, learn bool) error {
	if g.deformer != nil {
		return g.deformMore(ctx, count)
	}
	g.reportDigits("solving modulo more primes")
	question := g.question
	question.Form = g.shape().Image.Form
	calls := make([]*call[compute.Solved], count)
	for i := range calls {
		var err error
		if calls[i], err = g.solveCall(question, g.primes.draw(g.order()), threads, learn && i == 0); err != nil {
			return err
		}
		calls[i].task.Unchecked = learn && i == 0 // reconstruction checks all but a trace
	}
	if err := runAll(ctx, g.executor, calls); err != nil {
		return err
	}
	g.costs.wall += calls[0].elapsed.Seconds()
	var odd []receipt
	for _, c := range calls {
		residues := &c.image.Residues
		if !residues.SameShape(g.shape()) {
			odd = append(odd, c.receipt())
			continue
		}
		g.ledger = append(g.ledger, c.receipt(residues.Pieces[0].Prime))
		if err := g.take(residues); err != nil {
			return err
		}
		if trace := traceOf(c); trace != nil {
			g.trace = trace
		} else if threads == 1 {
			g.costs.solve.record(c.elapsed, 1)
		}
	}
	if len(odd) == count || learn && g.trace == nil {
		g.setbacks++
	}
	return g.audit(ctx, odd)
}
