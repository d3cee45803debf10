package ramified

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// testRings are over a field so small that leading terms often cancel.
func testRings() []ring {
	f := field.New(7)
	return []ring{newRing(f, []uint64{0, 1}), newRing(f, []uint64{1, 0, 1}), newRing(f, []uint64{2, 0, 0, 1})}
}

func randomPolynomial(r ring, rng *rand.Rand) series {
	rows := gf.Rows[uint64](1+rng.IntN(r.modulus.Degree()), rng.IntN(12))
	for _, row := range rows {
		for k := range row {
			row[k] = rng.Uint64N(r.f.P) * rng.Uint64N(2)
		}
	}
	return newSeries(rows, rng.IntN(9)-4, exact)
}

// agree reports whether a has the terms of an exact series, as far as it claims to.
func agree(a, want series) bool {
	for k := -64; k < min(a.order, 64); k++ {
		if !slices.Equal(a.coefficient(k), want.coefficient(k)) {
			return false
		}
	}
	return a.isZero() && a.low == a.order || len(a.coefficient(a.low)) > 0
}

func TestProductsAreThoseOfTheTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, r := range testRings() {
		r = r.within(exact)
		for range 200 {
			a, b := randomPolynomial(r, rng), randomPolynomial(r, rng)
			product := r.Mul(a, b)
			for k := -10; k < 34; k++ {
				var want []uint64
				for i := -4; i < 17; i++ {
					want = upoly.Add(r.f, want, r.modulus.Mul(a.coefficient(i), b.coefficient(k-i)))
				}
				if !slices.Equal(product.coefficient(k), upoly.Trim(want)) || product.order != exact {
					t.Fatalf("%v times %v is not %v", a, b, product)
				}
			}
		}
	}
}

func TestNoOperationClaimsAWrongTerm(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for _, r := range testRings() {
		whole := r.within(exact)
		for range 500 {
			r = r.within(1 + rng.IntN(12))
			a, b := randomPolynomial(r, rng), randomPolynomial(r, rng)
			x, y := a.cut(rng.IntN(20)-5), b.cut(rng.IntN(20)-5)
			if !agree(r.Mul(x, y), whole.Mul(a, b)) || !agree(r.Sub(x, y), whole.Sub(a, b)) || !agree(r.Sub(r.Add(x, b), y), a) {
				t.Fatalf("a result from %v and %v is wrong at width %d", x, y, r.width)
			}
			if x.isZero() {
				continue
			}
			if unit := whole.Mul(a, r.inverse(x)); !agree(unit, one) || unit.order < min(r.width, x.order-x.low) {
				t.Fatalf("%v times its inverse is %v at width %d", x, unit, r.width)
			}
		}
	}
}

func TestSolveFindsAPlantedVector(t *testing.T) {
	rng, solved := rand.New(rand.NewPCG(3, 0)), 0
	for _, r := range testRings() {
		whole := r.within(exact)
		for range 50 {
			n := 1 + rng.IntN(3)
			matrix, x, b := make([][]series, n), make([]series, n), slices.Repeat([]series{zeroTo(exact)}, n)
			for j := range x {
				x[j] = randomPolynomial(r, rng)
				for i := range matrix {
					matrix[i] = append(matrix[i], randomPolynomial(r, rng))
					b[i] = whole.Add(b[i], whole.Mul(matrix[i][j], x[j]))
				}
			}
			got := r.within(60).solve(matrix, [][]series{b})
			if got == nil {
				continue
			}
			solved++
			if !slices.EqualFunc(got[0], x, func(a, want series) bool { return agree(a, want) && a.order > 16 }) {
				t.Fatalf("got %v, want %v", got[0], x)
			}
		}
	}
	if solved < 75 {
		t.Errorf("only %d of 150 matrices were invertible", solved)
	}
}
