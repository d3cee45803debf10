package realcount

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// Candidates returns irreducible polynomials off whose zeros the count is locally constant, given
// the walls and the numerators of the norms. They include the factors of the limits.
func (p *Problem) Candidates(ctx context.Context, walls Walls, norms []mpoly.Poly) ([]mpoly.Poly, error) {
	surfaces := slices.Concat(norms, p.Limits, p.holes)
	var smaller [][]mpoly.Poly
	for _, generators := range walls.Ideals {
		common, err := mfactor.GCD(ctx, p.Space, generators...)
		if err != nil {
			return nil, err
		}
		rest := make([]mpoly.Poly, len(generators))
		for i, g := range generators {
			rest[i], _ = p.Space.Div(g, common)
		}
		if surfaces = append(surfaces, common); !slices.ContainsFunc(rest, mpoly.Poly.IsConstant) {
			smaller = append(smaller, rest)
		}
	}
	factors, err := opencad.Factors(ctx, p.Space, surfaces...)
	for i := 0; i < len(smaller) && err == nil; i++ {
		factors, err = p.cover(ctx, factors, smaller[i])
	}
	return opencad.Distinct(factors), err
}

// cover adds to some factors until they vanish on the real zeros of an ideal of codimension 2 or more.
func (p *Problem) cover(ctx context.Context, factors, generators []mpoly.Poly) ([]mpoly.Poly, error) {
	primes, err := ideal.Components(ctx, p.Space, generators, 0)
	if err != nil {
		return nil, err
	}
	orthant := opencad.OrthantOf(p.Space, p.Limits)
	for _, prime := range primes {
		covered := slices.ContainsFunc(prime.Elements, orthant.Avoids)
		for i := 0; i < len(factors) && !covered && err == nil; i++ {
			covered, err = prime.HasAny(ctx, factors[i])
		}
		if !covered && err == nil && prime.Dimension() == 0 {
			var real int
			real, err = p.within(prime.Elements, nil).count(ctx)
			covered = real == 0
		}
		if err != nil {
			return nil, err
		}
		if !covered { // an element of a prime's reduced basis is irreducible
			factors = append(factors, p.Space.Normal(slices.MinFunc(prime.Elements, mpoly.PlainerFirst)))
		}
	}
	return factors, nil
}

// within returns the points inside the limits at which some polynomials vanish, and others do not.
func (p *Problem) within(zero, nonzero []mpoly.Poly) set {
	s := set{ring: p.Space, zero: zero, nonzero: nonzero}
	for _, limit := range p.Limits {
		s.signs = append(s.signs, condition{limit, true})
	}
	return s
}

// Prune returns the candidates without those that it can show to be needless: the count stays locally
// constant, at real points inside the limits, off the zeros of the rest. The candidates are the formula's Outside.
func (p *Problem) Prune(ctx context.Context, formula *Formula) ([]mpoly.Poly, error) {
	bounds, err := opencad.Factors(ctx, p.Space, p.Limits...)
	if err != nil {
		return nil, err
	}
	orthant, everywhere := opencad.OrthantOf(p.Space, p.Limits), opencad.OrthantOf(p.Space, nil)
	border := slices.DeleteFunc(slices.Clone(formula.Outside), func(h mpoly.Poly) bool {
		return everywhere.Avoids(h) || orthant.Avoids(h) && !slices.ContainsFunc(bounds, h.Equal)
	})
	for i := len(border) - 1; i >= 0; i-- {
		h, others := border[i], slices.Delete(slices.Clone(border), i, i+1)
		needless := false
		switch {
		case slices.ContainsFunc(bounds, h.Equal):
		case len(p.Space.Names) == 1:
			needless, err = p.changesNothingOnLine(ctx, formula, h, others)
		case isSmall(h):
			needless, err = p.changesNothingAtPoints(ctx, h, others)
		}
		if err != nil {
			return nil, err
		}
		if needless {
			border = others
		}
	}
	return border, nil
}

// isSmall reports whether it is cheap to find the singular points of a polynomial, and its signs.
func isSmall(h mpoly.Poly) bool { return h.Degree() <= 8 && h.Len() <= 45 }

