package ideal

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/factor"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/groebner"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/modular"
)

// isGraph reports whether every element gives one name as a polynomial in the free
// ones, which makes the ideal prime.
func isGraph(a *Ideal) bool {
	return !slices.ContainsFunc(a.leads, func(m []uint16) bool { return mpoly.Degree(m) != 1 })
}

// isUnmixed reports whether it could prove that all associated primes have one
// dimension, for an ideal that so many polynomials generate.
//
// That holds for a complete intersection, and if the ideal of the highest forms is
// Cohen–Macaulay: cutting that down to a point by hyperplanes then keeps its degree.
func (s *search) isUnmixed(ctx context.Context, a *Ideal, generators int) (bool, error) {
	if min(generators, len(a.Elements)) == a.codimension() || a.isFreeOver(firstIndependent(len(a.Ring.Names), a.leads)) {
		return true, nil
	}
	var forms []mpoly.Poly
	for _, g := range a.Elements {
		forms = append(forms, highestForm(g))
	}
	for range a.dimension {
		forms = append(forms, highestForm(s.hyperplane(a.Ring)))
	}
	leads, err := groebner.Leads(ctx, a.Ring, groebner.Order{}, forms)
	dimension, degree := Measure(len(a.Ring.Names), leads)
	return dimension == 0 && degree == a.degree, err
}

// isFreeOver reports whether no leading monomial has any of some names. The quotient is
// then a free module over their polynomials.
func (a *Ideal) isFreeOver(names []int) bool {
	return !slices.ContainsFunc(a.leads, func(m []uint16) bool {
		return slices.ContainsFunc(names, func(j int) bool { return m[j] > 0 })
	})
}

func highestForm(g mpoly.Poly) mpoly.Poly {
	terms := 0
	for terms < g.Len() && mpoly.Degree(g.Monomial(terms)) == g.Degree() {
		terms++
	}
	if terms == g.Len() {
		return g
	}
	return mpoly.Poly{Exponents: g.Exponents[:terms*len(g.Monomial(0))], Coefficients: g.Coefficients[:terms]}
}

// hyperplane returns a random polynomial of degree 1 at most.
func (s *search) hyperplane(ring mpoly.Ring) mpoly.Poly {
	n := len(ring.Names)
	exponents, coefficients := make([]uint16, n*(n+1)), []*big.Int{s.scalar()}
	for j := range n {
		exponents[j*n+j], coefficients = 1, append(coefficients, s.scalar())
	}
	return ring.FromTerms(exponents, coefficients)
}

func (s *search) scalar() *big.Int { return big.NewInt(s.rng.Int64N(1 << 20)) }

// slicesProvePrime tries to prove that an unmixed ideal is prime.
func (s *search) slicesProvePrime(ctx context.Context, a *Ideal) (bool, error) {
	if a.dimension == 0 && a.degree >= minManyPoints && a.Ring.Characteristic != 0 {
		return false, nil // its one slice is about to be factored
	}
	return s.cutsProvePrime(ctx, a, a.degree, func() (cut []mpoly.Poly) {
		for range a.dimension {
			cut = append(cut, s.hyperplane(a.Ring))
		}
		return cut
	})
}

// maxIdleCuts is the number of cuts that may rule out nothing before a proof is given up.
const maxIdleCuts = 5

// cutsProvePrime tries to prove that an unmixed ideal is prime. Each component has a
// positive degree that bounds its isolated points in any cut, and with the
// multiplicities these degrees sum to the given one.
//
// If a cut has that many distinct points modulo a prime, the ideal is radical, and the
// degree of a component is a sum of sizes of their orbits under Frobenius. A few cuts
// mostly leave no such sum but the whole.
func (s *search) cutsProvePrime(ctx context.Context, a *Ideal, degree int, cut func() []mpoly.Poly) (bool, error) {
	if degree == 1 {
		return true, nil
	}
	var possible *big.Int // bit k says that a component may have degree k
	for idle := 0; idle < maxIdleCuts; idle++ {
		sums, err := s.orbitSums(ctx, a.Ring, plus(a.Elements, cut()...), degree)
		if err != nil {
			return false, err
		}
		if sums == nil {
			idle++
		} else if possible == nil || sums.And(sums, possible).Cmp(possible) != 0 {
			possible, idle = sums, -1
			if new(big.Int).Rsh(possible, 1).TrailingZeroBits() == uint(degree-1) {
				return true, nil
			}
		}
		if a.dimension == 0 && (sums == nil || a.Ring.Characteristic != 0) {
			break
		}
	}
	return false, nil
}

// orbitSums returns as bits the sizes of all unions of orbits of solutions modulo a
// prime, and nil unless there are that many distinct solutions.
func (s *search) orbitSums(ctx context.Context, ring mpoly.Ring, equations []mpoly.Poly, count int) (*big.Int, error) {
	program, err := asSystem(ring, equations)
	if err != nil {
		return nil, nil // past the limits of a system there is no such proof
	}
	p := s.prime()
	solution, err := modular.Solve(ctx, modular.Request{System: program, Prime: p, Seed: s.rng.Uint64()})
	if err != nil || solution.Image.Q == nil || solution.Image.Distinct != count {
		return nil, errors.Join(err, ctx.Err())
	}
	orbits, err := factor.Modular(ctx, field.New(p), solution.Image.Q)
	sums := big.NewInt(1)
	for _, orbit := range orbits {
		sums.Or(sums, new(big.Int).Lsh(sums, uint(len(orbit.Poly)-1)))
	}
	return sums, err
}
