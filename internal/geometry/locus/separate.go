package locus

import (
	"iter"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Where the characteristic does not exceed the number of solutions, Newton's identities divide by
// zero, and traces miss the points whose multiplicity it divides. So q is found by elimination, the
// traces are those of the radical, and multiplicities are differences of degrees.

// A candidate for the form of a resolution has either integers or polynomials as its coefficients.
type candidate struct {
	form    []int64
	weights []mpoly.Poly // in the ring of the fibre
}

func (c candidate) value(ring mpoly.Ring) mpoly.Poly {
	return result.FormValue(ring, c.form, c.weights, 0)
}

// smallFieldForms bounds the forms over the prime field, beyond the variables, where each costs a Gröbner basis.
const smallFieldForms = 24

// candidates yields the first few forms of the canonical sequence, and then some whose coefficients are
// polynomials of rising degree in the scalars. The first of those has the powers of one scalar.
func (p polynomials) candidates(n, constant, weighted int, scalars []mpoly.Poly) iter.Seq[candidate] {
	return func(yield func(candidate) bool) {
		tried := 0
		for form := range rur.Forms(n, p.ring.Characteristic) {
			if tried++; tried > constant {
				break
			}
			if !yield(candidate{form: form}) {
				return
			}
		}
		for attempt := 0; attempt < weighted && len(scalars) > 0; attempt++ {
			choices, weights := fixedChoices(attempt), make([]mpoly.Poly, n)
			for j := range weights {
				if attempt == 0 || j == n-1 {
					weights[j] = p.ring.Pow(scalars[len(scalars)-1], n-1-j)
				} else {
					weights[j] = polynomialIn(p.ring, choices, scalars, 1+attempt/2)
				}
			}
			if weights, _ = p.reduce(weights...); !yield(candidate{weights: weights}) {
				return
			}
		}
	}
}

// polynomialIn returns one of at most that degree in some elements of a ring over F_p.
func polynomialIn(ring mpoly.Ring, choices *rand.Rand, elements []mpoly.Poly, degree int) mpoly.Poly {
	number := func() mpoly.Poly { return ring.Constant(new(big.Int).SetUint64(choices.Uint64N(ring.Characteristic))) }
	sum := number()
	for _, product := range elements {
		for range degree {
			sum = ring.Add(sum, ring.Mul(number(), product))
			product = ring.Mul(product, elements[choices.IntN(len(elements))])
		}
	}
	return sum
}

// names returns the names from, …, to−1 as polynomials.
func (p polynomials) names(from, to int) (all []mpoly.Poly) {
	for j := from; j < to; j++ {
		all = append(all, p.ring.Name(j))
	}
	return all
}

// resolveAmong returns the resolution for the first of some forms in n variables that separates
// the points, in any characteristic. It unwinds with errInseparable if there can be none.
func (f *fibre) resolveAmong(n int, forms iter.Seq[candidate]) (_ resolution, resolved bool) {
	if f.origin != nil {
		f = f.on(f.field)
	}
	t := f.line(root)
	points, minimals := f.radical(n)
	for c := range forms {
		value := c.value(f.ring)
		key := f.ring.Format(value)
		if _, known := minimals[key]; !known {
			minimals[key] = points.minimal(value)
		}
		if q := minimals[key]; t.degree(q) == points.degree {
			all := t.simplify(points.functions().sumsOf(value, q)...)
			return resolution{line: t, candidate: c, q: all[0], v: all[1:], factors: f.byShares(value, q)}, true
		}
	}
	return resolution{}, false
}

// withRoot returns the equations of the fibre and its base, and T = value, in a ring that has the
// root after the variables, and some more names before them.
func (f *fibre) withRoot(value mpoly.Poly, before ...string) (polynomials, []mpoly.Poly) {
	space := f.over(slices.Concat(before, f.variables(), []string{root})...)
	definition := space.ring.Sub(space.ring.Name(space.n-1), space.ring.Import(f.ring, value)[0])
	return space, space.withPrime(append(space.ring.Import(f.ring, f.equations...), definition)...)
}

// minimal returns the minimal polynomial of a function on a finite fibre.
func (f *fibre) minimal(value mpoly.Poly) mpoly.Poly {
	t := f.line(root)
	space, equations := f.withRoot(value)
	return t.simplify(t.fibre(f.widened(root).eliminated(space.ring, equations...).Elements...).generator())[0]
}

// radical returns the points of a finite fibre without multiplicities, by Seidenberg's lemma: each
// of the first n variables satisfies a squarefree polynomial. It also returns those that it has
// found, by the name of the variable.
func (f *fibre) radical(n int) (points *fibre, minimals map[string]mpoly.Poly) {
	t, both := f.line(root), f.ring.Before(root)
	points, minimals = f, map[string]mpoly.Poly{}
	for j := n - 1; j >= 0; j-- {
		minimal := points.minimal(f.ring.Name(j))
		q := t.squarefree(minimal)
		if t.degree(q) < t.degree(minimal) {
			equation := f.ring.Import(both, both.Replace(both.Import(t.ring, q)[0], 0, both.Name(1+j)))
			points = f.polynomials.fibre(slices.Concat(points.equations, equation)...)
		}
		if minimals[f.ring.Names[j]] = q; t.degree(q) == points.degree {
			break
		}
	}
	return points, minimals
}

// sumsOf returns the characteristic polynomial q of a function t, and then Σ x·q/(T − t) over the
// solutions for each variable x, all scaled together.
func (a *algebra) sumsOf(t, q mpoly.Poly) []mpoly.Poly {
	s, unit := spectrum{algebra: a}, a.ring.Int(1)
	h := fraction{denominator: unit}
	for k, c := range slices.Backward(a.ring.Import(a.line(root).ring, q.Collect(0)...)) {
		s.c = append(s.c, fraction{c, unit})
		if k > 0 {
			h = a.sumOver([]fraction{a.times(t, h), {c, unit}}, unit)
			s.h = append(s.h, h)
		}
	}
	return s.sumsWithout(-1)
}

// share returns how many solutions, with multiplicity, give a function a value that is a root of g.
func (f *fibre) share(value, g mpoly.Poly) int {
	space, equations := f.withRoot(value, twin) // the fibre may have an inverse of its own
	ring := space.ring
	inverted := ring.Sub(ring.Mul(ring.Name(0), ring.Import(f.line(root).ring, g)[0]), ring.Int(1))
	return f.degree - space.fibre(append(equations, inverted)...).degree
}

// byShares splits the squarefree polynomial of a separating function by the multiplicities of the points.
func (f *fibre) byShares(value, q mpoly.Poly) (classes []power) {
	t := f.line(root)
	if t.degree(q) == f.degree {
		return []power{{q, 1}}
	}
	if minimal := f.minimal(value); t.degree(minimal) == f.degree { // it is the characteristic polynomial
		return t.byMultiplicity(minimal, q)
	}
	factors, products, left := t.factor(q), map[int][]mpoly.Poly{}, f.degree
	slices.SortStableFunc(factors, func(a, b power) int { return t.degree(a.polynomial) - t.degree(b.polynomial) })
	simple := t.degree(q) // what the remaining factors would take, if their points were simple
	for i, g := range factors {
		degree, share := t.degree(g.polynomial), left
		if left == simple {
			share = degree
		} else if i < len(factors)-1 {
			share = f.share(value, g.polynomial)
		}
		products[share/degree] = append(products[share/degree], g.polynomial)
		left, simple = left-share, simple-degree
	}
	for _, m := range slices.Sorted(maps.Keys(products)) {
		classes = append(classes, power{t.simplify(t.ring.Product(products[m]...))[0], m})
	}
	return classes
}
