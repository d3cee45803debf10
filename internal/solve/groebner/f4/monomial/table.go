// Package monomial interns packed monomials and orders them by grevlex.
//
// Exponents are fields of 8, 16 or 32 bits whose top bit stays clear, so that
// one word operation adds or compares several. The last variable comes first,
// at the top of the first word: of two monomials of one degree, the one with
// the smaller words is the larger.
package monomial

import (
	"math/bits"
	"slices"
)

// An ID names a monomial of a Table. IDs count from zero.
type ID = uint32

// One is the monomial of degree zero, in every table.
const One ID = 0

// A Table holds each monomial once. Only methods that return no new ID may run
// concurrently.
type Table struct {
	variables int
	layout
	packed  []uint64 // words per monomial
	degrees []uint32
	masks   []uint64
	slots   []uint32 // open addressing on ID + 1, at most a quarter full
	vacant  []ID     // to be reused, the last first
	shift   uint     // turns a hash into a slot
	scratch []uint64
	quota   uint // bits of a mask per variable

	ties         func(a, b []uint16) int // see BreakTies
	tied         []uint16                // its arguments
	greatestTied uint32
}

type layout struct {
	width  uint   // bits per field
	words  int    // at least two, the case that Products unrolls
	guards uint64 // the top bit of each field
}

func newLayout(variables int, width uint) layout {
	return layout{width, max(2, (variables*int(width)+63)/64), ^uint64(0) / (1<<width - 1) << (width - 1)}
}

// NewTable returns a table that holds One.
func NewTable(variables int) *Table {
	t := &Table{variables: variables, layout: newLayout(variables, 8), quota: uint(max(1, 64/max(1, variables)))}
	t.scratch, t.slots = make([]uint64, t.words), make([]uint32, 256)
	t.rehash()
	t.intern(0)
	return t
}

// Variables returns the number of variables.
func (t *Table) Variables() int { return t.variables }

// Len returns a bound on the IDs.
func (t *Table) Len() int { return len(t.degrees) }

// Degree returns the total degree of m.
func (t *Table) Degree(m ID) uint32 { return t.degrees[m] }

func (t *Table) wordsOf(m ID) []uint64 { return t.packed[int(m)*t.words : (int(m)+1)*t.words] }

// place locates the field of variable v.
func (t *Table) place(l layout, v int) (word int, shift uint) {
	offset := uint(t.variables-1-v) * l.width
	return int(offset / 64), 64 - l.width - offset%64
}

func (t *Table) field(l layout, words []uint64, v int) uint64 {
	word, shift := t.place(l, v)
	return words[word] >> (shift & 63) & (1<<(l.width&63) - 1)
}

// Exponent returns the exponent of variable v in m.
func (t *Table) Exponent(m ID, v int) uint32 { return uint32(t.field(t.layout, t.wordsOf(m), v)) }

// Reserve widens the fields, if need be, to hold any monomial of a degree below 2^31.
func (t *Table) Reserve(degree uint32) {
	for degree>>(t.width-1) != 0 {
		old, narrow := t.layout, t.packed
		t.layout = newLayout(t.variables, 2*old.width)
		t.packed, t.scratch = make([]uint64, t.Len()*t.words), make([]uint64, t.words)
		for m := range t.Len() {
			for v := range t.variables {
				word, shift := t.place(t.layout, v)
				t.packed[m*t.words+word] |= t.field(old, narrow[m*old.words:], v) << shift
			}
		}
		clear(t.slots)
		t.rehash()
	}
}

// Intern returns the monomial with these exponents, whose sum is below 2^31.
func (t *Table) Intern(exponents []uint16) ID {
	var degree uint32
	for _, e := range exponents {
		degree += uint32(e)
	}
	t.Reserve(degree)
	clear(t.scratch)
	for v, e := range exponents {
		if e != 0 {
			word, shift := t.place(t.layout, v)
			t.scratch[word] |= uint64(e) << shift
		}
	}
	return t.intern(degree)
}

const spread = 0x9e3779b97f4a7c15

func stir(hash, word uint64) uint64 {
	hi, lo := bits.Mul64(hash^word, spread)
	return hi ^ lo
}

func (t *Table) slotOf(words []uint64) uint64 {
	var hash uint64
	for _, w := range words {
		hash = stir(hash, w)
	}
	return hash * spread >> t.shift
}

// intern returns the monomial that is packed in t.scratch.
func (t *Table) intern(degree uint32) ID {
	slot := t.slotOf(t.scratch)
	for ; t.slots[slot] != 0; slot = (slot + 1) & uint64(len(t.slots)-1) {
		if m := t.slots[slot] - 1; slices.Equal(t.wordsOf(m), t.scratch) {
			return m
		}
	}
	m := ID(t.Len())
	if last := len(t.vacant) - 1; last >= 0 {
		m, t.vacant = t.vacant[last], t.vacant[:last]
	} else {
		t.packed, t.degrees, t.masks = t.packed[:len(t.packed)+t.words], t.degrees[:m+1], t.masks[:m+1]
	}
	copy(t.wordsOf(m), t.scratch)
	t.degrees[m], t.masks[m], t.slots[slot] = degree, t.maskOf(t.scratch), m+1
	if t.Len() == t.room() && len(t.vacant) == 0 {
		t.slots = make([]uint32, 2*len(t.slots))
		t.rehash()
	}
	return m
}

// room returns how many monomials the slots can serve.
func (t *Table) room() int { return len(t.slots) / 4 }

// rehash fills empty slots, and makes room for as many monomials as they can serve.
func (t *Table) rehash() {
	t.shift = uint(64 - bits.TrailingZeros(uint(len(t.slots))))
	more := t.room() - t.Len()
	t.packed, t.degrees, t.masks = slices.Grow(t.packed, more*t.words), slices.Grow(t.degrees, more), slices.Grow(t.masks, more)
	for m, degree := range t.degrees {
		if degree == forgotten {
			continue
		}
		slot := t.slotOf(t.wordsOf(ID(m)))
		for t.slots[slot] != 0 {
			slot = (slot + 1) & uint64(len(t.slots)-1)
		}
		t.slots[slot] = uint32(m + 1)
	}
}

// forgotten is the degree of a vacant ID.
const forgotten = ^uint32(0)

// Sweep forgets the monomials other than One that are not live, and will reuse their IDs.
func (t *Table) Sweep(live []bool) {
	t.vacant = t.vacant[:0]
	for m := ID(t.Len() - 1); m > One; m-- {
		if !live[m] {
			t.degrees[m], t.vacant = forgotten, append(t.vacant, m)
		}
	}
	clear(t.slots)
	t.rehash()
}

// Mask summarises m in a word. If a divides b, the mask of a is a subset of
// that of b, and the mask of an lcm is the union of the masks.
func (t *Table) Mask(m ID) uint64 { return t.masks[m] }

// MasksSeparate tells whether each bit of a mask says that one given variable
// reaches one given exponent. Beyond 64 variables, several share a bit.
func (t *Table) MasksSeparate() bool { return t.variables <= 64 }

// maskOf writes each exponent in unary, cut off at the quota.
func (t *Table) maskOf(words []uint64) (mask uint64) {
	perWord := 64 / t.width
	for i, w := range words {
		for at := uint(i) * perWord * t.quota; w != 0; at += t.quota {
			mask |= (1<<min(uint(w>>((64-t.width)&63)), t.quota) - 1) << (at & 63)
			w <<= t.width & 63
		}
	}
	return mask
}
