package opencad

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// A Tower has all the projections of an open set.
type Tower struct {
	// Order lists the names as they get values, so the last was eliminated first.
	Order []int `msgpack:"order"`
	// Levels[k] has the polynomials in which Order[k] occurs, and no later name. They are
	// irreducible, but for those of the first level, which are only squarefree.
	Levels   [][]mpoly.Poly `msgpack:"levels"`
	Positive []mpoly.Poly   `msgpack:"positive"`
}

// A Step projects one polynomial, or the crossings of two, along a name. Steps are independent.
type Step struct {
	Names int        `msgpack:"names"`
	Along int        `msgpack:"along"`
	A     mpoly.Poly `msgpack:"a"`
	B     mpoly.Poly `msgpack:"b"`    // zero for the leading coefficient and the discriminant of A
	Last  bool       `msgpack:"last"` // a line is left, whose polynomials need not be factored
}

// A Runner does the steps of one level.
type Runner func(context.Context, []Step) ([][]mpoly.Poly, error)

// Project returns the tower of some irreducible polynomials, among which are the factors of those that must be positive.
func Project(ctx context.Context, ring mpoly.Ring, factors, positive []mpoly.Poly, run Runner) (*Tower, error) {
	return project(ctx, ring, factors, positive, nil, run)
}

// project is Project for some names that are to be eliminated first.
func project(ctx context.Context, ring mpoly.Ring, factors, positive []mpoly.Poly, first []int, run Runner) (*Tower, error) {
	n := len(ring.Names)
	t := &Tower{Order: make([]int, n), Levels: make([][]mpoly.Poly, n), Positive: positive}
	orthant, pending, left := OrthantOf(ring, positive), slices.Clone(factors), make([]int, n)
	for j := range left {
		left[j] = j
	}
	for k := n - 1; k >= 0; k-- {
		pending = slices.DeleteFunc(Distinct(pending), orthant.Avoids)
		name := cheapestName(pending, left)
		if len(first) > 0 {
			name, first = first[0], first[1:]
		}
		left = slices.DeleteFunc(left, func(j int) bool { return j == name })
		var level, lower []mpoly.Poly
		for _, a := range pending {
			if a.Uses(name, name+1) {
				level = append(level, a)
			} else {
				lower = append(lower, a)
			}
		}
		t.Order[k], t.Levels[k] = name, level
		if k == 0 {
			break
		}
		var steps []Step
		for i, a := range slices.Backward(level) { // the longest first
			steps = append(steps, Step{Names: n, Along: name, A: a, Last: k == 1})
			for _, b := range slices.Backward(level[:i]) {
				steps = append(steps, Step{Names: n, Along: name, A: a, B: b, Last: k == 1})
			}
		}
		found, err := run(ctx, steps)
		if err != nil {
			return nil, err
		}
		pending = append(lower, slices.Concat(found...)...)
	}
	return t, nil
}

// cheapestName picks the name to eliminate next: that of the lowest degree, then that whose degrees
// have the least sum. Degrees count in the highest power of the name that all exponents are multiples of.
func cheapestName(all []mpoly.Poly, names []int) int {
	highest, sum := map[int]int{}, map[int]int{}
	for _, a := range all {
		for _, j := range names {
			stride := 0
			for i := range a.Coefficients {
				stride = bigint.WordGCD(stride, int(a.Monomial(i)[j]))
			}
			degree := a.DegreeIn(j) / max(stride, 1)
			highest[j], sum[j] = max(highest[j], degree), sum[j]+degree
		}
	}
	return slices.MinFunc(names, func(i, j int) int { return cmp.Or(highest[i]-highest[j], sum[i]-sum[j], j-i) })
}

// Do returns the factors of the step's projection.
func (s Step) Do(ctx context.Context) (factors []mpoly.Poly, err error) {
	ring, other := unnamed(s.Names), s.B
	if other.IsZero() {
		other = ring.Derivative(s.A, s.Along)
	}
	parts, err := mfactor.ResultantParts(ctx, ring, s.A, other, s.Along)
	if err != nil {
		return nil, err
	}
	if !s.Last {
		return Factors(ctx, ring, parts...)
	}
	for _, part := range parts {
		name := slices.IndexFunc(part.Monomial(0), func(e uint16) bool { return e > 0 })
		pieces, err := Squarefree(ctx, part.Dense(name))
		if err != nil {
			return nil, err
		}
		for _, piece := range pieces {
			factors = append(factors, ring.FromDense(piece, name))
		}
	}
	return factors, nil
}

func unnamed(names int) mpoly.Ring { return mpoly.Ring{Names: make([]string, names)} }

// An Orthant has, for each name, the sign that it is known to have, or else 0.
type Orthant []int

// OrthantOf reads the signs of names off the positive polynomials that are multiples of one.
func OrthantOf(ring mpoly.Ring, positive []mpoly.Poly) Orthant {
	o := make(Orthant, len(ring.Names))
	for _, a := range positive {
		if a.Len() == 1 && a.Degree() == 1 {
			o[slices.Index(a.Monomial(0), 1)] = a.Coefficients[0].Sign()
		}
	}
	return o
}

// Avoids reports whether the signs of its terms show that a polynomial has no zero in the
// orthant. A name itself is never said to have none, since it bounds the orthant.
func (o Orthant) Avoids(a mpoly.Poly) bool {
	if a.Len() == 1 {
		return a.IsConstant()
	}
	common, strict := 0, false
	for i, c := range a.Coefficients {
		sign, nonzero := o.signOf(c, a.Monomial(i))
		if sign == 0 || sign == -common {
			return false
		}
		common, strict = sign, strict || nonzero
	}
	return strict
}

// signOf returns the sign that a term has wherever it does not vanish, or 0 if that is not
// known, and whether it vanishes nowhere.
func (o Orthant) signOf(c *big.Int, monomial []uint16) (sign int, nonzero bool) {
	sign, nonzero = c.Sign(), true
	for j, e := range monomial {
		if e%2 == 1 {
			sign *= o[j]
		}
		nonzero = nonzero && (e == 0 || o[j] != 0)
	}
	return sign, nonzero
}
