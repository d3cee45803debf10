package locus

import (
	"cmp"
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/absfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/groebner"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// An extension is a field with one more element, the generator, which comes first among
// the names of its base. Its base covers that of the field, with a sheet for each root
// of the minimal polynomial.
type extension struct {
	field
	minimal mpoly.Poly
}

// extendedBy takes a minimal polynomial whose leading coefficient is constant.
func (l field) extendedBy(minimal mpoly.Poly) extension {
	t := l.over(generator)
	return extension{l.at(unwind.Must(ideal.New(l.ctx, t.ring, t.withPrime(minimal)...))), minimal}
}

func (l field) unextended() extension { return l.extendedBy(l.over(generator).ring.Name(0)) }

func (e extension) conjugates() int { return e.minimal.DegreeIn(0) }

// split returns one absolutely irreducible factor of an irreducible polynomial, over the
// smallest field that has one.
func (p polynomials) split(f mpoly.Poly) (extension, mpoly.Poly) {
	return p.splitWithin(groebner.Budget{}, f)
}

// splitWithin unwinds with groebner.ErrBudget if the field of the factor is too costly to find.
func (p polynomials) splitWithin(budget groebner.Budget, f mpoly.Poly) (extension, mpoly.Poly) {
	e := p.unextended()
	ring := e.over(p.variables()...).ring
	factor := ring.Import(p.ring, f)[0]
	if p.isLinear() && !f.Uses(p.n, len(p.ring.Names)) {
		factor, minimal, err := absfactor.Split(p.ctx, ring, factor, p.n)
		return p.extendedBy(e.baseRing().Import(ring, unwind.Must(minimal, err))[0]), factor
	}
	if variables := p.occurring(f); len(variables) == 1 && p.degree(f) > 1 {
		t, x := p.line(generator), ring.Name(variables[0])
		minimal := t.ring.Import(ring, ring.Replace(factor, variables[0], ring.Name(p.n)))[0]
		return extension{t.withRootOf(minimal), minimal}, ring.Sub(x, ring.Name(p.n))
	}
	if above, g, splits := p.properFactor(f); splits {
		return p.descend(budget, above, g, p.degree(f)/above.degree(g))
	}
	return e, factor
}

// properFactor returns an absolutely irreducible factor of an irreducible polynomial, over
// some extension, unless it is absolutely irreducible itself.
func (p polynomials) properFactor(f mpoly.Poly) (above polynomials, g mpoly.Poly, splits bool) {
	if p.isAbsolutelyIrreducible(f) {
		return p, f, false
	}
	above, g = p.factorAtSmoothPoint(f)
	if splits = above.degree(g) < p.degree(f); !splits && p.ring.Characteristic == 0 {
		if _, whole := p.ruppert(f, 0, 0); whole {
			unwind.Fail(errors.New("a polynomial that must split was not split"))
		}
	}
	return above, g, splits
}

// factorAtSmoothPoint returns the factor of f through a smooth point, over the field of
// that point. Only one absolute factor passes there, so that field defines it.
func (p polynomials) factorAtSmoothPoint(f mpoly.Poly) (polynomials, mpoly.Poly) {
	l, point := p.smoothPoint(f)
	above := l.over(p.variables()...)
	ring := above.ring
	f, point = above.reduced(ring.Import(p.ring, f)[0]), ring.Import(l.baseRing(), point...)
	at := func(g mpoly.Poly) mpoly.Poly {
		for j, x := range point {
			g = ring.Replace(g, j, x)
		}
		return g
	}
	var tangent mpoly.Poly
	for j, x := range point {
		tangent = ring.Add(tangent, ring.Mul(at(ring.Derivative(f, j)), ring.Sub(ring.Name(j), x)))
	}
	tangent = above.simplify(tangent)[0]
	if _, divides := above.divide(f, tangent); divides {
		return above, tangent
	}
	factors := above.factor(f)
	through := slices.IndexFunc(factors, func(g power) bool { return above.vanishes(at(g.polynomial)) })
	return above, factors[through].polynomial
}

// smoothPoint returns a smooth point of low degree among the zeros of f, from those on
// a few lines along the axes. A small field has few of those, and curves follow them. The first
// name of the point's field is its one algebraic coordinate.
func (p polynomials) smoothPoint(f mpoly.Poly) (l field, point []mpoly.Poly) {
	const enough, lines, limit = 6, 16, 200
	t, variables, least := p.line(coordinate), p.occurring(f), 0
	var minimal mpoly.Poly
	both := p.ring.Before(coordinate)
	for attempt := 0; attempt < limit && least != 1 && (least == 0 || attempt < enough); attempt++ {
		choices, candidate := fixedChoices(attempt), make([]mpoly.Poly, p.n)
		bound := int64(attempt / len(variables))
		restricted := both.Import(p.ring, f)[0]
		for j := range candidate {
			candidate[j] = both.Int(choices.Int64N(2*bound+1) - bound)
			if attempt >= lines && p.isSmallFor(p.degree(f)*p.degree(f)) {
				candidate[j] = polynomialIn(both, choices, []mpoly.Poly{both.Name(0)}, 1+(attempt-lines)/8)
			}
			if j == variables[attempt%len(variables)] {
				candidate[j] = both.Name(0)
			}
			restricted = both.Replace(restricted, 1+j, candidate[j])
		}
		if restricted.IsZero() {
			continue
		}
		for _, g := range t.factor(t.ring.Import(both, restricted)[0]) {
			if degree := t.degree(g.polynomial); g.multiplicity == 1 && t.isSeparable(g.polynomial) && (least == 0 || degree < least) {
				least, minimal, point = degree, g.polynomial, t.ring.Import(both, candidate...)
			}
		}
	}
	if least == 0 {
		unwind.Fail(tooSmall(p.ring, "no smooth point was found on a hypersurface of degree %d", p.degree(f)))
	}
	return t.withRootOf(minimal), point
}

// withRootOf returns the field in which the variable is a root of an irreducible polynomial.
func (t line) withRootOf(minimal mpoly.Poly) field {
	if t.isLinear() {
		return t.at(unwind.Must(ideal.New(t.ctx, t.ring, t.withPrime(t.withoutContent(minimal)...)...)))
	}
	return t.at(unwind.Must(ideal.Saturate(t.ctx, t.ring, t.withPrime(minimal), t.leadingCoefficient(minimal))))
}

// descend rewrites a factor g, known over a larger field, over the field of its
// coefficients, whose degree is its number of conjugates. The generator is a ratio of
// coefficients: of the first few that serve, the one with the plainest minimal polynomial.
func (p polynomials) descend(budget groebner.Budget, above polynomials, g mpoly.Poly, conjugates int) (extension, mpoly.Poly) {
	const compared = 6
	t := p.over(generator)
	ring := p.over(slices.Concat([]string{inverse, coordinate}, p.variables(), []string{generator})...).ring
	coefficients := ring.Import(above.ring, above.coefficients(g)...)
	lead, others := coefficients[0], coefficients[1:]
	invertible := append(ring.Import(above.ring, above.modulus.Elements...), ring.Sub(ring.Mul(ring.Name(0), lead), ring.Int(1)))

	var best extension
	var relations []mpoly.Poly
	tried := 0
	for definition := range definitions(ring, ring.Name(2+p.n), lead, others) {
		if tried++; relations != nil && tried > min(compared, len(others)) {
			break
		}
		candidate := append(slices.Clip(invertible), definition)
		p.afford(budget, ring, 2+p.n, candidate)
		prime := p.widened(generator).eliminated(ring, candidate...)
		minimal := t.fibre(prime.Elements...).generator()
		if t.degree(minimal) == conjugates && (relations == nil || cmp.Or(minimal.Degree()-best.minimal.Degree(), minimal.Len()-best.minimal.Len()) < 0) {
			best, relations = extension{p.at(prime), minimal}, candidate
		}
	}
	if relations == nil {
		unwind.Fail(tooSmall(ring, "no generator was found for an extension of degree %d", conjugates))
	}
	below := best.over(p.variables()...)
	relations = append(relations, ring.Import(above.ring, g)...)
	p.afford(budget, ring, 2, relations)
	zeros := best.widened(p.variables()...).eliminated(ring, relations...)
	return best, below.fibre(zeros.Elements...).generator()
}

// definitions yields equations that give a generator as a combination of the ratios of some
// coefficients to the leading one, whose inverse is the first name. The combinations are linear
// at first, and over F_p polynomials follow.
func definitions(ring mpoly.Ring, generator, lead mpoly.Poly, others []mpoly.Poly) iter.Seq[mpoly.Poly] {
	return func(yield func(mpoly.Poly) bool) {
		left := len(others) + maxForms
		if ring.Characteristic != 0 {
			left = len(others) + smallFieldForms
		}
		for form := range rur.Forms(len(others), ring.Characteristic) {
			definition := ring.Mul(lead, generator)
			for i, c := range slices.Backward(form) {
				definition = ring.Sub(definition, ring.Scale(others[len(others)-1-i], big.NewInt(c)))
			}
			if !yield(definition) {
				return
			}
			if left--; left == 0 {
				break
			}
		}
		var ratios []mpoly.Poly
		for _, c := range others {
			ratios = append(ratios, ring.Mul(ring.Name(0), c))
		}
		for attempt := 0; attempt < maxForms && ring.Characteristic != 0; attempt++ {
			if !yield(ring.Sub(generator, polynomialIn(ring, fixedChoices(attempt), ratios, 2+attempt/8))) {
				return
			}
		}
	}
}
