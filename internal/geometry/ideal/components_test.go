package ideal

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

func TestComponentsOfKnownIdeals(t *testing.T) {
	for _, c := range []struct {
		generators     string
		characteristic uint64
		want           string
	}{
		{"", 0, "0"},
		{"x^2, x*y", 0, "x"},
		{"x*z, y*z", 0, "z; x, y"},
		{"y-x^2, x*z-y^2", 0, "x, y; y-x^2, z-x*y"},
		{"x^2-2, y^2-2", 0, "x-y, y^2-2; x+y, y^2-2"},
		{"x^2-2, y^2-3, z^2-5", 0, "x^2-2, y^2-3, z^2-5"},
		{"x^2-z, y^2-z^3", 0, "x^2-z, y-x*z; x^2-z, y+x*z"},
		{"x^2+y^2+z^2-1, x^2+y^2+(z-1)^2-4", 0, "z+1, x^2+y^2"},
		{"x^2+y^2+z^2-1, x^2+y^2+(z-1)^2-4", 5, "z+1, x+2*y; z+1, x-2*y"},
		{"(x^2-z)^2+(y^2-w)^3, (y^2-w)^2", 0, "x^2-z, y^2-w"},
		{"(x^2-z)^2+(y^2-w)^3, (y^2-w)^2", 7, "x^2-z, y^2-w"},
		{"x^2-2, y^2-2, z^2-2", 3, "x-z, y-z, z^2-2; x+z, y-z, z^2-2; x-z, y+z, z^2-2; x+z, y+z, z^2-2"},
		{"x+y+z+w, x*y+y*z+z*w+w*x, x*y*z+y*z*w+z*w*x+w*x*y, x*y*z*w-1", 0, "x+z, y+w, z*w-1; x+z, y+w, z*w+1"},
	} {
		ring := ringOf("x unused y z w", c.characteristic)
		var want []*Ideal
		for list := range strings.SplitSeq(c.want, ";") {
			want = append(want, idealOf(t, ring, list))
		}
		slices.SortFunc(want, Compare)
		if got := must(Components(t.Context(), ring, parse(t, ring, c.generators), 0)); describe(got...) != describe(want...) {
			t.Errorf("%s in characteristic %d:\n%swant\n%s", c.generators, c.characteristic, describe(got...), describe(want...))
		}
	}
}

func cyclic(n int) (ring mpoly.Ring, equations []mpoly.Poly) {
	for j := range n {
		ring.Names = append(ring.Names, fmt.Sprint("x", j))
	}
	for k := 1; k <= n; k++ {
		var sum mpoly.Poly
		for start := range n {
			term := ring.Int(1)
			for j := range k {
				term = ring.Mul(term, ring.Name((start+j)%n))
			}
			sum = ring.Add(sum, term)
		}
		equations = append(equations, sum)
	}
	equations[n-1] = ring.Sub(equations[n-1], ring.Int(int64(n)))
	return ring, equations
}

func TestManyPointsIntersectToTheirIdeal(t *testing.T) {
	for _, p := range []uint64{0, 65521} {
		ring, equations := cyclic(5)
		ring.Characteristic = p
		primes := must(Components(t.Context(), ring, ring.Import(ring, equations...), 0))
		degree := 0
		for _, prime := range primes {
			if degree += prime.Degree(); !must(prime.Contains(t.Context(), ring.Import(ring, equations...)...)) {
				t.Errorf("%s does not solve the equations", describe(prime))
			}
			if Compare(prime, must(New(t.Context(), ring, prime.Elements...))) != 0 {
				t.Errorf("%s is no reduced basis", describe(prime))
			}
		}
		if want := map[uint64]int{0: 20, 65521: 70}[p]; degree != 70 || len(primes) != want {
			t.Errorf("characteristic %d: %d primes of degree %d in all, want %d and 70", p, len(primes), degree, want)
		}
	}
}

// plantedPrime is a graph over affine space, a parabola or the roots of an irreducible
// quadratic, after a linear change of coordinates.
func plantedPrime(t *testing.T, rng *rand.Rand, ring mpoly.Ring) *Ideal {
	n := len(ring.Names)
	bound := 1 + rng.IntN(n)
	generators := make([]mpoly.Poly, bound)
	for j := range generators {
		generators[j] = ring.Add(ring.Name(j), randomPoly(rng, ring, bound, 2, 2))
	}
	if square := ring.Pow(ring.Name(bound-1), 2); bound < n && rng.IntN(2) == 0 {
		generators[bound-1] = ring.Sub(square, ring.Name(bound))
	} else if rng.IntN(2) == 0 {
		generators[bound-1] = ring.Sub(square, ring.Int(17)) // no square modulo 5, 7, 11 or 65521
	}
	for range rng.IntN(3) {
		i, shift := rng.IntN(n), 1+rng.IntN(n-1)
		for k, g := range generators {
			generators[k] = ring.Replace(g, i, ring.Add(ring.Name(i), ring.Name((i+shift)%n)))
		}
	}
	return must(New(t.Context(), ring, generators...))
}

func product(ring mpoly.Ring, a, b []mpoly.Poly) (all []mpoly.Poly) {
	for _, f := range a {
		for _, g := range b {
			all = append(all, ring.Mul(f, g))
		}
	}
	return all
}

func TestPlantedUnionsAreRecovered(t *testing.T) {
	for seed := range uint64(60) {
		rng, ctx := rand.New(rand.NewPCG(seed, 3)), t.Context()
		ring := ringOf([]string{"x y z", "x y z w"}[seed%2], []uint64{0, 0, 65521, 11, 7}[seed%5])
		planted := []*Ideal{plantedPrime(t, rng, ring), plantedPrime(t, rng, ring), plantedPrime(t, rng, ring)}
		// A product has embedded components, and a square is not radical.
		generators := product(ring, planted[0].Elements, planted[rng.IntN(2)].Elements)
		union := must(Intersect(ctx, must(New(ctx, ring, generators...)), planted[1], planted[2]))
		minDimension := rng.IntN(2)
		want := slices.DeleteFunc(must(Maximal(ctx, planted)), func(p *Ideal) bool { return p.Dimension() < minDimension })
		got, err := Components(ctx, ring, union.Elements, minDimension)
		if err != nil || describe(got...) != describe(want...) {
			t.Fatalf("seed %d: %v\n%swant\n%s", seed, err, describe(got...), describe(want...))
		}
		for dimension := minDimension; dimension < len(ring.Names); dimension++ {
			got, err := PrimesOfDimension(ctx, ring, union.Elements, dimension)
			// Whatever else it returns must lie within the larger components.
			all := must(Maximal(ctx, slices.Concat(got, slices.DeleteFunc(slices.Clone(want), func(p *Ideal) bool { return p.Dimension() == dimension }))))
			if err != nil || describe(all...) != describe(want...) {
				t.Fatalf("seed %d, dimension %d: %v\n%swant\n%s", seed, dimension, err, describe(got...), describe(want...))
			}
		}
	}
}

func TestComponentsStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	ring, equations := cyclic(7)
	if _, err := Components(ctx, ring, equations, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
