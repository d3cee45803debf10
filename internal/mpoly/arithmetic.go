package mpoly

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
)

// Add returns a + b.
func (r Ring) Add(a, b Poly) (sum Poly) {
	if a.IsZero() {
		return b
	} else if b.IsZero() {
		return a
	}
	sum = r.room(a.Len() + b.Len())
	i, j := 0, 0
	for i < a.Len() || j < b.Len() {
		order := a.Len() - i - (b.Len() - j)
		if i < a.Len() && j < b.Len() {
			order = CompareMonomials(a.Monomial(i), b.Monomial(j))
		}
		switch {
		case order > 0:
			r.push(&sum, a.Coefficients[i], a.Monomial(i))
			i++
		case order < 0:
			r.push(&sum, b.Coefficients[j], b.Monomial(j))
			j++
		default:
			r.push(&sum, new(big.Int).Add(a.Coefficients[i], b.Coefficients[j]), a.Monomial(i))
			i, j = i+1, j+1
		}
	}
	return sum
}

// Sub returns a − b.
func (r Ring) Sub(a, b Poly) Poly { return r.Add(a, r.Neg(b)) }

// Neg returns −a.
func (r Ring) Neg(a Poly) Poly { return r.Scale(a, big.NewInt(-1)) }

// Scale returns c·a.
func (r Ring) Scale(a Poly, c *big.Int) Poly {
	product, numbers := r.room(a.Len()), bigint.NewVector(a.Len(), 2)
	for i, x := range a.Coefficients {
		r.push(&product, bigint.Mul(numbers[i], x, c), a.Monomial(i))
	}
	return product
}

// Sum returns the sum of any number of polynomials.
func (r Ring) Sum(all ...Poly) Poly { return balanced(all, Poly{}, r.Add) }

// Product returns the product of any number of polynomials.
func (r Ring) Product(all ...Poly) Poly { return balanced(all, r.Int(1), r.Mul) }

func balanced(all []Poly, neutral Poly, join func(a, b Poly) Poly) Poly {
	switch len(all) {
	case 0:
		return neutral
	case 1:
		return all[0]
	}
	return join(balanced(all[:len(all)/2], neutral, join), balanced(all[len(all)/2:], neutral, join))
}

// Pow returns a^e.
func (r Ring) Pow(a Poly, e int) Poly {
	if e == 0 {
		return r.Int(1)
	} else if e == 1 {
		return a
	}
	half := r.Pow(a, e/2)
	if e%2 == 1 {
		return r.Mul(half, r.Mul(half, a))
	}
	return r.Mul(half, half)
}

// Derivative returns the derivative by one name.
func (r Ring) Derivative(a Poly, name int) (derivative Poly) {
	for i, c := range a.Coefficients {
		monomial := slices.Clone(a.Monomial(i))
		c = new(big.Int).Mul(c, big.NewInt(int64(monomial[name])))
		monomial[name]--
		r.push(&derivative, c, monomial)
	}
	return derivative
}

// Primitive divides polynomials by one constant. Over the integers they then have
// no common content, and the first has a positive leading coefficient; over a
// field the first is monic. The first must not be zero.
func (r Ring) Primitive(all ...Poly) []Poly {
	lead, scaled := all[0].Coefficients[0], make([]Poly, len(all))
	if r.Characteristic != 0 {
		inverse := new(big.Int).ModInverse(lead, r.modulus())
		for i, a := range all {
			scaled[i] = r.Scale(a, inverse)
		}
		return scaled
	}
	content := new(big.Int).Abs(lead)
	for _, a := range all {
		if !a.IsZero() && content.BitLen() > 1 {
			content = bigint.Content(append([]*big.Int{content}, a.Coefficients...))
		}
	}
	if content = new(big.Int).Set(content); lead.Sign() < 0 {
		content.Neg(content)
	} else if content.BitLen() == 1 {
		return all
	}
	for i, a := range all {
		scaled[i] = Poly{a.Exponents, make([]*big.Int, a.Len())}
		for j, c := range a.Coefficients {
			scaled[i].Coefficients[j] = new(big.Int).Quo(c, content)
		}
	}
	return scaled
}

// Normal returns the multiple of a that Primitive prefers, and zero for zero.
func (r Ring) Normal(a Poly) Poly {
	if a.IsZero() {
		return a
	}
	return r.Primitive(a)[0]
}
