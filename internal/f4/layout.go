package f4

import (
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/f4/cell"
	"github.com/resolvent/resolvent/internal/f4/monomial"
)

// A layout is a Basis without coefficients, and the way to fill them in.
type layout struct {
	basis Basis
	terms int
	parts []layoutPart
}

// A layoutPart is the active rows of one group.
type layoutPart struct {
	*group
	index  int32
	active uint64
	starts []int // by row: where its terms begin among all
}

// layOut arranges the active elements, whose tails are reduced.
func (id *ideal) layOut() *layout {
	active := slices.Clone(id.active)
	slices.SortFunc(active, func(a, b int32) int { return id.table.Compare(id.lead(a), id.lead(b)) })
	l := &layout{basis: Basis{Variables: id.table.Variables(), Elements: make([]Element, len(active))}}
	partOf := make([]int32, len(id.groups))
	for _, e := range active {
		el := id.elements[e]
		if partOf[el.group] == 0 {
			g := id.groups[el.group]
			l.parts = append(l.parts, layoutPart{group: g, index: el.group, starts: make([]int, g.rows)})
			partOf[el.group] = int32(len(l.parts))
		}
		l.parts[partOf[el.group]-1].active |= 1 << el.row
	}
	index := l.listMonomials(id.table)
	var lengths [][cell.MaxOperands]int
	for _, part := range l.parts {
		lengths = append(lengths, part.lengths())
	}
	for _, e := range active {
		el := id.elements[e]
		l.parts[partOf[el.group]-1].starts[el.row] = l.terms
		l.terms += lengths[partOf[el.group]-1][el.row]
	}
	all := make([]int32, l.terms)
	for _, part := range l.parts {
		var next [cell.MaxOperands]int
		copy(next[:], part.starts)
		for position, holders := range part.holders {
			i := index[part.support[position]]
			for rows := holders & part.active; rows != 0; rows &= rows - 1 {
				row := bits.TrailingZeros64(rows) & 63
				all[next[row]] = i
				next[row]++
			}
		}
	}
	for i, e := range active {
		el := id.elements[e]
		n := lengths[partOf[el.group]-1][el.row]
		l.basis.Elements[i].Monomials, all = all[:n:n], all[n:]
	}
	return l
}

// lengths returns the number of terms of each active row.
func (part *layoutPart) lengths() (lengths [cell.MaxOperands]int) {
	for i := 0; i < len(part.holders); {
		first := i
		for i++; i < len(part.holders) && part.holders[i] == part.holders[first]; {
			i++
		}
		for rows := part.holders[first] & part.active; rows != 0; rows &= rows - 1 {
			lengths[bits.TrailingZeros64(rows)] += i - first
		}
	}
	return lengths
}

// listMonomials sets the exponents of the basis, and returns each monomial's index there.
func (l *layout) listMonomials(table *monomial.Table) []int32 {
	index := make([]int32, table.Len())
	var used []monomial.ID
	for _, part := range l.parts {
		for position, m := range part.support {
			if part.holders[position]&part.active != 0 && index[m] == 0 {
				index[m], used = 1, append(used, m)
			}
		}
	}
	slices.SortFunc(used, func(a, b monomial.ID) int { return table.Compare(b, a) })
	for i, m := range used {
		index[m] = int32(i)
	}
	l.basis.Exponents = exponentsOf(table, used)
	return index
}

// fill returns the basis for one of the primes that the blocks interleave.
func (l *layout) fill(blocks []cell.Block, prime, primes int) *Basis {
	all := make([]uint64, l.terms)
	for _, part := range l.parts {
		var next [cell.MaxOperands]int
		copy(next[:], part.starts)
		words := blocks[part.index].Words[prime:]
		for position, holders := range part.holders {
			column := words[position*part.rows*primes:]
			for rows := holders & part.active; rows != 0; rows &= rows - 1 {
				row := bits.TrailingZeros64(rows) & 63
				all[next[row]] = column[row*primes]
				next[row]++
			}
		}
	}
	b := l.basis
	b.Elements = slices.Clone(b.Elements)
	for i := range b.Elements {
		n := len(b.Elements[i].Monomials)
		b.Elements[i].Coefficients, all = all[:n:n], all[n:]
	}
	return &b
}
