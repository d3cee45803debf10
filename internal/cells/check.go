package cells

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"sync"

	"github.com/resolvent/resolvent/internal/groebner"
	"github.com/resolvent/resolvent/internal/ideal"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/prime"
	"github.com/resolvent/resolvent/internal/try"
)

// checkPrime serves where the characteristic is 0. No answer depends on it.
var checkPrime = sync.OnceValue(func() uint64 { return prime.Random(rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64())), 2) })

// check substitutes the resolution into the equations, on a slice of the base and
// modulo a prime. It shares nothing with the computation but the equations.
func (r resolution) check(f *fibre) {
	total := 0
	for _, g := range r.factors {
		total += g.multiplicity * r.degree(g.polynomial)
	}
	if total != f.degree {
		try.Fail(errors.New("the multiplicities of a resolution do not add up to the degree"))
	}
	ring := mpoly.Ring{Names: r.ring.Names, Characteristic: cmp.Or(r.ring.Characteristic, checkPrime())}
	points := append(ring.Import(r.baseRing(), r.slice()...), ring.Import(r.ring, r.q)...)
	modulus := try.Must(groebner.Compute(r.ctx, ring, groebner.Order{}, points))
	product := func(a, b mpoly.Poly) mpoly.Poly {
		reduced, _, err := modulus.Reduce(r.ctx, ring.Mul(a, b))
		return try.Must(reduced, err)[0]
	}
	// The powers of each v, and last those of their denominator.
	var powers [][]mpoly.Poly
	for _, v := range append(ring.Import(r.ring, r.v...), ring.Import(r.ring, r.derivative(r.q))...) {
		powers = append(powers, []mpoly.Poly{ring.Int(1), product(v, ring.Int(1))})
	}
	power := func(j, e int) mpoly.Poly {
		for len(powers[j]) <= e {
			powers[j] = append(powers[j], product(powers[j][len(powers[j])-1], powers[j][1]))
		}
		return powers[j][e]
	}
	var combination mpoly.Poly
	weights := fixedChoices(1)
	for _, equation := range f.equations {
		weight, degree := ring.Int(1+weights.Int64N(1<<20)), f.polynomials.degree(equation)
		for _, part := range equation.Parts(f.n) {
			term := product(ring.Mul(weight, ring.Import(f.ring, part.Coefficient)[0]), power(f.n, degree-mpoly.Degree(part.Monomial)))
			for j, e := range part.Monomial {
				if e > 0 {
					term = product(term, power(j, int(e)))
				}
			}
			combination = ring.Add(combination, term)
		}
	}
	// What is left must come from points of the slice where the resolution loses degree.
	lead := ring.Import(r.ring, r.leadingCoefficient(r.q))[0]
	if !try.Must(ideal.Empty(r.ctx, ring, modulus.Elements, []mpoly.Poly{lead, combination})) {
		try.Fail(errors.New("a resolution failed its check against the equations"))
	}
}
