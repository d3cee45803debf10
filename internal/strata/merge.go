package strata

import (
	"slices"

	"github.com/resolvent/resolvent/internal/ideal"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/try"
)

// merged joins pieces, two at a time, while one answer and one set of conditions fit both.
// A union takes the place of its earlier part.
func (s space) merged(pieces []piece) []piece {
	var done []piece
	var outlines []string
	for _, p := range pieces {
		done, outlines = append(done, p), append(outlines, s.outline(p.answer))
		for changed, other := len(done)-1, 0; other < len(done); other++ {
			if other == changed || outlines[other] != outlines[changed] {
				continue
			}
			first, second := min(changed, other), max(changed, other)
			if union, fits := s.union(done[first], done[second]); fits {
				done[first] = union
				done, outlines = slices.Delete(done, second, second+1), slices.Delete(outlines, second, second+1)
				changed, other = first, -1
			}
		}
	}
	return done
}

// union describes two pieces by the ideal of their closures, and those of their
// conditions that vanish on neither.
func (s space) union(a, b piece) (u piece, fits bool) {
	var droppedA, droppedB []mpoly.Poly
	u.nonzero, droppedA = s.harmlessTo(b, a.nonzero)
	kept, droppedB := s.harmlessTo(a, b.nonzero)
	u.nonzero = slices.CompactFunc(slices.SortedFunc(slices.Values(append(u.nonzero, kept...)), plainer), mpoly.Poly.Equal)
	if !s.fills(b, droppedB, a, droppedA, u.nonzero) || !s.fills(a, droppedA, b, droppedB, u.nonzero) {
		return u, false
	}
	if u.answer, fits = s.glue(a, b); !fits {
		return u, false
	}
	u.zero = try.Must(ideal.Intersect(s.ctx, a.zero, b.zero))
	u.nonzero = irredundant(u.nonzero, func(g mpoly.Poly, others []mpoly.Poly) bool {
		return s.empty(append(slices.Clip(u.zero.Elements), g), others)
	})
	conditions := func(p piece) int { return len(s.equations(p)) + len(p.nonzero) }
	return u, conditions(u) <= conditions(a)+conditions(b)
}

// harmlessTo sorts polynomials into those that vanish nowhere on a piece, and the rest.
func (s space) harmlessTo(p piece, all []mpoly.Poly) (harmless, rest []mpoly.Poly) {
	for _, g := range all {
		if slices.ContainsFunc(p.nonzero, g.Equal) || !s.vanishesOn(p.zero, g) && s.empty(append(slices.Clip(p.zero.Elements), g), p.nonzero) {
			harmless = append(harmless, g)
		} else {
			rest = append(rest, g)
		}
	}
	return harmless, rest
}

// fills reports whether piece a holds all the points that b gains, when each drops some
// conditions and both keep the others.
func (s space) fills(a piece, droppedA []mpoly.Poly, b piece, droppedB, kept []mpoly.Poly) bool {
	for _, g := range droppedB {
		gained := append(slices.Clip(b.zero.Elements), g)
		for _, z := range a.zero.Elements {
			if !s.empty(gained, append(slices.Clip(kept), z)) {
				return false
			}
		}
		for _, h := range droppedA {
			if !s.empty(append(slices.Clip(gained), h), kept) {
				return false
			}
		}
	}
	return true
}

// irredundant drops, from the last back, each condition that the others imply.
func irredundant(all []mpoly.Poly, implied func(g mpoly.Poly, others []mpoly.Poly) bool) []mpoly.Poly {
	for i := len(all) - 1; i >= 0; i-- {
		if others := slices.Delete(slices.Clone(all), i, i+1); implied(all[i], others) {
			all = others
		}
	}
	return all
}
