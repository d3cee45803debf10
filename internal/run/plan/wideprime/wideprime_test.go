package wideprime_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/report/readback"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/local"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A large prime is lucky for these systems, so the answer modulo it is that over the rationals, reduced.
var primes = []string{"2^64 + 13", "2^255 - 19", "2^521 - 1"}

const (
	katsura5 = `vars a, b, c, d, e
a + 2*b + 2*c + 2*d + 2*e = 1
a^2 + 2*b^2 + 2*c^2 + 2*d^2 + 2*e^2 = a
2*a*b + 2*b*c + 2*c*d + 2*d*e = b
b^2 + 2*a*c + 2*b*d + 2*c*e = c
2*b*c + 2*a*d + 2*b*e = d`
	cyclic4 = "vars a, b, c, d\na+b+c+d, a*b+b*c+c*d+d*a, a*b*c+b*c*d+c*d*a+d*a*b, a*b*c*d - 1"
	// These have more chains than Wiedemann's method takes, so exchanges come first.
	quadrics = "vars r, s, t, u, v, w, x, y\nr^2 + s*t - y, s^2 + t*u - r - 1, t^2 + u*v + s, u^2 - v*w + t + 2, v^2 + w*x - u, w^2 + x*y + v, x^2 + 2*y*r - w, y^2 + r*s + x - 1"
	fatPoint = "vars u, v, w, x, y, z, t\nu^2, v^2, w^2, x^2, y^2, z^2 - z, t^2 - u"
)

func run(t *testing.T, spec job.Spec, text string) *result.Result {
	t.Helper()
	spec.Name, spec.Source = "test", []byte(text)
	return plantest.MustRun(t, local.New(kinds.Execute, 2, nil), spec)
}

// polynomials lists all of an answer, in groups that are scaled together, each with its leading coefficient first.
func polynomials(r *result.Result) (groups [][]mpoly.Poly) {
	r = r.Unfolded()
	ring := r.Ring()
	add := func(q result.Parametric, v ...result.Parametric) {
		if len(q) > 0 {
			groups = append(groups, slices.Concat(q[len(q)-1:], q, slices.Concat(v...)))
		}
	}
	constants := func(all ...result.Polynomial) (lists []result.Parametric) {
		for _, a := range all {
			lists = append(lists, nil)
			for _, c := range a {
				lists[len(lists)-1] = append(lists[len(lists)-1], ring.Constant(c))
			}
		}
		return lists
	}
	addResolution := func(s result.Resolution) { add(constants(s.Q)[0], constants(s.V...)...) }
	if r.Resolution != nil {
		addResolution(*r.Resolution)
	}
	for _, m := range r.Multiplicities {
		add(constants(m.Factor)[0])
	}
	add(constants(r.Eliminant)[0])
	if f := r.Formula; f != nil {
		add(f.Q, f.V...)
		add(f.Eliminant)
		for _, factor := range f.Factors {
			add(factor)
		}
	}
	if b := r.Basis; b != nil {
		for _, a := range b.Elements.Polys() {
			groups = append(groups, []mpoly.Poly{a})
		}
		for _, reduction := range b.Reductions {
			groups = append(groups, []mpoly.Poly{mpoly.Ring{Names: r.Variables}.Constant(reduction.Remainder.Denominator), reduction.Remainder.Numerator})
		}
	}
	return groups
}

// agrees solves over the rationals and modulo a prime. It compares the two, and verifies the second from its JSON.
func agrees(t *testing.T, prime string, spec job.Spec, text string) *result.Result {
	t.Helper()
	want, got := run(t, spec, text), run(t, spec, "char "+prime+"\n"+text)
	ring := got.Unfolded().Ring()
	sameGroup := func(a, b []mpoly.Poly) bool {
		for i, c := range a {
			a[i] = ring.FromTerms(c.Exponents, c.Coefficients)
		}
		return slices.EqualFunc(ring.Primitive(a...), ring.Primitive(b...), mpoly.Poly.Equal)
	}
	if got.Dimension != want.Dimension || got.Degree != want.Degree || !result.SameCounts(got.Multiplicities, want.Multiplicities) ||
		!slices.EqualFunc(polynomials(want), polynomials(got), sameGroup) {
		t.Errorf("modulo %s, %+v differs from the answer over the rationals for\n%s", prime, spec, text)
	}
	if err := verified(t, "char "+prime+"\n"+text, written(t, "json", got)); err != nil {
		t.Errorf("modulo %s, verify says %v of\n%s", prime, err, text)
	}
	return got
}

