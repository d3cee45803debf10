package partition

import (
	"cmp"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A region is where a stratum's answer holds.
type region struct {
	prime  *ideal.Ideal
	holes  []*ideal.Ideal
	walls  []mpoly.Poly
	answer result.Answer
}

// carve returns disjoint irreducible pieces that cover the space. Whatever they do not
// cover yet lies in the varieties that remain. The largest of those gives a dense piece,
// unless an earlier one is dense in it, and either way leaves only smaller varieties.
func (s space) carve(strata []Stratum) (pieces []piece) {
	regions := make([]region, len(strata))
	for i, stratum := range strata {
		regions[i] = region{prime: ideal.Known(s.ring, stratum.Locus), walls: stratum.Finding.Walls, answer: stratum.Finding.Answer}
		for _, hole := range stratum.Finding.Holes {
			regions[i].holes = append(regions[i].holes, ideal.Known(s.ring, hole))
		}
	}
	alike := map[string][]piece{} // only pieces whose answers have the same counts can overlap
	for remaining := []*ideal.Ideal{regions[0].prime}; len(remaining) > 0; {
		prime := remaining[0]
		r := s.regionOf(prime, regions)
		counts := s.counts(r.answer)
		var left []*ideal.Ideal
		if i := slices.IndexFunc(alike[counts], func(p piece) bool { return s.isDenseIn(p, prime) }); i >= 0 {
			for _, g := range alike[counts][i].nonzero {
				left = append(left, s.meet(prime, g)...)
			}
		} else {
			p := piece{zero: prime, answer: r.answer, loci: []locus.Locus{prime.Elements}}
			p.nonzero, p.rim = s.fence(r, s.overlaps(r, alike[counts]))
			left = p.rim
			pieces, alike[counts] = append(pieces, p), append(alike[counts], p)
		}
		remaining = ideal.Distinct(slices.Concat(left, remaining[1:]))
	}
	return pieces
}

// isDenseIn reports whether a piece holds the generic point of a variety.
func (s space) isDenseIn(p piece, prime *ideal.Ideal) bool {
	return s.within(prime, p.zero) && !s.vanishesOn(prime, p.nonzero...)
}

// regionOf returns the part within a variety of the first region that holds its generic point.
func (s space) regionOf(prime *ideal.Ideal, regions []region) region {
	i := slices.IndexFunc(regions, func(r region) bool { return s.within(prime, r.prime) && !s.within(prime, r.holes...) })
	if i < 0 {
		unwind.Fail(errors.New("the strata do not cover the space of the parameters"))
	}
	if ideal.Compare(regions[i].prime, prime) == 0 {
		return regions[i]
	}
	part := region{prime: prime, answer: regions[i].answer}
	for _, hole := range regions[i].holes {
		if prime.Dimension() > 0 {
			part.holes = append(part.holes, s.meet(prime, hole.Elements...)...)
		}
	}
	return part
}

// overlaps returns the closure of what earlier pieces have taken of a region.
func (s space) overlaps(r region, earlier []piece) (taken []*ideal.Ideal) {
	for _, p := range earlier {
		if r.prime.Dimension() == 0 || s.vanishesOn(r.prime, p.nonzero...) {
			continue
		}
		for _, common := range s.meet(r.prime, p.zero.Elements...) {
			if !s.vanishesOn(common, p.nonzero...) {
				taken = append(taken, common)
			}
		}
	}
	return taken
}

// A bar is a condition, with the components of its zeros on a variety.
type bar struct {
	polynomial mpoly.Poly
	zeros      []*ideal.Ideal
}

// fence returns polynomials, none of them redundant, that vanish on the holes of a region
// and on what is taken, and the components of the set where one vanishes.
func (s space) fence(r region, taken []*ideal.Ideal) (nonzero []mpoly.Poly, outside []*ideal.Ideal) {
	avoided := unwind.Must(ideal.Maximal(s.ctx, slices.Concat(r.holes, taken)))
	var bars []bar
	barred := func(prime *ideal.Ideal, bars []bar) bool {
		return slices.ContainsFunc(bars, func(b bar) bool { return s.within(prime, b.zeros...) })
	}
	for _, hole := range avoided {
		if !barred(hole, bars) {
			bars = append(bars, s.barAt(hole, r, avoided))
		}
	}
	slices.SortFunc(bars, func(a, b bar) int { return mpoly.PlainerFirst(a.polynomial, b.polynomial) })
	bars = irredundant(bars, func(b bar, others []bar) bool {
		return !slices.ContainsFunc(b.zeros, func(zero *ideal.Ideal) bool { return !barred(zero, others) })
	})
	for _, b := range bars {
		nonzero, outside = append(nonzero, b.polynomial), append(outside, b.zeros...)
	}
	return nonzero, outside
}

// barAt returns the plainest polynomial that vanishes on a hole and, if it can be had,
// on no more of the region than is to be avoided. Elements of the reduced basis of a
// prime are irreducible.
func (s space) barAt(hole *ideal.Ideal, r region, avoided []*ideal.Ideal) bar {
	const compared, plainBits = 4, 40
	var candidates []mpoly.Poly
	for _, g := range hole.Elements {
		if len(candidates) < compared && !s.vanishesOn(r.prime, g) {
			candidates = append(candidates, g)
		}
	}
	walls := slices.DeleteFunc(slices.Clone(r.walls), func(wall mpoly.Poly) bool { return !s.vanishesOn(hole, wall) })
	if len(walls) > 0 {
		// An element with long numbers is no plainer than a wall, and has many more zeros.
		long := func(g mpoly.Poly) bool { return bigint.MaxBitLen(g.Coefficients) > plainBits }
		candidates = append(slices.DeleteFunc(candidates, long), walls...)
	}
	slices.SortFunc(candidates, mpoly.PlainerFirst)
	holesOn := func(g mpoly.Poly) []*ideal.Ideal {
		return slices.DeleteFunc(slices.Clone(avoided), func(a *ideal.Ideal) bool { return !s.vanishesOn(a, g) })
	}
	for _, g := range candidates {
		if hole.Dimension() < r.prime.Dimension()-1 {
			break // no one polynomial cuts it out
		}
		if slices.ContainsFunc(r.walls, g.Equal) {
			return bar{g, holesOn(g)}
		}
		if zeros := s.meet(r.prime, g); !slices.ContainsFunc(zeros, func(zero *ideal.Ideal) bool { return !s.within(zero, avoided...) }) {
			return bar{g, zeros}
		}
	}
	// What else it cuts off needs cells of its own, so it should bar as many holes as can be.
	g := slices.MinFunc(candidates, func(a, b mpoly.Poly) int { return cmp.Or(a.Degree()-b.Degree(), len(holesOn(b))-len(holesOn(a))) })
	return bar{g, s.meet(r.prime, g)}
}
