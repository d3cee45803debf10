package realcount

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// Candidates are irreducible polynomials off whose zeros the count is locally constant.
type Candidates struct {
	All []mpoly.Poly `msgpack:"all"` // plainest first, and with the factors of the limits
	// Walls has enough of them to vanish on the real walls, and where an inequation of the parameters fails.
	Walls []mpoly.Poly `msgpack:"walls"`
}

// Candidates factors the walls and the numerators of the norms.
func (p *Problem) Candidates(ctx context.Context, walls Walls, norms []mpoly.Poly) (c Candidates, err error) {
	surfaces := slices.Clone(p.holes)
	var smaller [][]mpoly.Poly
	for _, generators := range walls.Ideals {
		common, err := mfactor.GCD(ctx, p.Space, generators...)
		if err != nil {
			return c, err
		}
		rest := make([]mpoly.Poly, len(generators))
		for i, g := range generators {
			rest[i], _ = p.Space.Div(g, common)
		}
		if surfaces = append(surfaces, common); !slices.ContainsFunc(rest, mpoly.Poly.IsConstant) {
			smaller = append(smaller, rest)
		}
	}
	if c.Walls, err = opencad.Factors(ctx, p.Space, surfaces...); err != nil {
		return c, err
	}
	c.All, err = opencad.Factors(ctx, p.Space, slices.Concat(norms, p.Limits)...)
	for i := 0; i < len(smaller) && err == nil; i++ {
		err = p.cover(ctx, &c, smaller[i])
	}
	c.All = opencad.Distinct(append(c.All, c.Walls...))
	return c, err
}

// cover adds to the walls until they vanish on the real zeros of an ideal of codimension 2 or more.
// It prefers the other candidates to new ones.
func (p *Problem) cover(ctx context.Context, c *Candidates, generators []mpoly.Poly) (err error) {
	defer unwind.Catch(&err)
	orthant := opencad.OrthantOf(p.Space, p.Limits)
	for _, prime := range unwind.Must(ideal.Components(ctx, p.Space, generators, 0)) {
		vanishes := func(a mpoly.Poly) bool { return unwind.Must(prime.HasAny(ctx, a)) }
		if slices.ContainsFunc(prime.Elements, orthant.Avoids) || slices.ContainsFunc(c.Walls, vanishes) ||
			prime.Dimension() == 0 && unwind.Must(p.within(prime.Elements, nil).count(ctx)) == 0 {
			continue
		}
		wall := p.Space.Normal(slices.MinFunc(prime.Elements, mpoly.PlainerFirst)) // irreducible, as the basis is reduced
		if i := slices.IndexFunc(c.All, vanishes); i >= 0 {
			wall = c.All[i]
		}
		c.Walls = append(c.Walls, wall)
	}
	return nil
}

// within returns the points inside the limits at which some polynomials vanish, and others do not.
func (p *Problem) within(zero, nonzero []mpoly.Poly) set {
	s := set{ring: p.Space, zero: zero, nonzero: nonzero}
	for _, limit := range p.Limits {
		s.signs = append(s.signs, condition{limit, true})
	}
	return s
}
