// Package opencad finds a rational point in each connected component of an open set that
// polynomials bound: where some do not vanish, and others are positive.
//
// The method is the open cylindrical decomposition. Where the leading coefficients, the
// discriminants and the resultants of some polynomials in one name do not vanish, their real roots
// in that name keep their number and their order. So those are projected in turn, down to a line.
// One rational in each interval of that line is then lifted, a name at a time. No algebraic
// number is ever a coordinate, and nothing needs to be generic.
//
//	project.go    the way down, to a Tower
//	lift.go       the way up
//	line.go       the real roots of polynomials in one name, and the simplest rationals between them
//	squarefree.go which those polynomials must be
//	segment.go    proofs that two points share a component, which make the list shorter
//	link.go       such proofs between neighbouring cells
//	symmetry.go   the same in symmetric functions, for a symmetric set
//
// Every result is a function of the input alone.
package opencad

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// A Point has a coordinate for each name of a ring.
type Point = []*big.Rat

// Points returns at least one point in each connected component of the set where no polynomial
// of avoid vanishes and all of positive are positive. The ring has characteristic 0.
func Points(ctx context.Context, threads int, ring mpoly.Ring, avoid, positive []mpoly.Poly) ([]Point, error) {
	all := slices.Concat(avoid, positive)
	if slices.ContainsFunc(all, mpoly.Poly.IsZero) {
		return nil, nil
	}
	factors, err := Factors(ctx, ring, all...)
	if err != nil {
		return nil, err
	}
	tower, err := Project(ctx, ring, factors, positive, here(threads))
	if err != nil {
		return nil, err
	}
	return tower.points(ctx, threads)
}

// Lines returns some along a name, as points whose coordinate there is nil. They meet every piece of the
// zeros of one of some irreducible polynomials, if that has the name, and if the piece is a hypersurface that
// the others bound. The factors of positive must be among them.
func Lines(ctx context.Context, ring mpoly.Ring, factors, positive []mpoly.Poly, name int) ([]Point, error) {
	n := len(ring.Names)
	if n == 1 {
		return []Point{{nil}}, nil
	}
	tower, err := project(ctx, ring, factors, positive, []int{name}, here(1))
	if err != nil {
		return nil, err
	}
	tower.Levels = tower.Levels[:n-1]
	return tower.points(ctx, 1)
}

// here does the steps of a projection in this process.
func here(threads int) Runner {
	return func(ctx context.Context, steps []Step) ([][]mpoly.Poly, error) {
		found := make([][]mpoly.Poly, len(steps))
		return found, parallel.For(ctx, threads, len(steps), func(_, i int) (err error) {
			found[i], err = steps[i].Do(ctx)
			return err
		})
	}
}

func (t *Tower) points(ctx context.Context, threads int) ([]Point, error) {
	base, err := t.Base(ctx, threads)
	if err != nil {
		return nil, err
	}
	above := make([][]Point, len(base))
	err = parallel.For(ctx, threads, len(base), func(_, i int) (err error) {
		above[i], err = t.lift(ctx, base[i].At, 1)
		return err
	})
	return slices.Concat(above...), err
}

// Factors returns the distinct irreducible factors of some polynomials, plainest first.
func Factors(ctx context.Context, ring mpoly.Ring, all ...mpoly.Poly) (factors []mpoly.Poly, err error) {
	for _, a := range all {
		powers, err := mfactor.Factor(ctx, ring, a)
		if err != nil {
			return nil, err
		}
		for _, power := range powers {
			factors = append(factors, power.Base)
		}
	}
	return Distinct(factors), nil
}

// Distinct sorts polynomials in place, plainest first, and returns each once.
func Distinct(all []mpoly.Poly) []mpoly.Poly {
	slices.SortFunc(all, mpoly.PlainerFirst)
	return slices.CompactFunc(all, mpoly.Poly.Equal)
}

// Sign returns that of a polynomial at a point.
func Sign(a mpoly.Poly, point Point) int {
	return Values(point, a)[0].Sign()
}

// Signs returns a character for each polynomial at a point: '+', '-' or '0'.
func Signs(all []mpoly.Poly, point Point) string {
	signs := make([]byte, len(all))
	for i, a := range all {
		signs[i] = "-0+"[Sign(a, point)+1]
	}
	return string(signs)
}

// Values returns those of some polynomials at a point, all times one positive integer.
func Values(point Point, all ...mpoly.Poly) []*big.Int {
	powers := make([][]*big.Int, len(point))
	for j, x := range point {
		degree := 0
		for _, a := range all {
			degree = max(degree, a.DegreeIn(j))
		}
		powers[j] = scaledPowers(x, degree)
	}
	values := make([]*big.Int, len(all))
	var term, product big.Int
	for k, a := range all {
		values[k] = new(big.Int)
		for i, c := range a.Coefficients {
			term.Set(c)
			for j := range point {
				term.Set(product.Mul(&term, powers[j][a.Monomial(i)[j]]))
			}
			values[k].Add(values[k], &term)
		}
	}
	return values
}

// scaledPowers returns x^e for each e up to a degree, times the denominator to that degree.
func scaledPowers(x *big.Rat, degree int) []*big.Int {
	powers := make([]*big.Int, degree+1)
	powers[0] = big.NewInt(1)
	for e := range degree {
		powers[e+1] = new(big.Int).Mul(powers[e], x.Num())
	}
	scale := big.NewInt(1)
	for e := degree - 1; e >= 0 && !x.IsInt(); e-- {
		scale.Mul(scale, x.Denom())
		powers[e].Mul(powers[e], scale)
	}
	return powers
}
