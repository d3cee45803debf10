package finite

import (
	"context"

	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Orbits splits the resolution of an answer over the rationals into one for each irreducible factor of q.
func Orbits(ctx context.Context, r *ongoing.Run, answer *result.Result) (orbits []result.Resolution, err error) {
	q, err := factorQ(ctx, r, answer)
	if err != nil || len(q.factors) == 1 {
		return []result.Resolution{*answer.Resolution}, err
	}
	r.Spec.Split = true
	err = splitAndShape(ctx, r, answer, q)
	for _, c := range answer.Split {
		orbits = append(orbits, c.Resolution)
	}
	return orbits, err
}

// ProveOrbit proves that the points of an answer whose q is irreducible solve the equations and inequations of the run.
func ProveOrbit(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	input, err := resultInput(answer)
	if err != nil {
		return err
	}
	return proveSolutions(ctx, r, answer, []result.Polynomial{answer.Multiplicities[0].Factor}, input)
}
