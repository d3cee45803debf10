package widesolve

import (
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/poly/widepoly"
)

// An exchange lengthens some of the first chains, the growers, by the next member of each, and takes as many
// members from the other chains. For g growers among t chains it costs about 2·g·t products for each slot, all in
// products of matrices. The shortest chains give way first, since that lowers t fastest.

// mostGrowers is the inner dimension of those products, and the chains that Wiedemann's method is left with.
const mostGrowers = 32

// grow exchanges until the first g chains span all that they generate.
func (m *module) grow(g int) {
	for len(m.chains) > g {
		pivots := m.choosePivots(g)
		if len(pivots) == 0 {
			return
		}
		m.exchange(pivots)
	}
}

// A pivot is a slot that a grower takes. Its factors combine the growers' relations into one that has 1 there,
// and 0 at the other pivots.
type pivot struct {
	grower, slot int
	factors      []uint64
}

// choosePivots prefers the tops of short chains. Below a top, a pivot cuts its chain in two.
func (m *module) choosePivots(g int) []pivot {
	const spare = 4
	others := m.chains[g:]
	slices.SortStableFunc(others, func(a, b *chain) int { return len(a.slots) - len(b.slots) })
	var slots []int
	for _, c := range others {
		slots = append(slots, c.top())
	}
	pivots := m.eliminate(g, slots[:min(len(slots), g+spare)])
	if 2*len(pivots) < g && len(slots) > g+spare {
		pivots = m.eliminate(g, slots)
	}
	if len(pivots) > 0 {
		return pivots
	}
	slots = slots[:0]
	for _, c := range others {
		for _, slot := range slices.Backward(c.slots[:len(c.slots)-1]) {
			slots = append(slots, slot)
		}
	}
	return m.eliminate(g, slots)
}

// eliminate is that of Gauss and Jordan, on some slots of the growers' relations.
func (m *module) eliminate(g int, slots []int) (pivots []pivot) {
	f, rows, taken := m.F, make([][]uint64, g), make([]bool, g)
	for i := range rows {
		rows[i] = append(m.entries([][]uint64{m.chains[i].relation}, slots), f.Make(g)...)
		copy(f.At(rows[i], len(slots)+i), f.One())
	}
	for column := 0; column < len(slots) && len(pivots) < g; column++ {
		row := 0
		for row < g && (taken[row] || wide.IsZero(f.At(rows[row], column))) {
			row++
		}
		if row == g {
			continue
		}
		// Each row loses its entry times the monic pivot row, which itself loses its entry less 1.
		factors, rest := f.Negated(m.entries(rows, []int{column})), make([][]uint64, g)
		f.Add(f.At(factors, row), f.At(factors, row), f.One())
		for i := range rows {
			rest[i] = f.Part(rows[i], column, len(slots)+g)
		}
		f.AddCombined(rest, f.Scaled(factors, f.Inverse(f.At(rows[row], column))), rest[row:row+1])
		taken[row], pivots = true, append(pivots, pivot{row, slots[column], f.Part(rows[row], len(slots), len(slots)+g)})
	}
	return pivots
}

func (m *module) exchange(pivots []pivot) {
	f := m.F
	var slots, growers []int
	var relations, factors [][]uint64
	for _, p := range pivots {
		slots, growers = append(slots, p.slot), append(growers, p.grower)
		relations, factors = append(relations, m.chains[p.grower].relation), append(factors, p.factors)
	}
	// What left the basis, in terms of the new one.
	inverse, leavers := m.entries(factors, growers), m.zeros(len(pivots))
	m.addCombined(leavers, f.Negated(inverse), relations)
	for j, leaver := range leavers {
		for i, slot := range slots {
			copy(f.At(leaver, slot), f.At(inverse, j*len(slots)+i))
		}
	}
	for j, relation := range m.timesT(relations) {
		m.cut(slots[j], leavers[j])
		m.chains[growers[j]].relation = relation
	}
	for _, p := range pivots {
		m.chains[p.grower].slots = append(m.chains[p.grower].slots, p.slot)
	}
	stale := slices.Clone(m.variables)
	for _, c := range m.chains {
		if !slices.ContainsFunc(leavers, func(leaver []uint64) bool { return &leaver[0] == &c.relation[0] }) {
			stale = append(stale, c.relation)
		}
	}
	entries := m.entries(stale, slots)
	for _, v := range stale {
		for _, slot := range slots {
			clear(f.At(v, slot))
		}
	}
	m.addCombined(stale, entries, leavers)
}

// zeros returns vectors that can be freed one by one.
func (m *module) zeros(count int) [][]uint64 {
	vectors := make([][]uint64, count)
	for i := range vectors {
		vectors[i] = m.F.Make(m.size)
	}
	return vectors
}

func (m *module) timesT(vectors [][]uint64) [][]uint64 {
	products := m.zeros(len(vectors))
	var tops []int
	var relations [][]uint64
	for _, c := range m.chains {
		tops, relations = append(tops, c.top()), append(relations, c.relation)
		for i, v := range vectors {
			for e, slot := range c.slots[1:] {
				copy(m.F.At(products[i], slot), m.F.At(v, c.slots[e]))
			}
		}
	}
	m.addCombined(products, m.entries(vectors, tops), relations)
	return products
}

// cut takes a slot out of its chain. What lies below it ends in the vector of what it held.
func (m *module) cut(slot int, held []uint64) {
	for i, c := range m.chains {
		at := slices.Index(c.slots, slot)
		if at < 0 {
			continue
		}
		if above := c.slots[at+1:]; len(above) > 0 {
			m.chains = append(m.chains, &chain{above, c.relation})
		}
		if c.slots, c.relation = c.slots[:at:at], held; at == 0 {
			m.chains = slices.Delete(m.chains, i, i+1)
		}
		return
	}
}

// characteristic returns that polynomial of T, and uses the module up. Chains that cannot
// grow span a submodule, so the polynomial is the product of theirs and that of the rest.
func (m *module) characteristic() widepoly.Poly {
	m.variables = nil
	for len(m.chains) > 1 {
		g := min(mostGrowers, len(m.chains)/2)
		if m.grow(g); len(m.chains) > g {
			inner, outer := m.restricted(m.chains[:g]), m.restricted(m.chains[g:])
			m.chains = nil
			return m.Mul(inner.characteristic(), outer.characteristic())
		}
	}
	return m.Sub(m.Monomial(m.size), m.polynomial(m.chains[0].relation))
}

// polynomial writes a vector of a module that has one chain as a polynomial in T.
func (m *module) polynomial(v []uint64) widepoly.Poly {
	return m.Trim(m.entries([][]uint64{v}, m.chains[0].slots))
}

// restricted returns the module of some chains, without the slots of the others.
func (m *module) restricted(chains []*chain) *module {
	part := &module{Solver: m.Solver}
	var kept []int
	for _, c := range chains {
		kept = append(kept, c.slots...)
	}
	for _, c := range chains {
		copied := &chain{relation: m.entries([][]uint64{c.relation}, kept)}
		for range c.slots {
			copied.slots, part.size = append(copied.slots, part.size), part.size+1
		}
		part.chains = append(part.chains, copied)
	}
	return part
}
