package krylov

import (
	"context"

	"github.com/resolvent/resolvent/internal/field"
)

// A group is the chains [from, to) that are being lengthened.
type group struct{ from, to int }

// pivots pair chains to lengthen with chains to shorten.
type pivots struct {
	grow, shrink []int
	// Row a of solve combines the relations of the group into one that has 1 at
	// the end of shrink[a], and 0 at the ends of the rest of shrink.
	solve field.Matrix
}

// saturate lengthens block chains, from first on, until their relations involve
// no later chain.
func (b *basis) saturate(ctx context.Context, first, block int) error {
	g := group{first, min(first+block, len(b.chains))}
	for g.to < len(b.chains) {
		p := b.choose(g, block)
		if len(p.grow) == 0 {
			chain, position, found := b.nearestEnd(g)
			if !found {
				break
			}
			b.cut(chain, position)
			continue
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
	for j := g.from; j < g.to; j++ {
		if b.relation(j)[column] != 0 {
			return true
		}
	}
	return false
}

// choose returns as many pivots as there are, preferring the last chains.
func (b *basis) choose(g group, block int) pivots {
	var candidates []int
	for j := len(b.chains) - 1; j >= g.to; j-- {
		if !b.involves(g, end(b.chains[j])) {
			continue
		}
		if candidates = append(candidates, j); len(candidates) == block {
			if p := b.eliminate(g, candidates); len(p.grow) == block {
				return p
			}
		}
	}
	return b.eliminate(g, candidates)
}

// eliminate runs Gauss–Jordan on the group's relations at the candidates' ends.
func (b *basis) eliminate(g group, candidates []int) pivots {
	f, size, width := b.field, g.to-g.from, len(candidates)
	m := b.scratch.tableau.zero(size, width+size)
	for i := range size {
		row, relation := m.Row(i), b.relation(g.from+i)
		for c, j := range candidates {
			row[c] = relation[end(b.chains[j])]
		}
		row[width+i] = 1
	}
	var p pivots
	used := make([]bool, size)
	for c := 0; c < width && len(p.grow) < size; c++ {
		pivot := 0
		for pivot < size && (used[pivot] || m.Row(pivot)[c] == 0) {
			pivot++
		}
		if pivot == size {
			continue
		}
		used[pivot] = true
		p.grow, p.shrink = append(p.grow, g.from+pivot), append(p.shrink, candidates[c])
		row := m.Row(pivot)
		f.ScaleVec(row, row, f.Inv(row[c]))
		for i := range size {
			if other := m.Row(i); i != pivot && other[c] != 0 {
				f.AddScaledVec(other, row, f.Neg(other[c]))
			}
		}
	}
	p.solve = b.scratch.solve.zero(len(p.grow), size)
	for a, j := range p.grow {
		copy(p.solve.Row(a), m.Row(j - g.from)[width:])
	}
	return p
}

// nearestEnd finds a column of a later chain that the group involves, when it
// involves none of their ends. Cutting there and exchanging makes the group
// involve the head of the upper piece, so that is tried first: cutting at a
// head adds no chain for good.
func (b *basis) nearestEnd(g group) (chain, position int, found bool) {
	if last := len(b.chains) - 1; b.involves(g, b.chains[last][0]) {
		return last, 0, true
	}
	gap := b.dimension
	for j := g.to; j < len(b.chains); j++ {
		columns := b.chains[j]
		for k := 1; k < min(gap, len(columns)); k++ {
			if at := len(columns) - 1 - k; b.involves(g, columns[at]) {
				chain, position, found, gap = j, at, true, k
			}
		}
	}
	return chain, position, found
}
