package critical

import (
	"context"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A Stratum is a finite set or an irreducible variety, with all that its points are found from.
type Stratum struct {
	Dimension int          `msgpack:"dimension"`
	Equations []mpoly.Poly `msgpack:"equations"`
	Walls     []mpoly.Poly `msgpack:"walls"`

	// A finite set has none of the rest.

	Basis []mpoly.Poly `msgpack:"basis"` // of the prime ideal, which identifies the stratum
	// Free has the variables that no linear equation fixes. The chart, the walls and the edges are in these alone.
	Free   []int        `msgpack:"free"`
	Slopes []int        `msgpack:"slopes"` // of each variable, as in a Set
	Chart  []mpoly.Poly `msgpack:"chart"`
	Minor  mpoly.Poly   `msgpack:"minor"` // of the chart's Jacobian; it does not vanish on the stratum
	Edges  []Edge       `msgpack:"edges"` // those that do not vanish on it
	Tight  []bool       `msgpack:"tight"` // for each sign condition, whether it does
	// FirstEdge is the number of the first edge by which the stratum must be cut.
	FirstEdge int `msgpack:"first_edge"`

	// Crowded says that the stratum is to be taken in Pieces.
	Crowded bool `msgpack:"crowded"`
	// If Sampled is set, Points meets each component of the stratum without its walls and edges
	// on which the sign conditions hold, and Lagrange's system is not needed.
	Sampled bool                `msgpack:"sampled"`
	Points  []result.Resolution `msgpack:"points"`
}

// An Edge is a factor of a weak sign condition.
type Edge struct {
	Number     int        `msgpack:"number"`
	Polynomial mpoly.Poly `msgpack:"polynomial"`
}

// A Cut is a variety that is to be split into strata. The zero value is that of the set's own equations.
type Cut struct {
	Equations []mpoly.Poly `msgpack:"equations"`
	// Chart, if set, adds the equations that say that its Jacobian is not of full rank.
	Chart     []mpoly.Poly `msgpack:"chart"`
	FirstEdge int          `msgpack:"first_edge"`
}

// noEdge is past the number of every edge.
const noEdge = math.MaxInt32

// Cuts returns those of a stratum. A finite one has none.
func (v Stratum) Cuts() (cuts []Cut) {
	if !v.Minor.IsConstant() {
		cuts = append(cuts, Cut{Equations: v.Equations, Chart: v.Chart, FirstEdge: noEdge})
	}
	for _, e := range v.Edges {
		if e.Number >= v.FirstEdge {
			cuts = append(cuts, Cut{Equations: append(slices.Clip(v.Equations), e.Polynomial), FirstEdge: e.Number + 1})
		}
	}
	return cuts
}

// Same reports whether two strata are seen to be one. Finite sets with other equations are not.
func (v Stratum) Same(w Stratum) bool {
	if v.Dimension > 0 {
		return slices.EqualFunc(v.Basis, w.Basis, mpoly.Poly.Equal)
	}
	return w.Dimension == 0 && slices.EqualFunc(v.Equations, w.Equations, mpoly.Poly.Equal)
}

// Fits reports whether a stratum is well formed, for a system with that ring and that many sign conditions.
func (v Stratum) Fits(ring mpoly.Ring, signs int) bool {
	n := len(ring.Names)
	all := slices.Concat(v.Equations, v.Walls, v.Basis, v.Chart, []mpoly.Poly{v.Minor})
	for _, e := range v.Edges {
		all = append(all, e.Polynomial)
	}
	if slices.ContainsFunc(all, func(g mpoly.Poly) bool { return !ring.Holds(g) }) {
		return false
	}
	return v.Dimension == 0 || v.Dimension > 0 && len(v.Free) == v.Dimension+len(v.Chart) && len(v.Slopes) == n && len(v.Tight) == signs &&
		!slices.ContainsFunc(v.Free, func(i int) bool { return i < 0 || i >= n }) &&
		!slices.ContainsFunc(v.Points, func(p result.Resolution) bool { return len(p.Q) != 2 || len(p.V) != n || len(p.Form) != n })
}

// Strata returns those that cover a cut, but for its points on walls.
func (s *Set) Strata(ctx context.Context, cut Cut) (strata []Stratum, err error) {
	equations := cut.Equations
	if len(equations) == 0 {
		equations = s.equations
	}
	if len(cut.Chart) > 0 {
		minors, err := jacobianMinors(ctx, s.ring, cut.Chart)
		if err != nil {
			return nil, err
		}
		equations = slices.Concat(equations, minors.values())
	}
	equations = slices.DeleteFunc(slices.Clone(equations), mpoly.Poly.IsZero)
	primes := []*ideal.Ideal{ideal.Known(s.ring, nil)}
	if len(equations) >= len(s.ring.Names) {
		leads, err := groebner.Leads(ctx, s.ring, groebner.Order{}, equations)
		if err != nil || staircase.IsUnit(leads) {
			return nil, err
		}
		if staircase.Dimension(len(s.ring.Names), leads) == 0 {
			return []Stratum{{Equations: equations, Walls: s.walls}}, nil
		}
	}
	if len(equations) > 0 {
		if primes, err = ideal.Components(ctx, s.ring, equations, 0); err != nil {
			return nil, err
		}
	}
	for _, prime := range primes {
		walled, err := prime.HasAny(ctx, s.walls...)
		if err != nil {
			return nil, err
		}
		if walled {
			continue
		}
		v, err := s.describe(ctx, prime, equations)
		if err != nil {
			return nil, err
		}
		v.FirstEdge = cut.FirstEdge
		strata = append(strata, v)
	}
	return strata, nil
}

// describe makes a stratum of a prime that lies in no wall, and was found from those equations.
func (s *Set) describe(ctx context.Context, prime *ideal.Ideal, equations []mpoly.Poly) (v Stratum, err error) {
	if prime.Dimension() == 0 {
		return Stratum{Equations: prime.Elements}, nil
	}
	span := spanOf(prime)
	v = Stratum{Dimension: prime.Dimension(), Basis: prime.Elements, Free: span.free, Slopes: s.slopes}
	if err := v.chooseChart(ctx, prime, span, equations); err != nil {
		return v, err
	}
	if v.Walls, err = opencad.Factors(ctx, s.ring, span.restrict(s.walls...)...); err != nil {
		return v, err
	}
	for number, g := range span.restrict(s.edges...) {
		vanishes, err := prime.HasAny(ctx, g)
		if err != nil {
			return v, err
		}
		if !vanishes && !g.IsConstant() {
			v.Edges = append(v.Edges, Edge{number, g})
		}
	}
	v.Tight = make([]bool, len(s.signs))
	for k, g := range s.signs {
		if v.Tight[k], err = prime.HasAny(ctx, g); err != nil {
			return v, err
		}
	}
	if v.IsFlat() {
		if err := v.sampleFlat(ctx, span, s.signs); err != nil {
			return v, err
		}
	}
	v.Crowded, err = v.isCrowded(ctx, s.ring, s.strict)
	return v, err
}
