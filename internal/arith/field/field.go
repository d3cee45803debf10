// Package field is arithmetic modulo a prime below 2^64: on scalars, on vectors
// and on dense matrices. Elements are plain residues in [0, p).
//
// Vector and matrix operations run on the widest kernels that the processor and
// the prime allow. Every path gives the same results.
package field

import (
	"math/big"
	"math/bits"
)

// WideBits bounds the primes that the vector units serve: those below 2^WideBits.
const WideBits = 50

// A Field is the integers modulo a prime. It is immutable and safe for concurrent use.
type Field struct {
	P uint64

	path  Path
	lanes laneConstants

	// Division by an invariant, after Möller and Granlund (2011).
	shift      uint   // leading zeros of P
	normalized uint64 // P << shift
	reciprocal uint64 // ⌊(2^128 − 1) / normalized⌋ − 2^64
}

// New returns the field of p elements, on the best path. p must be prime.
func New(p uint64) *Field { return NewOn(p, BestPath()) }

// NewOn is New on a chosen path, which must be one of Paths.
func NewOn(p uint64, path Path) *Field {
	if p == Beyond {
		panic("a prime past 2^64 reached the arithmetic of words")
	}
	if p>>WideBits != 0 {
		path = Portable
	}
	f := &Field{P: p, path: path, shift: uint(bits.LeadingZeros64(p))}
	f.normalized = p << f.shift
	f.reciprocal, _ = bits.Div64(^f.normalized, ^uint64(0), f.normalized)
	if path != Portable {
		f.lanes = newLaneConstants(f)
	}
	return f
}

// Path tells which kernels f runs on: always Portable if P ≥ 2^WideBits.
func (f *Field) Path() Path { return f.path }

// Add returns a + b.
func (f *Field) Add(a, b uint64) uint64 { return subtract(a, f.P-b, f.P) }

// Sub returns a − b.
func (f *Field) Sub(a, b uint64) uint64 { return subtract(a, b, f.P) }

func subtract(a, b, p uint64) uint64 {
	d := a - b
	if a < b {
		d += p
	}
	return d
}

// Neg returns −a.
func (f *Field) Neg(a uint64) uint64 { return f.Sub(0, a) }

// Mul returns a·b.
func (f *Field) Mul(a, b uint64) uint64 {
	return f.remainder(bits.Mul64(a, b<<(f.shift&63))) >> (f.shift & 63)
}

// remainder returns hi·2^64 + lo modulo the normalized prime, which must exceed hi.
func (f *Field) remainder(hi, lo uint64) uint64 {
	q, fraction := bits.Mul64(hi, f.reciprocal)
	fraction, carry := bits.Add64(fraction, lo, 0)
	r := lo - (q+hi+carry+1)*f.normalized
	if r > fraction {
		r += f.normalized
	}
	return min(r, r-f.normalized)
}

// Reduce returns the residue of any word.
func (f *Field) Reduce(a uint64) uint64 {
	if a < f.P {
		return a
	}
	return f.Reduce128(0, a)
}

// Reduce128 returns the residue of hi·2^64 + lo, for any two words.
func (f *Field) Reduce128(hi, lo uint64) uint64 {
	s := f.shift & 63
	top, middle := hi>>1>>(63-s), hi<<s|lo>>1>>(63-s)
	if hi >= f.P {
		middle = f.remainder(top, middle)
	}
	return f.remainder(middle, lo<<s) >> s
}

// Inv returns 1/a, and 0 for 0.
func (f *Field) Inv(a uint64) uint64 {
	// Euclid's cofactors alternate in sign, so only their sizes are kept.
	r0, r1 := f.P, a
	t0, t1 := uint64(0), uint64(1)
	negative := true
	for r1 != 0 {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0+q*t1
		negative = !negative
	}
	if negative {
		return f.Neg(t0)
	}
	return t0
}

// Pow returns a^e, with 0^0 = 1.
func (f *Field) Pow(a, e uint64) uint64 {
	power := uint64(1)
	for ; e != 0; e >>= 1 {
		if e&1 == 1 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// FromInt returns the residue of n.
func (f *Field) FromInt(n int64) uint64 {
	if n < 0 {
		return f.Neg(f.Reduce(-uint64(n)))
	}
	return f.Reduce(uint64(n))
}

// FromBig returns the residue of n.
func (f *Field) FromBig(n *big.Int) uint64 {
	var r uint64
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		r = f.Reduce128(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(words[i]))
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// FromRat returns the residue of r, unless P divides its denominator.
func (f *Field) FromRat(r *big.Rat) (residue uint64, ok bool) {
	if r.IsInt() {
		return f.FromBig(r.Num()), true
	}
	denominator := f.FromBig(r.Denom())
	return f.Mul(f.FromBig(r.Num()), f.Inv(denominator)), denominator != 0
}

// InverseModWord returns the inverse of an odd number modulo 2^64.
func InverseModWord(odd uint64) uint64 {
	inverse := odd // right to 3 bits, and each Newton step doubles that
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	return inverse
}
