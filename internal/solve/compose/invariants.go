package compose

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// fromSymmetry rewrites invariant equations in the elementary symmetric
// polynomials of the variables, or of their squares.
func fromSymmetry(ctx context.Context, s *system.System) (*Composition, error) {
	group, equations, err := groupOf(ctx, s)
	if err != nil || group == NoGroup {
		return nil, err
	}
	r := newRewriter(s, group)
	for i, equation := range equations {
		if equations[i], err = r.rewrite(ctx, equation); err != nil {
			return nil, err
		}
	}
	c := &Composition{Group: group}
	outer := mpoly.Ring{Names: outerNames(len(equations)), Characteristic: s.Characteristic}
	if c.Outer, err = outer.System(equations); err != nil {
		return nil, err
	}
	if c.Inner, err = r.System(r.basics); err != nil {
		return nil, err
	}
	return c, c.joinWhole(ctx)
}

// A rewriter expresses the invariants of a group in its basic ones.
type rewriter struct {
	mpoly.Ring
	power  uint16
	basics []mpoly.Poly
	powers [][]mpoly.Poly // of each basic, as far as they were needed
}

func newRewriter(s *system.System, group Group) *rewriter {
	r := &rewriter{Ring: mpoly.Ring{Names: s.Variables, Characteristic: s.Characteristic}, power: uint16(group.power())}
	elementary := make([]mpoly.Poly, len(s.Variables)+1)
	elementary[0] = r.Int(1)
	for j := range s.Variables {
		for k := j + 1; k > 0; k-- {
			elementary[k] = r.Add(elementary[k], r.Mul(elementary[k-1], r.Pow(r.Name(j), group.power())))
		}
	}
	r.basics = elementary[1:]
	r.powers = slices.Repeat([][]mpoly.Poly{elementary[:1:1]}, len(r.basics))
	return r
}

// rewrite cancels leading terms one by one. Their exponents descend, and the
// steps between them are the exponents of the basics.
func (r *rewriter) rewrite(ctx context.Context, invariant mpoly.Poly) (mpoly.Poly, error) {
	var exponents []uint16
	var coefficients []*big.Int
	for !invariant.IsZero() {
		lead, product := append(slices.Clone(invariant.Monomial(0)), 0), r.Constant(invariant.Coefficients[0])
		for k, basic := range r.basics {
			step := (lead[k] - lead[k+1]) / r.power
			for len(r.powers[k]) <= int(step) && ctx.Err() == nil {
				r.powers[k] = append(r.powers[k], r.Mul(r.powers[k][len(r.powers[k])-1], basic))
			}
			err := ctx.Err()
			if err == nil {
				product, err = r.MulContext(ctx, product, r.powers[k][step])
			}
			if err != nil {
				return mpoly.Poly{}, err
			}
			exponents = append(exponents, step)
		}
		coefficients = append(coefficients, invariant.Coefficients[0])
		invariant = r.Sub(invariant, product)
	}
	return r.FromTerms(exponents, coefficients), nil
}
