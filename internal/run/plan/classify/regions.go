package classify

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/run/kinds"
)

// points returns at least one in each region that the border leaves inside the limits.
func (c *classifier) points(ctx context.Context, border []mpoly.Poly) ([]opencad.Point, error) {
	space := c.problem.Space
	if n := len(space.Names); n >= 3 && n <= mostSymmetric && slices.ContainsFunc(border, func(a mpoly.Poly) bool { return a.Degree() >= leastSymmetric }) {
		quotient, err := one(ctx, c, "looking for symmetry", kinds.FindQuotient, space.Names, border)
		if err != nil {
			return nil, err
		}
		if len(quotient.Factors) > 0 {
			return c.symmetricPoints(ctx, &quotient)
		}
	}
	cells, err := c.cells(ctx, space, border, c.problem.Limits)
	if err != nil {
		return nil, err
	}
	return c.thin(ctx, border, cells)
}

// Symmetry pays for a border of at least this degree. Past so many parameters, the discriminant that it brings costs more.
const leastSymmetric, mostSymmetric = 12, 4

// symmetricPoints is points for a symmetric border, which has the factors of the limits.
func (c *classifier) symmetricPoints(ctx context.Context, quotient *opencad.Quotient) ([]opencad.Point, error) {
	points, err := c.cells(ctx, c.problem.Space, quotient.Factors, quotient.Positive)
	if err == nil {
		points, err = c.thin(ctx, quotient.Factors, points)
	}
	if err == nil {
		points, err = inChunks(ctx, c, "unfolding the symmetry", kinds.UnfoldPoints, quotient, points, 16)
	}
	return slices.DeleteFunc(points, func(point opencad.Point) bool {
		return slices.ContainsFunc(c.problem.Limits, func(a mpoly.Poly) bool { return opencad.Sign(a, point) <= 0 })
	}), err
}

// cells is opencad.Points for irreducible polynomials, as tasks, with one point for cells that are seen to adjoin.
func (c *classifier) cells(ctx context.Context, ring mpoly.Ring, factors, positive []mpoly.Poly) ([]opencad.Point, error) {
	left := len(ring.Names)
	tower, err := opencad.Project(ctx, ring, factors, positive, func(ctx context.Context, steps []opencad.Step) ([][]mpoly.Poly, error) {
		left--
		size := 1
		if !slices.ContainsFunc(steps, func(s opencad.Step) bool { return s.A.Len() > 16 || s.A.Degree() > 16 }) {
			size = 32
		}
		return inChunks(ctx, c, fmt.Sprint("projecting to dimension ", left), kinds.Project, kinds.None{}, steps, size)
	})
	if err != nil {
		return nil, err
	}
	base, err := one(ctx, c, "isolating the roots of the last projection", kinds.SampleBase, tower, kinds.None{})
	if err != nil {
		return nil, err
	}
	tower.Levels[0] = nil // the longest polynomials have served
	sheets, err := inChunks(ctx, c, "lifting to cells", kinds.LiftBase, kinds.Lifting{Tower: *tower, Avoid: factors}, base, 4)
	return opencad.Bind(sheets).Simplest(), err
}

// thin drops points that share a region with another: first among neighbours, then in ever longer runs while that pays.
func (c *classifier) thin(ctx context.Context, avoid []mpoly.Poly, points []opencad.Point) (_ []opencad.Point, err error) {
	for size := 1024; ; size *= 2 {
		before := len(points)
		if points, err = inChunks(ctx, c, "joining cells", kinds.ThinPoints, avoid, points, size); err != nil || before <= size || 4*len(points) > 3*before {
			return points, err
		}
	}
}
