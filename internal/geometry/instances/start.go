package instances

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// anchorBits is about the length of the values at which the first solutions are found. A coordinate that
// is a rational function of those then has a denominator too long for the usual search.
const anchorBits = 48

// A spread is where the values of one parameter lie.
type spread struct{ middle, width float64 }

// spreadOf goes by the quartiles, so that a few odd rows do not move it.
func spreadOf(sample []*instance, parameter int) spread {
	var values []float64
	for _, in := range sample {
		if x, _ := in.values[parameter].Float64(); math.Abs(x) < 1e100 {
			values = append(values, x)
		}
	}
	if slices.Sort(values); len(values) == 0 {
		return spread{1, 1}
	}
	n := len(values)
	s := spread{(values[n/4] + values[n-1-n/4]) / 2, values[n-1-n/4] - values[n/4]}
	if s.width = max(s.width, math.Abs(s.middle)/16); n == 1 {
		s.width *= 8
	}
	if s.width < 1e-100 {
		s.width = 1
	}
	return s
}

// start finds all solutions at a random real point amid the sample, which it returns. From there it follows
// them to the Base. That is complex, so that a straight way from it meets no real singular instance.
func (f *Family) start(ctx context.Context, sample []*instance, paths int) (anchor *instance, err error) {
	rng := rand.New(rand.NewPCG(0, 5))
	anchor, f.Base = new(instance), make(boxes.Point, len(f.System.Parameters))
	for k := range f.Base {
		s := spreadOf(sample, k)
		off := func() float64 {
			return float64(s.width * math.Copysign(0.5+float64(rng.Float64()/2), rng.Float64()-0.5))
		}
		value, _ := new(big.Float).SetPrec(anchorBits).SetFloat64(s.middle + float64(off()/2)).Rat(nil)
		anchor.values, f.Base[k].Hi = append(anchor.values, value), complex(s.middle, off()*0.75)
	}
	if anchor.guesses, err = f.program.Find(ctx, anchor.values, paths); err != nil {
		return nil, err
	}
	solver := f.solvers.Get().(*boxes.Solver)
	defer f.solvers.Put(solver)
	if anchor.proof, err = solver.Prove(ctx, anchor.values, anchor.guesses); err != nil {
		return nil, err
	}
	for attempt, effort := range []boxes.Effort{boxes.Sturdy, boxes.Careful, boxes.Careful} {
		leg := boxes.Leg{From: boxes.PointOf(anchor.values), To: f.Base, Starts: anchor.guesses, Effort: effort}
		if attempt > 0 {
			leg.Bend = detour(leg, attempt)
		}
		ends, err := solver.Track(ctx, []boxes.Leg{leg})
		if err != nil {
			return nil, err
		}
		if f.Starts = ends[0]; allApart(f.Starts) {
			return anchor, nil
		}
	}
	return nil, boxes.ErrUnproved
}

// allApart reports whether every path has come to an end of its own.
func allApart(ends []boxes.Point) bool {
	alike := func(a, b boxes.Number) bool {
		apart := a.Hi - b.Hi
		return math.Abs(real(apart))+math.Abs(imag(apart)) <= float64(1e-6*(math.Abs(real(a.Hi))+math.Abs(imag(a.Hi))))+1e-100
	}
	for i, end := range ends {
		if end == nil || slices.ContainsFunc(ends[:i], func(other boxes.Point) bool { return slices.EqualFunc(end, other, alike) }) {
			return false
		}
	}
	return true
}

// rehearse solves a few of the sample. It gives up if those that have the generic count cannot be proved, and
// sets the Growth if they or the anchor have rational coordinates that only a deep search finds.
func (f *Family) rehearse(ctx context.Context, anchor *instance, sample []*instance) error {
	var few []*instance
	for i := range min(len(sample), leastTelling) {
		few = append(few, sample[i*len(sample)/min(len(sample), leastTelling)])
	}
	few, err := f.count(ctx, few)
	if err == nil {
		err = f.prove(ctx, few)
	}
	if err != nil {
		return err
	}
	proved := slices.DeleteFunc(slices.Clone(few), func(in *instance) bool { return in.proof.Count() < len(f.Starts) })
	if len(proved) == 0 && len(few) == leastTelling {
		return errUnprofitable
	}
	for _, in := range append(proved[:min(len(proved), 1)], anchor) {
		bits, all := max(height(in.values), anchorBits), roots.Options{Precision: roots.DefaultPrecision, Complex: f.Listing.Complex}
		usual, errUsual := f.list(ctx, in, all, 0)
		deep, errDeep := f.list(ctx, in, all, deepestGrowth*bits)
		if errUsual != nil || errDeep != nil {
			continue
		}
		if longest := longestNew(usual, deep); longest > 0 {
			f.Growth = max(f.Growth, 2+2*longest/bits)
		}
	}
	return ctx.Err()
}

// deepestGrowth is the most that a rehearsal looks for.
const deepestGrowth = 32

// longestNew returns the length of the longest denominator of a value that is exact in only the second listing.
func longestNew(usual, deep *result.Listing) (bits int) {
	parts := func(l *result.Listing) (all result.Intervals) {
		for _, s := range slices.Concat(l.Real, l.Complex) {
			for _, value := range s.Values() {
				all = append(all, value.Parts()...)
			}
		}
		return all
	}
	before := parts(usual)
	for i, part := range parts(deep) {
		if part.IsExact() && (i >= len(before) || !before[i].IsExact()) {
			bits = max(bits, part.Lo.Denom().BitLen())
		}
	}
	return bits
}
