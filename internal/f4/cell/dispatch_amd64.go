package cell

import (
	"math"

	"github.com/resolvent/resolvent/internal/field"
)

func (s *Sums) take(cells []uint64, found []Found, terms []Term, negate bool) int {
	u := s.unit
	if u.path == field.IFMA {
		if negate {
			return takeIFMA(s, cells, found, terms, &u.negated)
		}
		return takeIFMA(s, cells, found, terms, &u.plain)
	}
	count := s.takePortable(cells, found, terms, negate)
	if negate && u.path == field.AVX2 && u.burst == 0 {
		for i, x := range cells[:count*s.width] {
			cells[i] = math.Float64bits(float64(int64(x)))
		}
	}
	return count
}

func (s *Sums) subtract(terms []Term, b Block) {
	stride := 8 * b.Stride * s.unit.primes
	switch s.unit.path {
	case field.IFMA:
		subtractIFMA(s, terms, &b.Words[0], stride)
	case field.AVX2:
		for from := 0; from < s.width; from += 2 * Lanes {
			subtractAVX2(s, terms, &b.Words[0], stride, from)
		}
	default:
		s.subtractPortable(terms, b)
	}
}

//go:noescape
func takeIFMA(s *Sums, cells []uint64, found []Found, terms []Term, scale *[2]vector) int

//go:noescape
func subtractIFMA(s *Sums, terms []Term, block *uint64, stride int)

// subtractAVX2 serves 16 words of each cell, or the last 8.
//
//go:noescape
func subtractAVX2(s *Sums, terms []Term, block *uint64, stride, from int)
