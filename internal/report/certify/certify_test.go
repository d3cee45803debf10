package certify_test

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/report/certify"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/local"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func parse(t *testing.T, text string) *system.System {
	t.Helper()
	s, err := reader.Parse("test", []byte(text), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solve(t *testing.T, text string, spec job.Spec) *result.Result {
	t.Helper()
	spec.Source, spec.Roots = []byte(text), job.NoRoots
	answer, err := plan.Run(t.Context(), local.New(kinds.Execute, 2, nil), spec)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return answer
}

const cyclic5 = `a + b + c + d + e
	a*b + b*c + c*d + d*e + e*a
	a*b*c + b*c*d + c*d*e + d*e*a + e*a*b
	a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c
	a*b*c*d*e - 1`

func TestEachKindOfCountHasItsProof(t *testing.T) {
	for _, c := range []struct {
		text           string
		simple, proved bool
		how            string
	}{
		{"x^2 + y^2 = 4, 2x*y = 1, 0 = 0", false, true, "Bézout"},
		{"x^2 = 1, y^2 = 1, x*y = 1", false, true, "at infinity"},
		{"x^2 = 1, x^3 = 2", false, true, "at infinity"},
		{cyclic5, false, true, "verified over Q"},
		{"x*y = 1, x*y = 2", false, true, "verified over Q"},
		{"x*y = 1, z = 2/3", false, true, "verified over Q"},
		{"vars x\n0 = 0", false, true, "verified over Q"},
		{"x*(x - 1), x*(y - 2), x != 0", false, true, "verified over Q"},
		{"x^2 = 2, y^2 = 2, x != y, x != 0", false, true, "verified over Q"},
		{"(3x^2 - 2)^2*(x - 5), (7y - x)^3, x/2 != 1/3", false, true, "traces"},
		{"x^2, x*y, y^2*(y - 1)", false, true, "traces"},
		{"x^2 = 2", true, true, "Bézout"},
		{"x^2*(x - 1)", true, false, "beside the simple"},
		{"char 7\nx^3 = x, x != 0", false, true, "no more"},
		{"char 7\nx^2*(x - 1)", false, false, "finite field"},
		{"char 7\nx^2*(x - 1)", true, false, "beside the simple"},
		{"char 2\nx^2 + x, y^2 + y", false, false, "finite field"},
	} {
		got := solve(t, c.text, job.Spec{Certify: true, Simple: c.simple}).Checked.Complete
		if got.Proved != c.proved || !strings.Contains(got.How, c.how) {
			t.Errorf("%q: got %+v, want %t and %q", c.text, got, c.proved, c.how)
		}
	}
}

// Each result describes true solutions of the first system, but is that of the second.
func TestWrongCountsAreNeverProved(t *testing.T) {
	for _, c := range [][2]string{
		{"x^2 = 1, y^2 = 1", "x^2 = 1, y = 1"},
		{"x^2 = 1, y^2 = 1, x*y = 1", "x = 1, y = 1"},
		{"x*y, x*(x - 1)", "x = 1, y = 0"},                  // a curve is missing
		{"x*(y - 1), x*(x - 1)", "x^2 = x, y^2 = y, 1 = 0"}, // all is missing
		{"x*(x^2 - 1), x*(y^2 - 1), x*y*z", "x^2 = 1, y^2 = 1, z = 0"},
		{"x^2*(x - 1)^3", "x^3*(x - 1)^2"},               // multiplicities exchanged
		{"x^2*(x - 1)", "x^3"},                           // a point hides in a multiplicity
		{"x^2*(x - 1)^2, y*(y - x)", "x^4*(x - 1)^4, y"}, // and has the same value of x
		{"x^2, y*(y^2 - 1)", "x^2, y^3"},                 // and two cancel in the first trace
		{"x^2", "x"},                                     // not simple
		{"char 7\nx^2 = 1", "char 7\nx = 1"},
	} {
		s := parse(t, c[0])
		if got, _ := certify.Count(t.Context(), 2, s, solve(t, c[1], job.Spec{})); got.Proved {
			t.Errorf("the result of %q was proved complete for %q: %s", c[1], c[0], got.How)
		}
	}
}

// A system that agrees with the solved one modulo many primes passes at all of
// them, so its height must ask for more.
func TestHeightPassesPlantedPrimes(t *testing.T) {
	answer := solve(t, "(x^2 - 3)*(2x - 1), y = x^2 + 1", job.Spec{Split: true, Shape: true})
	factors := []result.Polynomial{answer.Split[0].Resolution.Q, answer.Split[1].Resolution.Q}
	rng, product := rand.New(rand.NewPCG(1, 2)), big.NewInt(1)
	var fields []*field.Field
	for range 40 {
		fields = append(fields, field.New(prime.Random(rng, 2)))
		product.Mul(product, new(big.Int).SetUint64(fields[len(fields)-1].P))
	}
	planted := func(s *system.System) {
		t.Helper()
		for _, f := range fields {
			if err := certify.Substitute(t.Context(), f, s, answer); err != nil {
				t.Fatal(err)
			}
		}
		if bits, err := certify.Height(t.Context(), s, answer, factors); err != nil || bits <= product.BitLen() {
			t.Errorf("%d bits were asked for (%v), and %d are planted", bits, err, product.BitLen())
		}
		if certify.Substitute(t.Context(), field.New(prime.Random(rng, 2)), s, answer) == nil {
			t.Error("a wrong result passed at a fresh prime")
		}
	}
	planted(parse(t, "(x^2 - 3)*(2x - 1), y = x^2 + 1 + "+product.String()))
	right := parse(t, "(x^2 - 3)*(2x - 1), y = x^2 + 1")
	for _, c := range []*big.Int{answer.Resolution.V[0][0], answer.Split[1].Resolution.V[1][0], answer.Shape.Numerators[1][0]} {
		c.Add(c, product)
		planted(right)
		c.Sub(c, product)
	}
	if _, err := certify.Height(t.Context(), right, answer, factors[:1]); err == nil {
		t.Error("a missing factor was accepted")
	}
}

// The other system has the same two solutions, and the one that is simple there is double here.
func TestOnlySimpleSolutionsAreProvedSimple(t *testing.T) {
	for head, p := range map[string]uint64{"": prime.Random(rand.New(rand.NewPCG(1, 2)), 2), "char 2\n": 2, "char 101\n": 101} {
		own, other := head+"x^2*(x - 1)", head+"x*(x - 1)^2"
		answer := solve(t, own, job.Spec{Simple: true, Certify: true, Seed: 1})
		if got := answer.Checked.Solutions; !got.Proved || !strings.Contains(got.How, "is simple") {
			t.Errorf("%q: got %+v", own, got)
		}
		if err := certify.Simple(t.Context(), field.New(p), parse(t, other), answer); err == nil || !strings.Contains(err.Error(), "not simple") {
			t.Errorf("%q: got %v", other, err)
		}
	}
	for text, method := range map[string]job.Method{"x^2*(x - sqrt(2))": job.Auto, "x^2*(x - 1), y^2 = x + 1": job.Homotopy} {
		got := solve(t, text, job.Spec{Method: method, Simple: true, Certify: true, Seed: 1}).Checked.Solutions
		if !got.Proved || !strings.Contains(got.How, "is simple") {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}
