package mpoly

import (
	"math/big"

	"github.com/resolvent/resolvent/internal/bigint"
)

// Dense polynomials become univariate by Kronecker's substitution, and then long integers.

const (
	kroneckerTerms = 64      // the fewest terms for which that is considered
	kroneckerWords = 1 << 24 // the longest integer, which bounds the memory
)

// A box numbers the monomials within some degrees, so that numbers add as monomials multiply.
type box []int

// cost estimates the nanoseconds of a product that fills the box with coefficients of
// that many bits, and reports whether there is room for it.
func (b box) cost(bits int) (float64, bool) {
	cells := 1.0
	for _, degree := range b {
		cells *= float64(degree + 1)
	}
	words := cells * float64(bits/64+2)
	return 30*cells + 25*words, words <= kroneckerWords
}

// pairCost estimates the nanoseconds of a product of two terms in an accumulator.
func pairCost(xBits, yBits int) float64 {
	if max(xBits, yBits) <= 64 {
		return 3
	}
	x, y := float64(xBits/64+1), float64(yBits/64+1)
	return 25 + 3*(x+y) + x*y/2
}

func (b box) spread(a Poly) []*big.Int {
	var dense []*big.Int
	zero := new(big.Int)
	for i, c := range a.Coefficients {
		at := 0
		for j, e := range a.Monomial(i) {
			at = at*(b[j]+1) + int(e)
		}
		for len(dense) <= at {
			dense = append(dense, zero)
		}
		dense[at] = c
	}
	return dense
}

func (r Ring) gather(b box, dense []*big.Int) Poly {
	var terms Poly
	monomial := make([]uint16, len(b))
	for at, c := range dense {
		if c.Sign() != 0 {
			for j := len(b) - 1; j >= 0; j-- {
				monomial[j], at = uint16(at%(b[j]+1)), at/(b[j]+1)
			}
			terms.add(new(big.Int).Set(c), monomial) // a copy lets go of the empty cells
		}
	}
	return r.FromTerms(terms.Exponents, terms.Coefficients)
}

// mulDense returns a·b if that is the faster way. The first is the shorter.
func (r Ring) mulDense(a, b Poly) (product Poly, ok bool) {
	if a.Len() < kroneckerTerms {
		return product, false
	}
	_, degrees := a.Box()
	_, others := b.Box()
	for j, degree := range others {
		degrees[j] += degree
	}
	x, y := bigint.MaxBitLen(a.Coefficients), bigint.MaxBitLen(b.Coefficients)
	if cost, fits := box(degrees).cost(x + y); !fits || cost > float64(a.Len())*float64(b.Len())*pairCost(x, y) {
		return product, false
	}
	return r.gather(degrees, bigint.MulPoly(box(degrees).spread(a), box(degrees).spread(b))), true
}

// divDense returns a/b over the integers, given its degrees, if that is the faster way
// and it succeeds.
func (r Ring) divDense(a, b Poly, high []int) (quotient Poly, ok bool) {
	if r.Characteristic != 0 || b.Len() < kroneckerTerms {
		return quotient, false
	}
	_, degrees := a.Box()
	terms := float64(a.Len()) // of the quotient, were it as dense as a
	for j, degree := range degrees {
		terms *= float64(high[j]+1) / float64(degree+1)
	}
	x, y := bigint.MaxBitLen(a.Coefficients), bigint.MaxBitLen(b.Coefficients)
	if cost, fits := box(degrees).cost(x); !fits || 2*cost > terms*float64(b.Len())*pairCost(max(x-y, 0), y) {
		return quotient, false
	}
	dividend, divisor := box(degrees).spread(a), box(degrees).spread(b)
	if len(dividend) < len(divisor) {
		return quotient, false
	}
	if quotient = r.gather(degrees, bigint.DivPoly(dividend, divisor)); quotient.IsZero() {
		return quotient, false
	}
	for j, degree := range high { // beyond these, the product would wrap around the box
		if quotient.DegreeIn(j) > degree {
			return quotient, false
		}
	}
	return quotient, true
}
