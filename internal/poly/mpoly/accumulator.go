package mpoly

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
)

// An operand is a coefficient that is ready for many products.
type operand struct {
	value     *big.Int
	magnitude uint64 // zero if it does not fit
	sign      uint64 // all ones if negative
}

func newOperand(c *big.Int) operand {
	x := operand{value: c, sign: uint64(int64(c.Sign()) >> 1)}
	if words := c.Bits(); len(words) == 1 {
		x.magnitude = uint64(words[0])
	}
	return x
}

func operands(a Poly) []operand {
	all := make([]operand, a.Len())
	for i, c := range a.Coefficients {
		all[i] = newOperand(c)
	}
	return all
}

// An accumulator sums products of terms, in a hash table of packed monomials. Each
// monomial has an entry, numbered in the order of arrival.
type accumulator struct {
	packing
	ring    Ring
	slots   []int32     // entry + 1, in a table that is at most half full
	entries []uint64    // the keys
	short   [][3]uint64 // sums of fewer than 2^63 products of words, in two's complement
	medium  medium
	long    []*big.Int // sums of the other products
	numbers batch
	product big.Int
}

// newAccumulator expects about so many entries, and products of up to so many words.
func (r Ring) newAccumulator(p packing, size, words int) *accumulator {
	return &accumulator{packing: p, ring: r, medium: medium{words: min(words, maxMediumWords) + 1}, slots: make([]int32, 2<<bits.Len(uint(size))),
		entries: make([]uint64, 0, (size+1)*p.words), short: make([][3]uint64, 0, size)}
}

func (s *accumulator) key(entry int) []uint64 { return s.entries[entry*s.words : (entry+1)*s.words] }

func (s *accumulator) compare(i, j int32) int { return slices.Compare(s.key(int(i)), s.key(int(j))) }

const golden = 0x9e3779b97f4a7c15

// probe returns the slot that holds a key, or the empty one that would.
func (s *accumulator) probe(key []uint64) *int32 {
	var hash uint64
	for _, word := range key {
		hash = (hash>>32 ^ hash ^ word) * golden
	}
	for at := int(hash >> bits.LeadingZeros64(uint64(len(s.slots)-1))); ; at = (at + 1) & (len(s.slots) - 1) {
		if slot := &s.slots[at]; *slot == 0 || slices.Equal(s.key(int(*slot-1)), key) {
			return slot
		}
	}
}

// find returns the entry of the product of two monomials, which it makes if need be.
func (s *accumulator) find(left, right []uint64) int {
	end := len(s.entries)
	for k, word := range left {
		s.entries = append(s.entries, word+right[k])
	}
	slot := s.probe(s.entries[end:])
	if *slot != 0 {
		s.entries = s.entries[:end]
		return int(*slot - 1)
	}
	s.short = append(s.short, [3]uint64{})
	if *slot = int32(len(s.short)); 2*len(s.short) > len(s.slots) {
		s.slots = make([]int32, 4*len(s.slots))
		for entry := range s.short {
			*s.probe(s.key(entry)) = int32(entry + 1)
		}
	}
	return len(s.short) - 1
}

// addMultiple adds one term times a polynomial.
func (s *accumulator) addMultiple(key []uint64, x operand, keys []uint64, ys []operand) {
	shift := bits.LeadingZeros64(uint64(len(s.slots) - 1))
	for j := range ys {
		y, entry := &ys[j], -1
		if s.words == 1 { // the usual case: a key of one word, in its first slot
			word := key[0] + keys[j]
			if entry = int(s.slots[word*golden>>(shift&63)] - 1); entry >= 0 && s.entries[entry] != word {
				entry = -1
			}
		}
		if entry < 0 {
			entry = s.find(key, keys[j*s.words:])
			shift = bits.LeadingZeros64(uint64(len(s.slots) - 1))
		}
		if x.magnitude == 0 || y.magnitude == 0 {
			if !s.medium.add(entry, x.value.Bits(), y.value.Bits(), x.sign != y.sign) {
				s.addLong(entry, x.value, y.value)
			}
			continue
		}
		hi, lo := bits.Mul64(x.magnitude, y.magnitude)
		sum, sign := &s.short[entry], x.sign^y.sign
		lo, carry := bits.Add64(sum[0], lo^sign, sign&1)
		hi, carry = bits.Add64(sum[1], hi^sign, carry)
		*sum = [3]uint64{lo, hi, sum[2] + sign + carry}
	}
}

func (s *accumulator) addLong(entry int, x, y *big.Int) {
	for len(s.long) <= entry {
		s.long = append(s.long, nil)
	}
	if sum := s.long[entry]; sum != nil {
		sum.Add(sum, bigint.Mul(&s.product, x, y))
	} else {
		s.long[entry] = bigint.Mul(new(big.Int), x, y)
	}
}

// plus adds y to x in place, with nil for zero.
func plus(x, y *big.Int) *big.Int {
	if x == nil || y == nil {
		return cmp.Or(x, y)
	}
	return x.Add(x, y)
}

// take returns the sum at an entry, reduced, for the caller to keep. It is nil for zero.
func (s *accumulator) take(entry int) *big.Int {
	sum := s.short[entry]
	if p := s.ring.Characteristic; p != 0 && p != field.Beyond { // the products are not negative
		sum = [3]uint64{bits.Rem64(bits.Rem64(sum[2], sum[1], p), sum[0], p)}
	}
	var c *big.Int
	if sum != [3]uint64{} {
		s.numbers.size = len(s.short)
		n := s.numbers.take()
		n.words = [3]big.Word{big.Word(sum[0]), big.Word(sum[1]), big.Word(sum[2])}
		c = bigint.SetSigned(&n.Int, n.words[:])
	}
	long := s.medium.take(entry)
	if entry < len(s.long) {
		long, s.long[entry] = plus(s.long[entry], long), nil
	}
	if long = plus(long, c); long == nil || s.ring.reduce(long).Sign() == 0 {
		return nil
	}
	return long
}
