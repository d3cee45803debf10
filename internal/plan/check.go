package plan

import (
	"context"
	"math/big"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/parallel"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/rur"
	"github.com/resolvent/resolvent/internal/upoly"
	"github.com/resolvent/resolvent/internal/wire"
)

// freshPrime draws a prime that had no part in an answer, and does not divide
// its leading coefficient.
func (r *run) freshPrime(lead *big.Int) *field.Field {
	order := uint64(transformOrder)
	if r.primes.plantable {
		order = anyOrder
	}
	for {
		if f := field.New(r.primes.draw(order)); f.FromBig(lead) != 0 {
			return f
		}
	}
}

// checkAtFreshPrime substitutes a resolution over the rationals into the system.
// It runs here rather than as a task, so that it rests on no worker's word.
func (r *run) checkAtFreshPrime(ctx context.Context, answer *result.Result) (wrong, err error) {
	resolution := answer.Resolution
	lead := resolution.Q[len(resolution.Q)-1]
	f := r.freshPrime(lead)
	scale := f.Inv(f.FromBig(lead))
	image := rur.Image{Prime: f.P, Degree: answer.Degree, Distinct: answer.Distinct, Form: resolution.Form,
		Q: upoly.Scale(f, bigint.Residues(f, resolution.Q), scale), V: make([]wire.Words, len(resolution.V))}
	for _, m := range answer.Multiplicities {
		image.Factors = append(image.Factors, rur.Factor{Multiplicity: m.Multiplicity, Count: m.Count,
			Monic: upoly.Monic(f, bigint.Residues(f, m.Factor))})
	}
	err = parallel.For(ctx, r.threads(), len(image.V), func(_, i int) error {
		image.V[i] = make(wire.Words, answer.Distinct)
		f.ScaleVec(image.V[i][:len(resolution.V[i])], bigint.Residues(f, resolution.V[i]), scale)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return image.Check(ctx, r.system), ctx.Err()
}
