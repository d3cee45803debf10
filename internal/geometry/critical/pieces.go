package critical

import (
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner"
)

// Lagrange's system has solutions for every subset of the walls, and the cost of one solve grows about
// as their number to the fourth. A stratum with at least crowdedSigns strict conditions is taken in
// pieces if there are over crowdedDegree solutions, or if it takes over crowdedWork to count them.
const (
	crowdedSigns  = 3
	crowdedDegree = 250
	crowdedWork   = 50_000_000
)

// isCrowded reports whether a stratum is better taken in pieces, given that many strict conditions.
func (v Stratum) isCrowded(ctx context.Context, ring mpoly.Ring, strict int) (bool, error) {
	if v.Sampled || min(strict, len(v.Walls)) < crowdedSigns {
		return false, nil
	}
	larger, equations, _ := v.lagrange(ring, 0)
	leads, err := groebner.Budget{Work: crowdedWork}.Leads(ctx, larger, groebner.Order{}, equations)
	if errors.Is(err, groebner.ErrBudget) {
		return true, nil
	} else if err != nil {
		return false, err
	}
	_, degree := staircase.Measure(len(larger.Names), leads)
	return degree > crowdedDegree, nil
}

// A Piece stands for the part of a stratum where one strict condition is the least of them all.
type Piece struct {
	Set   *system.System // has only that strict condition, and weak ones that say that no later one is less
	Least *system.System // has only sign conditions, which say that no other is less
}

// Pieces returns one for each strict condition of a system. Condition k is weighed by k + 1, so that
// symmetry does not make their borders singular.
func (v Stratum) Pieces(s *system.System) (pieces []Piece, err error) {
	for i, own := range s.Signs {
		if !own.Strict {
			continue
		}
		// above returns a program, and the conditions that no strict condition from first on is less.
		above := func(first int) (b *system.Builder, signs []system.Sign) {
			b = s.Extend()
			for k := first; k < len(s.Signs); k++ {
				if g := s.Signs[k]; g.Strict && k != i {
					signs = append(signs, system.Sign{Node: b.Sub(b.Mul(b.Int(int64(k+1)), g.Node), b.Mul(b.Int(int64(i+1)), own.Node))})
				}
			}
			return b, signs
		}
		b, later := above(i)
		set, errSet := b.Finish(build(b, v.Equations), slices.Clone(s.Inequations), append(later, own), nil)
		b, all := above(0)
		least, errLeast := b.Finish(nil, nil, all, nil)
		if err := errors.Join(errSet, errLeast); err != nil {
			return nil, err
		}
		pieces = append(pieces, Piece{set, least})
	}
	return pieces, nil
}

// Inside returns a system with the sign conditions of s alone, each strict unless it vanishes on the stratum.
// If regular is set, the minor must not vanish either.
func (v Stratum) Inside(s *system.System, regular bool) (*system.System, error) {
	b, signs := s.Extend(), slices.Clone(s.Signs)
	for k, tight := range v.Tight {
		signs[k].Strict = !tight
	}
	if regular {
		signs = append(signs, system.Sign{Node: b.Pow(v.Minor.Build(b, b.Variables()), 2), Strict: true})
	}
	return b.Finish(nil, nil, signs, nil)
}

func build(b *system.Builder, all []mpoly.Poly) (nodes []system.Node) {
	for _, g := range all {
		nodes = append(nodes, g.Build(b, b.Variables()))
	}
	return nodes
}
