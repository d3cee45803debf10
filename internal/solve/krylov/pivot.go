package krylov

import (
	"cmp"
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A group is the chains [from, to) that are being lengthened.
type group struct{ from, to int }

// A candidate is a column of a later chain that the group involves, gap places
// before the end. If the gap is not zero, the chain must be cut there first.
type candidate struct {
	chain, gap int
	column     int32
}

// pivots pair chains to lengthen with chains to shorten.
type pivots struct {
	grow   []int
	shrink []candidate
	// Row a of solve combines the relations of the group into one that has 1 at
	// shrink[a], and 0 at the rest of shrink.
	solve field.Matrix
}

// saturate lengthens block chains, from first on, until their relations involve
// no later chain.
func (b *basis) saturate(ctx context.Context, first, block int) error {
	// A graded module, as from a symmetric system, has its pivots a few places
	// before the ends. Looking there in vain is put off for a while.
	const reach, pause = 16, 32
	g, wait := group{first, min(first+block, len(b.chains))}, 0
	for ; g.to < len(b.chains); wait-- {
		p := b.choose(g, 1)
		if rank := len(p.grow); wait <= 0 && 4*rank < 3*min(block, len(b.chains)-g.to) {
			if p = b.choose(g, reach); len(p.grow) <= max(rank, 1) {
				wait = pause
			}
		}
		if len(p.grow) == 0 {
			if p = b.eliminate(g, b.lastResort(g)); len(p.grow) == 0 {
				break
			}
		}
		for _, c := range p.shrink {
			if c.gap > 0 {
				b.cut(c.chain, len(b.chains[c.chain])-1-c.gap)
			}
		}
		if err := b.exchange(ctx, g, p); err != nil {
			return err
		}
		b.dropEmpty(g.to)
	}
	return nil
}

// involves reports whether a relation of the group has that column.
func (b *basis) involves(g group, column int32) bool {
	for i := b.vectors + g.from; i < b.vectors+g.to; i++ {
		if b.matrix.Data[i*b.matrix.Stride+int(column)] != 0 {
			return true
		}
	}
	return false
}

// nearestEnd returns the candidate of a chain, if it has one with a gap below reach.
func (b *basis) nearestEnd(g group, chain, reach int) (c candidate, found bool) {
	columns := b.chains[chain]
	for gap := range min(reach, len(columns)) {
		if column := columns[len(columns)-1-gap]; b.involves(g, column) {
			return candidate{chain, gap, column}, true
		}
	}
	return c, false
}

// choose returns as many pivots as there are within reach, preferring small gaps
// and then the last chains.
func (b *basis) choose(g group, reach int) pivots {
	var candidates []candidate
	for j := len(b.chains) - 1; j >= g.to; j-- {
		c, found := b.nearestEnd(g, j, reach)
		if !found {
			continue
		}
		candidates = append(candidates, c)
		if reach == 1 && len(candidates) == g.to-g.from {
			if p := b.eliminate(g, candidates); len(p.grow) == len(candidates) {
				return p
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.gap, y.gap) })
	return b.eliminate(g, candidates)
}

// lastResort returns a candidate at any distance, if there is one. An exchange
// at a cut makes the group involve the head of the upper piece, so that is tried
// first: cutting at a head adds no chain for good.
func (b *basis) lastResort(g group) (best []candidate) {
	last := len(b.chains) - 1
	if head := b.chains[last][0]; b.involves(g, head) {
		return []candidate{{last, len(b.chains[last]) - 1, head}}
	}
	for j, reach := g.to, b.dimension; j <= last; j++ {
		if c, found := b.nearestEnd(g, j, reach); found {
			best, reach = []candidate{c}, c.gap
		}
	}
	return best
}

// eliminate runs Gauss–Jordan on the group's relations at the candidates. It swaps no rows,
// since each stands for a chain.
func (b *basis) eliminate(g group, candidates []candidate) (p pivots) {
	size, width := g.to-g.from, len(candidates)
	if width == 0 {
		return p
	}
	m := b.tableau.zero(size, width+size)
	for i := range size {
		row, relation := m.Row(i), b.relation(g.from+i)
		for c := range candidates {
			row[c] = relation[candidates[c].column]
		}
		row[width+i] = 1
	}
	used := make([]bool, size)
	for c := 0; c < width && len(p.grow) < size; c++ {
		pivot := 0
		for pivot < size && (used[pivot] || m.Data[pivot*m.Stride+c] == 0) {
			pivot++
		}
		if pivot == size {
			continue
		}
		used[pivot] = true
		p.grow, p.shrink = append(p.grow, g.from+pivot), append(p.shrink, candidates[c])
		clearColumn(b.field, m, pivot, c)
	}
	p.solve = b.solve.zero(len(p.grow), size)
	for a, j := range p.grow {
		copy(p.solve.Row(a), m.Row(j - g.from)[width:])
	}
	return p
}
