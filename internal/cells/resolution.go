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
		distinct := t.distinctRoots(a.inRoot(t, chi.c)[0])
		if distinct < f.degree && n > 1 && distinct < values() {
			continue
		}
		lists := [][]fraction{chi.c}
		for j := range f.n {
			lists = append(lists, a.numerator(chi, j))
		}
		r := resolution{line: t, form: form}
		all := t.simplify(a.inRoot(t, lists...)...)
		if distinct == f.degree {
			r.q, r.v, r.factors = all[0], all[1:], []power{{t.simplify(all[0])[0], 1}}
		} else if r.removeMultiplicities(all[0], all[1:]); a.isSeparatedBy(r, n) {
			r.factors = t.byMultiplicity(all[0], r.q)
		} else {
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

// removeMultiplicities takes χ = Π (T − t)^m and the sums g[i] = Σ m·x[i]·χ/(T − t), and
// sets q and v, which are the same with each m replaced by 1. They solve the linear
// system q·χ′ ≡ 0 and v[i]·χ′ ≡ q′·g[i] modulo χ.
func (r *resolution) removeMultiplicities(chi mpoly.Poly, g []mpoly.Poly) {
	t, d := r.line, r.degree(chi)
	slope := t.derivative(chi)
	if t.isLinear() {
		d -= t.degree(t.gcd(slope, chi))
	} else {
		r.repeated = t.fibre(chi, slope)
		d -= r.repeated.degree
	}
	only := func(i int, f mpoly.Poly) column {
		c := make(column, 1+len(g))
		c[i] = f
		return c
	}
	columns, slack := t.multiples(only(0, slope), d+1), t.multiples(only(0, chi), d)
	for i := range g {
		for k := range d {
			columns[k][1+i] = t.ring.Mul(g[i], t.derivative(t.monomial([]uint16{uint16(d - k)})))
		}
		columns = append(columns, t.multiples(only(1+i, t.ring.Neg(slope)), d)...)
		slack = append(slack, t.multiples(only(1+i, chi), d-1)...)
	}
	c := t.ring.Import(t.baseRing(), t.relation(columns, slack)...)
	all := []mpoly.Poly{t.fromDescending(c[:d+1])}
	for coefficients := range slices.Chunk(c[d+1:], d) {
		all = append(all, t.fromDescending(coefficients))
	}
	all = t.withoutContent(all...)
	r.q, r.v = all[0], all[1:]
}

// isSeparatedBy reports whether the form takes different values on the solutions. That is
// so if each q′(t)·x[i] − v[i](t) vanishes on them all, which is to say that its multiples
// have no trace.
func (a *algebra) isSeparatedBy(r resolution, n int) bool {
	t, unit := a.linearForm(r.form), a.ring.Int(1)
	both := a.ring.Before(root)
	for j := 0; j < n && n > 1; j++ {
		difference := both.Sub(both.Mul(both.Import(r.ring, r.derivative(r.q))[0], both.Name(1+j)), both.Import(r.ring, r.v[j])[0])
		difference = a.ring.Import(both, both.Replace(difference, 0, both.Import(a.ring, t)[0]))[0]
		element := a.apply(a.normalForm, fraction{difference, unit}, a.staircase[0])
		for _, b := range a.staircase {
			if !r.vanishes(r.ring.Import(a.ring, a.apply(a.trace, element, b).numerator)...) {
				return false
			}
		}
	}
	return true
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
