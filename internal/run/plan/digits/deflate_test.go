package digits_test

import (
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
)

const twoCurves = "let f = 3^70*x^2 + x*y - 5^40*y + 1\nlet g = y^2 - 7^35*x + 2\nlet h = x + 11^50*y - 3\n"

func TestMultipleSolutionsAreLifted(t *testing.T) {
	for name, equations := range map[string]string{
		"the Jacobian loses one rank": "f^2 + g, g",
		"it vanishes":                 "f^2 + g^2, f*g",
		"three stages":                "f^4 + x*g, g",
		"three multiplicities":        "f^2*h^3*(x - 13^60*y - 1), g",
		"more equations":              "f^2, g^2, f*g",
		"a third variable":            "f^2 + z - h, z - h, g^2",
	} {
		want := plantest.MustRun(t, plantest.NewSpy(1), plantest.Spec(twoCurves+equations, job.Primes))
		for _, cluster := range []bool{false, true} {
			spy := plantest.NewSpy(2)
			spy.Cluster = cluster
			got := plantest.MustRun(t, spy, plantest.Spec(twoCurves+equations, job.Padic))
			if !plantest.SameResult(t, got, want) || len(got.Warnings) > 0 || spy.Count("lift-deflated") == 0 || spy.Count("replay") > 0 {
				t.Errorf("%s, cluster %v: %d lifts and %d replays, with the warnings %q", name, cluster, spy.Count("lift-deflated"), spy.Count("replay"), got.Warnings)
			}
		}
	}
}
