package mpoly

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/monoid"
)

// Add returns a + b.
func (r Ring) Add(a, b Poly) (sum Poly) {
	if a.IsZero() {
		return b
	} else if b.IsZero() {
		return a
	}
	sum = r.room(a.Len() + b.Len())
	n, numbers := len(r.Names), batch{size: min(a.Len(), b.Len())}
	i, j := 0, 0
	for i < a.Len() && j < b.Len() {
		left, right := a.Exponents[i*n:][:n], b.Exponents[j*n:][:n]
		switch order := CompareMonomials(left, right); {
		case order > 0:
			sum.add(a.Coefficients[i], left)
			i++
		case order < 0:
			sum.add(b.Coefficients[j], right)
			j++
		default:
			if c := r.reduce(numbers.next().Add(a.Coefficients[i], b.Coefficients[j])); c.Sign() != 0 {
				sum.add(c, left)
			}
			i, j = i+1, j+1
		}
	}
	if i < a.Len() {
		b, j = a, i
	}
	if sum.Exponents, sum.Coefficients = append(sum.Exponents, b.Exponents[j*n:]...), append(sum.Coefficients, b.Coefficients[j:]...); sum.IsZero() {
		return Poly{}
	}
	return sum
}

// Sub returns a − b.
func (r Ring) Sub(a, b Poly) Poly { return r.Add(a, r.Neg(b)) }

// Neg returns −a.
func (r Ring) Neg(a Poly) Poly {
	return a.mapped(func(z, x *big.Int) {
		switch r.Characteristic {
		case 0:
			z.Neg(x)
		case field.Beyond:
			z.Sub(r.Modulus(), x)
		default:
			z.SetUint64(r.Characteristic - x.Uint64())
		}
	})
}

// Scale returns c·a.
func (r Ring) Scale(a Poly, c *big.Int) Poly {
	if !r.isReduced(c) {
		c = r.setResidue(new(big.Int), c)
	}
	switch {
	case c.Sign() == 0:
		return Poly{}
	case isOne(c):
		return a
	}
	return a.mapped(func(z, x *big.Int) { r.reduce(bigint.Mul(z, x, c)) })
}

// mapped returns a with other coefficients, none of them zero, which set makes from its own.
func (a Poly) mapped(set func(z, x *big.Int)) Poly {
	if a.IsZero() {
		return Poly{}
	}
	b, numbers := Poly{slices.Clip(a.Exponents), make([]*big.Int, a.Len())}, batch{size: a.Len()}
	for i, x := range a.Coefficients {
		b.Coefficients[i] = numbers.next()
		set(b.Coefficients[i], x)
	}
	return b
}

// Sum returns the sum of any number of polynomials.
func (r Ring) Sum(all ...Poly) Poly { return monoid.Product(all, Poly{}, r.Add) }

// Product returns the product of any number of polynomials.
func (r Ring) Product(all ...Poly) Poly { return monoid.Product(all, r.Int(1), r.Mul) }

// Pow returns a^e.
func (r Ring) Pow(a Poly, e int) Poly {
	if e == 0 {
		return r.Int(1)
	}
	return monoid.Power(a, uint64(e), r.Mul)
}

// Derivative returns the derivative by one name.
func (r Ring) Derivative(a Poly, name int) (derivative Poly) {
	var e big.Int
	numbers := batch{size: a.Len()}
	for i, c := range a.Coefficients {
		monomial := a.Monomial(i)
		if monomial[name] == 0 {
			continue
		}
		if c = r.reduce(numbers.next().Mul(c, e.SetUint64(uint64(monomial[name])))); c.Sign() == 0 {
			continue
		}
		if derivative.IsZero() {
			derivative = r.room(a.Len() - i)
		}
		derivative.add(c, monomial)
		derivative.Exponents[len(derivative.Exponents)-len(monomial)+name]--
	}
	return derivative
}

// Primitive divides polynomials by one constant. Over the integers they then have
// no common content, and the first has a positive leading coefficient; over a
// field the first is monic. The first must not be zero.
func (r Ring) Primitive(all ...Poly) []Poly {
	lead := all[0].Coefficients[0]
	if isOne(lead) {
		return all
	}
	scaled := make([]Poly, len(all))
	if r.Characteristic != 0 {
		inverse := r.inverse(lead)
		for i, a := range all {
			scaled[i] = r.Scale(a, inverse)
		}
		return scaled
	}
	content := content(all)
	if lead.Sign() < 0 {
		content.Neg(content)
	} else if isOne(content) {
		return all
	}
	for i, a := range all {
		scaled[i] = a.mapped(func(z, x *big.Int) { z.Quo(x, content) })
	}
	return scaled
}

// content returns the gcd of all coefficients, in a fresh integer.
func content(all []Poly) *big.Int {
	var short uint64 // the gcd of those of one word, which often settles it
	var long []*big.Int
	for _, a := range all {
		for _, c := range a.Coefficients {
			words := c.Bits()
			if len(words) > 1 {
				long = append(long, c)
				continue
			}
			if short = bigint.WordGCD(short, uint64(words[0])); short == 1 {
				return big.NewInt(1)
			}
		}
	}
	content := new(big.Int).SetUint64(short)
	if long != nil {
		content.Set(bigint.Content(append(long, content)))
	}
	return content
}

// Normal returns the multiple of a that Primitive prefers, and zero for zero.
func (r Ring) Normal(a Poly) Poly {
	if a.IsZero() || isOne(a.Coefficients[0]) {
		return a
	}
	return r.Primitive(a)[0]
}
