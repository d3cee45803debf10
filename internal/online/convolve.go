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
	low, high := p.blocks[0][skip*Lanes:], p.blocks[current][highFrom*Lanes:]
	for from := 0; from < p.points; from += runWords {
		to := min(from+runWords, p.points)
		for at := from; at < to; at += Lanes {
			start := at * blockDigits * len(p.series)
			p.kernel.dots(p.values[at-from:], low[start:], high[start:], p.pairs, count, current > 0)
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
		start := at * blockDigits * len(p.series)
		if p.kernel.runs != nil {
			p.kernel.runs(p.values, p.blocks[:current], start, p.pairs)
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

// runsByDots stands in for kernel.runs. It gathers the digits of each series
// side by side, where digit r of the block is one dot product.
func (p *Products) runsByDots(current, start int) {
	if need := len(p.series) * current * runWords; len(p.gathered) < need {
		p.gathered = field.Aligned(2 * need)
	}
	for i := range p.series {
		for b, block := range p.blocks[:current] {
			copy(p.gathered[(i*current+b)*runWords:][:runWords], block[start+i*runWords:])
		}
	}
	p.spread = p.spread[:0]
	for _, pr := range p.pairs {
		p.spread = append(p.spread, pair{a: pr.a * current, b: pr.b * current})
	}
	for r := range blockDigits {
		digits, count := p.gathered[(r+1)*Lanes:], current*blockDigits-1-r
		if count > 0 {
			p.kernel.dots(p.values[r*Lanes:], digits, digits, p.spread, count, false)
			continue
		}
		for at := r * Lanes; at < len(p.values); at += runWords {
			clear(p.values[at:][:Lanes])
		}
	}
}
