package verify_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func TestPartitionsInSmallCharacteristic(t *testing.T) {
	for _, c := range []struct {
		command job.Command
		source  string
		cells   []string // the conditions, what holds, and any twist
	}{
		{job.Factor, "char 7\nx^7-y^14-1", []string{": one quadratic factor of multiplicity 7"}},
		{job.Factor, "char 2\nx^8+x+y^8+y", []string{": eight linear factors"}},
		{job.Factor, "char 2\nx^2+x", []string{": two linear factors"}}, // which vanishes on all of F_2
		{job.Factor, "char 2\nparams a\n(x^4+a*y^2)*(x+1)", []string{"a ≠ 0: one linear factor and one double quadratic factor ²", "a = 0: one linear factor and one linear factor of multiplicity 4"}},
		{job.Factor, "char 3\nparams t\nx^3+y^3+1-t*x*y", []string{"t ≠ 0: absolutely irreducible, of degree 3", "t = 0: one triple linear factor"}},
		{job.Factor, "char 2\nparams a\nx^2+x*y+y^2+a^2+a+1", []string{"a² + a + 1 ≠ 0: absolutely irreducible, of degree 2", "a² + a + 1 = 0: two linear factors"}},
		{job.Cases, "char 2\nparams a\nx^8=a", []string{": one solution of multiplicity 8 ⁸"}},
		{job.Cases, "char 3\nparams a\nx^2=y\nx*y=a", []string{": one triple solution ³"}},
		{job.Cases, "char 2\nparams a, b\nx^2=a\ny^2=b", []string{": one solution of multiplicity 4 ²"}},
		{job.Cases, "char 2\nparams a\nx^2+x\ny^2+y\nz=a", []string{": four simple solutions"}},
		{job.Cases, "char 2\nx^2+x\ny^3+y^2", []string{": two simple solutions and two double solutions"}},
		{job.Cases, "char 2\nparams a\nx^2+x\ny^3+a*y^2\ny!=1", []string{"a ≠ 0 and a + 1 ≠ 0: two simple solutions and two double solutions",
			"a = 0: two triple solutions", "a + 1 = 0: two double solutions"}},
		{job.Decompose, "char 2\nx^2+x*y+y^2\nz+x+1", []string{": two lines"}},
		{job.Decompose, "char 2\nx^2+s\ny^2+t\nz^2+z+s*t+x*y", []string{": two surfaces of degree 4"}},
		{job.Decompose, "char 2\nx^2+x\ny^4+y", []string{": eight points"}},
		{job.Decompose, "char 2\nparams a\nx^2+a*y^2\nz^2+z+x", []string{"a ≠ 0: one curve of degree 2 ²", "a = 0: two lines"}},
	} {
		r := solved(t, c.source, job.Spec{Command: c.command})
		var cells []string
		for _, cell := range r.Partition.Cells {
			text := output.Conditions(r, cell) + ": " + output.Summary(r, cell.Answer)
			if cell.Answer.Twist != 0 {
				text += " " + output.Exponent(cell.Answer.Twist)
			}
			cells = append(cells, text)
		}
		if !slices.Equal(cells, c.cells) {
			t.Errorf("%s of %q: got %q, want %q", c.command, c.source, cells, c.cells)
		}
		if err := check(t.Context(), c.source, r); err != nil {
			t.Errorf("%s of %q: %v", c.command, c.source, err)
		}
	}
}

func TestFormulasInSmallCharacteristic(t *testing.T) {
	const inseparable = "char 3\nparams a\n(x^3-a)*(x-1)\ny^2=x"
	for _, c := range []struct {
		source string
		spec   job.Spec
		says   []string
	}{
		{"char 2\nparams a, b\nx^2+x=a\ny^2+y=b", job.Spec{Split: true}, []string{"4 solutions", "T = b*x + y", "q is irreducible"}},
		{inseparable, job.Spec{Split: true}, []string{"2 of multiplicity 3", "3 irreducible factors", "x = a′,", "Here a′^3 = a."}},
		{inseparable, job.Spec{Simple: true}, []string{"2 simple solutions", "q(T) = T^2 + 2\n"}},
		{inseparable, job.Spec{Form: []int64{1, 1}}, []string{"T = x + y"}},
		{inseparable, job.Spec{Command: job.Eliminate, Keep: "y^2"}, []string{"T^2 + (2*a′ + 2)*T + a′"}},
		{"char 2\nparams a\nx*(x+a)\nx*(y+1)", job.Spec{}, []string{"dimension 1"}},
		{"char 2\nparams a\nx*(x+a)\nx*(y+1)", job.Spec{Simple: true}, []string{"1 simple solution", "x = a / q'(T)"}},
		{"char 2\nparams a\nx=a^2+a\nx*y=1", job.Spec{}, []string{"1 solution", "  a\n  a + 1\n"}}, // which has no solution at any a in F_2
		{"char 5\nparams a\nx=a\nx=1", job.Spec{Command: job.Eliminate, Keep: "x"}, []string{"a + 4"}},
		{"char 101\nparams a\nx=y^20+y\ny=a^20+1", job.Spec{}, []string{"over an extension"}}, // too few points for a line
	} {
		r := solved(t, c.source, c.spec)
		text, err := written(t.Context(), r, "text")
		if i := slices.IndexFunc(c.says, func(s string) bool { return !strings.Contains(text, s) }); i >= 0 || err != nil {
			t.Errorf("%q lacks one of %q: %v\n%s", c.source, c.says, err, text)
		}
		if err := check(t.Context(), c.source, r); err != nil {
			t.Errorf("%q: %v", c.source, err)
		}
		other := c.spec
		other.Seed = 77
		if !bytes.Equal(stored(t, c.source, c.spec), stored(t, c.source, other)) {
			t.Errorf("%q: the bytes depend on the seed", c.source)
		}
	}
}

