package mpoly

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// wildPoly has coefficients around the size of a word, and exponents up to a bound.
func wildPoly(rng *rand.Rand, r Ring, count, bound int) Poly {
	var terms Poly
	for range count {
		c := new(big.Int).Lsh(big.NewInt(rng.Int64N(5)-2), []uint{0, 62, 63, 64, 128, 200, 500}[rng.IntN(7)])
		terms.Coefficients = append(terms.Coefficients, c.Add(c, big.NewInt(rng.Int64N(3)-1)))
		for range r.Names {
			terms.Exponents = append(terms.Exponents, uint16(rng.IntN(bound+1)))
		}
	}
	return r.FromTerms(terms.Exponents, terms.Coefficients)
}

func naiveMul(r Ring, a, b Poly) Poly {
	var terms Poly
	for i, x := range a.Coefficients {
		for j, y := range b.Coefficients {
			terms.Coefficients = append(terms.Coefficients, new(big.Int).Mul(x, y))
			for k, e := range a.Monomial(i) {
				terms.Exponents = append(terms.Exponents, e+b.Monomial(j)[k])
			}
		}
	}
	return r.FromTerms(terms.Exponents, terms.Coefficients)
}

func TestProductsAndQuotients(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for round := range 300 {
		r := Ring{Names: make([]string, []int{0, 1, 2, 3, 20}[round%5]), Characteristic: []uint64{0, 0, 2, 1<<64 - 59}[round%4]}
		bound := []int{1, 6, 300}[round%3]
		a, b := wildPoly(rng, r, rng.IntN(40), bound), wildPoly(rng, r, rng.IntN(40), bound)
		product := r.Mul(a, b)
		if !r.Holds(product) || !product.Equal(naiveMul(r, a, b)) {
			t.Fatalf("round %d: wrong product", round)
		}
		if q, exact := r.Div(product, b); exact == b.IsZero() || exact && !q.Equal(a) {
			t.Fatalf("round %d: wrong quotient", round)
		}
		near := r.Add(product, wildPoly(rng, r, 1, bound))
		if q, exact := r.Div(near, b); exact && !r.Mul(q, b).Equal(near) {
			t.Fatalf("round %d: an inexact division passes", round)
		}
	}
}

func TestDenseProductsAndQuotients(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for round := range 2 {
		r := Ring{Names: make([]string, 1+round%2)}
		bound, long := []int{150, 15}[round%2], new(big.Int).Lsh(big.NewInt(3), 500)
		a, b := r.Scale(wildPoly(rng, r, 500, bound), long), r.Scale(wildPoly(rng, r, 500, bound), long)
		product, dense := r.mulDense(a, b)
		if !dense || !product.Equal(naiveMul(r, a, b)) {
			t.Fatalf("round %d: no dense product, or a wrong one", round)
		}
		_, high := a.Box()
		if q, dense := r.divDense(t.Context(), product, b, high); !dense || !q.Equal(a) {
			t.Fatalf("round %d: no dense quotient, or a wrong one", round)
		}
		if _, exact := r.Div(r.Add(product, r.Name(0)), b); exact {
			t.Fatalf("round %d: an inexact division passes", round)
		}
	}
}

func TestPseudoDiv(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for round := range 200 {
		r := Ring{Names: make([]string, 3), Characteristic: uint64(round % 2 * 7)}
		a, b := wildPoly(rng, r, rng.IntN(9), 4), randomPoly(rng, r)
		if b.IsZero() {
			continue
		}
		q, rest := r.PseudoDiv(a, b, 1)
		degree := b.DegreeIn(1)
		scale := r.Pow(b.Collect(1)[degree], max(0, a.DegreeIn(1)-degree+1))
		if rest.DegreeIn(1) >= degree || !r.Product(a, scale).Equal(r.Sum(r.Mul(q, b), rest)) {
			t.Fatalf("round %d: wrong pseudo-division", round)
		}
	}
}
