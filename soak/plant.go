package main

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/local"
	"github.com/resolvent/resolvent/internal/run/plan"
)

// plant gives some problems a term that vanishes, or has no meaning, modulo one of
// the primes that their seed leads to. A rehearsal with another long coefficient
// shows which primes those are.
func (t trial) plant(ctx context.Context, p problem) (problem, error) {
	if p.command != job.Solve || p.projective || p.wide != nil || p.characteristic != 0 || len(p.variables)+len(p.parameters) > 3 || t.rng.IntN(3) != 0 {
		return p, nil
	}
	g := generator{t.rng, p}
	i, term, form := t.rng.IntN(len(p.equations)), g.polynomial(2, 1), pick(t.rng, []string{"+%s*%d", "+%s*%d", "+%s/%d"})
	with := func(c uint64) problem {
		planted := p
		planted.equations, planted.planted = slices.Clone(p.equations), true
		planted.equations[i] += fmt.Sprintf(form, term, c)
		return planted
	}
	rehearsal := with(1<<50 - 27)
	primes, err := primesOf(ctx, rehearsal.spec())
	if err != nil || len(primes) == 0 {
		return rehearsal, err
	}
	if t.rng.IntN(3) > 0 { // those that fix the counts and teach the trace
		primes = primes[:min(len(primes), 2)]
	}
	slices.Sort(primes)
	t.note("planted unlucky prime", true)
	return with(pick(t.rng, primes)), nil
}

// primesOf returns the primes that a job's tasks name, in order of appearance.
func primesOf(ctx context.Context, spec job.Spec) (primes []uint64, err error) {
	type arguments struct {
		Prime  uint64   `msgpack:"prime"`
		Primes []uint64 `msgpack:"primes"`
	}
	var mu sync.Mutex
	spec.Method = job.Primes
	_, err = plan.Run(ctx, local.New(func(ctx context.Context, env task.Env, t task.Task) ([]byte, error) {
		named, _ := wire.Decode[arguments](t.Args) // other tasks name none
		mu.Lock()
		for _, p := range append(named.Primes, named.Prime) {
			if p != 0 && !slices.Contains(primes, p) {
				primes = append(primes, p)
			}
		}
		mu.Unlock()
		return kinds.Execute(ctx, env, t)
	}, 1, nil), spec)
	mu.Lock()
	defer mu.Unlock()
	return slices.Clone(primes), err
}
