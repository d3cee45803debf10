package cells

import (
	"cmp"
	"slices"
	"sync"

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

	// repeated, on a curved base, is the fibre of the multiple roots of the characteristic
	// polynomial. It tells where roots meet in far lower degrees than discriminants do.
	repeated *fibre
}

// maxForms bounds the search for a separating form, which only a small field prolongs.
const maxForms = 500

// resolve finds the first form of the canonical sequence that separates the points. It
// is in the first n variables, which must determine the others.
func (f *fibre) resolve(n int, radical bool) resolution {
	requireCharacteristic(f.ring, f.degree, "a number of solutions")
	t, a := f.line(root), newAlgebra(cmp.Or(f.origin, f))
	// A form with fewer values than another is passed over.
	values := sync.OnceValue(func() int {
		if radical {
			return f.degree
		}
		choices, form := fixedChoices(0), make([]int64, n)
		for j := range form {
			form[j] = 1 + choices.Int64N(1<<10)
		}
		return t.distinctRoots(a.inRoot(t, a.characteristicOf(form).c)[0])
	})
	tried := 0
	for form := range rur.Forms(n, f.ring.Characteristic) {
		if tried++; tried > maxForms {
			break
		}
		chi := a.characteristicOf(form)
		distinct := f.degree
		if n > 1 || !radical {
			distinct = t.distinctRoots(a.inRoot(t, chi.c)[0])
		}
		if distinct < f.degree && n > 1 && distinct < values() {
			continue
		}
		// The form gives one of its variables for nothing.
		implied, lists := slices.IndexFunc(form, func(c int64) bool { return c != 0 }), [][]fraction{chi.c}
		for j := range f.n {
			if j != implied {
				lists = append(lists, a.numerator(chi, j))
			}
		}
		all := t.simplify(a.inRoot(t, lists...)...)
		r := resolution{line: t, form: form, q: all[0], v: all[1:]}
		if distinct < f.degree {
			r.removeMultiplicities()
		}
		r.insertVariable(implied)
		switch {
		case distinct == f.degree:
			r.factors = []power{{t.simplify(r.q)[0], 1}}
		case a.isSeparatedBy(r, n):
			r.factors = t.byMultiplicity(all[0], r.q)
		default:
			continue
		}
		r.check(f)
		return r
	}
	try.Fail(tooSmall(f.ring, "no linear form was found to separate the %d solutions", f.degree))
	return resolution{}
}

// inRoot turns lists of descending coefficients into polynomials on a line, scaled together.
func (a *algebra) inRoot(t line, lists ...[]fraction) []mpoly.Poly {
	numerators, _ := a.commonDenominator(slices.Concat(lists...))
	numerators = t.ring.Import(a.ring, numerators...)
	all := make([]mpoly.Poly, len(lists))
	for i, list := range lists {
		all[i], numerators = t.fromDescending(numerators[:len(list)]), numerators[len(list):]
	}
	all, _ = t.reduce(all...)
	return t.withoutContent(all...)
}

// insertVariable adds the numerator of a variable of the form, from Σ form[i]·v[i] = T·q′ − deg(q)·q.
func (r *resolution) insertVariable(j int) {
	ring := r.ring
	missing := ring.Sub(ring.Mul(ring.Name(0), r.derivative(r.q)), ring.Mul(ring.Int(int64(r.degree(r.q))), r.q))
	all := slices.Concat([]mpoly.Poly{r.q}, r.v[:j], []mpoly.Poly{{}}, r.v[j:])
	for i, c := range r.form {
		missing = ring.Sub(missing, ring.Mul(ring.Int(c), all[1+i]))
	}
	for i, f := range all {
		all[i] = ring.Mul(ring.Int(r.form[j]), f)
	}
	all[1+j] = missing
	all = r.withoutContent(all...)
	r.q, r.v = all[0], all[1:]
}

// conditions returns what must not vanish for the resolution to be specialized, unless
// the fibre of repeated roots grows there. It then gives as many distinct solutions, each
// of at least its generic multiplicity.
func (r resolution) conditions() []mpoly.Poly {
	leads := []mpoly.Poly{r.leadingCoefficient(r.q)}
	var factors []mpoly.Poly
	for _, f := range r.factors {
		factors, leads = append(factors, f.polynomial), append(leads, r.leadingCoefficient(f.polynomial))
	}
	if r.repeated != nil {
		return r.toBase(append(leads, r.leadingCoefficient(r.repeated.equations[0]))...)
	}
	return append(r.degeneracy(factors...), r.toBase(leads[0])...)
}

// holes returns where the resolution, or one of some more conditions, fails, with the
// polynomials that vanish only there. Where the fibre keeps its degree, there is no room
// for solutions that the resolution misses.
func (r resolution) holes(f *fibre, more ...mpoly.Poly) (walls []mpoly.Poly, holes []*ideal.Ideal) {
	walls, holes = r.walls(append(r.conditions(), more...)...)
	if r.repeated != nil {
		holes = append(holes, r.repeated.suspects()...)
	}
	return walls, try.Must(ideal.Maximal(r.ctx, f.exceptions(holes, f.hasSizeOf)))
}
