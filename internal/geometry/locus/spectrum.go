package locus

import (
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// A spectrum is what an algebra has found out about a linear form t. All of it specializes
// to the bases that inherit the algebra.
type spectrum struct {
	*algebra
	form []int64
	// The characteristic polynomial is Σ c[k]·T^(D−k), and h[k] = c[0]·t^k + … + c[k].
	c, h []fraction
	chi  mpoly.Poly // without denominators

	// These are filled in when they are first needed.
	sums, discriminant []mpoly.Poly
	chain              []subresultant
	unweighted         map[int][]mpoly.Poly // by the number of distinct roots
}

// spectrumOf uses Newton's identities, k·c[k] = −trace(t·h[k−1]), so the characteristic of
// the field must exceed the degree.
func (a *algebra) spectrumOf(form []int64) *spectrum {
	key := fmt.Sprint(form)
	if s, known := a.spectra[key]; known {
		return s
	}
	t, unit := a.ring.Linear(form, 0), a.ring.Int(1)
	s := &spectrum{algebra: a, form: form, c: []fraction{{unit, unit}}, h: []fraction{{unit, unit}}, unweighted: map[int][]mpoly.Poly{}}
	for k := 1; k <= a.degree; k++ {
		h := s.h[k-1]
		product := a.times(t, h)
		c := a.apply(a.trace, fraction{product.numerator, a.ring.Mul(product.denominator, a.ring.Int(int64(-k)))}, a.staircase[0])
		a.keep(h.numerator, h.denominator, c.numerator, c.denominator)
		s.c = append(s.c, c)
		if k < a.degree {
			s.h = append(s.h, a.sumOver([]fraction{product, c}, unit))
		}
	}
	s.chi, a.spectra[key] = a.inRoot(s.c)[0], s
	return s
}

// times returns the product of a polynomial and an element of the algebra.
func (a *algebra) times(t mpoly.Poly, x fraction) fraction {
	return a.apply(a.normalForm, fraction{a.ring.Mul(t, x.numerator), x.denominator}, a.staircase[0])
}

// implied is the variable that the form gives for nothing.
func (s *spectrum) implied() int {
	return slices.IndexFunc(s.form, func(c int64) bool { return c != 0 })
}

// withSums returns χ and then, for each variable x but the implied one, Σ x·χ/(T − t) over
// the solutions, all scaled together. This is Rouillier's formula.
func (s *spectrum) withSums() []mpoly.Poly {
	if s.sums == nil {
		s.sums = s.sumsWithout(s.implied())
	}
	return s.sums
}

func (s *spectrum) sumsWithout(variable int) []mpoly.Poly {
	lists := [][]fraction{s.c}
	for j := range s.n {
		if j != variable {
			var coefficients []fraction
			for _, h := range s.h {
				coefficients = append(coefficients, s.apply(s.trace, h, raised(s.staircase[0], j)))
			}
			lists = append(lists, coefficients)
		}
	}
	return s.inRoot(lists...)
}

// inRoot turns lists of descending coefficients into polynomials on a line, scaled together.
func (a *algebra) inRoot(lists ...[]fraction) []mpoly.Poly {
	t := a.line(root)
	numerators, _ := a.commonDenominator(slices.Concat(lists...))
	numerators = t.ring.Import(a.ring, numerators...)
	all := make([]mpoly.Poly, len(lists))
	for i, list := range lists {
		all[i], numerators = t.fromDescending(numerators[:len(list)]), numerators[len(list):]
	}
	all, _ = t.reduce(all...)
	return a.keep(t.withoutContent(all...)...)
}

// degeneracy returns the irreducible polynomials that vanish where χ, which must be
// squarefree, loses degree or gains a multiple root.
func (s *spectrum) degeneracy() []mpoly.Poly {
	if s.discriminant == nil {
		var factors []mpoly.Poly
		for _, condition := range s.line(root).degeneracy(s.chi) {
			for _, f := range unwind.Must(mfactor.Factor(s.ctx, s.baseRing(), condition)) {
				factors = append(factors, f.Base)
			}
		}
		s.discriminant = s.keep(factors...)
	}
	return s.discriminant
}
