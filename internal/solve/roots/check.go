package roots

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Check proves that the listing of a result agrees with its resolution and with
// the sign conditions of the system: each box holds exactly one solution and has
// its multiplicity, the boxes are disjoint and as narrow as claimed, and no
// solution is missing. So are the values of the shown expressions. Whether the
// resolution solves the system is not its concern.
//
// It accepts any such boxes, not only those that this release would print.
func Check(ctx context.Context, threads int, sys *system.System, shown system.Quotients, r *result.Result) error {
	switch {
	case r.SignConditions != len(sys.Signs):
		return fmt.Errorf("the result is for %d sign conditions, and the system has %d", r.SignConditions, len(sys.Signs))
	case r.Listing == nil:
		return nil
	case r.Characteristic != 0:
		return checkPoints(ctx, sys, shown, r)
	}
	if err := checkResolution(ctx, threads, r); err != nil {
		return err
	}
	if err := checkBoxes(r.Listing, len(sys.Variables)); err != nil {
		return err
	}
	iso, err := Isolate(ctx, threads, r.Resolution.Q, r.Multiplicities)
	if err != nil {
		return err
	}
	kept, err := Select(ctx, threads, sys, *r.Resolution, iso)
	if err != nil {
		return err
	}
	if excluded := iso.Real - len(kept); r.Listing.Excluded != excluded {
		return fmt.Errorf("the sign conditions exclude %d real solutions, not %d", excluded, r.Listing.Excluded)
	}
	// Boxes that this release printed come out the same at their own precision.
	o := Options{r.Listing.Precision, r.Listing.Complex != nil}
	for _, o.Precision = range []int{o.Precision, 2*max(o.Precision, longestEnd(r.Listing)) + 64} {
		columns, failure := Coordinates(ctx, threads, *r.Resolution, iso, o)
		if failure != nil {
			return failure
		}
		values, failure := Show(ctx, threads, shown, *r.Resolution, iso, o)
		if failure != nil {
			return failure
		}
		err = compareListings(r.Listing, iso, columns, values, kept, o)
		if !errors.Is(err, errNearEdge) {
			break
		}
	}
	return err
}

// checkResolution makes sure of what isolation relies on.
func checkResolution(ctx context.Context, threads int, r *result.Result) error {
	s := r.Resolution
	if s == nil || len(s.Q) < 2 || s.Q[len(s.Q)-1].Sign() <= 0 || len(s.Lengths()) != len(r.Variables) || len(s.Form) != len(r.Variables) ||
		slices.ContainsFunc(s.Lengths(), func(length int) bool { return length >= len(s.Q) }) {
		return errors.New("solutions are listed without a well-formed resolution")
	}
	product := []*big.Int{one}
	for i, m := range r.Multiplicities {
		if i == 0 {
			product = zpoly.Trim(m.Factor)
		} else {
			product = zpoly.Trim(bigint.MulPoly(product, m.Factor))
		}
	}
	if len(product) != len(s.Q) || !proportional(product, s.Q) {
		return errors.New("the factors of the multiplicities do not multiply to q")
	}
	common, err := zpoly.GCD(ctx, threads, s.Q, zpoly.Derivative(s.Q))
	if err == nil && len(common) > 1 {
		err = errors.New("q has a multiple root")
	}
	return err
}

// proportional compares two polynomials of one degree, and copies neither.
func proportional(a, b []*big.Int) bool {
	ratio := result.Fraction(a[len(a)-1], b[len(b)-1])
	var left, right big.Int
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool {
		return bigint.Mul(&left, x, ratio.Denom()).Cmp(bigint.Mul(&right, y, ratio.Num())) == 0
	})
}

// checkBoxes checks what the boxes claim of themselves.
func checkBoxes(l *result.Listing, variables int) error {
	if l.Precision < 1 || l.Precision > MaxPrecision {
		return fmt.Errorf("the boxes claim a precision of %d bits", l.Precision)
	}
	for _, list := range listsOf(l) {
		for i, s := range list.solutions {
			if len(s.Re) != variables || len(s.Im) != variables*list.imaginary {
				return fmt.Errorf("%s solution %d does not have one value for each variable", list.name, i+1)
			}
			if slices.ContainsFunc(intervalsOf(s), func(x result.Interval) bool { return !isNarrow(x, l.Precision) }) {
				return fmt.Errorf("%s solution %d has an interval that is inverted or too wide for %d bits", list.name, i+1, l.Precision)
			}
		}
		boxes := boxesOf(list.solutions)
		for i, box := range boxes {
			if k := slices.IndexFunc(boxes[:i], box.meets); k >= 0 {
				return fmt.Errorf("the boxes of %s solutions %d and %d meet", list.name, k+1, i+1)
			}
		}
	}
	return nil
}

