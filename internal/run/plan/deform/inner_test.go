package deform_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// expanded writes out h(g), so that no trace of g is left.
func expanded(t *testing.T, head string, inner, outer []string) string {
	text := head
	for i, g := range inner {
		text += "let y" + string(rune('1'+i)) + " = " + g + "\n"
	}
	s, err := reader.Parse("test", []byte(text+strings.Join(outer, "\n")), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	equations, err := s.Expand(t.Context(), s.Equations)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range equations {
		head += mpoly.Over(s, s.Variables).Format(mpoly.Numerator(f)) + "\n"
	}
	return head
}

func TestTheOuterSystemIsFound(t *testing.T) {
	for name, c := range map[string]struct {
		head         string
		inner, outer []string
	}{
		"a dihedral group":           {"vars u, v\n", []string{"u^2 + v^2", "u^5 - 10*u^3*v^2 + 5*u*v^4"}, []string{"y1^2-3*y2-1", "y1*y2-7"}},
		"the group D3":               {"vars u, v, w\n", []string{"u^2 + v^2 + w^2", "u*v*w", "u^4 + v^4 + w^4"}, []string{"y1+y2-9", "y2^2-y3", "y1-2*y3+5"}},
		"a complex reflection group": {"vars u, v\n", []string{"u^3 + v^3", "u*v"}, []string{"y1^2+y2-4", "y2^2-y1-3"}},
		"power sums":                 {"vars u, v\n", []string{"(u + v)/3", "u^2 + v^2"}, []string{"y1^2+y2-4", "y1*y2-3"}},
		"leading terms that cancel":  {"vars u, v\n", []string{"u + v^2", "v + (u + v^2)^2"}, []string{"y1^2-y2+2", "y1^3-5"}},
		"a map that is not finite":   {"vars u, v\n", []string{"u", "u*v"}, []string{"y1^2-y2-1", "y2^2-3"}},
		"a prime field":              {"char 1000003\nvars u, v\n", []string{"u^2 + v", "v^2 + 5*u"}, []string{"y1^2+3*y2+1", "y1*y2+7"}},
	} {
		spec, spy := plantest.Spec(expanded(t, c.head, c.inner, c.outer), job.Auto), plantest.NewSpy(2)
		plain := spec
		spec.Inner, plain.Simple, spy.Cluster = c.inner, true, true
		got, want := plantest.MustRun(t, spy, spec), plantest.MustRun(t, plantest.NewSpy(1), plain)
		if !slices.Equal(got.Composition.Outer, c.outer) || spy.Count("outer") != 1 {
			t.Errorf("for %s, the outer system is %v", name, got.Composition.Outer)
		}
		v := verify.Verifier{Input: plain, Threads: 1, Report: func(task.Progress) {}, Run: func(ctx context.Context, s job.Spec) (*result.Result, error) {
			return plan.Run(ctx, plantest.NewSpy(1), s)
		}}
		if _, err := v.Check(t.Context(), got); err != nil {
			t.Errorf("for %s, verify says %v", name, err)
		}
		got.Composition.Outer[0] += "+1"
		if _, err := v.Check(t.Context(), got); !verify.IsRejection(err) {
			t.Errorf("for %s with a wrong outer system, verify says %v", name, err)
		}
		if got.Composition, got.Checked = nil, want.Checked; !plantest.SameResult(t, got, want) {
			t.Errorf("for %s, the solutions differ", name)
		}
	}
}

func TestUnusedLetsServeAsTheInnerMap(t *testing.T) {
	const lets = "let r = u^2 + v^2\nlet c = u^3 - 3*u*v^2\n"
	text := expanded(t, "vars u, v\n", []string{"u^2 + v^2", "u^3 - 3*u*v^2"}, []string{"y1^2 - y2 - 3", "y1 + y2 - 1"})
	if got := plantest.MustRun(t, plantest.NewSpy(1), plantest.Spec(text+lets, job.Compose)); got.Distinct != 12 {
		t.Errorf("got %d solutions, want 12", got.Distinct)
	}
}

func TestAnInnerMapThatDoesNotFitIsRefused(t *testing.T) {
	for _, c := range []struct {
		text, inner string
		method      job.Method
		complaint   string
	}{
		{"u^2 + v^2 - 1\nu^2 - v", "u + v,u*v", job.Auto, "no outer system: equation 2 is not a polynomial"},
		{"vars u, v\nu - 1\nv - 2", "u,u*v", job.Compose, "no outer system: equation 2"}, // v is only a quotient
		{"u^2 + v^2 - 1\nu^2 - v\nlet p = u + 2*v\nlet q = u*v", "", job.Compose, "no outer system: equation 1"},
		{"u + v\nu*v", "u + v", job.Auto, "1 expressions, and test has 2 variables"},
		{"u + v\nu*v", "u + v,u*w", job.Auto, "--inner"},
		{"u + v\nu*v", "u + v,u*v", job.Homotopy, "serves only solve with --method compose"},
		{"params a\nu + v - a\nu*v", "u + v,u*v", job.Auto, "has parameters"},
	} {
		spec := plantest.Spec(c.text, c.method)
		spec.Name, spec.Inner = "test", strings.FieldsFunc(c.inner, func(r rune) bool { return r == ',' })
		if _, err := plan.Run(t.Context(), plantest.NewSpy(1), spec); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("expected %q, and got %v", c.complaint, err)
		}
	}
}