// changesNothingAtPoints reports whether h has only a few rational zeros that the others lack, and
// the count at each is that around it. A polynomial that keeps its sign vanishes only where it is singular.
func (p *Problem) changesNothingAtPoints(ctx context.Context, h mpoly.Poly, others []mpoly.Poly) (bool, error) {
	cells, err := opencad.Points(ctx, 1, p.Space, []mpoly.Poly{h}, p.Limits)
	if err != nil || slices.ContainsFunc(cells, func(c opencad.Point) bool { return opencad.Sign(h, c) != opencad.Sign(h, cells[0]) }) {
		return false, err
	}
	singular := []mpoly.Poly{h}
	for j := range p.Space.Names {
		singular = append(singular, p.Space.Derivative(h, j))
	}
	// Only short factors are worth an inverse, and points on the others are dropped afterwards.
	zeros, ok, err := p.within(singular, slices.DeleteFunc(slices.Clone(others), func(a mpoly.Poly) bool { return a.Degree() > 2 })).rationalPoints(ctx)
	for i := 0; i < len(zeros) && ok && err == nil; i++ {
		if !slices.ContainsFunc(others, func(a mpoly.Poly) bool { return opencad.Sign(a, zeros[i]) == 0 }) {
			ok, err = p.countsAsAround(ctx, zeros[i], h, others)
		}
	}
	return ok, err
}

// countsAsAround compares the count at an isolated zero of h with that at a point of the same region.
func (p *Problem) countsAsAround(ctx context.Context, zero opencad.Point, h mpoly.Poly, others []mpoly.Poly) (bool, error) {
	near := slices.Clone(zero)
	for step := big.NewRat(1, 1); ctx.Err() == nil; step.Mul(step, big.NewRat(1, 4)) {
		if near[0] = new(big.Rat).Add(zero[0], step); opencad.Sign(h, near) != 0 && opencad.Joined(others, zero, near) {
			break
		}
	}
	at, err := p.Count(ctx, zero)
	if err != nil || at == Unknown {
		return false, err
	}
	around, err := p.Count(ctx, near)
	return at == around, err
}

// maxOnBorder bounds the complex solutions above all the roots of a factor that are worth finding.
const maxOnBorder = 400

// changesNothingOnLine reports whether, with one parameter, the count at each root of h is that on both its sides.
func (p *Problem) changesNothingOnLine(ctx context.Context, formula *Formula, h mpoly.Poly, others []mpoly.Poly) (bool, error) {
	roots, err := opencad.RootsOn(ctx, append([]mpoly.Poly{h}, others...), opencad.Point{nil}, 0)
	if err != nil {
		return false, err
	}
	samples, err := opencad.Samples(ctx, roots)
	if err != nil {
		return false, err
	}
	sides := map[int]int{} // the count beside root i
	for i, root := range roots {
		outside := func(limit mpoly.Poly) bool { return opencad.Sign(limit, samples[i:i+1]) <= 0 }
		if root.Of != 0 || slices.ContainsFunc(p.Limits, outside) {
			continue
		}
		left, err := p.CountBy(ctx, formula, samples[i:i+1])
		if err != nil {
			return false, err
		}
		right, err := p.CountBy(ctx, formula, samples[i+1:i+2])
		if err != nil || left != right || h.Degree()*(len(formula.Q)-1) > maxOnBorder {
			return false, err
		}
		sides[i] = left
	}
	ring := p.solutions.ring
	above := func(x *big.Rat) mpoly.Poly {
		return ring.Sub(ring.Scale(ring.Name(p.unknowns), x.Denom()), ring.Constant(x.Num()))
	}
	for i, want := range sides {
		on := p.solutions
		on.zero = slices.Concat(on.zero, ring.Import(p.Space, h))
		on.nonzero = slices.Concat(on.nonzero, ring.Import(p.Space, p.holes...))
		on.signs = slices.Concat(on.signs, []condition{{above(samples[i]), true}, {ring.Neg(above(samples[i+1])), true}})
		if count, err := on.count(ctx); err != nil || count != want {
			return false, err
		}
	}
	return true, nil
}
