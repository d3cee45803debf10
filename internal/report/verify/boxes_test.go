package verify_test

import (
	"math/big"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func TestResultsWithoutResolution(t *testing.T) {
	const source = "x^2 + y^2 = 4, y = x^5 - 3x^3, x > -1"
	for _, spec := range []job.Spec{{}, {Roots: job.NoRoots}, {Roots: job.ComplexRoots, Precision: 5, Show: []string{"x/y"}}, {Form: []int64{9000, 1}, Precision: 3}} {
		spec.Resolution = job.OnlyBoxes
		for _, source := range []string{source, tangent} {
			if err := check(t.Context(), source, solved(t, source, spec)); err != nil {
				t.Errorf("%q, %+v: %v", source, spec, err)
			}
		}
	}
	points := solved(t, "char 101\nx^2 = 4, y = x", job.Spec{Resolution: job.NoResolution})
	if err := check(t.Context(), "char 101\nx^2 = 4, y = x", points); err != nil {
		t.Error(err)
	}
	points.Listing.Points = points.Listing.Points[1:]
	expectRejection(t, "char 101\nx^2 = 4, y = x", points, "not the solutions in the prime field")

	for reason, forge := range map[string]func(*result.Result){
		"real solutions are listed, but": func(r *result.Result) { r.Listing.Real = r.Listing.Real[1:] },
		"the sign conditions exclude":    func(r *result.Result) { r.Listing.Excluded++ },
		"number of distinct solutions":   func(r *result.Result) { r.Distinct-- },
		"has multiplicity":               func(r *result.Result) { r.Listing.Real[0].Multiplicity++ },
		"parts that go with one":         func(r *result.Result) { r.Multiplicities[0].Factor = result.Polynomial{big.NewInt(1)} },
		"does not vanish on it": func(r *result.Result) {
			r.Listing.Real[0].Re[1] = result.Interval{Lo: big.NewRat(7, 1), Hi: big.NewRat(7, 1)}
		},
		"does not meet the sign conditions": func(r *result.Result) {
			s := &r.Listing.Real[len(r.Listing.Real)-1]
			s.Re = result.Intervals{s.Re[0].Neg(), s.Re[1].Neg()}
		},
	} {
		claim := solved(t, source, job.Spec{Resolution: job.OnlyBoxes})
		forge(claim)
		expectRejection(t, source, claim, reason)
	}
}
