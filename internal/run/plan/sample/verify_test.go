package sample_test

import (
	"context"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func TestVerifyRejectsWhatIsWrong(t *testing.T) {
	spec := specOf("y^2 = x^2*(x - 1)*(x - 2)*(3 - x), x > -5")
	verifier := verify.Verifier{Input: spec, Threads: 1, Report: func(task.Progress) {}, Run: func(ctx context.Context, spec job.Spec) (*result.Result, error) {
		return plan.Run(ctx, plantest.NewSpy(1), spec)
	}}
	if _, err := verifier.Check(t.Context(), sample(t, spec)); err != nil {
		t.Fatal(err)
	}
	for fault, spoil := range map[string]func(*result.Result){
		"finite":        func(r *result.Result) { r.Sample.Finite = true },
		"miss":          func(r *result.Result) { r.Sample.Orbits, r.Listing.Real = nil, nil },
		"each point":    func(r *result.Result) { r.Sample.Orbits[0].Points[0] = 99 },
		"holds no":      func(r *result.Result) { r.Listing.Real[0].Re[0] = r.Listing.Real[0].Re[1] },
		"sign":          func(r *result.Result) { r.Sample.Claim = "x < 2" },
		"has no points": func(r *result.Result) { r.Sample.Orbits[0].Resolution.Q = nil },
		"in orbit 1":    func(r *result.Result) { r.Sample.Orbits[0].Resolution.V[0] = nil },
	} {
		answer := sample(t, spec)
		spoil(answer)
		if _, err := verifier.Check(t.Context(), answer); !verify.IsRejection(err) || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %v, want a rejection with %q", err, fault)
		}
	}
}
