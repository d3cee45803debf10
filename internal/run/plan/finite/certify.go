package finite

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/report/certify"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// prove proves what it can of an answer, given the irreducible factors of q.
// A claim that it refutes is an error; one that it cannot settle keeps its standing.
func prove(ctx context.Context, r *ongoing.Run, answer *result.Result, factors []result.Polynomial) error {
	input, err := resultInput(answer)
	if err != nil {
		return err
	}
	if answer.Resolution != nil && answer.Characteristic == 0 {
		if err := proveSolutions(ctx, r, answer, factors, input); err != nil {
			return err
		}
		answer.Checked.Solutions = result.Evidence{Proved: true, How: "the resolution was substituted modulo enough primes to pass a bound on the height"}
	}
	if answer.Resolution != nil && answer.Simple {
		if err := proveSimple(ctx, r, answer); err != nil {
			return err
		}
		answer.Checked.Solutions.How += ", and the rank of the Jacobian shows that each solution is simple"
	}
	r.Report("proving the count", 0, "")
	slots, err := r.Slots(ctx)
	if err != nil {
		return err
	}
	count, err := call.Unchecked(ctx, r.Executor, kinds.ProveCount, struct{}{}, slots, func(e result.Evidence) error { return call.Fits(e.How != "") }, r.Input, input)
	if !count.Proved {
		count.How = answer.Checked.Complete.How + "; not proved, since " + count.How
	}
	answer.Checked.Complete = count
	return err
}

// maxUnluckyRounds bounds the search for primes at which a right answer passes.
const maxUnluckyRounds = 4

// proveSolutions substitutes the resolution modulo primes whose product exceeds any nonzero
// value that the substitution could have. If all give zero, it is zero.
func proveSolutions(ctx context.Context, r *ongoing.Run, answer *result.Result, factors []result.Polynomial, input *task.Blob) error {
	needed, err := ongoing.Do(ctx, r, kinds.Height, r.System, kinds.Factored{Answer: answer, Factors: factors}, 0)
	if err != nil {
		return err
	}
	const primeBits = 49 // every prime that is drawn has more
	var fault string
	for round, passed := 0, 0; passed < needed; round++ {
		if round == maxUnluckyRounds {
			return fmt.Errorf("the answer failed its proof, so please report the input: %s", fault)
		}
		r.Report("proving the solutions", needed-passed, "bits")
		batches, err := r.PrimeBatches(ctx, ongoing.CeilDiv(needed-passed, primeBits), maxTaskPrimes/4)
		if err != nil {
			return err
		}
		calls := make([]*call.Call[[]string], len(batches))
		for i, primes := range batches {
			admit := func(faults []string) error { return call.Fits(len(faults) == len(primes)) }
			if calls[i], err = call.New(kinds.Substitute, wire.Words(primes), admit, r.Input, input); err != nil {
				return err
			}
			calls[i].Task.Unchecked = true
		}
		if err := call.All(ctx, r.Executor, calls); err != nil {
			return err
		}
		for i, c := range calls {
			for k, at := range c.Image {
				if at == "" {
					passed += bits.Len64(batches[i][k]) - 1
				} else {
					fault = at
				}
			}
		}
	}
	return nil
}

// proveSimple serves an answer that leaves out the other solutions, whose count may stay unproved.
func proveSimple(ctx context.Context, r *ongoing.Run, answer *result.Result) (fault error) {
	r.Report("proving the solutions simple", 0, "")
	if p := answer.Characteristic; p != 0 {
		fault = certify.Simple(ctx, field.New(p), r.System, answer)
	} else {
		for range maxUnluckyRounds {
			if fault = certify.Simple(ctx, r.FreshPrime(answer.Resolution.Q[answer.Distinct]), r.System, answer); fault == nil || ctx.Err() != nil {
				break
			}
		}
	}
	if fault != nil {
		return ongoing.FailedCheck(ctx, fault)
	}
	return nil
}
