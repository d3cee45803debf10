package modular

import (
	"context"

	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Points is [Solve] without a resolution: it returns the dimension and, if that is 0, the solutions in parts that
// need no separating form.
func Points(ctx context.Context, r Request) (points *rur.Points, dimension int, err error) {
	f, err := fieldFor(r.System, r.Prime, r.Point)
	if err != nil {
		return nil, 0, err
	}
	r.Threads, r.Learn = max(r.Threads, 1), false
	return newSolver(r, f).solutions(ctx)
}
