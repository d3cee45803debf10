package relative

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ufactor"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// Points lists the solutions that lie in the field, and substitutes them into a folded system exactly. The field of any
// solution contains K, and so is K just if its irreducible factor of q has the degree of K.
func (d Descent) Points(ctx context.Context, s *system.System, multiplicities []result.Multiplicity) (*result.FieldPoints, error) {
	f, list := d.Field, new(result.FieldPoints)
	for _, m := range multiplicities {
		factors, err := d.leastFactors(ctx, m.Factor)
		if err != nil {
			return nil, err
		}
		for _, factor := range factors {
			q, v, err := d.Resolution(ctx, factor)
			if err != nil {
				return nil, err
			}
			p := result.FieldPoint{Multiplicity: m.Multiplicity}
			for _, numerator := range v {
				p.Values = append(p.Values, result.NewRationalPoly(append(numerator, mpoly.Poly{})[0], q[1].Coefficients[0]))
			}
			list.Points = append(list.Points, p)
		}
	}
	slices.SortFunc(list.Points, func(a, b result.FieldPoint) int {
		return slices.CompareFunc(a.Values, b.Values, func(x, y result.RationalPoly) int { return tower.Compare(f.Quotient(x), f.Quotient(y)) })
	})
	return list, CheckPoints(ctx, f, s, list)
}

// sieveSize is how many primes get the chance to show that no solution lies in the field, which spares factoring.
// Each does so for about a third of the systems without any.
const sieveSize = 24

// leastFactors returns the irreducible factors that have the degree of the field. One of those has a root modulo every
// prime at which θ has a value.
func (d Descent) leastFactors(ctx context.Context, a result.Polynomial) ([][]*big.Int, error) {
	for i := range sieveSize {
		f := gf.Large(i)
		k, ok := d.Field.Modulo(f)
		if !ok || f.FromBig(a[len(a)-1]) == 0 {
			continue
		}
		roots, err := ufactor.Roots(ctx, f, k.Minimal)
		if len(roots) > 0 {
			if roots, err = ufactor.Roots(ctx, f, bigint.Residues(f, a)); len(roots) == 0 {
				return nil, err
			}
		} else if err != nil {
			return nil, err
		}
	}
	factors, err := ufactor.Integer(ctx, d.Threads, a)
	return slices.DeleteFunc(factors, func(g []*big.Int) bool { return len(g) != d.Field.Degree()+1 }), err
}

func valuesAt(ctx context.Context, f *tower.Field, s *system.System, p result.FieldPoint, nodes []system.Node) ([]tower.Element, error) {
	var names []tower.Element
	for _, x := range p.Values {
		names = append(names, f.Quotient(x))
	}
	return system.Evaluate(ctx, s, f, append(names, f.Generators()...), nodes)
}

// CheckPoints substitutes points into the equations of a folded system.
func CheckPoints(ctx context.Context, f *tower.Field, s *system.System, list *result.FieldPoints) error {
	for _, p := range list.Points {
		if len(p.Values) != len(s.Variables) {
			return errors.New("a point does not have a value for each variable")
		}
		values, err := valuesAt(ctx, f, s, p, s.Equations)
		if err != nil {
			return err
		} else if slices.ContainsFunc(values, func(x tower.Element) bool { return !x.IsZero() }) {
			return errors.New("a listed point is no solution")
		}
	}
	return nil
}

// Show adds the values of some expressions to points.
func Show(ctx context.Context, f *tower.Field, shown system.Quotients, list *result.FieldPoints) error {
	for i := 0; shown.System != nil && i < len(list.Points); i++ {
		p := &list.Points[i]
		values, err := valuesAt(ctx, f, shown.System, *p, shown.Equations)
		if err != nil {
			return err
		}
		for parts := range slices.Chunk(values, 3) {
			var value *result.RationalPoly
			if numerator, denominator, divisors := parts[0], parts[1], parts[2]; !divisors.IsZero() {
				value = new(f.Fraction(f.Mul(numerator, f.Inv(denominator))))
			}
			p.Shown = append(p.Shown, value)
		}
	}
	return nil
}
