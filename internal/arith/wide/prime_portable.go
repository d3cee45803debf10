package wide

import (
	"math/bits"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// maxDigits bounds k.
const maxDigits = field.MaxWideBits/digitBits + 2

// accumulatePortable gathers each column of the products in two words, which hold 2^24 of them.
func (m *montgomery) accumulatePortable(sums, operands []uint64, stride int, coefficients []uint64, offsets []int32) {
	k := len(m.p)
	var space [2 * maxDigits]field.Wide
	columns := space[:2*k]
	for ; len(sums) > 0; sums, operands = sums[(2*k+1)*Lanes:], operands[k*Lanes:] {
		for lane := range Lanes {
			for i, offset := range offsets {
				x, y := operands[i*stride+lane:], coefficients[offset:][:k]
				for a := range k {
					if digit := x[a*Lanes]; digit != 0 {
						addRow(columns[a:], digit, y)
					}
				}
			}
			var carry uint64
			for j, column := range columns {
				column = column.Plus(sums[j*Lanes+lane], 1).Plus(carry, 1)
				// What passes two digits goes straight to the second place from here, since a word could not carry it.
				sums[j*Lanes+lane], carry = column.Lo&digitMask, (column.Lo>>digitBits|column.Hi<<(64-digitBits))&digitMask
				if top := column.Hi >> (2*digitBits - 64); top != 0 {
					sums[(j+2)*Lanes+lane] += top
				}
			}
			sums[2*k*Lanes+lane] += carry
			clear(columns)
		}
	}
}

func addRow(columns []field.Wide, x uint64, y []uint64) {
	columns = columns[:len(y)]
	for b, digit := range y {
		columns[b] = columns[b].Plus(x, digit)
	}
}

// reducePortable is Reduce for one bundle.
func (m *montgomery) reducePortable(bundle, sums []uint64) (nonzero uint32) {
	k := len(m.p)
	var space [2*maxDigits + 1]uint64
	s := space[:2*k+1]
	for lane := range Lanes {
		for j := range s {
			s[j], sums[j*Lanes+lane] = sums[j*Lanes+lane], 0
		}
		for i := 0; i <= k; i++ {
			if factor := s[i] * m.inverse & digitMask; factor != 0 {
				for j, p := range m.p {
					hi, lo := bits.Mul64(factor<<(64-digitBits), p)
					s[i+j] += lo >> (64 - digitBits)
					s[i+j+1] += hi
				}
			}
			s[i+1] += s[i] >> digitBits
		}
		x := s[k+1:]
		var carry int64
		for j, p := range m.p {
			carry += int64(x[j] - p)
			x[j], carry = uint64(carry)&digitMask, carry>>digitBits
		}
		m.restore(x, uint64(carry))
		for j, digit := range x {
			if bundle[j*Lanes+lane] = digit; digit != 0 {
				nonzero |= 1 << lane
			}
		}
	}
	return nonzero
}
