package groebner

import "slices"

// A layout packs a monomial into words of equal fields, whose top bits stay clear,
// so that one operation adds or compares several. Each block has its degree and then
// its exponents from the last. With the exponents complemented, the words compare as
// the monomials do.
//
// A module spends two fields on its positions, however many they are: a rank in front
// for those whose block has no other name, and the index after the first block that has.
type layout struct {
	names, positions int
	width            uint // of a field: 8, 16 or 32
	stride           int  // words to a monomial, at least two
	exponents        []place
	blocks           []block
	rank, position   place
	ranked           int      // how many positions have a rank
	flip             []uint64 // the fields in which less is larger
	ones, guard      uint64   // the lowest and the highest bit of every field
	excess           uint64   // the bits that no monomial may have
}

type place struct{ word, shift uint32 }

type block struct {
	from, to int // of the names, without positions
	degree   place
}

// widest is the last width to try. It holds four times the degrees that a polynomial
// may have, which leaves room for the least common multiples on the way.
const widest, widestBits = 32, 18

func newLayout(names int, order Order, width uint) layout {
	l := layout{names: names, positions: order.Positions, width: width, exponents: make([]place, names)}
	l.ones = ^uint64(0) / (1<<width - 1)
	l.guard = l.ones << (width - 1)
	if l.excess = l.guard; width == widest {
		l.excess = ^(l.ones * (1<<widestBits - 1))
	}
	l.flip = make([]uint64, 2, 4)
	used := uint(0)
	next := func(flipped bool) place {
		at := place{uint32(used / 64), uint32(64 - width - used%64)}
		if used += width; int(at.word) == len(l.flip) {
			l.flip = append(l.flip, 0)
		}
		if flipped {
			l.flip[at.word] |= (1<<width - 1) << at.shift
		}
		return at
	}
	if l.positions > 0 {
		l.rank = next(false)
	}
	from := l.positions
	for _, to := range order.ends(names) {
		if to <= l.positions && to < names {
			l.ranked = to
			continue
		}
		l.blocks = append(l.blocks, block{from, to, next(false)})
		for j := to - 1; j >= from; j-- {
			l.exponents[j] = next(true)
		}
		if l.positions > 0 && len(l.blocks) == 1 {
			l.position = next(true)
		}
		from = to
	}
	l.stride = len(l.flip)
	return l
}

func (l *layout) read(words []uint64, at place) int {
	return int(words[at.word] >> (at.shift & 63) & (1<<(l.width&63) - 1))
}

// pack writes a monomial, whose degree and position must fit a field.
func (l *layout) pack(words []uint64, exponents []uint16) {
	clear(words)
	for _, b := range l.blocks {
		degree := uint64(0)
		for j := b.from; j < b.to; j++ {
			at := l.exponents[j]
			words[at.word] |= uint64(exponents[j]) << (at.shift & 63)
			degree += uint64(exponents[j])
		}
		words[b.degree.word] |= degree << (b.degree.shift & 63)
	}
	if l.positions > 0 {
		i := slices.Index(exponents, 1)
		words[l.position.word] |= uint64(i) << l.position.shift
		words[l.rank.word] |= uint64(max(l.ranked-i, 0)) << l.rank.shift
	}
}

// unpack undoes pack, for a monomial whose exponents fit.
func (l *layout) unpack(exponents []uint16, words []uint64) {
	for j := l.positions; j < l.names; j++ {
		exponents[j] = uint16(l.read(words, l.exponents[j]))
	}
	if l.positions > 0 {
		clear(exponents[:l.positions])
		exponents[l.read(words, l.position)] = 1
	}
}

// degreeOf returns the total degree, to which a position adds nothing.
func (l *layout) degreeOf(words []uint64) (degree int) {
	for i := range l.blocks {
		degree += l.read(words, l.blocks[i].degree)
	}
	return degree
}

// divides tells whether x divides y, given that they are at one position.
func (l *layout) divides(x, y []uint64) bool {
	for i, word := range x {
		if ((y[i]|l.guard)-word)&l.guard != l.guard {
			return false
		}
	}
	return true
}

// lcm writes the least common multiple of two monomials at one position.
func (l *layout) lcm(words, x, y []uint64) {
	for i := range words {
		larger := ((x[i] | l.guard) - y[i]) & l.guard
		larger -= larger >> ((l.width - 1) & 63)
		words[i] = x[i]&larger | y[i]&^larger
	}
	for _, b := range l.blocks {
		missing := -l.read(words, b.degree)
		for _, at := range l.exponents[b.from:b.to] {
			missing += l.read(words, at)
		}
		words[b.degree.word] += uint64(missing) << (b.degree.shift & 63)
	}
}

// mask tells which fields reach 1, 2, 4, and so on. That of a divisor is a subset.
func (l *layout) mask(words []uint64) (mask uint64) {
	levels := max(l.width/uint(len(words)), 1)
	shift := uint(0)
	for _, word := range words {
		for level := range min(levels, 7) {
			mask |= ((word | l.guard) - l.ones<<level) & l.guard >> (shift & (l.width - 1))
			shift++
		}
	}
	return mask
}
