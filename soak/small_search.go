package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// searched bounds the points of a brute-force search. In a larger space they are drawn at random.
const searched = 750

// bruteForce holds the solutions in the field of a place against the points that its answer describes.
func (t trial) bruteForce(ctx context.Context, at place) error {
	if at.answer.Dimension > 0 || at.answer.Vanishes {
		return nil
	}
	s, err := reader.Parse("soak", []byte(at.text()), reader.Options{})
	if err != nil {
		return err
	}
	expanded, err := s.Expand(ctx, slices.Concat(s.Equations, s.Inequations))
	if err != nil {
		return err
	}
	n, sets := len(at.variables), at.sets()
	size := uint64(math.Round(math.Pow(float64(at.characteristic), float64(at.field.Degree()))))
	total := math.Pow(float64(size), float64(n))
	for index := range uint64(min(total, searched)) {
		point := at.randomPoint(t, n)
		for j := 0; j < n && total <= searched; j++ {
			point[j], index = at.field.Numbered(index%size), index/size
		}
		solves := true
		for i, a := range expanded {
			solves = solves && (len(at.evaluate(mpoly.Numerator(a), slices.Concat(point, at.values))) == 0) == (i < len(s.Equations))
		}
		t.note("solution found by brute force", solves)
		if solves != slices.ContainsFunc(sets, func(set []mpoly.Poly) bool { return at.meet(set, point) }) {
			return fmt.Errorf("the point %v is a solution (%t), and the answer says otherwise", point, solves)
		}
	}
	return nil
}

// sets returns what the answer describes. A point lies in a set if its polynomials have a common root in the generator.
func (at place) sets() (sets [][]mpoly.Poly) {
	for _, f := range at.answer.Factors {
		sets = append(sets, []mpoly.Poly{f.Extension, f.Polynomial})
	}
	for _, c := range at.answer.Components {
		sets = append(sets, append([]mpoly.Poly{c.Extension}, c.Equations...))
	}
	if s, ring := at.answer.Solutions, at.ring; s != nil {
		set := []mpoly.Poly{at.extensionOf(s), s.Q}
		for j, v := range s.V {
			set = append(set, ring.Sub(ring.Mul(ring.Derivative(s.Q, 0), ring.Name(1+j)), v))
		}
		for i, a := range set {
			set[i] = ring.Replace(a, 0, s.Point().Value(ring))
		}
		sets = append(sets, set)
	}
	return sets
}

func (at place) meet(set []mpoly.Poly, point [][]uint64) bool {
	whole := slices.Concat([][]uint64{nil}, point, [][]uint64{nil}, at.roots)
	var common [][]uint64
	for _, a := range set {
		var inGenerator [][]uint64
		for _, c := range a.Collect(1 + len(point)) {
			inGenerator = append(inGenerator, at.evaluate(c, whole))
		}
		if common = at.field.GCD(inGenerator, common); len(common) == 1 {
			return false
		}
	}
	return true
}
