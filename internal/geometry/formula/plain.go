package formula

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A Surd is (Rational ± Coefficient·√Radicand) / Denominator, in lowest terms.
type Surd struct {
	Rational, Coefficient, Radicand, Denominator Product
}

// A Product is a polynomial as a person would write it. Each base is a name or a sum.
type Product struct {
	Constant *big.Int
	Powers   []mfactor.Power
}

// Plain returns the coordinates of one or two solutions. Two differ in the sign of one square
// root, which is the same in all coordinates.
func Plain(ctx context.Context, ring mpoly.Ring, c result.FormulaComponent) (coordinates []Surd, err error) {
	defer unwind.Catch(&err)
	degree := len(c.Q) - 1
	if degree < 1 || degree > 2 || degree == 2 && ring.Characteristic == 2 || slices.ContainsFunc(c.V, func(v result.Parametric) bool { return len(v) > degree }) {
		return nil, errors.New("the component has no plain formula")
	}
	l, lead := line{ctx, ring}, c.Q[degree]
	var square, radicand mpoly.Poly
	if degree == 2 {
		square, radicand = l.squarePart(ring.Sub(ring.Pow(c.Q[1], 2), ring.Product(ring.Int(4), lead, c.Q[0])))
	}
	for _, v := range c.V {
		v = append(slices.Clip(v), make([]mpoly.Poly, degree-len(v))...)
		parts := []mpoly.Poly{lead, v[0], {}}
		if degree == 2 {
			// For q = a·T² + b·T + c, q′ is ±square·√radicand at T = (q′ − b)/2a.
			twice, scale := ring.Add(lead, lead), ring.Mul(square, radicand)
			parts = []mpoly.Poly{ring.Mul(twice, scale), ring.Mul(v[1], scale), ring.Sub(ring.Mul(twice, v[0]), ring.Mul(c.Q[1], v[1]))}
		}
		parts = unwind.Must(Reduced(ctx, ring, parts))
		coordinates = append(coordinates, Surd{l.factored(parts[1]), l.factored(parts[2]), l.factored(radicand), l.factored(parts[0])})
	}
	return coordinates, nil
}

// squarePart writes a as square²·rest, where rest has no repeated factor and no small square number.
func (l line) squarePart(a mpoly.Poly) (square, rest mpoly.Poly) {
	if a.IsZero() {
		unwind.Fail(errors.New("q has a double root"))
	}
	square = l.ring.Int(1)
	for _, power := range unwind.Must(mfactor.Factor(l.ctx, l.ring, a)) {
		square = l.ring.Mul(square, l.ring.Pow(power.Base, power.Exponent/2))
	}
	rest = l.exactly(a, l.ring.Pow(square, 2))
	const small = 1 << 10
	for k := int64(2); k < small && l.ring.Characteristic == 0; {
		if quotient, exact := l.ring.Div(rest, l.ring.Int(k*k)); exact {
			square, rest = l.ring.Mul(square, l.ring.Int(k)), quotient
		} else {
			k++
		}
	}
	return square, rest
}

// factored takes names out of a polynomial, and factors the rest unless that makes it longer.
func (l line) factored(a mpoly.Poly) Product {
	if a.IsZero() {
		return Product{Constant: new(big.Int)}
	}
	p := Product{Constant: l.exactly(a, l.ring.Normal(a)).Coefficients[0]}
	var sums []mfactor.Power
	rest, terms := l.ring.Normal(a), 0
	for _, power := range unwind.Must(mfactor.Factor(l.ctx, l.ring, a)) {
		if power.Base.Len() > 1 {
			sums, terms = append(sums, power), terms+power.Base.Len()
		} else {
			p.Powers, rest = append(p.Powers, power), l.exactly(rest, l.ring.Pow(power.Base, power.Exponent))
		}
	}
	if terms > rest.Len() {
		sums = []mfactor.Power{{Base: rest, Exponent: 1}}
	}
	plainer := func(x, y mfactor.Power) int { return mpoly.PlainerFirst(x.Base, y.Base) }
	p.Powers = slices.Concat(slices.SortedFunc(slices.Values(p.Powers), plainer), slices.SortedFunc(slices.Values(sums), plainer))
	return p
}
