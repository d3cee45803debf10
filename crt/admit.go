package crt

import (
	"context"
	"errors"
	"fmt"

	"github.com/resolvent/resolvent/internal/arith/prime"
)

// admit checks the arguments of Interpolate. Not every interpolation calls Lines or PointCost, so
// it puts stand-ins for those that are nil. It also makes Points fail unless it gives one vector for each point.
func (box *Box) admit(ctx context.Context, like *Functions) error {
	switch {
	case ctx == nil || len(box.Base) == 0 || box.Points == nil:
		return errors.New("crt: interpolation takes a context, and a Box with a Base and Points")
	case !prime.IsPrime(box.Prime):
		return fmt.Errorf("crt: %d is not a prime", box.Prime)
	case like != nil && !like.isSupport(len(box.Base)):
		return errors.New("crt: the functions to follow must come from Interpolate, or be nil")
	}
	unchecked := box.Points
	box.Points = func(ctx context.Context, points [][]uint64) ([][]uint64, error) {
		vectors, err := unchecked(ctx, points)
		if err == nil && len(vectors) != len(points) {
			return nil, fmt.Errorf("crt: the Box gave %d vectors for %d points", len(vectors), len(points))
		}
		return vectors, err
	}
	if box.Lines == nil {
		box.Lines = func(context.Context, [][]uint64, int, int) ([][][]uint64, error) {
			return nil, errors.New("crt: the Box has no Lines")
		}
	}
	if box.PointCost == nil {
		box.PointCost = func(int, int) float64 { return 1 }
	}
	return nil
}
