package kinds

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// SolveGeneric finds the counts and the formula over the field of the parameters, without samples.
var SolveGeneric = chore("solve-generic/1", func(ctx context.Context, s *system.System, request locus.Request) (*result.Result, error) {
	answer, err := locus.Generic(ctx, s, request)
	return answer, blameField(err)
}, func(s *system.System, _ locus.Request, r *result.Result) bool {
	return r != nil && r.Formula != nil && result.IsTwist(r.Formula.Twist, s.Characteristic) && componentsFit(s, r.Formula.Split) &&
		inParameters(s, slices.Concat(append(r.Formula.Polynomials(), r.Formula.Weights)...))
})

// CheckGeneric tests such an answer at a fresh point, and fails if it is wrong.
var CheckGeneric = chore("check-generic/1", func(ctx context.Context, s *system.System, claim locus.Claim) (None, error) {
	return None{}, locus.CheckFormula(ctx, s, claim)
}, nil)
