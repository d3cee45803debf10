package resolvent

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/result"
)

// An Interval is closed. If its ends are equal, they are the exact value.
type Interval struct{ Lo, Hi *big.Rat }

// A Box holds exactly one solution. It has an interval for the real part of each
// variable and, in [Result.Complex], one for the imaginary part.
type Box struct {
	Multiplicity int
	Re, Im       []Interval
}

// A Point is a solution that lies in the prime field. Its Multiplicity is 0 if
// there is no resolution to tell it.
type Point struct {
	Multiplicity int
	Values       []uint64
}

// Real returns disjoint boxes for the real solutions that meet the sign
// conditions, in ascending order. It reports whether they were listed.
func (r *Result) Real() (boxes []Box, ok bool) {
	if l := r.get().Listing; l != nil && r.get().Characteristic == 0 {
		return cloneBoxes(l.Real), true
	}
	return nil, false
}

// Complex returns disjoint boxes for all solutions, the real ones first. It
// reports whether they were listed, which takes Roots "complex".
func (r *Result) Complex() (boxes []Box, ok bool) {
	if l := r.get().Listing; l != nil && l.Complex != nil {
		return cloneBoxes(l.Complex), true
	}
	return nil, false
}

// Points returns the solutions in the prime field, in ascending order. It
// reports whether they were listed. Modulo a prime past 2^64, only [Result.WidePoints] has them.
func (r *Result) Points() (points []Point, ok bool) {
	l := r.get().Listing
	if l == nil || r.get().Characteristic == 0 || r.get().Wide != nil {
		return nil, false
	}
	for _, p := range l.Points {
		points = append(points, Point{p.Multiplicity, slices.Clone(p.Values)})
	}
	return points, true
}

// A WidePoint is a [Point] modulo a prime of any size.
type WidePoint struct {
	Multiplicity int
	Values       []*big.Int
}

// WidePoints is [Result.Points] for a prime of any size.
func (r *Result) WidePoints() (points []WidePoint, ok bool) {
	l := r.get().Listing
	if l == nil || r.get().Characteristic == 0 {
		return nil, false
	}
	for _, p := range l.Points {
		point := WidePoint{Multiplicity: p.Multiplicity}
		for _, x := range p.Integers() {
			point.Values = append(point.Values, new(big.Int).Set(x))
		}
		points = append(points, point)
	}
	return points, true
}

// A Value is that of an expression at a solution, as precise as the coordinates. In
// characteristic p, Re is the exact residue.
type Value struct {
	Defined bool // false, with no intervals, where the expression divides by zero
	Re, Im  Interval
}

// Shown has the values of one expression of [Options.Show], in the order of
// [Result.Real], [Result.Complex] and [Result.Points].
type Shown struct {
	Expression            string
	Real, Complex, Points []Value
}

// Shown returns the values of each expression of [Options.Show] at the listed solutions.
func (r *Result) Shown() (all []Shown) {
	l := cmp.Or(r.get().Listing, new(result.Listing))
	for k, expression := range r.get().Show {
		shown := Shown{Expression: expression}
		for _, s := range l.Real {
			shown.Real = append(shown.Real, cloneValue(s.Shown[k]))
		}
		for _, s := range l.Complex {
			shown.Complex = append(shown.Complex, cloneValue(s.Shown[k]))
		}
		for _, p := range l.Points {
			shown.Points = append(shown.Points, cloneValue(p.Shown[k]))
		}
		all = append(all, shown)
	}
	return all
}

func cloneValue(v result.Value) Value {
	if !v.IsDefined() {
		return Value{}
	}
	im := Interval{new(big.Rat), new(big.Rat)}
	if v.Im.Lo != nil {
		im = cloneInterval(v.Im)
	}
	return Value{true, cloneInterval(v.Re), im}
}

func cloneInterval(x result.Interval) Interval {
	return Interval{new(big.Rat).Set(x.Lo), new(big.Rat).Set(x.Hi)}
}

func cloneBoxes(solutions []result.Solution) (boxes []Box) {
	intervals := func(sides result.Intervals) (copied []Interval) {
		for _, x := range sides {
			copied = append(copied, cloneInterval(x))
		}
		return copied
	}
	for _, s := range solutions {
		boxes = append(boxes, Box{s.Multiplicity, intervals(s.Re), intervals(s.Im)})
	}
	return boxes
}
