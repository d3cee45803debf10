package locus

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// curvedBases are primes in a and b, on which polynomials do not factor uniquely.
// Normal forms modulo the last two have denominators.
var curvedBases = []string{"a^3-b^2", "a^2+b^2-1", "a^2+b^2", "a^2-2, b^2-a-1", "9*a^2+4*b-1", "3*a^2-2, 5*b-a"}

func baseOf(t *testing.T, characteristic uint64, names, equations string) field {
	ring := mpoly.Ring{Names: strings.Fields(names), Characteristic: characteristic}
	return field{t.Context(), unwind.Must(ideal.New(t.Context(), ring, parsed(t, ring, equations)...))}
}

func parsed(t *testing.T, ring mpoly.Ring, list string) (all []mpoly.Poly) {
	for text := range strings.SplitSeq(list, ",") {
		all = append(all, unwind.Must(ring.Parse(t.Context(), text)))
	}
	return all
}

func written(primes []*ideal.Ideal) string {
	var all []string
	for _, prime := range ideal.Distinct(primes) {
		var equations []string
		for _, g := range prime.Elements {
			equations = append(equations, prime.Ring.Format(g))
		}
		all = append(all, strings.Join(equations, ","))
	}
	return strings.Join(all, " | ")
}

// random returns a polynomial of a degree in the variables, with coefficients linear on the base.
func (p polynomials) random(rng *rand.Rand, degree int) mpoly.Poly {
	small := func() mpoly.Poly { return p.ring.Int(1 + rng.Int64N(9)) }
	if degree == 0 {
		return p.ring.Add(small(), p.ring.Mul(small(), p.ring.Name(p.n+rng.IntN(len(p.ring.Names)-p.n))))
	}
	f := p.random(rng, 0)
	for j := range p.n {
		f = p.ring.Add(f, p.ring.Mul(p.ring.Name(j), p.random(rng, degree-1)))
	}
	return f
}

func (p polynomials) proportional(f, g mpoly.Poly) bool {
	return !p.vanishes(f) && !p.vanishes(g) &&
		p.vanishes(p.ring.Sub(p.ring.Mul(f, p.leadingCoefficient(g)), p.ring.Mul(g, p.leadingCoefficient(f))))
}

func TestSimplifyUndoesAHiddenFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, base := range curvedBases[:3] {
		p := baseOf(t, 0, "a b", base).over("x")
		f := p.reduced(p.random(rng, 2))
		swollen := p.reduced(p.ring.Product(f, p.random(rng, 0), p.random(rng, 0), p.random(rng, 0), p.random(rng, 0)))
		if got := p.simplify(swollen)[0]; !p.proportional(got, f) || p.leadingCoefficient(got).Degree() > 2 {
			t.Errorf("on %s: %s from a multiple of %s", base, p.ring.Format(got), p.ring.Format(f))
		}
	}
}

func TestQuotientAgreesWithPseudoDivision(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for _, characteristic := range []uint64{0, 32003} {
		for _, base := range curvedBases[:2] {
			l := baseOf(t, characteristic, "a b", base).line("x")
			g := l.reduced(l.random(rng, 2))
			f := l.reduced(l.ring.Mul(g, l.random(rng, 2)))
			if naive, exact := l.divide(f, g); !exact || !l.proportional(l.quotient(f, g), naive) {
				t.Errorf("on %s: wrong quotient of %s", base, l.ring.Format(f))
			}
		}
	}
}

func TestPlantedFactorsOnCurvedBases(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for _, base := range curvedBases {
		p := baseOf(t, 0, "a b", base).over("x", "y")
		planted := []power{{p.reduced(p.random(rng, 1)), 2}, {p.reduced(p.random(rng, 2)), 1}}
		found := p.factor(p.reduced(p.ring.Product(planted[0].polynomial, planted[0].polynomial, planted[1].polynomial)))
		for _, want := range planted {
			if len(found) != 2 || !slices.ContainsFunc(found, func(g power) bool {
				return g.multiplicity == want.multiplicity && p.proportional(g.polynomial, want.polynomial)
			}) {
				t.Errorf("on %s: %s is not among the %d factors", base, p.ring.Format(want.polynomial), len(found))
			}
		}
	}
}

func TestSplitFindsTheSmallestField(t *testing.T) {
	for _, c := range []struct {
		base, polynomial   string
		conjugates, degree int
	}{
		{"0", "x^2-a*y^2", 2, 1},
		{"0", "(x^2+a*y+1)^2-b*(x*y+1)^2", 2, 2},
		{"0", "(8*x*y-2*b+4)^2+9*y^2", 2, 2},
		{"0", "x^3+a*y^3+b", 1, 3},
		{"a^2+b^2-1", "(x^2+y)^3-a*(y^2+x)^3", 3, 2},
	} {
		p := baseOf(t, 0, "a b", c.base).over("x", "y")
		f := p.reduced(parsed(t, p.ring, c.polynomial)[0])
		e, g := p.split(f)
		above := e.over("x", "y")
		if _, divides := above.divide(above.ring.Import(p.ring, f)[0], g); !divides || e.conjugates() != c.conjugates || above.degree(g) != c.degree {
			t.Errorf("%s: got %s with %d conjugates", c.polynomial, above.ring.Format(g), e.conjugates())
		}
	}
}

func TestSplittingLocusIsExact(t *testing.T) {
	for _, c := range []struct{ variables, polynomial, want string }{
		{"x y", "x^3+y^3+1-3*a*x*y", "a-1 | a^2+a+1"},
		{"x y", "x*y+a*x+b", "b"},
		{"x y z", "x^2+a*y^2+b*z^2+1", "b,a"},
		{"x y", "a*x^3+y^2+x", "a"}, // by losing degree
		// Too many unknowns for the whole matrix, so by plane sections.
		{"v w x y z", "(v*w+x)*(x*y*z+v+1)+(a-1)*w^5+(b-2)*z^2*y", "b-2,a-1"},
	} {
		p := baseOf(t, 0, "a b", "0").over(strings.Fields(c.variables)...)
		if got := written(p.splittingLocus(parsed(t, p.ring, c.polynomial)[0])); got != c.want {
			t.Errorf("%s splits on %q, not %q", c.polynomial, got, c.want)
		}
	}
}

// The mean of the solutions at one value of the form is a solution here, so that the
// equations alone would not show that the form fails to separate.
func TestSeparationIsProved(t *testing.T) {
	p := baseOf(t, 0, "a", "0").over("x", "y")
	f := p.fibre(parsed(t, p.ring, "x^3-a*x, y^2")...)
	r := resolution{line: p.line(root), candidate: candidate{form: []int64{0, 1}}}
	r.q, r.v = r.ring.Name(0), make([]mpoly.Poly, 2)
	r.factors = []power{{r.q, f.degree}}
	if newAlgebra(f).isSeparatedBy(r, 2) {
		t.Error("y was said to separate")
	}
	if r = f.resolve(2, false); !slices.Equal(r.form, []int64{1, 0}) || len(r.factors) != 1 || r.factors[0].multiplicity != 2 {
		t.Errorf("got the form %v and %d multiplicities", r.form, len(r.factors))
	}
}