func written(t *testing.T, name string, r *result.Result) string {
	t.Helper()
	var text strings.Builder
	format, err := output.Lookup(name)
	if err == nil {
		err = format.Write(t.Context(), &text, r, 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func verified(t *testing.T, source, stored string) error {
	claim, err := readback.JSON("result", strings.NewReader(stored))
	if err != nil {
		return err
	}
	v := verify.Verifier{Input: job.Spec{Name: "test", Source: []byte(source), Seed: 5}, Threads: 1, Report: func(task.Progress) {},
		Run: func(ctx context.Context, spec job.Spec) (*result.Result, error) {
			return plan.Run(ctx, local.New(kinds.Execute, 1, nil), spec)
		}}
	_, err = v.Check(t.Context(), claim)
	return err
}

func TestSolutionsAreThoseOverTheRationals(t *testing.T) {
	for i, text := range []string{
		katsura5, quadrics, fatPoint, cyclic4,
		"(x - 5)^2*(x - 7), y^2 = x^2",
		"x^2 = 2, y^2 = 2, z^2 = 2",                   // no variable separates
		"x^2, x*y, y^2*(y - 1)^3",                     // no form generates the algebra
		"(x^2 - 1)^2, (y^2 - x)^3, (x + y)*z^2 = z^3", // and there are several multiplicities
		"(x^2 - 3)^2*(x + 1), (x^2 - 3)^3*x",
		"x*y = 1, x = 0", "x = x", "x - x + 1", "x = 1/3, y = -2",
		"x*(x^2 - y), x*(y^2 - 2), x != 0", // the inequation removes a line
		"x^3 = x, y = x + 1, y != 1", "x^2 = 1, y = 1, x^2 != y",
		"x*y*z = 0, x != 0",
		"y = (x + 1)^3, 2*z = (y + x)^2*y - 1, z^2*(z + x) = 0", "x = z^2, y = x*z", "x = y^2, x^2 = y, x = 1", // by substitution
	} {
		for _, spec := range []job.Spec{{Roots: job.NoRoots}, {Simple: true}, {Command: job.Eliminate, Keep: "3"}} {
			if spec.Keep != "" && strings.Contains(text, "y") {
				spec.Keep = "x^2 + y"
			}
			if spec.Seed = uint64(i); spec.Roots == job.NoRoots || i > 2 {
				agrees(t, primes[i%len(primes)], spec, text)
			}
		}
	}
	agrees(t, "2^1024 - 105", job.Spec{Form: []int64{1, -30, 700, 0, 23}, Roots: job.NoRoots}, katsura5)
	agrees(t, primes[1], job.Spec{Simple: true}, "x*(x^2 - y), x*(y^2 - 2), x*(x^4 - 2)")
}

func TestFormulasAreThoseOverTheRationals(t *testing.T) {
	for i, text := range []string{
		"params a\nx^2 = a",
		"params a, b, c\na*x^2 + b*x + c",
		"params a, b\na*x^2 + y^2 = 1, (a - b)*x*y = b",
		"params a, b, c, d, e, f\na*x + b*y = e, c*x + d*y = f",
		"params a, b\n(a*x - 1)^2*(b*x - a), y^2 = x^2",
		"params a, unused\nx^2 = a, y^2 = a, x != y",
		"params a\nx*y = a", "params a\nx = a, x = 1, y = 0",
	} {
		for _, spec := range []job.Spec{{}, {Command: job.Eliminate, Keep: "x^2 + a"}} {
			agrees(t, primes[i%len(primes)], spec, text)
		}
	}
	got := run(t, job.Spec{}, "char 2^127 - 1\nparams a, b, c\na*x^2 + b*x + c")
	if v := got.Formula.Validity; len(v.Nonzero) != 2 || len(v.Unexpanded) > 0 || v.Nonzero[1].Degree() != 2 {
		t.Errorf("the formula holds outside %+v, want a and the discriminant", v)
	}
}

func TestBasesAreThoseOverTheRationals(t *testing.T) {
	for i, text := range []string{
		"vars x, y, z\nx^2 + y*z - 1, y^2 - x*z, z^2 + x - 2*y",
		"vars x, y, z\nx^2 - 2, y^2 - x, z^2 - 1",
		"vars x, y, z\nx - z^3 + y, y^2*x - z^2",
		"vars x, y, z\nx*(y^2 - z), x*(z*x - 1), x != 0",
		"vars x, y, z\nx*y - 1, x*z, z - 1", "vars x, y, z\nx = x",
	} {
		for _, spec := range []job.Spec{
			{Hilbert: true, Reduce: []string{"(x + y + z)^4"}}, {Leads: true},
			{MonomialOrder: "lex", Reduce: []string{"x^3*y + z"}}, {MonomialOrder: "deglex", Cofactors: !strings.Contains(text, "!=")},
			{Eliminated: []string{"x"}}, {Eliminated: []string{"z", "x"}}, {MonomialOrder: "block(grevlex(2), lex)"},
		} {
			spec.Command = job.Basis
			agrees(t, primes[i%len(primes)], spec, text)
		}
	}
}

func TestPointsComponentsAndShownValues(t *testing.T) {
	// Modulo this prime −1 is no square.
	const text = "char 2^127 - 1\n(x - 5)^2*(x^2 + 1)*(x - 2^100), y = x + 1"
	got := run(t, job.Spec{Split: true, Shape: true, Show: []string{"y/(x - 5)", "x - 5"}}, text)
	stored := written(t, "json", got)
	points, large := got.Listing.Points, new(big.Int).Lsh(big.NewInt(1), 100)
	if len(points) != 2 || points[0].Multiplicity != 2 || points[0].Long[1].Int64() != 6 || points[1].Long[0].Cmp(large) != 0 ||
		points[0].Shown[0].IsDefined() || points[0].Shown[1].Re.Lo.Sign() != 0 || len(got.Split) != 3 || len(got.Shape.Numerators[0]) != 2 {
		t.Errorf("got %s", stored)
	}
	if err := verified(t, text, stored); err != nil {
		t.Error(err)
	}
	for _, change := range [][2]string{{`["5", "6"]`, `["5", "7"]`}, {`"multiplicity": 2, "count"`, `"multiplicity": 3, "count"`}, {`"value": "0"`, `"value": "1"`}, {`"v": [` + "\n" + `      ["`, `"v": [["1`}} {
		if err := verified(t, text, strings.Replace(stored, change[0], change[1], 1)); !verify.IsRejection(err) {
			t.Errorf("with %s changed, verify says %v", change[0], err)
		}
	}
	if inField := run(t, job.Spec{InField: true}, text); inField.Degree != 2 || len(inField.Listing.Points) != 2 {
		t.Errorf("in the field there are %d solutions, want 2", inField.Degree)
	}
}

func TestEveryFormatNamesThePrime(t *testing.T) {
	const char, p = "char 2^127 - 1\n", "170141183460469231731687303715884105727"
	for _, r := range []*result.Result{
		run(t, job.Spec{}, char+"x^2 = 4, y = 1/x"), run(t, job.Spec{Command: job.Basis}, char+"x^2 = 4*y"), run(t, job.Spec{}, char+"params a\na*x^2 + x = 1"),
	} {
		for _, name := range []string{"text", "json", "singular", "gp", "sympy"} {
			if text := written(t, name, r); !strings.Contains(text, p) || strings.Contains(text, "18446744073709551615") {
				t.Errorf("the format %s has\n%s", name, text)
			}
		}
		var decoded result.Result
		if data, err := r.MarshalBinary(); err != nil || decoded.UnmarshalBinary(data) != nil || written(t, "json", &decoded) != written(t, "json", r) {
			t.Error("the stored result differs")
		}
	}
}

func TestWhatNeedsAWordIsRefused(t *testing.T) {
	for want, spec := range map[string]job.Spec{
		"cases needs a prime below": {Command: job.Cases}, "--certify needs": {Certify: true}, "--method homotopy needs": {Method: job.Homotopy},
		"--inner needs": {Inner: []string{"x", "y"}}, "takes the same value": {Form: []int64{1, 1}},
	} {
		spec.Source = []byte("char 2^127 - 1\nx^2 = 1, y^2 = 1")
		if _, err := plan.Run(t.Context(), local.New(kinds.Execute, 1, nil), spec); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
