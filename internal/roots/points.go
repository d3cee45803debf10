package roots

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/factor"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/internal/upoly"
)

// Points lists the solutions that lie in the prime field, for a result of
// dimension 0. They belong to the roots of q in that field. Without a resolution
// they are searched for, and the listing is nil if that is out of reach.
func Points(ctx context.Context, sys *system.System, r *result.Result) (listing *result.Listing, err error) {
	f := field.New(r.Characteristic)
	if r.Resolution != nil {
		listing, err = pointsOfResolution(ctx, f, r)
	} else if !r.Simple {
		listing, err = pointsBySearch(ctx, f, sys, r)
	}
	if listing != nil {
		slices.SortFunc(listing.Points, func(a, b result.Point) int { return slices.Compare(a.Values, b.Values) })
	}
	return listing, err
}

func pointsOfResolution(ctx context.Context, f *field.Field, r *result.Result) (*result.Listing, error) {
	derivative := upoly.Derivative(f, bigint.Residues(f, r.Resolution.Q))
	numerators := make([][]uint64, len(r.Resolution.V))
	for i, v := range r.Resolution.V {
		numerators[i] = bigint.Residues(f, v)
	}
	listing := new(result.Listing)
	for _, m := range r.Multiplicities {
		roots, err := factor.Roots(ctx, f, bigint.Residues(f, m.Factor))
		if err != nil {
			return nil, err
		}
		for _, t := range roots {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			point, scale := result.Point{Multiplicity: m.Multiplicity}, f.Inv(upoly.Eval(f, derivative, t))
			for _, v := range numerators {
				point.Values = append(point.Values, f.Mul(scale, upoly.Eval(f, v, t)))
			}
			listing.Points = append(listing.Points, point)
		}
	}
	return listing, nil
}

// searchBudget is how many instructions a search may execute.
const searchBudget = 1 << 28

var errOutOfReach = errors.New("the search is too long")

// pointsBySearch serves the fields that are too small for a separating form. It
// assigns the variables in turn, and backs up as soon as a condition fails.
func pointsBySearch(ctx context.Context, f *field.Field, sys *system.System, r *result.Result) (*result.Listing, error) {
	listing, budget, multiplicity := new(result.Listing), searchBudget, 0
	if len(r.Multiplicities) == 1 {
		multiplicity = r.Multiplicities[0].Multiplicity
	}
	conditions := slices.Concat(sys.Equations, sys.Inequations)
	names := slices.Repeat([]uint64{unassigned}, len(sys.Variables))
	var extend func(assigned int) error
	extend = func(assigned int) error {
		if budget -= len(sys.Program) + 16; budget < 0 {
			return errOutOfReach
		}
		values, err := system.Evaluate(ctx, sys, partialRing{f}, names, conditions)
		if err != nil || slices.Contains(values[len(sys.Equations):], 0) ||
			slices.ContainsFunc(values[:len(sys.Equations)], func(v uint64) bool { return v != 0 && v != unassigned }) {
			return err
		}
		if assigned == len(names) {
			listing.Points = append(listing.Points, result.Point{Multiplicity: multiplicity, Values: slices.Clone(names)})
			return nil
		}
		for names[assigned] = 0; names[assigned] < f.P && err == nil; names[assigned]++ {
			err = extend(assigned + 1)
		}
		names[assigned] = unassigned
		return err
	}
	if err := extend(0); errors.Is(err, errOutOfReach) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return listing, nil
}

// unassigned is the value of what depends on a variable that has none yet. No
// residue equals it.
const unassigned = 1<<64 - 1

type partialRing struct{ f *field.Field }

func (r partialRing) Constant(c *big.Rat) uint64 { return r.f.FromBig(c.Num()) }
func (r partialRing) Add(a, b uint64) uint64     { return ifAssigned(r.f.Add, a, b) }
func (r partialRing) Sub(a, b uint64) uint64     { return ifAssigned(r.f.Sub, a, b) }
func (r partialRing) Neg(a uint64) uint64        { return r.Sub(0, a) }

func (r partialRing) Mul(a, b uint64) uint64 {
	if a == 0 || b == 0 {
		return 0
	}
	return ifAssigned(r.f.Mul, a, b)
}

func ifAssigned(op func(a, b uint64) uint64, a, b uint64) uint64 {
	if a == unassigned || b == unassigned {
		return unassigned
	}
	return op(a, b)
}

func checkPoints(ctx context.Context, sys *system.System, r *result.Result) error {
	fresh, err := Points(ctx, sys, r)
	switch {
	case err != nil:
		return err
	case fresh == nil:
		return errors.New("points are listed, but there is no resolution to check them by")
	case len(fresh.Points) != len(r.Listing.Points):
		return fmt.Errorf("%d points are listed, but %d solutions lie in the prime field", len(r.Listing.Points), len(fresh.Points))
	}
	for _, want := range fresh.Points {
		if !slices.ContainsFunc(r.Listing.Points, func(p result.Point) bool {
			return p.Multiplicity == want.Multiplicity && slices.Equal(p.Values, want.Values)
		}) {
			return fmt.Errorf("the solution %v, of multiplicity %d, is not listed", want.Values, want.Multiplicity)
		}
	}
	return nil
}
