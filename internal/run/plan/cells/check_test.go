package cells_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/geometry/partition"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
)

const quadratic = "params a b c\na*x^2+b*x+c"

func TestCheckedSaysWhatRan(t *testing.T) {
	for _, c := range []struct {
		command            job.Command
		text, says, absent string
		checks             int
	}{
		{job.Cases, quadratic, "substituted into the system on 3 of the 5 cells, at a fresh random point modulo", "factors", 5},
		{job.Cases, "char 7\n" + quadratic, "dimension was computed again on every cell", "prime", 5},
		{job.Cases, "params a\nx + a*y", "none is given", "substituted", 1},
		{job.Cases, "x^2 = 2", "substituted into the system modulo a fresh random prime", "point", 0},
		{job.Factor, "x^2 + y^2", "product of the factors", "Gröbner", 1},
		{job.Decompose, "params a\nx*y = a", "into the equations on every cell", "counted", 2},
	} {
		spy := plantest.NewSpy(1)
		checked := plantest.MustRun(t, spy, job.Spec{Command: c.command, Source: []byte(c.text)}).Checked
		how := checked.Solutions.How + "; " + checked.Complete.How
		if !strings.Contains(how, c.says) || strings.Contains(how, c.absent) || spy.Count("check-cell") != c.checks {
			t.Errorf("%s of %q ran %d checks, and says: %s", c.command, c.text, spy.Count("check-cell"), how)
		}
	}
}

func TestTheSeedReachesEveryTaskAndNotTheAnswer(t *testing.T) {
	for _, command := range []job.Command{job.Cases, job.Factor, job.Decompose} {
		spec := job.Spec{Command: command, Source: []byte(quadratic), Seed: 1}
		first := plantest.NewSpy(1)
		want := plantest.MustRun(t, first, spec)
		for _, spec.Seed = range []uint64{1, 2} {
			spy := plantest.NewSpy(3)
			if !plantest.SameResult(t, plantest.MustRun(t, spy, spec), want) {
				t.Errorf("%s gives another answer with the seed %d", command, spec.Seed)
			}
			for _, asked := range spy.Tasks {
				repeated := slices.ContainsFunc(first.Tasks, func(earlier task.Task) bool { return earlier.ID() == asked.ID() })
				if repeated != (spec.Seed == 1) {
					t.Errorf("%s with the seed %d: repeating a %s task is %v", command, spec.Seed, asked.Kind, repeated)
				}
				if asked.Kind == "check-cell/2" && unwind.Must(wire.Decode[kinds.ProblemArgs](asked.Args)).Seed == spec.Seed {
					t.Errorf("%s checks a cell with the seed that computed it", command)
				}
			}
		}
	}
}

// A swapper exchanges the answers of the second and the third cell.
type swapper struct{ *plantest.Spy }

func (s swapper) Run(ctx context.Context, t task.Task) (task.Outcome, error) {
	outcome, err := s.Spy.Run(ctx, t)
	if err == nil && strings.HasPrefix(string(t.Kind), "cut-cells") {
		cuts := unwind.Must(wire.Decode[[]partition.Cut](outcome.Image))
		cuts[1].Cell.Answer, cuts[2].Cell.Answer = cuts[2].Cell.Answer, cuts[1].Cell.Answer
		outcome.Image, err = wire.Encode(cuts)
	}
	return outcome, err
}

func TestAWrongCellFailsTheRunWithItsSeed(t *testing.T) {
	for _, command := range []job.Command{job.Cases, job.Factor, job.Decompose} {
		_, err := plan.Run(t.Context(), swapper{plantest.NewSpy(1)}, job.Spec{Command: command, Source: []byte(quadratic), Seed: 77})
		if err == nil || !strings.Contains(err.Error(), "failed its check") || !strings.Contains(err.Error(), "--seed 77") {
			t.Errorf("%s: %v", command, err)
		}
	}
}
