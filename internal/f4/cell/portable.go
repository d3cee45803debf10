package cell

import "math/bits"

// takePortable serves every kernel whose sums are plain integers.
func (s *Sums) takePortable(cells []uint64, positions []uint32, terms []Term, negate bool) (count int) {
	u := s.unit
	for _, t := range terms {
		from, to := s.Cell(t.Column), cells[count*s.width:][:s.width]
		var seen uint64
		for _, x := range from {
			seen |= x
		}
		if seen == 0 {
			continue
		}
		seen = 0
		for w, x := range from {
			p := u.p[w&(Lanes-1)]
			q, _ := bits.Mul64(x, u.inverse[w&(Lanes-1)])
			x -= q * p
			if negate {
				x = p - min(x, x-p)
			}
			x = min(x, x-p)
			to[w], from[w] = x, 0
			seen |= x
		}
		if seen != 0 {
			positions[count] = t.Position
			count++
		}
	}
	return count
}

func (s *Sums) subtractPortable(terms []Term, b Block) {
	u, rows := s.unit, s.rows[:s.picked]
	var byWord [MaxWidth][MaxOperands]uint64
	for i := range rows {
		for w, x := range s.operands[i*s.width:][:s.width] {
			byWord[w][i] = x
		}
	}
	var gathered [MaxOperands]uint64
	coefficients := gathered[:len(rows)]
	for _, t := range terms {
		sums, column := s.Cell(t.Column), b.Words[int(t.Position)*b.Stride*u.primes:]
		for l, f := range u.fields[:u.primes] {
			for i, row := range rows {
				coefficients[i] = column[int(row)*u.primes+l]
			}
			for w := l; w < len(sums); w += u.primes {
				top, hi, lo := dot(coefficients, &byWord[w], sums[w])
				if top != 0 {
					hi = f.Reduce128(top, hi)
				}
				sums[w] = f.Reduce128(hi, lo)
			}
		}
	}
}

// dot returns start + Σ a[i]·b[i] in three words.
func dot(a []uint64, b *[MaxOperands]uint64, start uint64) (top, hi, lo uint64) {
	lo = start
	for i, y := range b[:len(a)] {
		h, l := bits.Mul64(a[i], y)
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, carry = bits.Add64(hi, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return top, hi, lo
}
