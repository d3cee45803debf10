// Package online multiplies power series whose terms arrive one at a time, as
// they do in lifting, where each digit depends on products of the earlier ones.
// A digit is a vector of points modulo a prime, and products are pointwise.
//
// The cost is that of schoolbook multiplication, arranged to run at the
// multiply rate rather than the memory's. Digits are stored in blocks. When a
// block begins, one pass over the history finds all that the earlier blocks
// contribute to it. A single digit then needs only the first block and its own.
package online

import (
	"github.com/resolvent/resolvent/internal/field"
)

const (
	// Lanes must divide the number of points.
	Lanes = 8
	// MaxDigits is as many as the kernels' accumulators can take.
	MaxDigits = 1024

	blockDigits = 8
	// runWords is the size of a run: one block of one product at Lanes points.
	runWords = blockDigits * Lanes
)

// A Term is a multiple of the product of series A and B.
type Term struct {
	Coefficient uint64
	A, B        int
}

// Products computes the digits of fixed sums of products of series.
type Products struct {
	field  *field.Field
	kernel kernel
	points int

	series []int  // the caller's numbers of those that occur
	pairs  []pair // the distinct products
	sums   []sum

	digits int
	// A block holds its digits stride apart. A digit holds, for each Lanes
	// points, all the series, so that kernels read it as one stream.
	blocks [][]uint64
	stride int
	// ahead[r][i] is what earlier blocks give to digit r of sum i in block aheadOf.
	ahead   [blockDigits][][]uint64
	aheadOf int

	values   []uint64   // scratch: runWords for each limb of each pair
	gathered []uint64   // scratch: the whole history at Lanes points
	sources  [][]uint64 // scratch: the digit being pushed
}

// A pair is a product as kernels see it: where its two factors are among all
// the series, and a place at later points to fetch meanwhile.
type pair struct{ a, b, prefetch int }

// A sum is a combination of the rows of values, and of two more that carry what
// is known already.
type sum struct {
	rows         [][]uint64
	coefficients []uint64
}

// New prepares the sums for digits of that many points. The prime lies in
// (2^49, 2^50).
func New(f *field.Field, points int, sums [][]Term) *Products {
	p := &Products{field: f, kernel: kernelFor(f), points: points}
	pairOf := p.number(sums)
	// The padding spreads a block's digits over the sets of the cache.
	p.stride = (len(p.series)*points+511)&^511 + 9*Lanes
	width := len(p.kernel.scales) * runWords
	p.values = field.Aligned(len(p.pairs) * width)
	for _, terms := range sums {
		var s sum
		for _, t := range terms {
			for limb, scale := range p.kernel.scales {
				s.rows = append(s.rows, p.values[pairOf[[2]int{t.A, t.B}]*width+limb*runWords:][:runWords])
				s.coefficients = append(s.coefficients, f.Mul(t.Coefficient, scale))
			}
		}
		s.rows, s.coefficients = append(s.rows, nil, nil), append(s.coefficients, 1, 1)
		p.sums = append(p.sums, s)
	}
	return p
}

// number lists the series and the distinct products.
func (p *Products) number(sums [][]Term) map[[2]int]int {
	position, pairOf := map[int]int{}, map[[2]int]int{}
	for _, terms := range sums {
		for _, t := range terms {
			factors := [2]int{t.A, t.B}
			if _, seen := pairOf[factors]; seen {
				continue
			}
			for _, s := range factors {
				if _, seen := position[s]; !seen {
					position[s] = len(p.series)
					p.series = append(p.series, s)
				}
			}
			pairOf[factors] = len(p.pairs)
			p.pairs = append(p.pairs, pair{a: position[t.A] * Lanes, b: position[t.B] * Lanes})
		}
	}
	for i := range p.pairs { // spread evenly over the pairs, and in address order
		p.pairs[i].prefetch = (len(p.series) + i*len(p.series)/len(p.pairs)) * Lanes
	}
	return pairOf
}

// Push appends a digit to every series, up to MaxDigits. digit[s] belongs to
// series s, and is read only if that series occurs in a product.
func (p *Products) Push(digit [][]uint64) {
	r := p.digits % blockDigits
	if r == 0 {
		p.blocks = append(p.blocks, newBlock(p.stride*blockDigits))
	}
	p.sources = p.sources[:0]
	for _, s := range p.series {
		p.sources = append(p.sources, digit[s][:p.points])
	}
	if len(p.sources) > 0 {
		p.kernel.interleave(p.blocks[len(p.blocks)-1][r*p.stride:], p.sources)
	}
	p.digits++
}

// AddLast adds to dst[i] the digit of sum i whose index is that of the last
// pushed digit.
func (p *Products) AddLast(dst [][]uint64) { p.add(dst, p.digits-1, 0) }

// AddNext adds to dst[i] the next digit of sum i, as it would be if the next
// digit of every series were zero.
func (p *Products) AddNext(dst [][]uint64) { p.add(dst, p.digits, 1) }

// Release gives up the history, whose memory the next Products will reuse.
func (p *Products) Release() {
	for _, block := range p.blocks {
		releaseBlock(block)
	}
	p.blocks = nil
}
