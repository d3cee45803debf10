package opencad

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
)

// Base returns a stop in each interval of the line of the first name of the order. Without names its one
// stop is the empty point.
func (t *Tower) Base(ctx context.Context, threads int) ([]Stop, error) {
	start := make(Point, len(t.Order))
	switch {
	case !t.admits(start):
		return nil, nil
	case len(start) == 0:
		return []Stop{{At: start}}, nil
	}
	return t.extend(ctx, threads, start, 0, true)
}

// lift returns a point in each cell above one that has the names of k levels.
func (t *Tower) lift(ctx context.Context, below Point, k int) (points []Point, err error) {
	if k >= len(t.Levels) {
		return []Point{below}, nil
	}
	stops, err := t.extend(ctx, 1, below, k, false)
	for i := 0; i < len(stops) && err == nil; i++ {
		var above []Point
		above, err = t.lift(ctx, stops[i].At, k+1)
		points = append(points, above...)
	}
	return points, err
}

// extend gives values to the name of level k, above a point that has those of the levels below.
// The stops have gates if those are wanted, and if the roots of this level may be only projections.
func (t *Tower) extend(ctx context.Context, threads int, below Point, k int, gates bool) (stops []Stop, err error) {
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
	at := func(x *big.Rat) Point {
		point := slices.Clone(below)
		point[name] = x
		return point
	}
	for i, afterStop := 0, false; i < len(samples) && err == nil; i++ {
		admitted := t.admits(at(samples[i]))
		if admitted && afterStop && gates && k+1 < len(t.Levels) {
			var before, after *big.Rat
			before, after, err = gate(ctx, roots[i-1], samples[i-1], samples[i])
			stops[len(stops)-1].Gate = []Point{at(before), at(after)}
		}
		if afterStop = admitted; admitted {
			stops = append(stops, Stop{At: at(samples[i])})
		}
	}
	return stops, err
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
