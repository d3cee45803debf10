package upoly

import (
	"slices"

	"github.com/resolvent/resolvent/internal/field"
)

// A Factor is the monic product of the irreducible factors of one multiplicity.
type Factor struct {
	Poly         []uint64
	Multiplicity int
}

// Squarefree returns the squarefree decomposition of a, by ascending multiplicity.
// Constants, zero included, have no factors.
func Squarefree(f *field.Field, a []uint64) []Factor {
	var factors []Factor
	a = Monic(f, a)
	for scale := 1; len(a) > 1; scale *= int(f.P) {
		// rest has each factor once less than a, or as often if p divides its
		// multiplicity. live has the others once, until their turn comes.
		rest := GCD(f, a, Derivative(f, a))
		live, _ := DivRem(f, a, rest)
		for multiplicity := scale; len(live) > 1; multiplicity += scale {
			later := GCD(f, live, rest)
			if len(later) < len(live) {
				now, _ := DivRem(f, live, later)
				factors = append(factors, Factor{now, multiplicity})
			}
			live = later
			rest, _ = DivRem(f, rest, later)
		}
		a = frobeniusRoot(f, rest)
	}
	slices.SortFunc(factors, func(x, y Factor) int { return x.Multiplicity - y.Multiplicity })
	return factors
}

// frobeniusRoot returns the b with b^p = b(T^p) = a.
func frobeniusRoot(f *field.Field, a []uint64) []uint64 {
	root := make([]uint64, uint64(len(a)-1)/f.P+1)
	for i := range root {
		root[i] = a[uint64(i)*f.P]
	}
	return root
}
