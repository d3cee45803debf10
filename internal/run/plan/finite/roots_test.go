package finite_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

func listed(text string, which job.Roots) job.Spec {
	spec := plantest.Spec(text, job.Auto)
	spec.Roots = which
	return spec
}

// rounded writes each solution as its multiplicity and its real parts, exact or to four places.
func rounded(solutions []result.Solution) string {
	var lines []string
	for _, s := range solutions {
		line := fmt.Sprint(s.Multiplicity, ":")
		for _, x := range s.Re {
			if x.IsExact() {
				line += " " + x.Lo.RatString()
			} else {
				line += " " + x.Lo.FloatString(4)
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// Example 5.1 of Rouillier, "Solving zero-dimensional systems through the rational
// univariate representation". On the diagonal u⁴ − 22u² + 13 = 0.
func TestRouillierWithNoSeparatingVariable(t *testing.T) {
	spec := listed(`vars u, y, z
		24*u*z - u^2 - z^2 - u^2*z^2 - 13
		24*y*z - y^2 - z^2 - y^2*z^2 - 13
		24*u*y - u^2 - y^2 - u^2*y^2 - 13`, job.DefaultRoots)
	spec.Form = []int64{1, 2, 4}
	answer := plantest.MustRun(t, plantest.NewSpy(2), spec)
	want := "[1068130551224672624689 0 -51316296630855044152 0 606833014754230732 0 -3216081009505000 0 9020869309270 0 -14213402440 0 12508972 0 -5656 0 1]"
	if got := fmt.Sprint(answer.Resolution.Q); got != want {
		t.Errorf("q is %s", got)
	}
	got := rounded(answer.Listing.Real)
	if len(answer.Listing.Real) != 16 || !strings.Contains(got, "1: -4.6252 -4.6252 -4.6252") || !strings.Contains(got, "1: 0.7795 0.7795 0.7795") {
		t.Errorf("the real solutions are %s", got)
	}
}

// Example 5.2 of the same paper, with its cubes and powers of a + b collected.
func TestRouillierWithMultipleSolutions(t *testing.T) {
	answer := plantest.MustRun(t, plantest.NewSpy(2), listed(`let s = a + b
		24 - 92*s + 142*s^2 - 113*s^3 + 49*s^4 - 11*s^5 + s^6
		(b + c)^3
		(2*b + c - a)^3`, job.DefaultRoots))
	if got := rounded(answer.Listing.Real); got != "18: 1/2 1/2 -1/2; 27: 1 1 -1; 9: 3/2 3/2 -3/2" {
		t.Errorf("the real solutions are %s", got)
	}
}

func TestListingsAreCanonical(t *testing.T) {
	spec := listed(plantest.Tall+"\nw^2*(w^2 - 2) = 0\nw*y >= 0", job.ComplexRoots)
	spec.Precision = 200
	want := plantest.MustRun(t, plantest.NewSpy(1), spec)
	if l := want.Listing; len(l.Complex) != 36 || l.Excluded == 0 || len(l.Real) != 2*l.Excluded {
		t.Fatalf("%d complex solutions, %d real and %d excluded", len(l.Complex), len(l.Real), l.Excluded)
	}
	cluster := plantest.NewSpy(3)
	cluster.Cluster, spec.Seed = true, 2
	if !plantest.SameResult(t, want, plantest.MustRun(t, cluster, spec)) || cluster.Count("roots.coordinates") != 3 {
		t.Errorf("%d tasks gave another listing", cluster.Count("roots.coordinates"))
	}
	data, err := want.MarshalBinary()
	stored := new(result.Result)
	sys, errSystem := reader.Parse(spec.Name, spec.Source, reader.Options{})
	if err := errors.Join(err, errSystem, stored.UnmarshalBinary(data)); err != nil {
		t.Fatal(err)
	}
	if err := roots.Check(t.Context(), 2, sys, system.Quotients{}, stored); err != nil {
		t.Errorf("the stored listing: %v", err)
	}
}

func TestMoreWorkersThanVariablesShareTheRoots(t *testing.T) {
	spec := listed("(x^61 - 3*x + 1)*(x^2 - 2)*(2*x - 1)\ny = x^2 + 1", job.ComplexRoots)
	spec.Precision = 1000
	want, cluster := plantest.MustRun(t, plantest.NewSpy(1), spec), plantest.NewSpy(8)
	cluster.Cluster = true
	if !plantest.SameResult(t, want, plantest.MustRun(t, cluster, spec)) {
		t.Error("ranges of roots gave another listing")
	}
	if got := cluster.Count("roots.coordinates.range"); got <= len(want.Variables) {
		t.Errorf("%d tasks refined ranges of roots", got)
	}
}

func TestWhatIsListed(t *testing.T) {
	if got := rounded(plantest.MustRun(t, plantest.NewSpy(1), listed("x^2 + y^2 = 2\nx*y = 1\n(x - 1)/y >= 0\nx > 0", "")).Listing.Real); got != "2: 1 1" {
		t.Errorf("with sign conditions: %s", got)
	}
	if got := fmt.Sprint(plantest.MustRun(t, plantest.NewSpy(1), listed("char 7\n(x^2 + 1)*(x - 3)^2\ny^2 = x - 1", "")).Listing.Points); got != "[{2 [3 3] [] []} {2 [3 4] [] []}]" {
		t.Errorf("over F_7: %s", got)
	}
	if got := fmt.Sprint(plantest.MustRun(t, plantest.NewSpy(1), listed("char 2\nx^2 + x\ny^2 + y\nx*y", "")).Listing.Points); got != "[{1 [0 0] [] []} {1 [0 1] [] []} {1 [1 0] [] []}]" {
		t.Errorf("over F_2: %s", got)
	}
	for _, spec := range []job.Spec{listed("x^2 = 2\nx > 0", job.NoRoots), listed("x*y = 2\nx > 0", job.RealRoots)} {
		if answer := plantest.MustRun(t, plantest.NewSpy(1), spec); answer.Listing != nil || answer.SignConditions != 1 {
			t.Errorf("%s gives the listing %v", spec.Source, answer.Listing)
		}
	}
	tooPrecise := listed("x^2 = 2", "")
	tooPrecise.Precision = roots.MaxPrecision + 1
	for _, spec := range []job.Spec{tooPrecise, listed("char 7\nx^2 = 2\nx > 0", "")} {
		if err := plan.Validate(spec); !errors.Is(err, job.ErrInput) {
			t.Errorf("%s: got %v", spec.Source, err)
		}
	}
}
