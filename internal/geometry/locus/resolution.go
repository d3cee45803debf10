package locus

import (
	"errors"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// A resolution gives the points of a finite fibre as x[i] = v[i]/q′ at the roots of q,
// which are the values of a linear form.
type resolution struct {
	line
	candidate
	q       mpoly.Poly
	v       []mpoly.Poly
	factors []power // of q, by the multiplicity of the points

	// repeated, on a curved base, is the fibre of the multiple roots of the characteristic
	// polynomial. It tells where roots meet in far lower degrees than discriminants do.
	repeated *fibre
	// limits, if set, come from the origin and take the place of discriminants.
	limits []mpoly.Poly
	// gcd is that of the characteristic polynomial and its derivative, if subresultants gave it.
	gcd mpoly.Poly
}

// maxForms bounds the search for a separating form, which only a small field prolongs.
const maxForms = 500

// resolve is resolveWith for a caller whose scalars are sure to give a form.
func (f *fibre) resolve(n int, radical bool, scalars ...mpoly.Poly) resolution {
	r, resolved := f.resolveWith(n, radical, scalars)
	if !resolved {
		unwind.Fail(tooSmall(f.ring, "no form was found to separate the %d solutions", f.degree))
	}
	return r
}

// resolveWith finds the first form of the canonical sequence that separates the points. It is
// in the first n variables, which must determine the others. If the prime field has none to
// offer, the coefficients are polynomials in the scalars.
func (f *fibre) resolveWith(n int, radical bool, scalars []mpoly.Poly) (_ resolution, resolved bool) {
	if f.isSmallFor(f.degree) {
		return f.resolveAmong(n, f.candidates(n, n+smallFieldForms, maxForms, scalars))
	}
	if r, resolved := f.resolveByTraces(n, radical); resolved || len(scalars) == 0 || f.ring.Characteristic == 0 {
		return r, resolved
	}
	return f.resolveAmong(n, f.candidates(n, 0, maxForms, scalars))
}

// resolveByTraces needs a characteristic above the degree.
func (f *fibre) resolveByTraces(n int, radical bool) (_ resolution, resolved bool) {
	t, a := f.line(root), f.functions()
	// A form with fewer values than another is passed over.
	values := sync.OnceValue(func() int {
		if radical {
			return f.degree
		}
		choices, form := fixedChoices(0), make([]int64, n)
		for j := range form {
			form[j] = 1 + choices.Int64N(1<<10)
		}
		return t.distinctRoots(a.spectrumOf(form).chi)
	})
	tried := 0
	for form := range rur.Forms(n, f.ring.Characteristic) {
		if tried++; tried > maxForms {
			break
		}
		s, distinct := a.spectrumOf(form), f.degree
		if n > 1 || !radical {
			distinct = t.distinctRoots(s.chi)
		}
		if distinct < f.degree && n > 1 && distinct < values() {
			continue
		}
		separates := func(r resolution) bool { return a.isSeparatedBy(r, n) }
		if r, resolved := f.resolveBy(s, distinct == f.degree, separates); resolved {
			return r, true
		}
	}
	return resolution{}, false
}

// resolveLike takes the form from the solutions at a random point, which are as many as at
// the generic one. That spares the traces of all the forms that fail.
func (f *fibre) resolveLike(sample *rur.Image) resolution {
	separates := func(r resolution) bool { return r.degree(r.q) == sample.Distinct }
	r, resolved := f.resolveBy(f.functions().spectrumOf(sample.Form), sample.Distinct == f.degree, separates)
	if !resolved {
		unwind.Fail(errors.New("a resolution disagrees with the solutions at a random point"))
	}
	return r
}

// resolveBy tries one form, given whether its characteristic polynomial is known to be
// squarefree. If it is not, separates must tell whether each root stands for one point.
func (f *fibre) resolveBy(s *spectrum, squarefree bool, separates func(resolution) bool) (r resolution, resolved bool) {
	t, sums := f.line(root), s.withSums()
	var chi mpoly.Poly
	if !squarefree && f.bySubresultants {
		r, chi = s.bySubresultants(t), sums[0]
	} else {
		all := t.simplify(sums...)
		r, chi = resolution{line: t, candidate: candidate{form: s.form}, q: all[0], v: all[1:]}, all[0]
		if !squarefree {
			r.removeMultiplicities()
		}
	}
	r.insertVariable(s.implied())
	if !squarefree && !separates(r) {
		return r, false
	}
	switch {
	case squarefree:
		r.factors = []power{{t.simplify(r.q)[0], 1}}
	case f.bySubresultants:
		r.factors = t.classes(r.q, r.gcd, t.leadingCoefficient(chi))
	case r.factors == nil:
		r.factors = t.byMultiplicity(chi, r.q)
	}
	// The hypersurfaces of a span share its discriminant, unless they have a better leading coefficient.
	if squarefree && f.origin != nil && f.codimension() == 1 && !t.isPoint() && t.leadingCoefficient(r.factors[0].polynomial).Degree() >= t.leadingCoefficient(s.chi).Degree() {
		r.limits = s.degeneracy()
	}
	return r, true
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
	switch {
	case !r.gcd.IsZero():
		return r.limits
	case r.limits != nil:
		return append(r.toBase(leads...), r.limits...)
	case r.repeated != nil:
		return r.toBase(append(leads, r.leadingCoefficient(r.repeated.equations[0]))...)
	}
	return append(r.degeneracy(factors...), r.toBase(leads[0])...)
}

// holes returns where the resolution, or one of some more conditions, fails, with the
// polynomials that vanish only there. Where the fibre keeps its degree, there is no room
// for solutions that the resolution misses.
func (r resolution) holes(f *fibre, more ...mpoly.Poly) (walls []mpoly.Poly, holes []*ideal.Ideal) {
	walls, holes = r.walls(append(r.conditions(), more...)...)
	holes = append(holes, f.excluded.suspects()...)
	if r.repeated != nil {
		holes = append(holes, r.repeated.suspects()...)
	}
	return walls, unwind.Must(ideal.Maximal(r.ctx, f.exceptions(holes, f.hasSizeOf)))
}
