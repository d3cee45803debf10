package online

import "github.com/resolvent/resolvent/internal/field"

// add adds digit s of each sum to dst, leaving out the products in which either
// index is below skip.
func (p *Products) add(dst [][]uint64, s, skip int) {
	if len(p.pairs) == 0 {
		return
	}
	current, r := s/blockDigits, s%blockDigits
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
		for i := range p.sums {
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
			start := at * len(p.series)
			p.kernel.dots(p.values[at-from:], low[start:], high[start:], p.pairs, p.stride, count, current > 0)
		}
		for i, sum := range p.sums {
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
			rows := field.NewMatrix(len(p.sums), p.points)
			for i := range p.sums {
				p.ahead[r] = append(p.ahead[r], rows.Row(i))
			}
		}
	}
	p.aheadOf = current
	run := field.Aligned(runWords)
	for at := 0; at < p.points; at += Lanes {
		start := at * len(p.series)
		if p.kernel.runs != nil {
			p.kernel.runs(p.values, p.blocks[:current], start, p.stride, p.pairs)
		} else {
			p.runsByDots(current, start)
		}
		for i, sum := range p.sums {
			n := len(sum.rows) - 2
			p.field.Combine(run, sum.rows[:n], sum.coefficients[:n])
			for r := range p.ahead {
				*(*[Lanes]uint64)(p.ahead[r][i][at:]) = [Lanes]uint64(run[r*Lanes:])
			}
		}
	}
}

// runsByDots stands in for kernel.runs. It gathers the blocks into one, where
// each digit of the next block is a single dot product.
func (p *Products) runsByDots(current, start int) {
	digits, width := current*blockDigits, len(p.series)*Lanes
	if len(p.gathered) < digits*width {
		p.gathered = field.Aligned(2 * digits * width)
	}
	for s := range digits {
		copy(p.gathered[s*width:][:width], p.blocks[s/blockDigits][s%blockDigits*p.stride+start:])
	}
	for r := range blockDigits {
		if count := digits - 1 - r; count > 0 {
			from := p.gathered[(r+1)*width:]
			p.kernel.dots(p.values[r*Lanes:], from, from, p.pairs, width, count, false)
			continue
		}
		for at := r * Lanes; at < len(p.values); at += runWords {
			clear(p.values[at:][:Lanes])
		}
	}
}
