package finite

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/relative"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// ListInField lists the solutions of a folded system that lie in its field, which is Q or a number field. It takes
// the answer for the system with the generators as its first unknowns.
func ListInField(ctx context.Context, r *ongoing.Run, k *tower.Field, folded *system.System, conjugates *result.Result) (*result.FieldPoints, error) {
	r.Report("listing points", 0, "")
	list, err := Descend(ctx, r, kinds.FieldPoints, kinds.DescentArgs{Field: k.Tower}, folded, conjugates, func(list *result.FieldPoints) error {
		return call.Fits(list != nil && !slices.ContainsFunc(list.Points, func(p result.FieldPoint) bool { return len(p.Values) != len(folded.Variables) }))
	})
	if err != nil {
		return nil, err
	}
	return list, relative.Show(ctx, k, r.Shown, list)
}

// Descend runs a task that brings such an answer down to the field.
func Descend[I any](ctx context.Context, r *ongoing.Run, f kinds.Function[kinds.DescentArgs, I], args kinds.DescentArgs, folded *system.System, conjugates *result.Result, admit func(I) error) (image I, err error) {
	source, err := r.InputOf(folded)
	if err != nil {
		return image, err
	}
	input, err := resultInput(conjugates)
	if err != nil {
		return image, err
	}
	slots, err := r.Slots(ctx)
	if err != nil {
		return image, err
	}
	return call.Unchecked(ctx, r.Executor, f, args, min(slots, 1+conjugates.Distinct/16), admit, source, input)
}
