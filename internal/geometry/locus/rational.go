package locus

import (
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// factor returns the irreducible factors over the field of a reduced polynomial that is
// not zero. On a curved base they are lifted from those on a line, if one serves.
func (p polynomials) factor(f mpoly.Poly) (factors []power) {
	if p.isLinear() {
		for _, g := range unwind.Must(mfactor.Factor(p.ctx, p.ring, f)) {
			if p.degree(g.Base) > 0 {
				factors = append(factors, power{g.Base, g.Exponent})
			}
		}
		return factors
	}
	if p.degree(f) == 0 {
		return nil
	}
	if p.isAbsolutelyIrreducible(f) {
		return []power{{p.simplify(f)[0], 1}}
	}
	lines := 60
	if p.isSmallFor(p.degree(f) * p.degree(f)) { // few are to be had
		lines = 6
	}
	for attempt := range lines {
		if factors, complete := p.factorAlong(f, attempt); complete {
			return factors
		}
	}
	factors = p.factorByComponents(f)
	for i, g := range factors {
		factors[i].polynomial = p.simplify(g.polynomial)[0]
	}
	return factors
}

// factorAlong moves a line onto the axis of one variable, factors there, and lifts the
// products of those factors, the shortest first. It fails if the line is special.
func (p polynomials) factorAlong(f mpoly.Poly, attempt int) (factors []power, complete bool) {
	variables, choices, bound := p.occurring(f), fixedChoices(attempt), int64(attempt/3)
	axis := variables[attempt%len(variables)]
	offsets := make([]mpoly.Poly, p.n)
	for _, j := range variables {
		if j != axis {
			slope, start := choices.Int64N(2*bound+1)-bound, choices.Int64N(2*bound+3)-bound-1
			offsets[j] = p.ring.Add(p.ring.Mul(p.ring.Int(slope), p.ring.Name(axis)), p.ring.Int(start))
		}
	}
	shifted := func(g mpoly.Poly, by func(a, b mpoly.Poly) mpoly.Poly) mpoly.Poly {
		for j, offset := range offsets {
			g = p.ring.Replace(g, j, by(p.ring.Name(j), offset))
		}
		return g
	}
	s := sheaf{p, p.line(p.ring.Names[axis]), axis}
	moved, missing := shifted(f, p.ring.Add), p.degree(f)
	if moved.DegreeIn(axis) < missing {
		return nil, false
	}
	pieces := s.axis.factor(s.onAxis(moved))
	// Derivatives find a multiple factor only if the characteristic exceeds the degree.
	if p.isSmallFor(missing) && slices.ContainsFunc(pieces, func(g power) bool { return g.multiplicity > 1 }) {
		return nil, false
	}
	for size := 1; size <= len(pieces); size++ {
		for found := true; found; {
			found = false
			for chosen := range subsets(len(pieces), size) {
				var g power
				if g, found = s.liftedFactor(moved, pieces, chosen); found {
					factors = append(factors, power{p.simplify(shifted(g.polynomial, p.ring.Sub))[0], g.multiplicity})
					missing -= g.multiplicity * p.degree(g.polynomial)
					for _, i := range slices.Backward(chosen) {
						pieces = slices.Delete(pieces, i, i+1)
					}
					break
				}
			}
		}
	}
	return factors, missing == 0
}

// factor on a line has nothing to lift from.
func (t line) factor(f mpoly.Poly) []power {
	if t.isLinear() || t.degree(f) <= 1 {
		return t.polynomials.factor(f)
	}
	return t.factorByComponents(f)
}

// factorByComponents finds the components of the zeros of f that cover the base.
func (p polynomials) factorByComponents(f mpoly.Poly) (factors []power) {
	degree := p.degree(f)
	for _, prime := range unwind.Must(ideal.Components(p.ctx, p.ring, p.withPrime(p.simplify(f)...), p.prime.Dimension()+p.n-1)) {
		if zeros := p.fibre(prime.Elements...); zeros.dimension == p.n-1 {
			g := power{polynomial: zeros.generator()}
			for rest, divides := p.divide(f, g.polynomial); divides; rest, divides = p.divide(rest, g.polynomial) {
				g.multiplicity++
			}
			factors, degree = append(factors, g), degree-g.multiplicity*p.degree(g.polynomial)
		}
	}
	if degree != 0 {
		unwind.Fail(errors.New("the factors of a polynomial failed their check by division"))
	}
	return factors
}
