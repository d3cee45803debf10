package critical

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A span is the least affine space that holds a variety. Each of its equations gives one
// variable in terms of the free ones, and has a positive coefficient there.
type span struct {
	ring      mpoly.Ring
	equations []mpoly.Poly
	fixed     []int // the variable of each equation
	free      []int
}

// spanOf reads it from a reduced basis, whose other elements have only free variables.
func spanOf(prime *ideal.Ideal) span {
	s := span{ring: prime.Ring}
	for _, g := range prime.Elements {
		if g.Degree() == 1 {
			s.equations, s.fixed = append(s.equations, g), append(s.fixed, slices.Index(g.Monomial(0), 1))
		}
	}
	for i := range s.ring.Names {
		if !slices.Contains(s.fixed, i) {
			s.free = append(s.free, i)
		}
	}
	return s
}

// restrict returns polynomials in the free variables, which on the span are positive multiples of those given.
func (s span) restrict(all ...mpoly.Poly) []mpoly.Poly {
	all = slices.Clone(all)
	for k := range all {
		for j, name := range s.fixed {
			if all[k].DegreeIn(name) > 0 {
				parts := s.equations[j].Collect(name)
				all[k] = ideal.Substitute(s.ring, all[k], name, s.ring.Neg(parts[0]), parts[1])
			}
		}
	}
	return all
}

// maxFlat is the highest dimension in which a cylindrical decomposition beats critical points.
const maxFlat = 2

// sampleFlat gives rational points to a stratum that is an affine space, if that is the quicker way.
func (v *Stratum) sampleFlat(ctx context.Context, s span, signs []mpoly.Poly) error {
	var positive []mpoly.Poly
	for k, g := range s.restrict(signs...) {
		if !v.Tight[k] {
			positive = append(positive, g)
		}
	}
	var small mpoly.Ring
	for _, i := range s.free {
		if slices.ContainsFunc(slices.Concat(v.Walls, positive), func(g mpoly.Poly) bool { return g.Uses(i, i+1) }) || len(small.Names) == 0 && i == s.free[len(s.free)-1] {
			small.Names = append(small.Names, s.ring.Names[i])
		}
	}
	if len(small.Names) > maxFlat {
		return nil
	}
	points, err := opencad.Points(ctx, 1, small, small.Import(s.ring, v.Walls...), small.Import(s.ring, positive...))
	v.Sampled = true
	for _, values := range points {
		point := make([]*big.Rat, len(s.ring.Names))
		for i, name := range s.ring.Names {
			if point[i] = new(big.Rat); slices.Contains(small.Names, name) {
				point[i] = values[slices.Index(small.Names, name)]
			}
		}
		s.complete(point)
		v.Points = append(v.Points, resolutionAt(point))
	}
	return err
}

// complete sets the fixed coordinates of a point from the free ones.
func (s span) complete(point []*big.Rat) {
	for j, g := range s.equations {
		point[s.fixed[j]] = new(big.Rat)
		rest := valueAt(g, point, false)
		point[s.fixed[j]] = rest.Quo(rest.Neg(rest), new(big.Rat).SetInt(g.Coefficients[0]))
	}
}

// resolutionAt describes one rational point, with its last coordinate as the form.
func resolutionAt(point []*big.Rat) result.Resolution {
	denominator := big.NewInt(1)
	for _, x := range point {
		denominator.Mul(denominator, new(big.Rat).SetFrac(denominator, x.Denom()).Denom())
	}
	r := result.Resolution{Form: make([]int64, len(point))}
	r.Form[len(point)-1] = 1
	for _, x := range point {
		numerator := new(big.Rat).Mul(x, new(big.Rat).SetInt(denominator)).Num()
		r.V = append(r.V, zpoly.Trim([]*big.Int{numerator}))
		r.Q = result.Polynomial{new(big.Int).Neg(numerator), denominator}
	}
	return r
}
