// Package cell is the arithmetic of F4's linear algebra.
//
// Several dense rows are reduced at once and stored by columns. A cell is one
// column of them: its word r·primes + l belongs to row r and prime l. With one
// prime the lanes of a vector are rows; with eight they are primes. Either way
// no kernel gathers or scatters, and one index serves a whole cell.
package cell

import (
	"math"
	"math/bits"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/wide"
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
	path   field.Path
	// burst is how many whole products fit in a word beside a sum, if all primes
	// are below 2^31, and otherwise zero. It selects the narrow kernels.
	burst int
	short bool // whether MaxOperands products fit in two words

	wide *wide.Field // stands in for all but primes, if it is set
}

// constants is what the kernels know of each prime. Assembly reads it.
type constants struct {
	p       vector
	ceiling vector // a multiple of p below which the vector kernels keep each sum
	inverse vector // IFMA: 1/p modulo 2^52; otherwise ⌊(2^64 − 1)/p⌋

	// IFMA: what a sum's two digits are multiplied by, before Montgomery's
	// division by 2^52, to give its residue, and to give an operand.
	plain, negated [2]vector

	// AVX2: 64p, its high half, 2^49/p as a float, and a correction (see prepareFMA).
	step, stepHigh, ratio, bias vector
}

// NewUnit returns the unit for one field, or for Lanes of them.
func NewUnit(fields ...*field.Field) *Unit {
	u := &Unit{primes: len(fields), path: field.IFMA}
	var largest uint64
	for _, f := range fields {
		u.path, largest = min(u.path, f.Path()), max(largest, f.P)
		if f.P == 2 { // Montgomery's division needs an odd prime
			u.path = min(u.path, field.AVX2)
		}
	}
	top := uint64(1) << 62
	if largest < 1<<31 {
		top = 1 << 63
		u.burst = int(min((top-largest)/((largest-1)*(largest-1)), MaxOperands))
	}
	u.short = largest < 1<<61
	for l, f := range fields {
		u.fields[l], u.p[l], u.ceiling[l], u.inverse[l] = f, f.P, top-top%f.P, ^uint64(0)/f.P
		switch u.path {
		case field.IFMA:
			u.prepareMontgomery(l)
		case field.AVX2:
			u.prepareFMA(l)
		}
	}
	for l := len(fields); l < Lanes; l++ {
		u.fields[l] = fields[0]
		for _, v := range [...]*vector{&u.p, &u.ceiling, &u.inverse, &u.plain[0], &u.plain[1], &u.negated[0], &u.negated[1], &u.step, &u.stepHigh, &u.ratio, &u.bias} {
			v[l] = v[0]
		}
	}
	return u
}

// prepareMontgomery sets the constants for R = 2^52. The wide kernel divides its
// products by R, so its operands carry a factor R.
func (u *Unit) prepareMontgomery(l int) {
	f := u.fields[l]
	r := f.Reduce(1 << 52)
	negated := f.Neg(r)
	if u.burst == 0 {
		negated = f.Mul(negated, r)
	}
	u.inverse[l], u.plain[0][l], u.plain[1][l] = field.InverseModWord(f.P), r, f.Mul(r, r)
	u.negated[0][l], u.negated[1][l] = negated, f.Mul(negated, r)
}

// prepareFMA sets the constants for subtracting q·64p from a sum of products. The
// bias is a multiple of p that keeps the difference positive, plus what the kernel
// subtracts in excess by using the bits of the float 2^52 + q in place of q.
func (u *Unit) prepareFMA(l int) {
	p := u.p[l]
	u.step[l], u.stepHigh[l], u.ratio[l] = 64*p, 64*p>>32, math.Float64bits(0x1p49/float64(p))
	u.bias[l] = 1<<58 - 1<<58%p + math.Float64bits(0x1p52)*u.step[l]
}

// Primes returns 1 or Lanes.
func (u *Unit) Primes() int { return u.primes }

// Field returns the field of a word of a cell.
func (u *Unit) Field(word int) *field.Field { return u.fields[word&(Lanes-1)] }

// Invert inverts one residue for each prime, none of them zero.
func (u *Unit) Invert(x *[Lanes]uint64) {
	// Neighbours with the same prime share one inversion, after Montgomery (1987).
	for first, last := 0, 0; first < u.primes; first = last + 1 {
		f := u.fields[first]
		var before [Lanes]uint64
		product := x[first]
		for last = first; last+1 < u.primes && u.p[last+1] == f.P; last++ {
			before[last+1], product = product, f.Mul(product, x[last+1])
		}
		inverse := f.Inv(product)
		for l := last; l > first; l-- {
			x[l], inverse = f.Mul(inverse, before[l]), f.Mul(inverse, x[l])
		}
		x[first] = inverse
	}
}

// Randomize fills words, the start of a cell, with the residues that follow a counter.
func (u *Unit) Randomize(words []uint64, counter uint64) {
	for w := range words {
		words[w], _ = bits.Mul64(Mix(counter+uint64(w)), u.p[w&(Lanes-1)])
	}
}

// Mix is the output of the wyrand generator after so many steps.
func Mix(counter uint64) uint64 {
	state := counter * 0xa0761d6478bd642f
	hi, lo := bits.Mul64(state, state^0xe7037ed1a0b428db)
	return hi ^ lo
}
