package family

import (
	"context"

	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Generic is Solve for another plan, which finds out by itself where the formula holds.
func Generic(ctx context.Context, r *ongoing.Run, answer *result.Result) error {
	return findGeneric(ctx, r, answer)
}
