package mpoly

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/arith/recombine"
	"github.com/resolvent/resolvent/internal/poly/upoly"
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
	return 30*cells + 20*words, words <= kroneckerWords
}

// pairCost estimates the nanoseconds of a product of two terms in an accumulator.
func pairCost(xBits, yBits int) float64 {
	if max(xBits, yBits) <= 64 {
		return 3
	}
	x, y := float64(xBits/64+1), float64(yBits/64+1)
	if x+y <= maxMediumWords {
		return 8 + 1.2*x*y
	}
	return 25 + 3*(x+y) + x*y/2
}

// places returns the number of each term.
func (b box) places(a Poly) []int {
	places := make([]int, a.Len())
	for i := range places {
		for j, e := range a.Monomial(i) {
			places[i] = places[i]*(b[j]+1) + int(e)
		}
	}
	return places
}

// monomials undoes places.
func (b box) monomials(places []int) []uint16 {
	exponents := make([]uint16, len(b)*len(places))
	for i, at := range places {
		for j := len(b) - 1; j >= 0; j-- {
			exponents[i*len(b)+j], at = uint16(at%(b[j]+1)), at/(b[j]+1)
		}
	}
	return exponents
}

func spread[C *big.Int | uint64](places []int, coefficients []C, zero C) []C {
	dense := slices.Repeat([]C{zero}, slices.Max(places)+1)
	for i, at := range places {
		dense[at] = coefficients[i]
	}
	return dense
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
	whole, x, y := box(degrees), bigint.MaxBitLen(a.Coefficients), bigint.MaxBitLen(b.Coefficients)
	if cost, fits := whole.cost(x + y); !fits || cost > float64(a.Len())*float64(b.Len())*pairCost(x, y) {
		return product, false
	}
	var places []int
	var coefficients []*big.Int
	zero := new(big.Int)
	for at, c := range bigint.MulPoly(spread(whole.places(a), a.Coefficients, zero), spread(whole.places(b), b.Coefficients, zero)) {
		if c.Sign() != 0 { // a copy lets go of the empty cells
			places, coefficients = append(places, at), append(coefficients, new(big.Int).Set(c))
		}
	}
	return r.FromTerms(whole.monomials(places), coefficients), true
}

// divDense returns a/b, given its degrees, if that is the faster way and it succeeds. It
// divides modulo enough primes for a quotient of the usual size, and multiplies back.
func (r Ring) divDense(ctx context.Context, a, b Poly, high []int) (quotient Poly, ok bool) {
	if b.Len() < kroneckerTerms {
		return quotient, false
	}
	_, degrees := a.Box()
	terms := float64(a.Len()) // of the quotient, were it as dense as a
	for j, degree := range degrees {
		terms *= float64(high[j]+1) / float64(degree+1)
	}
	whole, x, y := box(degrees), bigint.MaxBitLen(a.Coefficients), bigint.MaxBitLen(b.Coefficients)
	if cost, fits := whole.cost(x); !fits || r.Wide != nil || 3*cost > terms*float64(b.Len())*pairCost(max(x-y, 0), y) {
		return quotient, false
	}
	images, rng := make([]recombine.Image, (max(x-y, 0)+32)/(field.WideBits-1)+1), rand.New(rand.NewPCG(1, 1))
	if r.Characteristic != 0 {
		images = images[:1]
	}
	var places []int
	above, below := whole.places(a), whole.places(b)
	for i := range images {
		f := field.New(cmp.Or(r.Characteristic, prime.Random(rng, 105<<20)))
		divisor := upoly.Trim(spread(below, bigint.Residues(f, b.Coefficients), 0))
		if len(divisor) == 0 || ctx.Err() != nil || slices.ContainsFunc(images, func(m recombine.Image) bool { return m.Prime == f.P }) {
			return quotient, false
		}
		dense, rest := upoly.DivRem(f, spread(above, bigint.Residues(f, a.Coefficients), 0), divisor)
		for at := 0; i == 0 && at < len(dense); at++ {
			if dense[at] != 0 {
				places = append(places, at)
			}
		}
		if len(rest) > 0 || len(places) == 0 || len(dense) <= places[len(places)-1] {
			return quotient, false
		}
		residues := make([]uint64, len(places))
		for k, at := range places {
			residues[k] = dense[at]
		}
		images[i] = recombine.Image{Prime: f.P, Digits: [][]uint64{residues}}
	}
	coefficients, err := r.FromImages(ctx, images)
	if err != nil {
		return quotient, false
	}
	quotient = r.FromTerms(whole.monomials(places), coefficients)
	if quotient.Degree()+b.Degree() != a.Degree() {
		return quotient, false
	}
	product, err := r.MulContext(ctx, quotient, b)
	return quotient, err == nil && product.Equal(a)
}

// FromImages returns the least coefficients with those residues: at distinct primes over
// the integers, and otherwise at the characteristic alone.
func (r Ring) FromImages(ctx context.Context, images []recombine.Image) ([]*big.Int, error) {
	residues := images[0].Digits[0]
	if r.Characteristic == 0 && len(residues) > 0 {
		coefficients, _, err := recombine.Scaled(ctx, images, big.NewInt(1), 1)
		return coefficients, err
	}
	return bigint.FromWords(residues), nil
}
