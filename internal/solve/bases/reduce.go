package bases

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/polylist"
	"github.com/resolvent/resolvent/internal/solve/groebner"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Expand returns the polynomials that some nodes of a system compute.
func Expand(ctx context.Context, s *system.System, nodes []system.Node) ([]result.RationalPoly, error) {
	expanded, err := s.Expand(ctx, nodes)
	all := make([]result.RationalPoly, len(expanded))
	for i, a := range expanded {
		all[i] = result.NewRationalPoly(mpoly.Numerator(a), a.Denominator)
	}
	return all, err
}

// Remainders returns exact normal forms by a basis. They may have eliminated variables, which stay as they are.
func (s Setting) Remainders(ctx context.Context, list *polylist.List, all []result.RationalPoly) ([]result.RationalPoly, error) {
	if s.Ring.Wide != nil {
		return s.wideRemainders(ctx, list, all)
	}
	e := NewEmbedding(s.Ring, s.Order, 0)
	var divisors []mpoly.Poly
	for i := range list.Rows {
		if !slices.ContainsFunc(all, func(a result.RationalPoly) bool { return s.reaches(a.Numerator, list.Lead(i)) }) {
			break
		}
		divisors = append(divisors, list.Terms(i))
	}
	divisors, err := e.PushAll(divisors)
	if err != nil {
		return nil, err
	}
	basis, remainders := groebner.Known(e.Ring, e.Order, divisors), make([]result.RationalPoly, len(all))
	for i, a := range all {
		pushed, err := e.Push(a.Numerator)
		if err != nil {
			return nil, err
		}
		forms, scale, err := basis.Reduce(ctx, pushed)
		if err != nil {
			return nil, err
		}
		pulled := s.Ring.FromTerms(e.pull(forms[0].Exponents), forms[0].Coefficients)
		remainders[i] = result.NewRationalPoly(pulled, new(big.Int).Mul(scale, a.Denominator))
	}
	return remainders, nil
}

// reaches tells whether a term of a is at least m. Reduction only ever lowers terms.
func (s Setting) reaches(a mpoly.Poly, m []uint16) bool {
	for term := range slices.Chunk(a.Exponents, len(m)) {
		if s.Order.Compare(term, m) >= 0 {
			return true
		}
	}
	return false
}

// Members returns what cofactors are wanted for: the elements, and each expression less its remainder.
func Members(ring mpoly.Ring, b *result.ReducedBasis, expressions []result.RationalPoly) (members []result.RationalPoly) {
	for _, a := range b.Elements.Polys() {
		members = append(members, result.NewRationalPoly(a, big.NewInt(1)))
	}
	for i, a := range expressions {
		r := b.Reductions[i].Remainder
		difference := ring.Sub(ring.Scale(a.Numerator, r.Denominator), ring.Scale(r.Numerator, a.Denominator))
		members = append(members, result.NewRationalPoly(difference, new(big.Int).Mul(a.Denominator, r.Denominator)))
	}
	return members
}

// Cofactors writes each member of the ideal of a system's equations as a combination of those.
func Cofactors(ctx context.Context, s *system.System, members []result.RationalPoly) ([][]result.RationalPoly, error) {
	equations, err := Expand(ctx, s, s.Equations)
	if err != nil {
		return nil, err
	}
	ring := RingOf(s)
	if ring.Wide != nil {
		return wideCofactors(ctx, ring, numerators(equations), numerators(members))
	}
	combinations, err := groebner.Cofactors(ctx, ring, numerators(equations), numerators(members))
	cofactors := make([][]result.RationalPoly, len(combinations))
	for i, c := range combinations {
		denominator := new(big.Int).Mul(c.Scale, members[i].Denominator)
		for j, a := range c.Cofactors {
			cofactors[i] = append(cofactors[i], result.NewRationalPoly(ring.Scale(a, equations[j].Denominator), denominator))
		}
	}
	return cofactors, err
}

func numerators(all []result.RationalPoly) (numerators []mpoly.Poly) {
	for _, a := range all {
		numerators = append(numerators, a.Numerator)
	}
	return numerators
}

// ErrCofactors says that some cofactors are wrong.
var ErrCofactors = errors.New("the cofactors times the equations do not give their polynomial")

// CheckCofactors multiplies them out, exactly. It fails with ErrCofactors unless that gives the members.
func CheckCofactors(ctx context.Context, s *system.System, cofactors [][]result.RationalPoly, members []result.RationalPoly) error {
	equations, err := Expand(ctx, s, s.Equations)
	right := len(cofactors) == len(members)
	for i := 0; i < len(members) && right && err == nil; i++ {
		right, err = combines(ctx, RingOf(s), cofactors[i], equations, members[i])
	}
	if err == nil && !right {
		return ErrCofactors
	}
	return err
}

func combines(ctx context.Context, ring mpoly.Ring, cofactors, equations []result.RationalPoly, member result.RationalPoly) (bool, error) {
	if len(cofactors) != len(equations) {
		return false, nil
	}
	common, denominators := member.Denominator, make([]*big.Int, len(equations))
	for i, equation := range equations {
		denominators[i] = new(big.Int).Mul(cofactors[i].Denominator, equation.Denominator)
		common = bigint.LCM(common, denominators[i])
	}
	scaled := make([]mpoly.Poly, len(equations))
	for i, equation := range equations {
		scaled[i] = ring.Scale(equation.Numerator, new(big.Int).Quo(common, denominators[i]))
	}
	sum, err := ring.Dot(ctx, scaled, numerators(cofactors))
	return sum.Equal(ring.Scale(member.Numerator, new(big.Int).Quo(common, member.Denominator))), err
}
