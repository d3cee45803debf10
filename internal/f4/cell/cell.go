// Package cell is the arithmetic of F4's linear algebra.
//
// Several dense rows are reduced at once and stored by columns. A cell is one
// column of them: its word r·primes + l belongs to row r and prime l. With one
// prime the lanes of a vector are rows; with eight they are primes. Either way
// no kernel gathers or scatters, and one index serves a whole cell.
package cell

import (
	"math/bits"

	"github.com/resolvent/resolvent/internal/field"
)

const (
	// Lanes is the number of words in a vector.
	Lanes = 8
	// MaxWidth is the most words in a cell.
	MaxWidth = 4 * Lanes
	// MaxOperands is the most cells that one product can combine.
	MaxOperands = 64
)

// A Term ties a position in some list to a column.
type Term struct{ Position, Column uint32 }

// A Block is a matrix of coefficients, stored by columns like cells. That of
// a row at a position starts at word (position·Stride + row)·primes.
type Block struct {
	Words  []uint64
	Stride int
}

// A vector holds one constant for each lane's prime.
type vector [Lanes]uint64

// A Unit computes modulo one prime, or modulo Lanes primes at once. It is immutable.
type Unit struct {
	constants
	fields [Lanes]*field.Field
	primes int
	kernel kernel
}

// constants is what the kernels know of each prime. Assembly reads it.
type constants struct {
	p       vector
	ceiling vector // the largest multiple of p up to 2^62; the vector kernels keep sums below it
	inverse vector // IFMA: 1/p modulo 2^52; otherwise ⌊(2^64 − 1)/p⌋
	plain   [2]vector
	negated [2]vector
}

type kernel uint8

const (
	portable kernel = iota
	ifma
)

// NewUnit returns the unit for one field, or for Lanes of them.
func NewUnit(fields ...*field.Field) *Unit {
	u := &Unit{primes: len(fields), kernel: kernelFor(fields)}
	for l := range Lanes {
		f := fields[l%len(fields)]
		u.fields[l], u.p[l], u.ceiling[l], u.inverse[l] = f, f.P, 1<<62-1<<62%f.P, ^uint64(0)/f.P
		if u.kernel == ifma {
			u.prepareMontgomery(l)
		}
	}
	return u
}

func kernelFor(fields []*field.Field) kernel {
	path := field.IFMA
	for _, f := range fields {
		if path = min(path, f.Path()); f.P == 2 {
			return portable
		}
	}
	if path == field.IFMA {
		return ifma
	}
	return portable
}

// prepareMontgomery sets the constants for products that divide by R = 2^52.
// A sum's two digits are multiplied by plain to give its residue, and by negated
// to give its negative times R.
func (u *Unit) prepareMontgomery(l int) {
	f := u.fields[l]
	inverse := f.P
	for range 5 {
		inverse *= 2 - f.P*inverse
	}
	r := f.Reduce(1 << 52)
	r2 := f.Mul(r, r)
	u.inverse[l], u.plain[0][l], u.plain[1][l] = inverse, r, r2
	u.negated[0][l], u.negated[1][l] = f.Neg(r2), f.Neg(f.Mul(r, r2))
}

// Primes returns 1 or Lanes.
func (u *Unit) Primes() int { return u.primes }

// Field returns the field of a word of a cell.
func (u *Unit) Field(word int) *field.Field { return u.fields[word&(Lanes-1)] }

// MaxRows returns the most rows in a cell.
func (u *Unit) MaxRows() int { return MaxWidth / u.primes }

// Randomize fills words, the start of a cell, with the residues that follow a counter.
func (u *Unit) Randomize(words []uint64, counter uint64) {
	for w := range words {
		words[w], _ = bits.Mul64(Mix(counter+uint64(w)), u.p[w&(Lanes-1)])
	}
}

// Mix is the output function of the SplitMix64 generator.
func Mix(counter uint64) uint64 {
	x := counter * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
