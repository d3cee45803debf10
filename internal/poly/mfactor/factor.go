// Package mfactor factors polynomials in several variables, over the field of their
// coefficients: the rationals or any prime field. It also finds their gcds and resultants.
//
// The algorithms are randomized, but their results are proved and canonical.
package mfactor

import (
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/poly/mfactor/section"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// ErrSmallField says that no points would serve in a prime field, nor in the
// extensions that were tried.
var ErrSmallField = section.ErrSmallField

// A Power is a factor with its multiplicity.
type Power struct {
	Base     mpoly.Poly
	Exponent int
}

// Factor returns the irreducible factors, Normal and sorted by mpoly.Compare.
// Constants, zero included, have none.
func Factor(ctx context.Context, ring mpoly.Ring, a mpoly.Poly) ([]Power, error) {
	if a.IsConstant() {
		return nil, nil
	}
	if ring.Wide != nil {
		return nil, job.Refuse("factoring in several names needs a prime below 2^64")
	}
	a, monomial := withoutMonomial(a)
	powers, err := factorize(ctx, ring, a)
	if err != nil {
		return nil, err
	}
	for j, e := range monomial {
		if e > 0 {
			powers = append(powers, Power{ring.Name(j), int(e)})
		}
	}
	slices.SortFunc(powers, func(a, b Power) int { return mpoly.Compare(a.Base, b.Base) })
	return powers, nil
}

// factorize takes a polynomial that is not zero, and that no name divides.
func factorize(ctx context.Context, ring mpoly.Ring, a mpoly.Poly) ([]Power, error) {
	if a.IsConstant() {
		return nil, nil
	}
	a = ring.Normal(a)
	_, degrees := a.Box()
	if name := slices.Index(degrees, 1); name >= 0 {
		return factorLinear(ctx, ring, a, name)
	}
	if segment, ok := SegmentOf(ring, a); ok && !segment.isAxis() {
		return factorSegment(ctx, segment)
	} else if ok && a.Len() == 2 && ring.Characteristic == 0 {
		return factorBinomial(ctx, ring, a, segment.name)
	}
	for name, degree := range degrees {
		if k := strideOf(a, name, degree); k > 1 {
			return factorInflated(ctx, ring, a, name, k)
		}
	}
	return factorByCurves(ctx, ring, a)
}

// factorByCurves takes any polynomial that is Normal and not constant, and that no name divides.
func factorByCurves(ctx context.Context, ring mpoly.Ring, a mpoly.Poly) ([]Power, error) {
	_, degrees := a.Box()
	s := splitter{ring: ring, a: a, separable: -1}
	for name, degree := range degrees {
		if degree > 0 && (s.separable < 0 || degree < degrees[s.separable]) && IsSeparable(ring, a, name) {
			s.separable = name
		}
	}
	if s.separable < 0 {
		return factorFrobenius(ctx, ring, a)
	}
	factors, err := s.split(ctx)
	if errors.Is(err, errRepeated) {
		return factorRepeated(ctx, ring, s.radical, s.repeated)
	}
	powers := make([]Power, len(factors))
	for i, g := range factors {
		powers[i] = Power{g, 1}
	}
	return powers, err
}

// IsSeparable reports whether the derivative by a name is not zero.
func IsSeparable(ring mpoly.Ring, a mpoly.Poly, name int) bool {
	for i := range a.Coefficients {
		if e := uint64(a.Monomial(i)[name]); e > 0 && (ring.Characteristic == 0 || e%ring.Characteristic != 0) {
			return true
		}
	}
	return false
}

// factorLinear takes a polynomial of degree 1 in a name. It is irreducible but for its content.
func factorLinear(ctx context.Context, ring mpoly.Ring, a mpoly.Poly, name int) ([]Power, error) {
	with := 0
	for i := range a.Coefficients {
		with += int(a.Monomial(i)[name])
	}
	if with == 1 || with == a.Len()-1 {
		return []Power{{a, 1}}, nil
	}
	content, err := GCD(ctx, ring, a.Collect(name)...)
	if err != nil || content.IsConstant() {
		return []Power{{a, 1}}, err
	}
	if a, err = divide(ctx, ring, a, content); err != nil {
		return nil, err
	}
	powers, err := factorize(ctx, ring, content)
	return append(powers, Power{a, 1}), err
}

// factorFrobenius takes a polynomial in the p-th powers of the names, which is a p-th power.
func factorFrobenius(ctx context.Context, ring mpoly.Ring, a mpoly.Poly) ([]Power, error) {
	a.Exponents = slices.Clone(a.Exponents)
	for at := range a.Exponents {
		a.Exponents[at] /= uint16(ring.Characteristic)
	}
	powers, err := factorize(ctx, ring, a)
	for i := range powers {
		powers[i].Exponent *= int(ring.Characteristic)
	}
	return powers, err
}

// factorRepeated factors the product of a squarefree polynomial and another.
func factorRepeated(ctx context.Context, ring mpoly.Ring, radical, rest mpoly.Poly) ([]Power, error) {
	powers, err := factorize(ctx, ring, radical)
	for i := 0; err == nil && i < len(powers); {
		var quotient mpoly.Poly
		var exact bool
		if quotient, exact, err = ring.DivContext(ctx, rest, powers[i].Base); exact {
			rest = quotient
			powers[i].Exponent++
		} else {
			i++
		}
	}
	if err != nil {
		return nil, err
	}
	others, err := factorize(ctx, ring, rest)
	return append(powers, others...), err
}
