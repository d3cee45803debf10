package groebner

import (
	"errors"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/mpoly"
)

// ErrDegree says that a computation needs a monomial that no polynomial can hold.
var ErrDegree = errors.New("a Gröbner basis or a normal form passes the limit of 65,535 on degrees")

// errNarrow says that a monomial has outgrown the fields of its table.
var errNarrow = errors.New("the exponents need wider fields")

// widening calls try with ever wider fields, until they hold all its monomials.
func widening(degree, positions int, try func(width uint) error) error {
	for width := uint(8); width <= widest && degree <= math.MaxUint16; width *= 2 {
		if max(2*degree, positions)>>(width-1) != 0 {
			continue
		}
		if err := try(width); err != errNarrow {
			return err
		}
	}
	return ErrDegree
}

func maxDegree(all []mpoly.Poly) (degree int) {
	for _, a := range all {
		degree = max(degree, a.Degree())
	}
	return degree
}

// A monomial is an index into a table.
type monomial = int32

// A table holds each monomial once, by open addressing.
type table struct {
	layout
	words    []uint64
	slots    []monomial // each plus one; at most half are taken
	shift    uint       // from a hash to a slot
	marks    []int32    // one for each monomial, zero except while a matrix is built
	scratch  []uint64
	overflow bool // whether some monomial has outgrown its fields
}

func newTable(names int, order Order, width uint) *table {
	const initialBits = 7
	t := &table{layout: newLayout(names, order, width), slots: make([]monomial, 1<<initialBits), shift: 64 - initialBits}
	t.words = make([]uint64, 0, t.stride<<(initialBits-1))
	t.marks = make([]int32, 0, 1<<(initialBits-1))
	t.scratch = make([]uint64, t.stride)
	return t
}

func (t *table) at(m monomial) []uint64 { return t.words[int(m)*t.stride:][:t.stride] }

func (t *table) degree(m monomial) int { return t.degreeOf(t.at(m)) }

func (t *table) positionOf(m monomial) int {
	if t.positions == 0 {
		return 0
	}
	return t.read(t.at(m), t.position)
}

func mix(hash, word uint64) uint64 {
	hash += word
	return (hash ^ hash>>29) * 0x9e3779b97f4a7c15
}

func (t *table) home(words []uint64) int {
	hash := uint64(0)
	for _, word := range words {
		hash = mix(hash, word)
	}
	return int(hash >> (t.shift & 63))
}

// intern returns the monomial with these words.
func (t *table) intern(words []uint64) monomial {
	slot := t.home(words)
	for ; t.slots[slot] != 0; slot = (slot + 1) & (len(t.slots) - 1) {
		if m := t.slots[slot] - 1; slices.Equal(t.at(m), words) {
			return m
		}
	}
	for _, word := range words {
		t.overflow = t.overflow || word&t.excess != 0
	}
	t.words, t.marks = append(t.words, words...), append(t.marks, 0)
	if t.slots[slot] = monomial(len(t.marks)); 2*len(t.marks) > len(t.slots) {
		t.grow()
	}
	return monomial(len(t.marks) - 1)
}

func (t *table) grow() {
	t.slots, t.shift = make([]monomial, 4*len(t.slots)), t.shift-2
	for m := range monomial(len(t.marks)) {
		slot := t.home(t.at(m))
		for t.slots[slot] != 0 {
			slot = (slot + 1) & (len(t.slots) - 1)
		}
		t.slots[slot] = m + 1
	}
}

// monomial returns the one with these exponents.
func (t *table) monomial(exponents []uint16) monomial {
	t.pack(t.scratch, exponents)
	return t.intern(t.scratch)
}

// support returns the monomials of a, in its own order.
func (t *table) support(a mpoly.Poly) []monomial {
	terms := make([]monomial, a.Len())
	for i := range terms {
		terms[i] = t.monomial(a.Exponents[i*t.names:][:t.names])
	}
	return terms
}

// exponentsOf writes out monomials, one after another.
func (t *table) exponentsOf(terms []monomial) ([]uint16, error) {
	exponents := make([]uint16, len(terms)*t.names)
	for i, m := range terms {
		if t.width > 8 && t.degree(m)+min(t.positions, 1) > math.MaxUint16 {
			return nil, ErrDegree
		}
		t.unpack(exponents[i*t.names:][:t.names], t.at(m))
	}
	return exponents, nil
}

// shifted writes the multiples of the terms that take the first of them to lead.
func (t *table) shifted(products, terms []monomial, lead monomial) {
	if terms[0] == lead {
		copy(products, terms)
		return
	}
	products = products[:len(terms)]
	if t.stride > 2 {
		for i, m := range terms {
			to, from := t.at(lead), t.at(terms[0])
			for j, word := range t.at(m) {
				t.scratch[j] = word + to[j] - from[j]
			}
			products[i] = t.intern(t.scratch)
		}
		return
	}
	by0, by1 := t.at(lead)[0]-t.at(terms[0])[0], t.at(lead)[1]-t.at(terms[0])[1]
	for i, m := range terms {
		x, y := t.words[2*int(m)]+by0, t.words[2*int(m)+1]+by1
		found := t.slots[mix(mix(0, x), y)>>(t.shift&63)] - 1
		if found < 0 || t.words[2*int(found)] != x || t.words[2*int(found)+1] != y {
			t.scratch[0], t.scratch[1] = x, y
			found = t.intern(t.scratch)
		}
		products[i] = found
	}
}

func (t *table) compare(a, b monomial) int {
	x, y := t.at(a), t.at(b)
	for i, flip := range t.flip {
		if x[i] != y[i] {
			if x[i]^flip > y[i]^flip {
				return 1
			}
			return -1
		}
	}
	return 0
}
