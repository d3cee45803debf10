package specialize_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/specialize"
	"github.com/resolvent/resolvent/internal/input/assign"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/local"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func run(ctx context.Context, spec job.Spec) (*result.Result, error) {
	return plan.Run(ctx, local.New(kinds.Execute, 1, nil), spec)
}

func stored(t *testing.T, command job.Command) *result.Result {
	r, err := run(t.Context(), job.Spec{Command: command, Source: []byte("params a, b\na*x^2 = b"), Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func at(t *testing.T, r *result.Result, a, b int64) (specialize.Outcome, error) {
	s, err := specialize.Open("stored", r)
	if err != nil {
		t.Fatal(err)
	}
	return s.At(t.Context(), run, job.Spec{Roots: job.NoRoots, Seed: 1}, assign.Values{big.NewRat(a, 1), big.NewRat(b, 1)})
}

func TestAnswersAtGenericAndSpecialValues(t *testing.T) {
	generic, cases := stored(t, job.Solve), stored(t, job.Cases)
	for _, c := range []struct {
		a, b    int64
		special bool
		want    string // the dimension, the degree and q
	}{{2, 3, false, "0 2 [-3 0 2]"}, {2, 0, true, "0 2 [0 1]"}, {0, 3, true, "-1 0 []"}, {0, 0, true, "1 0 []"}} {
		for _, r := range []*result.Result{generic, cases} {
			outcome, err := at(t, r, c.a, c.b)
			if err != nil {
				t.Fatal(err)
			}
			var q result.Polynomial
			if outcome.Result.Resolution != nil {
				q = outcome.Result.Resolution.Q
			}
			got := fmt.Sprint(outcome.Result.Dimension, outcome.Result.Degree, q)
			if got != c.want || (outcome.Afresh || outcome.Cell > 0) != c.special {
				t.Errorf("%s at %d, %d: got %s in %+v", r.Command(), c.a, c.b, got, outcome)
			}
		}
	}
}

func TestDamagedPartitionIsRefused(t *testing.T) {
	r := stored(t, job.Cases)
	cells := r.Partition.Cells
	cells[0].Answer = cells[len(cells)-1].Answer
	if _, err := at(t, r, 2, 3); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), "is damaged") {
		t.Error(err)
	}
}

func TestAResolutionThatIsLeftOutIsNoFailureOfTheFormula(t *testing.T) {
	s, err := specialize.Open("stored", stored(t, job.Solve))
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := s.At(t.Context(), run, job.Spec{Resolution: job.NoResolution, Seed: 1}, assign.Values{big.NewRat(2, 1), big.NewRat(3, 1)})
	if err != nil || outcome.Afresh {
		t.Errorf("got %+v and %v", outcome, err)
	}
}