// No value in the prime field shows any of these faults.
func TestFaultsOverExtensionsAreRejected(t *testing.T) {
	const grid, conic = "char 2\nx^2+x\ny^3+y^2", "char 2\nparams a\nx^2+x*y+y^2+a^2+a+1"
	first := func(r *result.Result) *result.Answer { return &r.Partition.Cells[0].Answer }
	for _, c := range []struct {
		command       job.Command
		source, cause string
		spoil         func(*result.Result, func(string) mpoly.Poly)
	}{
		{job.Solve, "char 3\nparams a\nx^3=a", "does not solve", func(r *result.Result, _ func(string) mpoly.Poly) { r.Formula.Twist = 0 }},
		{job.Solve, "char 3\nparams a\nx^3=a", "not a power", func(r *result.Result, _ func(string) mpoly.Poly) { r.Formula.Twist = 6 }},
		{job.Cases, "char 3\nparams a\nx^3=a", "does not solve", func(r *result.Result, _ func(string) mpoly.Poly) { first(r).Twist = 9 }},
		{job.Factor, "char 2\nparams a\nx^2+a", "do not multiply", func(r *result.Result, _ func(string) mpoly.Poly) { first(r).Twist = 0 }},
		{job.Factor, conic, "two linear factors", func(r *result.Result, _ func(string) mpoly.Poly) {
			r.Partition.Cells = []result.Cell{{Answer: *first(r)}}
		}},
		{job.Decompose, "char 2\nparams a\nx=a*y", "component", func(r *result.Result, parse func(string) mpoly.Poly) {
			first(r).Components[0].Equations[0] = parse("(x+a*y)*(1+(a^2+a)*x)")
		}},
		{job.Cases, grid, "disagrees with its form", func(r *result.Result, parse func(string) mpoly.Poly) {
			first(r).Solutions.Weights[0] = parse("alpha+1")
		}},
		{job.Cases, grid, "wrong solutions", func(r *result.Result, _ func(string) mpoly.Poly) {
			f := first(r).Solutions.Factors
			f[0].Polynomial, f[1].Polynomial = f[1].Polynomial, f[0].Polynomial
		}},
	} {
		r := solved(t, c.source, job.Spec{Command: c.command})
		c.spoil(r, func(text string) mpoly.Poly {
			a, err := r.PartitionRing().Parse(t.Context(), text)
			if err != nil {
				t.Fatal(err)
			}
			return a
		})
		expectRejection(t, c.source, r, c.cause)
	}
}

func TestResolutionsOverExtensions(t *testing.T) {
	const grid = "char 2\nx^2+x\ny^3+y^2"
	for _, c := range []struct {
		source         string
		spec           job.Spec
		minimal        string
		listed, pieces int
	}{
		{grid, job.Spec{}, "w^2+w+1", 4, 0},
		{grid, job.Spec{Roots: job.NoRoots, Split: true}, "w^2+w+1", 0, 4},
		{"char 3\nw^3-w\ny^3-y\nw+y != 1", job.Spec{}, "w2^2+1", 6, 0},
		{"char 2\nx^8+x\ny^8+y", job.Spec{Split: true}, "w^11+w^2+1", 4, 24},
		{"char 2\nx*(x+1)\ny*(y+1)\nz*(z+1)\nu*x*y*z+u+1", job.Spec{Simple: true}, "w^3+w+1", 7, 0},
	} {
		r := solved(t, c.source, c.spec)
		if r.Algebraic == nil {
			t.Fatalf("%q has no resolution: %s", c.source, r.NoResolution)
		}
		listed, over := 0, r.Algebraic.Over
		if r.Listing != nil {
			listed = len(r.Listing.Points)
		}
		minimal := r.Ring().With(over.Names()).Format(over[0].Minimal)
		if minimal != c.minimal || listed != c.listed || len(r.Algebraic.Split) != c.pieces {
			t.Errorf("%q: over %s, with %d points and %d components", c.source, minimal, listed, len(r.Algebraic.Split))
		}
		if err := check(t.Context(), c.source, r); err != nil {
			t.Errorf("%q: %v", c.source, err)
		}
		r.Algebraic.V[0], r.Algebraic.V[1] = r.Algebraic.V[1], r.Algebraic.V[0]
		expectRejection(t, c.source, r, "form does not take")
	}
}

// Releases that sought no extension have stored such results.
func TestCountsWithoutAResolutionStillPass(t *testing.T) {
	const grid = "char 2\nx^2+x\ny^2+y"
	r := solved(t, grid, job.Spec{})
	r.Algebraic, r.NoResolution = nil, "no linear form with coefficients in F_2 was found to take distinct values on the 4 solutions"
	if err := check(t.Context(), grid, r); err != nil {
		t.Error(err)
	}
}
