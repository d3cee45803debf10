package deform

import (
	"context"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Count returns the dimension and the counts of a square system, by a homotopy whatever the job's method.
func Count(ctx context.Context, r *ongoing.Run) (*rur.Image, error) {
	m := &Deformer{Run: r, Method: job.Homotopy, counting: true}
	found, err := m.Agree(ctx, kinds.Question{Simple: r.Spec.Simple})
	if err != nil {
		return nil, err
	}
	return &found.Images[0].Image, nil
}
