package finite

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// AdmitShow reads the expressions of --show, and refuses them for a job that lists no solutions.
func AdmitShow(ctx context.Context, r *ongoing.Run) (err error) {
	const needs = "--show gives values at listed solutions, and "
	switch spec := r.Spec; {
	case len(spec.Show) == 0:
		return nil
	case spec.Command != "" && spec.Command != job.Solve && spec.Command != job.Sample:
		return job.Refuse(needs+"%s lists none: use solve", spec.Command)
	case spec.Roots == job.NoRoots:
		return job.Refuse(needs + "--roots none lists none: leave out one of the two")
	case len(r.System.OwnParameters()) > 0 && spec.Limit == "":
		return job.Refuse(needs+"none are listed while the parameter %s has no value: give --show to specialize, with a value for each", r.System.Parameters[0])
	case spec.Modulo != 0:
		return job.Refuse("--show does not go with the reduction of a system modulo a prime")
	}
	r.Shown, err = reader.ParseQuotients(ctx, r.Spec.Name, r.Spec.Source, reader.Options{Parameters: r.Spec.Parameters}, r.Spec.Show)
	return err
}

// show evaluates all expressions in one task, since they share the coordinates.
func (l *lister) show(ctx context.Context) ([]roots.Column, error) {
	if len(l.Spec.Show) == 0 {
		return nil, nil
	}
	l.Report("evaluating expressions", 0, "")
	input, err := call.Blob(kinds.RootsInput{Resolution: l.resolution})
	if err != nil {
		return nil, err
	}
	program, err := kinds.SystemInput(l.Shown.System)
	if err != nil {
		return nil, err
	}
	return call.Unchecked(ctx, l.evaluating(l.Shown.System, l.Shown.Equations), kinds.Show, l.options, l.width, l.admitColumns(len(l.Spec.Show)), input, l.isolated, program)
}

func showAtPoints(ctx context.Context, r *ongoing.Run, points []result.Point) ([]result.Point, error) {
	if len(r.Spec.Show) == 0 || len(points) == 0 {
		return points, nil
	}
	r.Report("evaluating expressions", 0, "")
	input, err := call.Blob(points)
	if err != nil {
		return nil, err
	}
	program, err := kinds.SystemInput(r.Shown.System)
	if err != nil {
		return nil, err
	}
	return call.Unchecked(ctx, r.Executor, kinds.ShowAtPoints, struct{}{}, 1, func(with []result.Point) error {
		return call.Fits(slices.EqualFunc(with, points, func(a, b result.Point) bool {
			return slices.Equal(a.Values, b.Values) && len(a.Shown) == len(r.Spec.Show)
		}))
	}, input, program)
}
