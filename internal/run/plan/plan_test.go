package plan_test

import (
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
)

func TestEveryWayGivesTheSameResult(t *testing.T) {
	for text, simple := range map[string]bool{
		plantest.Tall: false,
		plantest.Tall + "\n(x + y)*(3^55*y^2 + x*z - 11)\nx != 1":              false,
		"(x^2 - 3^200)^2*(x^3 - 5^300*x + 1)*(7^90*x - 1)^3\ny^2 = x + 2^100":  false,
		"(x - y)*(x^2 - 3^300)\n(x - y)*(11^100*y^2 - x - 3)":                  true,
		"(x - y)*(x^2 - 3^300)\n(x - y)*(11^100*y^2 - x - 3)\nx != y":          false,
		"x^2 = 3^400\ny^2 = 3^400\nz^2 + 0.123456789012345678*x*y*z = 1/7^100": false,
	} {
		spec := plantest.Spec(text, job.Primes)
		spec.Simple = simple
		byPrimes := plantest.NewSpy(1)
		want := plantest.MustRun(t, byPrimes, spec)
		if byPrimes.Count("lift") > 0 || byPrimes.Count("replay") == 0 {
			t.Errorf("primes alone took %d lifts and %d replays", byPrimes.Count("lift"), byPrimes.Count("replay"))
		}
		for i, method := range []job.Method{job.Padic, job.Padic, job.Auto, job.Auto, job.Primes} {
			executor := plantest.NewSpy(1 + i)
			executor.Cluster = i%2 == 0
			spec.Method, spec.Seed = method, uint64(i+2)
			if !plantest.SameResult(t, plantest.MustRun(t, executor, spec), want) {
				t.Errorf("%s differs from primes in\n%s", method, text)
			}
			if method == job.Padic && len(want.Multiplicities) == 1 && executor.Count("lift") == 0 {
				t.Errorf("nothing was lifted in\n%s", text)
			}
		}
	}
}

func TestSecondRunIsAnsweredFromTheRecord(t *testing.T) {
	for _, cluster := range []bool{false, true} {
		executor := plantest.NewSpy(2)
		executor.Cluster = cluster
		first := plantest.MustRun(t, executor, plantest.Spec(plantest.Tall, job.Auto))
		executor.Sealed = true
		if second := plantest.MustRun(t, executor, plantest.Spec(plantest.Tall, job.Auto)); !plantest.SameResult(t, first, second) {
			t.Error("the second run gave another result")
		}
	}
}

func TestAForcedMethodThatCannotBeUsedSaysSo(t *testing.T) {
	for _, c := range []struct {
		method          job.Method
		text, keep, why string
	}{
		{job.Padic, "(x^2 - 2)^9", "", "multiple solutions"},
		{job.Padic, "(x^2 - 2)^9*(x - 3)", "", "multiple solutions"},
		{job.Padic, "(x^2 - 2)^2*(x - 3)", "", ""},
		{job.Padic, "x^2 = 2\ny^2 = 3", "x", "tells them apart"},
		{job.Padic, "char 7\nx^2 = 2", "", "finite field"},
		{job.Primes, "char 7\nx^2 = 2", "", "finite field"},
		{job.Padic, "params a\n(x^2 - a)^2", "", "multiple solutions"},
		{job.Padic, "x^2 = 2\ny^2 = 3", "x + y", ""},
		{job.Padic, "char 101\nparams a\nx^2 = a", "", ""},
		{job.Padic, "x*y = 1", "", ""},
		{job.Primes, "(x^2 - 2)^2", "", ""},
		{job.Auto, "(x^2 - 2)^2", "", ""},
	} {
		spec := plantest.Spec(c.text, c.method)
		if c.keep != "" {
			spec.Command, spec.Keep = job.Eliminate, c.keep
		}
		warnings := plantest.MustRun(t, plantest.NewSpy(1), spec).Warnings
		if c.why == "" && len(warnings) > 0 || c.why != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], c.why)) {
			t.Errorf("%s on %q warns %q", c.method, c.text, warnings)
		}
	}
}
