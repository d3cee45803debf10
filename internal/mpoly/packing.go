package mpoly

import "math/bits"

// A packing turns monomials into keys of a few words. A key holds the partial sums
// of the exponents that occur, the longest first, so that keys add as monomials
// multiply, and compare lexicographically as monomials do.
type packing struct {
	names []int // those that occur, ascending
	width int   // of a partial sum, in bits
	words int
}

// newPacking serves monomials up to a degree, in the names of some polynomials.
func (r Ring) newPacking(degree int, lists ...[]Poly) packing {
	occurs := make([]int, len(r.Names))
	for _, list := range lists {
		for _, a := range list {
			for rows := a.Exponents; len(rows) > 0; rows = rows[len(occurs):] {
				for j, e := range rows[:len(occurs)] {
					occurs[j] |= int(e)
				}
			}
		}
	}
	p := packing{names: occurs[:0], width: bits.Len(uint(degree) | 1)}
	for j, used := range occurs {
		if used != 0 {
			p.names = append(p.names, j)
		}
	}
	p.words = max(0, len(p.names)-1)/(64/p.width) + 1
	return p
}

// keys returns those of all terms, one after another.
func (p packing) keys(a Poly) []uint64 {
	keys := make([]uint64, a.Len()*p.words)
	for i := range a.Coefficients {
		monomial, word, shift, sum := a.Monomial(i), (i+1)*p.words-1, 0, uint64(0)
		for _, j := range p.names {
			if shift+p.width > 64 {
				word, shift = word-1, 0
			}
			sum += uint64(monomial[j])
			keys[word] |= sum << shift
			shift += p.width
		}
	}
	return keys
}

// unpack sets the exponents that occur.
func (p packing) unpack(monomial []uint16, key []uint64) {
	word, shift, before := p.words-1, 0, uint64(0)
	for _, j := range p.names {
		if shift+p.width > 64 {
			word, shift = word-1, 0
		}
		sum := key[word] >> shift & (1<<p.width - 1)
		monomial[j], before, shift = uint16(sum-before), sum, shift+p.width
	}
}
