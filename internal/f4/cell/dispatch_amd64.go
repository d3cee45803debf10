package cell

func (s *Sums) take(cells []uint64, positions []uint32, terms []Term, negate bool) int {
	u := s.unit
	if u.kernel != ifma {
		return s.takePortable(cells, positions, terms, negate)
	}
	scale := &u.plain
	if negate {
		scale = &u.negated
	}
	return takeIFMA(s, cells, positions, terms, scale)
}

func (s *Sums) subtract(terms []Term, b Block) {
	u := s.unit
	if u.kernel == portable {
		s.subtractPortable(terms, b)
		return
	}
	subtractIFMA(s, terms, &b.Words[0], 8*b.Stride*u.primes)
}

//go:noescape
func takeIFMA(s *Sums, cells []uint64, positions []uint32, terms []Term, scale *[2]vector) int

//go:noescape
func subtractIFMA(s *Sums, terms []Term, block *uint64, stride int)
