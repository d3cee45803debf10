package mpoly

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/wire"
)

func randomPoly(rng *rand.Rand, r Ring) Poly {
	var terms Poly
	for range rng.IntN(9) {
		terms.Coefficients = append(terms.Coefficients, big.NewInt(rng.Int64N(21)-10))
		for range r.Names {
			terms.Exponents = append(terms.Exponents, uint16(rng.IntN(3)))
		}
	}
	return r.FromTerms(terms.Exponents, terms.Coefficients)
}

func TestOperationsCommuteWithEvaluation(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 2)), field.New(101)
	for round := range 400 {
		r := Ring{Names: []string{"a", "b", "c"}, Characteristic: uint64(round % 2 * 101)}
		a, b, point := randomPoly(rng, r), randomPoly(rng, r), []uint64{rng.Uint64N(101), 7, rng.Uint64N(101)}
		x, y := a.At(f, point), b.At(f, point)
		if c := r.Sub(r.Mul(a, b), r.Pow(b, 3)); !r.Holds(c) || c.At(f, point) != f.Sub(f.Mul(x, y), f.Pow(y, 3)) {
			t.Fatalf("a·b − b³ is wrong for %s and %s", r.Format(a), r.Format(b))
		}
		if !r.Derivative(r.Mul(a, b), 1).Equal(r.Add(r.Mul(a, r.Derivative(b, 1)), r.Mul(b, r.Derivative(a, 1)))) {
			t.Fatalf("the product rule fails for %s and %s", r.Format(a), r.Format(b))
		}
		if rest, at := r.Substitute([]*big.Rat{nil, big.NewRat(7, 1), nil}, a); !rest.Holds(at[0]) || at[0].At(f, []uint64{point[0], point[2]}) != x {
			t.Fatalf("%s at b = 7 is not %s", r.Format(a), rest.Format(at[0]))
		}
		var sum Poly
		for e, part := range a.Collect(2) {
			sum = r.Add(sum, r.Mul(part, r.Pow(r.Name(2), e)))
		}
		parsed, err := r.Parse(t.Context(), r.Format(a))
		data, _ := wire.Encode(a)
		decoded, _ := wire.Decode[Poly](data)
		if err != nil || !parsed.Equal(a) || !decoded.Equal(a) || !sum.Equal(a) {
			t.Fatalf("%s does not survive a round trip: %v", r.Format(a), err)
		}
	}
}

func TestScalingAndText(t *testing.T) {
	r := Ring{Names: []string{"a", "b"}}
	a, _ := r.Parse(t.Context(), "2 - 6 b a^2")
	_, half := r.Substitute([]*big.Rat{big.NewRat(1, 2), nil}, a)
	if got := r.Format(r.Normal(a)) + " " + (Ring{Names: []string{"b"}}).Format(half[0]); got != "3*a^2*b-1 -6*b+8" {
		t.Error(got)
	}
}
