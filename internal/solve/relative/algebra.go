// Package relative describes solutions over a field K that extends the prime field.
//
// The solver works over the prime field. It takes the generators of K as its first unknowns, and so finds the
// solutions for all conjugates of the coefficients together: [K : k] times too many. This package brings that answer
// down to K. Over a finite field it takes a gcd (finite.go); over a number field it takes traces modulo
// many primes (numbers.go).
package relative

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// A Number is an element of a tower.Image, and a poly a polynomial over that.
type (
	Number = []uint64
	poly   = []Number
)

// An algebra is K[U]/(q) for a monic q, and a system.Ring.
type algebra struct {
	k          *tower.Image
	q          poly
	reciprocal poly // 1/q as a series in 1/U, to as many terms as its degree
}

func newAlgebra(k *tower.Image, q poly) algebra {
	return algebra{k, q, inverseSeries(k, reversed(q, len(q)), len(q)-1)}
}

func (a algebra) degree() int { return len(a.q) - 1 }

func (a algebra) Constant(c *big.Rat) poly { return gf.Trim(a.k.Field, poly{a.k.Constant(c)}) }
func (a algebra) Add(x, y poly) poly       { return addScaled(a.k, x, a.k.Int(1), y) }
func (a algebra) Sub(x, y poly) poly       { return addScaled(a.k, x, a.k.Int(-1), y) }
func (a algebra) Neg(x poly) poly          { return a.Sub(nil, x) }

// Mul reads the quotient by q from the top of the product.
func (a algebra) Mul(x, y poly) poly {
	if len(x) > len(y) {
		x, y = y, x
	}
	if len(x) == 1 {
		return addScaled(a.k, nil, x[0], y)
	}
	product := a.k.MulPoly(x, y)
	n := len(product) - a.degree()
	if n <= 0 {
		return product
	}
	quotient := reversed(mulSeries(a.k, reversed(product[a.degree():], n), a.reciprocal, n), n)
	return a.Sub(product[:a.degree()], mulSeries(a.k, quotient, a.q, a.degree()))
}

// traces returns the sums of x, x·U, x·U², … over the roots of q, as many as its degree.
func (a algebra) traces(x poly) []Number {
	n := a.degree()
	return mulSeries(a.k, reversed(a.Mul(x, gf.Derivative(a.k.Field, a.q)), n), a.reciprocal, n)
}

// names returns what a folded system takes: the coordinates, and then the generators.
func (a algebra) names(coordinates []poly) []poly {
	all := slices.Clip(coordinates)
	for _, g := range a.k.Generators {
		all = append(all, poly{g})
	}
	return all
}

func addScaled(k *tower.Image, x poly, c Number, y poly) poly {
	sum := gf.Resized(x, max(len(x), len(y)))
	k.AddScaledVec(sum[:len(y)], y, c)
	return gf.Trim(k.Field, sum)
}

func reversed(a poly, n int) poly {
	b := gf.Resized(a, n)
	slices.Reverse(b)
	return b
}

// mulSeries returns exactly n terms.
func mulSeries(k *tower.Image, x, y poly, n int) poly {
	return gf.Resized(k.MulPoly(x[:min(n, len(x))], y[:min(n, len(y))]), n)
}

// inverseSeries is Newton's iteration, for a series that starts with 1.
func inverseSeries(k *tower.Image, a poly, n int) poly {
	if n <= 1 {
		return poly{k.Int(1)}
	}
	half := inverseSeries(k, a, (n+1)/2)
	return mulSeries(k, half, addScaled(k, poly{k.Int(2)}, k.Int(-1), mulSeries(k, a, half, n)), n)
}

// numerator returns the v for which v/q = Σ sequence[i]/T^(i+1).
func numerator(k *tower.Image, q poly, sequence []Number) poly {
	n := len(q) - 1
	return reversed(mulSeries(k, reversed(q, n+1), sequence, n), n)
}

// recurrence returns the monic polynomial of least degree that annihilates a sequence, by Berlekamp and Massey's method.
func recurrence(k *tower.Image, sequence []Number) poly {
	backward := reversed(sequence, len(sequence))
	c, before, scale, length, gap := poly{k.Int(1)}, poly{k.Int(1)}, k.Int(-1), 0, 0
	for i := range sequence {
		gap++
		miss := k.Dot(c[:min(len(c), i+1)], backward[len(sequence)-1-i:])
		if k.IsZero(miss) {
			continue
		}
		next := gf.Resized(c, max(len(c), gap+len(before)))
		k.AddScaledVec(next[gap:][:len(before)], before, k.Mul(miss, scale))
		if 2*length <= i {
			before, scale, length, gap = c, k.Neg(k.Inv(miss)), i+1-length, 0
		}
		c = next
	}
	return reversed(c, length+1)
}
