package modular

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// A point is rational, in three variables.
type point [3]uint64

// checkPoints compares an image with points and their multiplicities.
func checkPoints(t *testing.T, image *rur.Image, want map[point]int) {
	t.Helper()
	f, tally := field.New(image.Prime), map[int]int{}
	for _, multiplicity := range want {
		tally[multiplicity]++
	}
	var factors []rur.Factor
	for _, multiplicity := range slices.Sorted(maps.Keys(tally)) {
		factors = append(factors, rur.Factor{Multiplicity: multiplicity, Count: tally[multiplicity]})
	}
	if !rur.SameCounts(image.Factors, factors) || image.Distinct != len(want) || (image.Dimension < 0) != (len(want) == 0) {
		t.Fatalf("got %s, want %v", summary(image), tally)
	}
	if len(want) == 0 {
		return
	}
	valueAt := func(form []int64, x point) (value uint64) {
		for i, c := range form {
			value = f.Add(value, f.Mul(f.FromInt(c), x[i]))
		}
		return value
	}
	var canonical []int64
	for form := range rur.Forms(3, f.P) {
		values := map[uint64]bool{}
		for x := range want {
			values[valueAt(form, x)] = true
		}
		if len(values) == len(want) {
			canonical = form
			break
		}
	}
	if !slices.Equal(image.Form, canonical) {
		t.Fatalf("form %v, want %v", image.Form, canonical)
	}
	if canonical == nil {
		return
	}
	for x, multiplicity := range want {
		root := valueAt(canonical, x)
		factor := image.Factors[slices.IndexFunc(factors, func(f rur.Factor) bool { return f.Multiplicity == multiplicity })]
		if upoly.Eval(f, factor.Monic, root) != 0 {
			t.Fatalf("%v does not have multiplicity %d", x, multiplicity)
		}
		for i, v := range image.V {
			if upoly.Eval(f, v, root) != f.Mul(x[i], upoly.Eval(f, upoly.Derivative(f, image.Q), root)) {
				t.Fatalf("coordinate %d of %v is wrong", i, x)
			}
		}
	}
}

// Local ideals in the coordinates u, v, w, by their multiplicity.
var localIdeals = []struct {
	multiplicity int
	generators   []string
}{
	{1, []string{"u", "v", "w"}},
	{2, []string{"u^2", "v", "w"}},
	{3, []string{"u", "v-w^2", "w^3"}},
	{3, []string{"u^2", "u*v", "v^2", "w"}},
	{4, []string{"u^2", "v", "w^2"}},
}

// TestPlantedPoints multiplies local ideals at distinct points.
func TestPlantedPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, p := range []uint64{2, 3, 5, 101, widePrime} {
		for range 6 {
			want, generators := map[point]int{}, []string{"1"}
			for len(want) < 3 {
				x := point{rng.Uint64N(2), rng.Uint64N(min(p, 3)), rng.Uint64N(2)}
				if want[x] > 0 {
					continue
				}
				local := localIdeals[rng.IntN(len(localIdeals))]
				want[x] = local.multiplicity
				chart := strings.NewReplacer(
					"u", fmt.Sprintf("(x-%d+%d*(z-%d))", x[0], rng.IntN(2), x[2]),
					"v", fmt.Sprintf("(y-%d)", x[1]),
					"w", fmt.Sprintf("(z-%d)", x[2]))
				var products []string
				for _, g := range generators {
					for _, h := range local.generators {
						products = append(products, g+"*("+chart.Replace(h)+")")
					}
				}
				generators = products
			}
			s := parse(t, fmt.Sprintf("char %d; vars x,y,z; %s", p, strings.Join(generators, ";")))
			checkPoints(t, solve(t, Request{System: s, Seed: rng.Uint64()}), want)
		}
	}
}

// TestPlantedGrids has many points, whose multiplicities are products.
func TestPlantedGrids(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, p := range []uint64{2, 3, 7, 251, 65521, widePrime} {
		for _, highest := range []int{1, 2, 3} {
			want, text := map[point]int{{}: 1}, fmt.Sprintf("char %d; vars x,y,z", p)
			for i, name := range []string{"x", "y", "z"} {
				text += "; 1"
				grown := map[point]int{}
				for root := range min(p, 3) {
					exponent := 1 + rng.IntN(highest)
					text += fmt.Sprintf("*(%s-%d)^%d", name, root, exponent)
					for x, multiplicity := range want {
						x[i] = root
						grown[x] = multiplicity * exponent
					}
				}
				want = grown
			}
			checkPoints(t, solve(t, Request{System: parse(t, text), Seed: rng.Uint64()}), want)
		}
	}
}

// TestBruteForce adds the field's own equations to random ones.
func TestBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	quadric := func(p uint64) (string, func(point) uint64) {
		var c [7]uint64
		for i := range c {
			c[i] = rng.Uint64N(p)
		}
		text := fmt.Sprintf("%d*x*y+%d*y*z+%d*z^2+%d*x+%d*y+%d*z+%d", c[0], c[1], c[2], c[3], c[4], c[5], c[6])
		return text, func(x point) uint64 {
			return (c[0]*x[0]*x[1] + c[1]*x[1]*x[2] + c[2]*x[2]*x[2] + c[3]*x[0] + c[4]*x[1] + c[5]*x[2] + c[6]) % p
		}
	}
	for _, p := range []uint64{2, 3, 5, 7} {
		for round := range 12 {
			first, firstAt := quadric(p)
			second, secondAt := quadric(p)
			relation := []string{"=", "!="}[round%2]
			want := map[point]int{}
			for i := range p * p * p {
				if x := (point{i % p, i / p % p, i / p / p}); firstAt(x) == 0 && (secondAt(x) == 0) == (relation == "=") {
					want[x] = 1
				}
			}
			s := parse(t, fmt.Sprintf("char %[1]d; x^%[1]d-x; y^%[1]d-y; z^%[1]d-z; %s; %s %s 0", p, first, second, relation))
			checkPoints(t, solve(t, Request{System: s, Seed: rng.Uint64()}), want)
		}
	}
}
