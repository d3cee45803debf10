// Package rur holds rational univariate representations modulo a prime.
package rur

import (
	"slices"

	"github.com/resolvent/resolvent/internal/base/wire"
)

// An Image describes the solutions of a system modulo one prime.
type Image struct {
	Prime     uint64 `msgpack:"prime"`
	Dimension int    `msgpack:"dimension"` // −1 if there is no solution

	// The rest is set only in dimension 0.
	Degree   int      `msgpack:"degree"` // solutions counted with multiplicity
	Distinct int      `msgpack:"distinct"`
	Factors  []Factor `msgpack:"factors"` // by ascending multiplicity

	// The solutions are x[i] = V[i](T) / Q′(T) at the roots of Q, where
	// T = Σ Form[i]·x[i]. All three are nil if no form separates the solutions,
	// or the one that was asked for does not.
	Form []int64      `msgpack:"form"`
	Q    wire.Words   `msgpack:"q"` // monic and squarefree, ascending
	V    []wire.Words `msgpack:"v"` // Distinct coefficients each, trailing zeros kept
}

// A Factor of Q has as its roots the Count solutions of one multiplicity.
type Factor struct {
	Multiplicity int        `msgpack:"multiplicity"`
	Count        int        `msgpack:"count"`
	Monic        wire.Words `msgpack:"monic"` // nil if Q is
}

// SameCounts reports whether two lists have as many solutions of each multiplicity. Their primes may differ.
func SameCounts(a, b []Factor) bool {
	return slices.EqualFunc(a, b, func(x, y Factor) bool { return x.Multiplicity == y.Multiplicity && x.Count == y.Count })
}