type namedList struct {
	name      string
	solutions []result.Solution
	imaginary int // 1 if its solutions have imaginary parts
}

func listsOf(l *result.Listing) []namedList {
	return []namedList{{"real", l.Real, 0}, {"complex", l.Complex, 1}}
}

func intervalsOf(s result.Solution) result.Intervals {
	all := slices.Concat(s.Re, s.Im)
	for _, value := range s.Shown {
		all = append(all, value.Parts()...)
	}
	return all
}

func isNarrow(x result.Interval, precision int) bool {
	width := new(big.Rat).Sub(x.Hi, x.Lo)
	width = result.Fraction(new(big.Int).Lsh(width.Num(), uint(precision)), width.Denom())
	return width.Sign() >= 0 && (compare(width, big.NewRat(1, 1)) <= 0 || compare(width, x.Hi) <= 0 || compare(x.Lo, width.Neg(width)) <= 0)
}

func longestEnd(l *result.Listing) (bits int) {
	for _, s := range slices.Concat(l.Real, l.Complex) {
		for _, x := range intervalsOf(s) {
			bits = max(bits, bigint.MaxBitLen([]*big.Int{x.Lo.Num(), x.Lo.Denom(), x.Hi.Num(), x.Hi.Denom()}))
		}
	}
	return bits
}

var errNearEdge = errors.New("a solution is too near its edge to tell whether it holds it")

func compareListings(stored *result.Listing, iso *Isolation, columns, shown []Column, kept []int, o Options) error {
	var excluded []int
	for j := range iso.Real {
		if _, found := slices.BinarySearch(kept, j); !found {
			excluded = append(excluded, j)
		}
	}
	return compareWith(stored, Assemble(iso, columns, shown, kept, o), Assemble(iso, columns, nil, excluded, Options{}).Real)
}

// compareWith takes a listing that is right, and the real solutions that it excludes.
func compareWith(stored, fresh *result.Listing, others []result.Solution) error {
	if err := compareLists(listsOf(stored)[0], fresh.Real, others); err != nil {
		return err
	}
	return compareLists(listsOf(stored)[1], fresh.Complex, nil)
}

// compareLists checks that each stored box holds one wanted solution and no other.
// As the boxes are disjoint, equal counts then leave none missing.
func compareLists(stored namedList, wanted, unwanted []result.Solution) error {
	if len(stored.solutions) != len(wanted) {
		return fmt.Errorf("%d %s solutions are listed, but there are %d", len(stored.solutions), stored.name, len(wanted))
	}
	fresh := boxesOf(slices.Concat(wanted, unwanted))
	for i, box := range boxesOf(stored.solutions) {
		var inside []int
		for k, solution := range fresh {
			if !box.meets(solution) {
				continue
			}
			if !box.holds(solution) {
				return fmt.Errorf("the box of %s solution %d cannot be confirmed: %w", stored.name, i+1, errNearEdge)
			}
			inside = append(inside, k)
		}
		switch claimed := stored.solutions[i].Multiplicity; {
		case len(inside) == 0:
			return fmt.Errorf("the box of %s solution %d holds no solution", stored.name, i+1)
		case len(inside) > 1:
			return fmt.Errorf("the box of %s solution %d holds %d solutions", stored.name, i+1, len(inside))
		case inside[0] >= len(wanted):
			return fmt.Errorf("%s solution %d does not meet the sign conditions", stored.name, i+1)
		case wanted[inside[0]].Multiplicity != claimed:
			return fmt.Errorf("%s solution %d has multiplicity %d, not %d", stored.name, i+1, wanted[inside[0]].Multiplicity, claimed)
		}
		if err := compareShown(stored.solutions[i].Shown, wanted[inside[0]].Shown); err != nil {
			return fmt.Errorf("at %s solution %d, %w", stored.name, i+1, err)
		}
	}
	return nil
}

// compareShown checks that each stored value holds the fresh one, or is undefined as that is.
func compareShown(stored, fresh []result.Value) error {
	if len(stored) != len(fresh) {
		return fmt.Errorf("%d values are shown for %d expressions", len(stored), len(fresh))
	}
	for k := range stored {
		boxes := boxesOf([]result.Solution{{Re: stored[k].Parts()}, {Re: fresh[k].Parts()}})
		switch {
		case len(boxes[0].sides) != len(boxes[1].sides) || !boxes[0].meets(boxes[1]):
			return fmt.Errorf("the value of shown expression %d is wrong", k+1)
		case !boxes[0].holds(boxes[1]):
			return fmt.Errorf("the interval of shown expression %d cannot be confirmed: %w", k+1, errNearEdge)
		}
	}
	return nil
}
