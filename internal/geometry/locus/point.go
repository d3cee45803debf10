package locus

import (
	"iter"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A projection describes an equidimensional fibre by a resolution of its other
// variables, over the field of some free ones.
type projection struct {
	resolution
	free   []int
	points *fibre      // over the field of the free variables
	model  polynomials // in the root and the free variables, over the fibre's own field
}

// project fails if the fibre does not cover the space of the free variables, or not separably.
func (f *fibre) project(free []int, radical bool) (pr projection, ok bool) {
	names, others := f.divided(free)
	space := f.widened(names...).over(others...)
	points := space.fibre(space.ring.Import(f.ring, f.equations...)...)
	if points.dimension != 0 {
		return projection{}, false
	}
	pr = projection{free: free, points: points, model: f.over(slices.Concat([]string{root}, names)...)}
	ok = separably(func() { pr.resolution = points.resolve(space.n, radical, space.names(space.n, space.n+len(names))...) })
	return pr, ok
}

// pulled takes a polynomial to a ring with all the variables, with the form in place of the root.
func (pr projection) pulled(to, from mpoly.Ring, h mpoly.Poly) mpoly.Poly {
	both := to.Before(root)
	form := both.Import(pr.points.ring, pr.value(pr.points.ring))[0]
	return to.Import(both, both.Replace(both.Import(from, h)[0], 0, form))[0]
}

// divided returns the names of the free variables, and of the others.
func (f *fibre) divided(free []int) (names, others []string) {
	for j, name := range f.variables() {
		if slices.Contains(free, j) {
			names = append(names, name)
		} else {
			others = append(others, name)
		}
	}
	return names, others
}

// hypersurface returns the factors of q that have the root: the equations of the image
// of the fibre under the free variables and the form.
func (pr projection) hypersurface() []power {
	return slices.DeleteFunc(pr.model.factor(pr.factors[0].polynomial), func(g power) bool { return g.polynomial.DegreeIn(0) == 0 })
}

// vanishingLocus returns where one of some polynomials vanishes for all values of the
// free variables.
func (pr projection) vanishingLocus(conditions ...mpoly.Poly) (holes []*ideal.Ideal) {
	for _, c := range pr.model.ring.Import(pr.baseRing(), conditions...) {
		holes = append(holes, pr.model.vanishingLocus(c)...)
	}
	return holes
}

// genericPoint returns a projection of an irreducible fibre, and adds to some holes those
// where it degenerates. Of the first few projections it takes one that adds fewest.
func (f *fibre) genericPoint(holes []*ideal.Ideal) (best projection, _ []*ideal.Ideal) {
	var fewest []*ideal.Ideal
	for _, free := range f.freeChoices() {
		pr, covers := f.project(free, true)
		if !covers {
			continue
		}
		var added []*ideal.Ideal
		if !f.isPoint() {
			added = slices.DeleteFunc(unwind.Must(ideal.Maximal(f.ctx, pr.vanishingLocus(pr.conditions()...))),
				func(hole *ideal.Ideal) bool { return unwind.Must(hole.Within(f.ctx, holes...)) })
		}
		if best.free == nil || len(added) < len(fewest) {
			best, fewest = pr, added
		}
		if len(added) == 0 {
			break
		}
	}
	return best, slices.Concat(holes, fewest)
}

func (f *fibre) firstFreeChoice() []int { return staircase.FirstIndependent(f.n, f.leads) }

// freeChoices returns sets of variables that are free on a prime fibre, and over which the others are
// separable. On one of low degree it compares several, and puts those first over which there are fewest points.
func (f *fibre) freeChoices() [][]int {
	const compared, lowDegree = 10, 8
	choices := [][]int{f.separatingChoice(f.firstFreeChoice())}
	if f.degree > lowDegree || f.degree == 1 && f.isPoint() {
		return choices
	}
	for free := range subsets(f.n, f.dimension) {
		if len(choices) == compared {
			break
		}
		if !slices.Equal(free, choices[0]) {
			choices = append(choices, free)
		}
	}
	bySheets := make([][][]int, f.degree+1)
	for _, free := range choices {
		if sheets := f.sheets(free); !f.isSmallFor(sheets) || slices.Equal(f.separatingChoice(free), free) {
			bySheets[sheets] = append(bySheets[sheets], free)
		}
	}
	return slices.Concat(bySheets[1:]...)
}

// sheets returns the number of points of an irreducible fibre over generic values of
// some variables, or 0 if they are not free.
func (f *fibre) sheets(free []int) int {
	names, others := f.divided(free)
	ring := f.widened(names...).over(others...).ring
	var leads [][]uint16
	order := groebner.Order{Blocks: []int{len(others), len(names)}}
	for _, lead := range unwind.Must(groebner.Leads(f.ctx, ring, order, ring.Import(f.ring, f.withPrime(f.equations...)...))) {
		if mpoly.Degree(lead[:len(others)]) > 0 {
			leads = append(leads, lead[:len(others)])
		} else if mpoly.Degree(lead[:f.n]) > 0 {
			return 0
		}
	}
	_, count := staircase.Measure(len(others), leads)
	return count
}

// subsets yields those of 0, …, n−1 with k elements, the last ones first.
func subsets(n, k int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if k == 0 {
			yield(nil)
		}
		for last := n - 1; k > 0 && last >= k-1; last-- {
			for rest := range subsets(last, k-1) {
				if !yield(append(rest, last)) {
					return
				}
			}
		}
	}
}

// export writes the projection in the ring of the output, which has n variables.
func (pr projection) export(output mpoly.Ring, n int) result.GenericPoint {
	return result.GenericPoint{Free: pr.free, Form: spread(pr.form, pr.free, n), Weights: spread(output.Import(pr.points.ring, pr.weights...), pr.free, n),
		Minimal: output.Import(pr.ring, pr.q)[0], V: spread(output.Import(pr.ring, pr.v...), pr.free, n)}
}

// spread gives entries to those of n variables that are not free. Without entries it returns nil.
func spread[T int64 | mpoly.Poly](entries []T, free []int, n int) (all []T) {
	if len(entries) == 0 {
		return nil
	}
	all = make([]T, n)
	for j := range all {
		if !slices.Contains(free, j) {
			all[j], entries = entries[0], entries[1:]
		}
	}
	return all
}
