package opencad

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
)

// Base returns a value of the first name of the order in each interval of its line, as a
// point whose other coordinates are nil. Without names it returns the empty point.
func (t *Tower) Base(ctx context.Context, threads int) ([]Point, error) {
	start := make(Point, len(t.Order))
	switch {
	case !t.admits(start):
		return nil, nil
	case len(start) == 0:
		return []Point{start}, nil
	}
	return t.extend(ctx, threads, start, 0)
}

// Lift returns a point in each cell above one that Base gave.
func (t *Tower) Lift(ctx context.Context, base Point) ([]Point, error) {
	points := []Point{base}
	for k := 1; k < len(t.Levels); k++ {
		var next []Point
		for _, point := range points {
			above, err := t.extend(ctx, 1, point, k)
			if err != nil {
				return nil, err
			}
			next = append(next, above...)
		}
		points = next
	}
	return points, nil
}

// extend gives values to the name of level k, above a point that has those of the levels below.
func (t *Tower) extend(ctx context.Context, threads int, below Point, k int) (points []Point, err error) {
	name := t.Order[k]
	fiber := make([][]*big.Int, len(t.Levels[k]))
	for i, a := range t.Levels[k] {
		fiber[i] = Fiber(a, below, name)
	}
	roots, err := RealRoots(ctx, threads, fiber)
	if err != nil {
		return nil, err
	}
	samples, err := Samples(ctx, roots)
	for _, x := range samples {
		point := slices.Clone(below)
		if point[name] = x; t.admits(point) {
			points = append(points, point)
		}
	}
	return points, err
}

// admits tests the conditions all of whose names have values.
func (t *Tower) admits(partial Point) bool {
	return !slices.ContainsFunc(t.Positive, func(a mpoly.Poly) bool {
		for j, x := range partial {
			if x == nil && a.Uses(j, j+1) {
				return false
			}
		}
		return Sign(a, filled(partial)) <= 0
	})
}

// filled returns a point with zeros for the missing coordinates.
func filled(partial Point) Point {
	point := slices.Clone(partial)
	for j, x := range point {
		if x == nil {
			point[j] = new(big.Rat)
		}
	}
	return point
}

// Fiber returns the ascending coefficients of a positive multiple of a polynomial in one name,
// where the others that occur in it have their values at a point.
func Fiber(a mpoly.Poly, at Point, name int) []*big.Int {
	return Values(filled(at), a.Collect(name)...)
}

// RootsOn returns the real roots of any polynomials on the line through a point along a name.
// Those that vanish on all of it have none.
func RootsOn(ctx context.Context, all []mpoly.Poly, through Point, name int) ([]*Root, error) {
	var pieces [][]*big.Int
	var owners []int
	for i, a := range all {
		fiber := zpoly.Trim(Fiber(a, through, name))
		if len(fiber) == 0 {
			continue
		}
		found, err := Squarefree(ctx, fiber)
		if err != nil {
			return nil, err
		}
		pieces, owners = append(pieces, found...), append(owners, slices.Repeat([]int{i}, len(found))...)
	}
	roots, err := RealRoots(ctx, 1, pieces)
	for _, root := range roots {
		root.Of = owners[root.Of]
	}
	return roots, err
}
