package plan

import (
	"context"
	"hash/maphash"
	"slices"

	"github.com/resolvent/resolvent/internal/parallel"
	"github.com/resolvent/resolvent/internal/rur"
	"github.com/resolvent/resolvent/internal/task"
)

// A receipt remembers a task whose digits were used, without holding them.
type receipt struct {
	task    task.Task
	hash    uint64
	primes  []uint64
	audited *bool
}

func (c *call[I]) receipt(primes ...uint64) receipt {
	return receipt{c.task, c.hash, primes, new(bool)}
}

// distrust drops primes that disagree with the rest. They may be unlucky or come
// from a faulty worker; the audit charges the worker if so.
func (g *gathering) distrust(ctx context.Context, primes []uint64) error {
	var involved []receipt
	for _, r := range g.ledger {
		if slices.ContainsFunc(r.primes, func(p uint64) bool { return slices.Contains(primes, p) }) {
			involved = append(involved, r)
		}
	}
	g.drop(primes)
	return g.audit(ctx, involved)
}

// spotCheckFrom is the round from which a job on a cluster has run long enough
// to wonder. Reconstruction names wrong images only while they are few, so
// without spot checks a job with many might never end.
const spotCheckFrom = 10

func (g *gathering) spotCheck(ctx context.Context) error {
	if g.rounds < spotCheckFrom || g.rounds%2 == 1 || len(g.ledger) == 0 || g.executor.Capacity().SharedCache {
		return nil
	}
	before, i := g.digits(), g.rng.IntN(len(g.ledger))
	if err := g.audit(ctx, g.ledger[i:i+1]); err != nil || g.digits() == before {
		return err
	}
	return g.audit(ctx, g.ledger)
}

// audit has tasks computed again, and drops the primes of those that differ.
func (g *gathering) audit(ctx context.Context, receipts []receipt) error {
	if len(receipts) == 0 {
		return nil
	}
	g.reportDigits("auditing images")
	differs := make([]bool, len(receipts))
	err := parallel.For(ctx, g.executor.Capacity().Slots, len(receipts), func(_, i int) error {
		r := receipts[i]
		if *r.audited {
			return nil
		}
		outcome, err := g.executor.Audit(ctx, r.task)
		*r.audited, differs[i] = true, maphash.Bytes(hashSeed, outcome.Image) != r.hash
		return err
	})
	for i, r := range receipts {
		if differs[i] {
			g.drop(r.primes)
		}
	}
	return err
}

func (g *gathering) drop(primes []uint64) {
	for _, p := range g.pieces {
		for _, prime := range primes {
			p.rationals.Remove(prime)
		}
	}
	g.ready = slices.DeleteFunc(g.ready, func(image *rur.Image) bool { return slices.Contains(primes, image.Prime) })
	g.open = slices.DeleteFunc(g.open, func(l *openLift) bool { return slices.Contains(primes, l.prime) })
}
