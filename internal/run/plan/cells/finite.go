package cells

import (
	"context"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/charts"
	"github.com/resolvent/resolvent/internal/run/plan/finite"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// finiteCell answers without parameters through the plan of solve, which is much faster, and
// reports the checks of that plan. It is not done where that does not serve: for factor,
// for components that are not points, and for a field without a separating form.
func (c *covering) finiteCell(ctx context.Context, answer *result.Result) (done bool, err error) {
	command, s := c.Spec.Command, c.System
	if len(s.Parameters) > 0 || command == job.Factor || command == job.Decompose && len(s.Equations) < len(s.Variables) {
		return false, nil
	}
	if _, err := ongoing.Do(ctx, c.Run, kinds.AdmitProblem, s, command, 0); err != nil {
		return false, err
	}
	// Putting a resolution into the form of a cell takes the names, and no equation.
	problem, err := locus.NewProblem(ctx, command, &system.System{Variables: s.Variables, Characteristic: s.Characteristic})
	if err != nil {
		return false, err
	}
	solver, solved := *c.Run, &result.Result{Characteristic: s.Characteristic, Variables: s.Variables}
	solver.Spec.Command, solver.Spec.Split = job.Solve, command == job.Decompose
	resolve := finite.Resolve
	if c.takesCharts() {
		resolve = charts.Over(resolve)
	}
	if err := resolve(ctx, &solver, solved); err != nil {
		return false, err
	}
	if solved.Dimension == 0 && solved.Resolution == nil || solved.Dimension > 0 && command == job.Decompose {
		return false, nil
	}
	if err := finite.Refine(ctx, &solver, solved); err != nil {
		return false, err
	}
	only, err := problem.FromSolve(ctx, solved)
	answer.Partition.Cells, answer.Checked = []result.Cell{{Answer: only}}, solved.Checked
	return true, err
}
