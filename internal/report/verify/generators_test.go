package verify_test

import (
	"math/big"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func TestAGeneratorNeedsANarrowIntervalThatHoldsIt(t *testing.T) {
	for source, spec := range map[string]job.Spec{
		"x^2 = sqrt(2)":               {Resolution: job.NoResolution},
		"x^2 < sqrt(2)":               {Command: job.Sample},
		"params a\nx^2 = a - sqrt(2)": {Command: job.Classify},
	} {
		claim := solved(t, source, spec)
		value := &claim.Field[0].Value.Re
		right := *value
		scale := new(big.Int).Lsh(big.NewInt(1), 300)
		below := new(big.Int).Sqrt(new(big.Int).Lsh(big.NewInt(2), 600))
		finer := result.Interval{Lo: new(big.Rat).SetFrac(below, scale), Hi: new(big.Rat).SetFrac(new(big.Int).Add(below, big.NewInt(1)), scale)}
		for _, *value = range []result.Interval{right, finer} {
			if err := check(t.Context(), source, claim); err != nil {
				t.Errorf("%q with %v: %v", source, *value, err)
			}
		}
		for _, *value = range []result.Interval{
			{Lo: big.NewRat(-2, 1), Hi: big.NewRat(2, 1)}, // both conjugates
			{Lo: right.Hi, Hi: big.NewRat(9, 1)},
			{Lo: right.Lo, Hi: right.Lo},
			{Lo: right.Hi, Hi: right.Lo},
		} {
			expectRejection(t, source, claim, "the value of a generator")
		}
	}
}

func TestRightGeneratorsPassAtAnyPrecision(t *testing.T) {
	for _, source := range []string{"x^2 = sqrt(-1) + sqrt(3)", "adjoin a^2 - a + 1\nx^2 = a", "adjoin a^4 + 3a^2 + 1\nx^2 = a", "adjoin 10^90*a^2 - 2\nx = a"} {
		for _, spec := range []job.Spec{{Precision: 3}, {Precision: 300, Roots: job.ComplexRoots}, {Roots: job.NoRoots}} {
			spec.Resolution = job.NoResolution
			if err := check(t.Context(), source, solved(t, source, spec)); err != nil {
				t.Errorf("%q, %+v: %v", source, spec, err)
			}
		}
	}
}
