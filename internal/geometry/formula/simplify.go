package formula

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// maxSimplified is the most terms of a condition that a person might read.
const maxSimplified = 2000

// simplify returns polynomials whose product has the same zeros, in order. They are
// squarefree and coprime, and none has a name as a proper factor. Those that are too
// long are only scaled.
func simplify(ctx context.Context, ring mpoly.Ring, conditions []mpoly.Poly) ([]mpoly.Poly, error) {
	var names, long []mpoly.Poly
	set := coprimeSet{ring: ring}
	for _, a := range conditions {
		for j := range ring.Names {
			if quotient := withoutName(a, j); quotient.Degree() < a.Degree() {
				a, names = quotient, append(names, ring.Name(j))
			}
		}
		if a.Len() > maxSimplified {
			long = append(long, ring.Normal(a))
		} else {
			set.addFactors(ctx, a)
		}
	}
	all := slices.Concat(names, set.members, long)
	slices.SortFunc(all, mpoly.Compare)
	return slices.CompactFunc(all, mpoly.Poly.Equal), set.err
}

// withoutName divides by the highest power of a name that divides a.
func withoutName(a mpoly.Poly, name int) mpoly.Poly {
	power, quotient := a.DegreeIn(name), mpoly.Poly{Exponents: slices.Clone(a.Exponents), Coefficients: a.Coefficients}
	for i := range a.Coefficients {
		power = min(power, int(a.Monomial(i)[name]))
	}
	for i := range a.Coefficients {
		quotient.Monomial(i)[name] -= uint16(power)
	}
	return quotient
}

// A coprimeSet holds squarefree polynomials without common factors. The first error
// sticks.
type coprimeSet struct {
	ring    mpoly.Ring
	members []mpoly.Poly
	err     error
}

// cofactor returns the first polynomial divided by the gcd of all.
func (s *coprimeSet) cofactor(ctx context.Context, polys ...mpoly.Poly) mpoly.Poly {
	if s.err == nil {
		polys, s.err = Reduced(ctx, s.ring, polys)
	}
	if s.err != nil {
		return s.ring.Int(1)
	}
	return s.ring.Normal(polys[0])
}

// addFactors adds the factors of each multiplicity apart, and those without some
// name apart from those with it.
func (s *coprimeSet) addFactors(ctx context.Context, a mpoly.Poly) {
	if p := s.ring.Characteristic; p != 0 && p <= uint64(max(a.Degree(), 0)) && s.err == nil { // derivatives miss p-th powers
		var powers []mfactor.Power
		powers, s.err = mfactor.Factor(ctx, s.ring, a)
		for _, power := range powers {
			s.add(ctx, power.Base)
		}
		return
	}
	for j := range s.ring.Names {
		for a.DegreeIn(j) > 0 {
			part := s.cofactor(ctx, a, s.ring.Derivative(a, j))
			s.add(ctx, part)
			if a = s.cofactor(ctx, a, part); s.err != nil {
				return
			}
		}
	}
}

// add takes a squarefree polynomial.
func (s *coprimeSet) add(ctx context.Context, a mpoly.Poly) {
	for i, b := range s.members {
		if a.IsConstant() || a.Equal(b) {
			return
		}
		rest := s.cofactor(ctx, b, a)
		if rest.Degree() == b.Degree() {
			continue
		}
		if !rest.IsConstant() {
			s.members[i] = s.cofactor(ctx, b, rest)
			s.members = append(s.members, rest)
		}
		a = s.cofactor(ctx, a, b)
	}
	if !a.IsConstant() {
		s.members = append(s.members, a)
	}
}

// Covers reports whether a claim excludes all the values that a reference does. What
// the claim leaves unexpanded and the reference does not is taken on trust.
func Covers(ctx context.Context, ring mpoly.Ring, claim, reference result.Validity) (bool, error) {
	for _, c := range reference.Unexpanded {
		if !slices.Contains(claim.Unexpanded, c) {
			return false, nil
		}
	}
	if len(claim.Unexpanded) > len(reference.Unexpanded) || slices.ContainsFunc(claim.Nonzero, mpoly.Poly.IsZero) {
		return true, nil
	}
	set := coprimeSet{ring: ring}
	for _, a := range reference.Nonzero {
		if slices.ContainsFunc(claim.Nonzero, a.Equal) {
			continue
		}
		for _, b := range claim.Nonzero {
			a = set.cofactor(ctx, a, b)
		}
		if !a.IsConstant() {
			return false, set.err
		}
	}
	return true, set.err
}
