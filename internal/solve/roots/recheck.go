package roots

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// CheckAgainst is Check for boxes that come without a resolution. It has the system listed again, with
// the same shown expressions. It also evaluates the equations on the first boxes, which rests on no other code.
func CheckAgainst(ctx context.Context, sys *system.System, stored *result.Listing, list func(Options) (*result.Listing, error)) error {
	if err := checkBoxes(stored, len(sys.Variables)); err != nil {
		return err
	}
	if err := checkResiduals(ctx, sys, stored); err != nil {
		return err
	}
	var err error
	for _, precision := range []int{stored.Precision, min(MaxPrecision, 2*max(stored.Precision, longestEnd(stored))+64)} {
		// Only the complex list has the real solutions that the sign conditions exclude.
		fresh, failure := list(Options{precision, stored.Complex != nil || stored.Excluded > 0})
		if failure != nil {
			return failure
		}
		if stored.Excluded != fresh.Excluded {
			return fmt.Errorf("the sign conditions exclude %d real solutions, not %d", fresh.Excluded, stored.Excluded)
		}
		others, wanted := excludedFrom(fresh), *fresh
		if stored.Complex == nil {
			wanted.Complex = nil
		}
		if err = compareWith(stored, &wanted, others); !errors.Is(err, errNearEdge) {
			break
		}
	}
	return err
}

// excludedFrom returns the real solutions of the complex list that the real list lacks. Both are in one order.
func excludedFrom(l *result.Listing) (excluded []result.Solution) {
	kept := boxesOf(l.Real)
	for _, s := range l.Complex[:min(len(l.Complex), len(l.Real)+l.Excluded)] {
		s.Im = nil
		if len(kept) > 0 && kept[0].meets(boxesOf([]result.Solution{s})[0]) {
			kept = kept[1:]
		} else {
			excluded = append(excluded, s)
		}
	}
	return excluded
}

// checkResiduals fails if an equation cannot vanish on a box.
func checkResiduals(ctx context.Context, sys *system.System, l *result.Listing) error {
	const most = 64
	ring := discRing(min(l.Precision, 1<<12) + DefaultPrecision)
	enclose := func(x result.Interval) disc {
		lo, hi := ring.Constant(x.Lo), ring.Constant(x.Hi)
		width := taxicab(hi.mid.Sub(lo.mid).Floor(-int(ring)))
		return disc{lo.mid, width.Add(width, three)}
	}
	for _, list := range listsOf(l) {
		for i, s := range list.solutions[:min(most, len(list.solutions))] {
			names := make([]disc, len(s.Re))
			for k, re := range s.Re {
				if names[k] = enclose(re); s.Im != nil {
					im := enclose(s.Im[k])
					names[k] = ring.Add(names[k], disc{dyadic.Complex{Re: im.mid.Im, Im: im.mid.Re, Exp: im.mid.Exp}, im.radius})
				}
			}
			values, err := system.Evaluate(ctx, sys, ring, names, sys.Equations)
			if err != nil {
				return err
			}
			if k := slices.IndexFunc(values, func(d disc) bool { return d.leastModulus().Sign() > 0 }); k >= 0 {
				return fmt.Errorf("the box of %s solution %d holds no solution: equation %d does not vanish on it", list.name, i+1, k+1)
			}
		}
	}
	return nil
}
