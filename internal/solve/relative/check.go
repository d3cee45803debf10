package relative

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/monoid"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// Check proves that a resolution describes distinct solutions of a folded system in the image k of its field, and that
// its factors fit the counts. The system may have only the first of the generators. The prime must not divide a leading
// coefficient. It cannot tell if a solution is missing, or if a multiplicity is right.
func Check(ctx context.Context, k *tower.Image, s *system.System, answer *result.Result) error {
	a := answer.Algebraic
	if len(a.Form) != len(s.Variables) || len(a.Q) != answer.Distinct+1 || len(a.Factors) != len(answer.Multiplicities) {
		return errors.New("the resolution does not fit the variables or the counts")
	}
	whole, err := checkComponent(ctx, k, s, a.Form, a.Q, a.V)
	if err != nil {
		return err
	}
	var factors, components []poly
	for i, factor := range a.Factors {
		if len(factor) != answer.Multiplicities[i].Count+1 {
			return errors.New("the factor of a multiplicity does not have its count as degree")
		}
		factors = append(factors, gf.Monic(k.Field, valueOf(k, factor)))
	}
	for _, c := range a.Split {
		part, err := checkComponent(ctx, k, s, a.Form, c.Q, c.V)
		if err != nil {
			return fmt.Errorf("in a component, %w", err)
		}
		components = append(components, part.Q)
	}
	isWhole := func(all []poly) bool {
		return slices.EqualFunc(monoid.Product(all, poly{k.Int(1)}, k.MulPoly), whole.Q, slices.Equal)
	}
	if !isWhole(factors) || a.Split != nil && !isWhole(components) {
		return errors.New("the factors do not multiply to q")
	}
	return nil
}

func checkComponent(ctx context.Context, k *tower.Image, s *system.System, form []mpoly.Poly, q result.Parametric, v []result.Parametric) (Part, error) {
	r := resolution{q: valueOf(k, q)}
	if len(r.q) < 2 || len(r.q) != len(q) || len(v) != len(form) || slices.ContainsFunc(v, func(a result.Parametric) bool { return len(a) >= len(q) }) {
		return Part{}, errors.New("the polynomials of the resolution have the wrong degrees")
	}
	scale := k.Inv(r.q[len(q)-1])
	r.q = gf.Scale(k.Field, r.q, scale)
	for _, numerator := range v {
		r.v = append(r.v, gf.Scale(k.Field, valueOf(k, numerator), scale))
	}
	part, ok := r.part(k)
	if !ok {
		return part, errors.New("q has a multiple root")
	}
	ring, miss := newAlgebra(k, r.q), gf.Rem(k.Field, poly{nil, k.Int(-1)}, r.q)
	for i, x := range part.X {
		miss = addScaled(k, miss, k.Value(form[i]), x)
	}
	if len(miss) > 0 {
		return part, errors.New("the form does not take the value T")
	}
	values, err := system.Evaluate(ctx, s, ring, ring.names(part.X), slices.Concat(s.Equations, s.Inequations))
	for i, value := range values {
		if i < len(s.Equations) && len(value) > 0 {
			return part, fmt.Errorf("equation %d does not vanish", i+1)
		} else if i >= len(s.Equations) && len(k.GCD(r.q, value)) != 1 {
			return part, errors.New("an inequation vanishes at a solution")
		}
	}
	return part, err
}

// part divides by q′, which fails unless q is squarefree.
func (r resolution) part(k *tower.Image) (p Part, ok bool) {
	ring, inverse := newAlgebra(k, r.q), gf.InverseMod(k.Field, gf.Derivative(k.Field, r.q), r.q)
	p.Q = r.q
	for _, v := range r.v {
		p.X = append(p.X, ring.Mul(gf.Trim(k.Field, v), inverse))
	}
	return p, len(inverse) > 0
}

func valueOf(k *tower.Image, p result.Parametric) (a poly) {
	for _, c := range p {
		a = append(a, k.Value(c))
	}
	return gf.Trim(k.Field, a)
}

// CheckListed substitutes the points that an answer over a finite field lists.
func CheckListed(ctx context.Context, k *tower.Image, s *system.System, answer *result.Result) error {
	var points [][]Number
	for i := 0; answer.Listing != nil && i < len(answer.Listing.Points); i++ {
		points = append(points, gf.Embedded(k.Field, answer.Listing.Points[i].Values))
	}
	for i := 0; answer.FieldPoints != nil && i < len(answer.FieldPoints.Points); i++ {
		points = append(points, nil)
		for _, x := range answer.FieldPoints.Points[i].Values {
			points[len(points)-1] = append(points[len(points)-1], k.Value(x.Numerator))
		}
	}
	for _, point := range points {
		if len(point) != len(s.Variables) {
			return errors.New("a point does not have a value for each variable")
		}
		values, err := system.Evaluate(ctx, s, k, append(point, k.Generators...), slices.Concat(s.Equations, s.Inequations))
		if err != nil {
			return err
		}
		for i, value := range values {
			if k.IsZero(value) != (i < len(s.Equations)) {
				return errors.New("a listed point is no solution")
			}
		}
	}
	return nil
}
