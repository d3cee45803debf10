package cells

import (
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/geometry/projective"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// With --projective, cases takes a chart for each locus. Decompose answers for the cone, whose
// components are those of the projective solutions, and rewrites them once they have been checked.

func (c *covering) takesCharts() bool { return c.Spec.Projective && c.Spec.Command == job.Cases }

func (c *covering) surveyKind() kinds.Function[kinds.ProblemArgs, locus.Finding] {
	if c.takesCharts() {
		return kinds.SurveyProjective
	}
	return kinds.SurveyLocus
}

func (c *covering) checkKind() kinds.Function[kinds.ProblemArgs, locus.Checks] {
	if c.takesCharts() {
		return kinds.CheckProjective
	}
	return kinds.CheckCell
}

// projectivize finishes an answer for --projective.
func projectivize(answer *result.Result) (err error) {
	answer.Projective = true
	for i := 0; i < len(answer.Partition.Cells) && err == nil; i++ {
		a := &answer.Partition.Cells[i].Answer
		a.Components, err = projective.Components(answer.PartitionRing(), a.Components)
	}
	return err
}
