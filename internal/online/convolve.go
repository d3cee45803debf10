package online

import (
	"slices"

	"github.com/resolvent/resolvent/internal/field"
)

// add adds digit s of each sum to dst, leaving out the products in which either
// index is below skip.
func (p *Products) add(dst [][]uint64, s, skip int) {
	if len(p.near.pairs) == 0 {
		return
	}
	current, r := s/BlockDigits, s%BlockDigits
	if current > p.aheadOf {
		p.lookAhead(current)
	}
	// What is left pairs digit i of the first block with digit r−i of this one,
	// both ways round unless they are the same block.
	count, highFrom := r+1-skip, 0
	if current == 0 {
		count, highFrom = count-skip, skip
	}
	if count <= 0 {
		for i := range p.near.sums {
			if current > 0 {
				p.field.AddVec(dst[i], dst[i], p.ahead[r][i])
			}
		}
		return
	}
	low, high := p.blocks[0][skip*p.stride:], p.blocks[current][highFrom*p.stride:]
	for from := 0; from < p.points; from += runWords {
		to := min(from+runWords, p.points)
		for at := from; at < to; at += Lanes {
			start := at * len(p.series) * BlockDigits
			p.kernel.dots(p.near.values[at-from:], low[start:], high[start:], p.near.pairs, p.stride, count, current > 0)
		}
		for i, sum := range p.near.sums {
			n := len(sum.rows) - 1
			sum.rows[n-1] = dst[i][from:to]
			if current > 0 {
				sum.rows[n] = p.ahead[r][i][from:to]
				n++
			}
			p.field.Combine(dst[i][from:to], sum.rows[:n], sum.coefficients[:n])
		}
	}
}

// lookAhead finds what the blocks before the current one contribute to it.
func (p *Products) lookAhead(current int) {
	if p.aheadOf == 0 {
		for r := range p.ahead {
			rows := field.Dirty(len(p.far.sums) * p.points)
			p.ahead[r] = slices.Collect(slices.Chunk(rows, p.points))
		}
	}
	p.aheadOf = current
	run := field.Aligned(runWords)
	for at := 0; at < p.points; at += Lanes {
		start := at * len(p.series) * BlockDigits
		p.kernel.squares(p.far.values, p.blocks[:current], start, p.stride, p.far.pairs)
		for i, sum := range p.far.sums {
			n := len(sum.rows) - 2
			p.field.Combine(run, sum.rows[:n], sum.coefficients[:n])
			for r := range p.ahead {
				digit := lanes(run[r*Lanes:]) // a copy, so that the store needs no call
				*(*lanes)(p.ahead[r][i][at:]) = digit
			}
		}
	}
}
