package cells

import (
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/ideal"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/rur"
	"github.com/resolvent/resolvent/internal/try"
)

// A resolution gives the points of a finite fibre as x[i] = v[i]/q′ at the roots of q,
// which are the values of a linear form.
type resolution struct {
	line
	form    []int64
	q       mpoly.Poly
	v       []mpoly.Poly
	factors []power // of q, by the multiplicity of the points
}

// maxForms bounds the search for a separating form, which only a small field prolongs.
const maxForms = 500

// resolve finds the first form of the canonical sequence that separates the points. It
// is in the first n variables, which must determine the others.
func (f *fibre) resolve(n int, radical bool) resolution {
	requireCharacteristic(f.ring, f.degree, "a number of solutions")
	t, whole := f.line(root), newAlgebra(f)
	reduced := whole
	if !radical {
		reduced = whole.withoutNilpotents(t, n)
	}
	tried := 0
	for form := range rur.Forms(n, f.ring.Characteristic) {
		if tried++; tried > maxForms {
			break
		}
		chi := reduced.characteristicOf(form)
		if !t.isSquarefree(reduced.inRoot(t, chi.c)[0]) {
			continue
		}
		lists := [][]fraction{chi.c}
		for j := range f.n {
			lists = append(lists, reduced.numerator(chi, j))
		}
		all := t.simplify(reduced.inRoot(t, lists...)...)
		r := resolution{line: t, form: form, q: all[0], v: all[1:]}
		if reduced.degree == whole.degree {
			r.factors = []power{{t.simplify(r.q)[0], 1}}
		} else {
			r.factors = t.byMultiplicity(whole.inRoot(t, whole.characteristicOf(form).c)[0], r.q)
		}
		r.check(f)
		return r
	}
	try.Fail(tooSmall(f.ring, "no linear form was found to separate %d solutions", reduced.degree))
	return resolution{}
}

// inRoot turns lists of descending coefficients into polynomials on a line, scaled together.
func (a *algebra) inRoot(t line, lists ...[]fraction) []mpoly.Poly {
	numerators, _ := a.commonDenominator(slices.Concat(lists...))
	numerators = t.ring.Import(a.ring, numerators...)
	all := make([]mpoly.Poly, len(lists))
	for i, list := range lists {
		for range list {
			all[i], numerators = t.ring.Add(t.ring.Mul(all[i], t.ring.Name(0)), numerators[0]), numerators[1:]
		}
	}
	all, _ = t.reduce(all...)
	return t.withoutContent(all...)
}

// withoutNilpotents returns the algebra of the same points, all simple. By Seidenberg's
// lemma it is enough that each variable has a squarefree polynomial.
func (a *algebra) withoutNilpotents(t line, n int) *algebra {
	var repeated []mpoly.Poly
	for j := n - 1; j >= 0; j-- {
		form := make([]int64, n)
		form[j] = 1
		chi := a.inRoot(t, a.characteristicOf(form).c)[0]
		if t.isSquarefree(chi) {
			return a
		}
		repeated = append(repeated, chi)
	}
	var equations []mpoly.Poly
	places := make([]int, len(t.ring.Names))
	for i := range places {
		places[i] = a.n - 1 + i
	}
	for i, chi := range repeated {
		places[0] = n - 1 - i
		equations = append(equations, a.ring.Move(t.squarefreePart(t.simplify(chi)[0]), places))
	}
	for _, c := range a.corners {
		equations = append(equations, c.element)
	}
	return newAlgebra(a.polynomials.fibre(equations...))
}

// check substitutes the resolution into a combination of the equations, on a slice of
// the base.
func (r resolution) check(f *fibre) {
	ring, weights := f.ring.Before(root), fixedChoices(1)
	q, v := ring.Import(r.ring, r.q)[0], ring.Import(r.ring, r.v...)
	slope := ring.Derivative(q, 0)
	points := append(ring.Import(r.baseRing(), r.slice()...), q)
	for j := range v {
		points = append(points, ring.Sub(ring.Mul(slope, ring.Name(1+j)), v[j]))
	}
	var combination mpoly.Poly
	for _, equation := range ring.Import(f.ring, f.equations...) {
		combination = ring.Add(combination, ring.Scale(equation, big.NewInt(1+weights.Int64N(1<<20))))
	}
	if !try.Must(ideal.Empty(r.ctx, ring, points, []mpoly.Poly{slope, combination})) {
		try.Fail(errors.New("a resolution failed its check against the equations"))
	}
}

// conditions returns what must not vanish for the resolution to be specialized. It
// then gives as many distinct solutions, each of at least its generic multiplicity.
func (r resolution) conditions() []mpoly.Poly {
	var factors []mpoly.Poly
	for _, f := range r.factors {
		factors = append(factors, f.polynomial)
	}
	return append(r.degeneracy(factors...), r.toBase(r.leadingCoefficient(r.q))...)
}
