// Package realcount is the algebra of the command classify: where in the space of parameters the
// number of real solutions can change, and what that number is at a point.
//
// It can change only where a solution escapes or appears, where two solutions meet, or where one
// leaves a sign condition. The first is read off a Gröbner basis, and the others are norms:
// products over the solutions, which are interpolated from solves modulo primes.
//
//	problem.go   a system, sorted into what it says of the unknowns and of the parameters
//	walls.go     where solutions escape or appear
//	norm.go      where they meet, or leave a condition
//	border.go    the factors of all that
//	prune.go     proofs that some of those are needless
//	count.go     the exact number at a point
//	rules.go     the answer in terms of signs
package realcount

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ratfunc"
	"github.com/resolvent/resolvent/modular"
)

// A Problem is a system over the rationals, with parameters.
type Problem struct {
	Space mpoly.Ring // of the parameters
	// Limits are the sign conditions on the parameters alone. They are positive inside the space that is classified.
	Limits []mpoly.Poly

	system    *system.System
	unknowns  int
	solutions set          // in the unknowns and then the parameters; every condition has an unknown, but for equations
	holes     []mpoly.Poly // the inequations in the parameters alone
}

// A set is the real points at which some polynomials vanish, others do not, and others have a sign.
type set struct {
	ring          mpoly.Ring
	zero, nonzero []mpoly.Poly
	signs         []condition
}

// A condition says that a polynomial is positive, or if it is not strict, not negative.
type condition struct {
	mpoly.Poly
	strict bool
}

// NewProblem expands a system.
func NewProblem(ctx context.Context, s *system.System) (*Problem, error) {
	expanded, err := s.Expand(ctx, s.Conditions())
	if err != nil {
		return nil, err
	}
	ring := mpoly.Ring{Names: slices.Concat(s.Variables, s.Parameters)}
	p := &Problem{Space: mpoly.Ring{Names: s.Parameters}, system: s, unknowns: len(s.Variables), solutions: set{ring: ring}}
	for i, polynomial := range expanded {
		a, sign := mpoly.Numerator(polynomial), i-len(s.Equations)-len(s.Inequations)
		switch alone := !a.Uses(0, p.unknowns); {
		case i < len(s.Equations):
			p.solutions.zero = append(p.solutions.zero, a)
		case sign < 0 && alone && !a.IsZero():
			p.holes = append(p.holes, p.Space.Import(ring, a)...)
		case sign < 0:
			p.solutions.nonzero = append(p.solutions.nonzero, a)
		case !alone:
			p.solutions.signs = append(p.solutions.signs, condition{a, s.Signs[sign].Strict})
		case a.IsZero() && !s.Signs[sign].Strict, a.Degree() == 0 && a.Coefficients[0].Sign() > 0: // it always holds
		default:
			p.Limits = append(p.Limits, p.Space.Import(ring, a)...)
		}
	}
	p.solutions.zero = independent(ring, p.solutions.zero)
	return p, nil
}

// independent drops the equations that are linear combinations of earlier ones, as a reaction network has.
func independent(ring mpoly.Ring, equations []mpoly.Poly) (kept []mpoly.Poly) {
	echelon := map[string]mpoly.Poly{}
	for _, equation := range equations {
		for rest := equation; !rest.IsZero(); {
			lead := string(mpoly.AppendKey(nil, rest.Monomial(0)))
			pivot, known := echelon[lead]
			if !known {
				echelon[lead], kept = rest, append(kept, equation)
				break
			}
			rest = ring.Normal(ring.Sub(ring.Scale(rest, pivot.Coefficients[0]), ring.Scale(pivot, rest.Coefficients[0])))
		}
	}
	return kept
}

// isSquare reports whether there are as many equations as unknowns. Then no component is too small to
// lie above all of the space, and no solution can come from nowhere but by coming from infinity.
func (p *Problem) isSquare() bool { return len(p.solutions.zero) == p.unknowns }

// Sharpened returns the system with g ≠ 0 for each condition g > 0, which keeps the real solutions that count.
func Sharpened(s *system.System) (*system.System, error) {
	inequations := slices.Clone(s.Inequations)
	for _, sign := range s.Signs {
		if sign.Strict {
			inequations = append(inequations, sign.Node)
		}
	}
	return s.Extend().Finish(slices.Clone(s.Equations), inequations, slices.Clone(s.Signs), slices.Clone(s.Lets))
}

// GainsBySharpening reports whether Sharpened removes solutions at a random point of the
// parameters, such as the steady states in which a species is missing. Those would add to the
// border, and might be infinitely many. Either system has the same answer.
func GainsBySharpening(ctx context.Context, s *system.System) (bool, error) {
	sharp, err := Sharpened(s)
	if err != nil {
		return false, err
	}
	rng := chance.New(ctx, "sharpening")
	f := field.New(prime.Random(rng, 2))
	request := modular.Request{System: s, Prime: f.P, Point: ratfunc.Random(f, rng, len(s.Parameters)), Seed: rng.Uint64()}
	before, err := modular.Solve(ctx, request)
	if err != nil || before.Image.Dimension != 0 {
		return err == nil && before.Image.Dimension > 0, err
	}
	request.System = sharp
	after, err := modular.Solve(ctx, request)
	return err == nil && after.Image.Distinct != before.Image.Distinct, err
}

// withInverses returns the same set with z·g = 1 for each g ≠ 0. The z are the first names.
func (s set) withInverses() set {
	names, places := make([]string, len(s.nonzero)), make([]int, len(s.ring.Names))
	for i := range names {
		names[i] = fmt.Sprint("1/", i)
	}
	for j := range places {
		places[j] = len(names) + j
	}
	ring := s.ring.Before(names...)
	wide := s.mapped(ring, func(a mpoly.Poly) mpoly.Poly { return ring.Move(a, places) })
	for i, g := range wide.nonzero {
		wide.zero = append(wide.zero, ring.Sub(ring.Mul(ring.Name(i), g), ring.Int(1)))
	}
	wide.nonzero = nil
	return wide
}

// at gives values to the last names, but for those that are nil.
func (s set) at(point []*big.Rat) set {
	values := append(make([]*big.Rat, len(s.ring.Names)-len(point)), point...)
	rest, _ := s.ring.Substitute(values)
	return s.mapped(rest, func(a mpoly.Poly) mpoly.Poly {
		_, all := s.ring.Substitute(values, a)
		return all[0]
	})
}

// mapped returns the set of the polynomials' images in a ring.
func (s set) mapped(ring mpoly.Ring, image func(mpoly.Poly) mpoly.Poly) set {
	t := set{ring: ring}
	for _, a := range s.zero {
		t.zero = append(t.zero, image(a))
	}
	for _, a := range s.nonzero {
		t.nonzero = append(t.nonzero, image(a))
	}
	for _, c := range s.signs {
		t.signs = append(t.signs, condition{image(c.Poly), c.strict})
	}
	return t
}
