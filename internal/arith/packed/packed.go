// Package packed holds a list of long integers as one string of bytes, in binary or in decimal.
//
// Long answers travel and are stored in this form. The decimal one has 16 digits to a word, so it
// is hardly longer, yet turning it into text takes linear time. That lets workers do the costly
// part of printing.
package packed

import (
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/wire"
)

// The bytes are little-endian words. The first is twice the number of integers, plus one for
// decimal. Then each integer has a word with twice its number of limbs, plus one if it is negative.
// Then come the limbs of each, lowest first, of which the last is not zero.

// A List is such a string, ready for reading. It is safe for concurrent use.
type List struct {
	decimal bool
	headers []uint64
	starts  []int // of each integer's limbs, and the end of the last
	limbs   []uint64
}

// A writer builds the string for a known number of integers.
type writer struct {
	words []uint64
	added int
}

func newWriter(decimal bool, count, limbs int) *writer {
	w := &writer{words: make([]uint64, 1+count, 1+count+limbs)}
	w.words[0] = flagged(count, decimal)
	return w
}

func flagged(n int, flag bool) uint64 {
	if flag {
		return uint64(2*n + 1)
	}
	return uint64(2 * n)
}

// end closes the integer whose limbs were appended from that index on.
func (w *writer) end(start int, negative bool) {
	for len(w.words) > start && w.words[len(w.words)-1] == 0 {
		w.words = w.words[:len(w.words)-1]
	}
	w.added++
	w.words[w.added] = flagged(len(w.words)-start, negative && len(w.words) > start)
}

func (w *writer) bytes() []byte { return wire.Words(w.words).Encoded() }

// Binary packs integers as they are.
func Binary(v []*big.Int) []byte {
	limbs := 0
	for _, x := range v {
		limbs += len(x.Bits())
	}
	w := newWriter(false, len(v), limbs)
	for _, x := range v {
		start := len(w.words)
		w.words = append(w.words, wire.AsWords(x.Bits())...)
		w.end(start, x.Sign() < 0)
	}
	return w.bytes()
}

// ErrMalformed is the error of Open.
var ErrMalformed = errors.New("a list of integers is malformed")

// Open checks a string, and keeps it.
func Open(data []byte) (*List, error) {
	words, ok := wire.DecodedWords(data)
	if !ok || len(words) == 0 || words[0]/2 >= uint64(len(words)) {
		return nil, ErrMalformed
	}
	count := int(words[0] / 2)
	l := &List{decimal: words[0]%2 == 1, headers: words[1 : 1+count], starts: make([]int, count+1), limbs: words[1+count:]}
	for i, header := range l.headers {
		if header == 1 || header/2 > uint64(len(l.limbs)-l.starts[i]) {
			return nil, ErrMalformed
		}
		l.starts[i+1] = l.starts[i] + int(header/2)
		if header > 0 && l.limbs[l.starts[i+1]-1] == 0 {
			return nil, ErrMalformed
		}
	}
	if l.starts[count] != len(l.limbs) || l.decimal && !allDecimal(l.limbs) {
		return nil, ErrMalformed
	}
	return l, nil
}

// Len is the number of integers.
func (l *List) Len() int { return len(l.headers) }

// IsDecimal reports whether the integers are held in decimal.
func (l *List) IsDecimal() bool { return l.decimal }

// IsZero reports whether an integer is 0.
func (l *List) IsZero(i int) bool { return l.headers[i] == 0 }

func (l *List) at(i int) (limbs []uint64, negative bool) {
	return l.limbs[l.starts[i]:l.starts[i+1]:l.starts[i+1]], l.headers[i]%2 == 1
}

// Ints returns a range of the integers. They may share the list's memory, and must not be changed.
func (l *List) Ints(from, to int) []*big.Int {
	v := make([]*big.Int, to-from)
	if l.decimal {
		l.parse(v, from)
	}
	for i := range v {
		limbs, negative := l.at(from + i)
		if !l.decimal {
			v[i] = new(big.Int).SetBits(wire.Words(limbs).Magnitude())
		}
		if negative {
			v[i].Neg(v[i])
		}
	}
	return v
}

// Residues returns all the integers in f.
func (l *List) Residues(f *field.Field) []uint64 {
	base := f.Reduce128(1, 0)
	if l.decimal {
		base = decimalBase % f.P
	}
	reducer, residues := bigint.NewReducer(f, base, len(l.limbs)), make([]uint64, l.Len())
	for i := range residues {
		limbs, negative := l.at(i)
		residues[i] = reducer.Of(wire.Words(limbs).Magnitude(), negative)
	}
	return residues
}

// Common returns the greatest divisor of a number that all the integers share, and 0 for 0.
func (l *List) Common(number uint32) uint32 {
	common := uint64(number)
	for i := 0; i < l.Len() && common > 1; i++ {
		limbs, _ := l.at(i)
		base, residue := bits.Rem64(1, 0, common), uint64(0)
		if l.decimal {
			base = decimalBase % common
		}
		for _, limb := range slices.Backward(limbs) {
			residue = (residue*base + limb%common) % common
		}
		for residue != 0 {
			common, residue = residue, common%residue
		}
	}
	return uint32(common)
}

// Times packs the integers times a positive factor, in the same base.
func (l *List) Times(factor uint32) []byte {
	w := newWriter(l.decimal, l.Len(), len(l.limbs)+l.Len())
	for i := range l.headers {
		limbs, negative := l.at(i)
		start, carry := len(w.words), uint64(0)
		for _, limb := range limbs {
			high, low := bits.Mul64(limb, uint64(factor))
			low, overflow := bits.Add64(low, carry, 0)
			carry = high + overflow
			if l.decimal {
				carry, low = bits.Div64(carry, low, decimalBase)
			}
			w.words = append(w.words, low)
		}
		w.words = append(w.words, carry)
		w.end(start, negative)
	}
	return w.bytes()
}
