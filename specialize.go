package resolvent

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/formula"
	"github.com/resolvent/resolvent/internal/geometry/specialize"
)

// Specialize gives values to some or all parameters of a result. It returns what the
// function that made r gives for the system with those values, and what [Solve] gives
// for a result of [Cases] with no parameter left. Whether only simple solutions count
// is taken from r, not from the options.
func Specialize(ctx context.Context, r *Result, values map[string]*big.Rat, options Options) (_ *Result, err error) {
	defer unwind.Contain(&err)
	if ctx == nil || r.get() == blank {
		return nil, job.Refuse("Specialize takes a context, and a result that was computed")
	}
	stored, point, err := r.at(values)
	if err != nil {
		return nil, err
	}
	spec := options.spec(job.Solve, nil)
	spec.MaxCells = options.MaxCells
	outcome, err := stored.At(ctx, options.execute, spec, point)
	if err != nil {
		return nil, exported(err)
	}
	return &Result{outcome.Result, options.Threads}, nil
}

// CellAt returns the index in [Result.Cells] of the cell that holds a value of every parameter.
func (r *Result) CellAt(values map[string]*big.Rat) (int, error) {
	switch {
	case r.get().Partition == nil:
		return 0, job.Refuse("only a result of Cases, Factor or Decompose has cells")
	case len(r.get().Parameters) == 0 && len(values) == 0:
		return 0, nil
	}
	_, point, err := r.at(values)
	if err != nil {
		return 0, err
	}
	if i := slices.Index(point, nil); i >= 0 {
		return 0, job.Refuse("%s has no value", r.get().Parameters[i])
	}
	return r.get().Locate(point)
}

func (r *Result) at(values map[string]*big.Rat) (*specialize.Stored, formula.Values, error) {
	stored, err := specialize.Open("the result", r.get())
	if err != nil {
		return nil, nil, err
	}
	_, words, err := assignments(values)
	if err != nil {
		return nil, nil, err
	}
	point, err := stored.Assign(words)
	return stored, point, err
}

// assignments returns the names in order, and the values as the command line has them.
func assignments(values map[string]*big.Rat) (names, words []string, err error) {
	names = slices.Sorted(maps.Keys(values))
	for _, name := range names {
		if values[name] == nil {
			return nil, nil, job.Refuse("the value of %s is nil", name)
		}
		words = append(words, name+"="+values[name].RatString())
	}
	return names, words, nil
}
