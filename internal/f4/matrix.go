package f4

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/f4/cell"
	"github.com/resolvent/resolvent/internal/f4/monomial"
)

// A matrix is the shape of one round: rows to reduce, and a reducer for every
// reducible monomial that they lead to. Columns are numbered as they are met,
// so more rows can be included at any time.
type matrix struct {
	program
	ideal     *ideal
	monomials []monomial.ID // by column
	owners    []owner       // by column, as far as reducers have been sought
	columnOf  []uint32      // by monomial, plus one
	blocks    []block
	blockOf   map[blockKey]int32
	stale     []int32 // blocks with rows that have not been expanded

	terms    arena[cell.Term]
	leads    arena[uint32]
	products []monomial.ID // scratch
	schedule scheduler
}

// A program is what the solver needs of a matrix: flat indices and no monomials.
type program struct {
	tailsOnly bool        // whether rows lose their leads, and are not put in echelon form
	columns   int         //
	steps     []step      // the reducers, each after all that reach its pivots
	free      []cell.Term // the columns without a reducer, by descending monomial, each its own position
	size      int         // coefficients in the steps
}

// A step subtracts multiples of some rows of a group.
type step struct {
	group  int32
	pivots []cell.Term // each row, and the column that holds its factor
	terms  []cell.Term // each position that a row holds, and its column
}

// A block is the rows that multiply one group by one monomial.
type block struct {
	blockKey
	wanted   uint64      // rows that the matrix has
	reducers uint64      // those that are reducers
	expanded uint64      // those whose tails are in terms
	terms    []cell.Term //
	leads    []uint32    // by row: the column of its lead
}

type blockKey struct {
	group      int32
	multiplier monomial.ID
}

// An owner is the reducer of a column.
type owner struct {
	block int32 // or none
	row   uint8
}

// reset empties the matrix, and ends the life of its program.
func (m *matrix) reset(tailsOnly bool) {
	for _, id := range m.monomials {
		m.columnOf[id] = 0
	}
	if m.blockOf == nil {
		m.blockOf = map[blockKey]int32{}
	}
	clear(m.blockOf)
	m.program = program{tailsOnly: tailsOnly, steps: m.steps[:0], free: m.free[:0]}
	m.monomials, m.owners, m.blocks = m.monomials[:0], m.owners[:0], m.blocks[:0]
	m.terms.reset()
	m.leads.reset()
}

// include adds rows to reduce and the reducers that they need, which is
// symbolic preprocessing, and brings the program up to date.
func (m *matrix) include(ctx context.Context, rows []row) error {
	table := m.ideal.table
	for _, r := range rows {
		e := m.ideal.elements[r.element]
		b := m.want(e, r.multiplier)
		if !m.tailsOnly {
			m.blocks[b].leads[e.row] = m.column(table.Product(e.lead, r.multiplier))
		}
	}
	for len(m.stale) > 0 || len(m.owners) < len(m.monomials) {
		for _, b := range m.stale {
			m.expand(&m.blocks[b])
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		m.stale = m.stale[:0]
		for len(m.owners) < len(m.monomials) {
			m.findOwner()
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	if m.columns == len(m.monomials) {
		return nil
	}
	m.columns = len(m.monomials)
	slices.SortFunc(m.free, func(a, b cell.Term) int { return table.Compare(m.monomials[b.Column], m.monomials[a.Column]) })
	return m.schedule.order(ctx, m)
}

// want adds a multiple of e to its block, and returns the block.
func (m *matrix) want(e element, multiplier monomial.ID) int32 {
	key := blockKey{e.group, multiplier}
	index, ok := m.blockOf[key]
	if !ok {
		g := m.ideal.groups[e.group]
		index = int32(len(m.blocks))
		m.blockOf[key] = index
		m.blocks = append(m.blocks, block{
			blockKey: key,
			terms:    m.terms.take(len(g.support)-g.rows, plain)[:0],
			leads:    m.leads.take(g.rows, plain),
		})
	}
	b := &m.blocks[index]
	if b.wanted == b.expanded && b.wanted>>e.row&1 == 0 {
		m.stale = append(m.stale, index)
	}
	b.wanted |= 1 << e.row
	return index
}

func (m *matrix) column(id monomial.ID) uint32 {
	if int(id) >= len(m.columnOf) || m.columnOf[id] == 0 {
		m.addColumn(id)
	}
	return m.columnOf[id] - 1
}

func (m *matrix) addColumn(id monomial.ID) {
	if int(id) >= len(m.columnOf) {
		m.columnOf = extended(m.columnOf, m.ideal.table.Len())
	}
	m.monomials = append(m.monomials, id)
	m.columnOf[id] = uint32(len(m.monomials))
}

// expand gives columns to the positions that only the block's new rows hold.
func (m *matrix) expand(b *block) {
	g := m.ideal.groups[b.group]
	m.products = resized(m.products, len(g.support))
	products, terms := m.products, b.terms[len(b.terms):cap(b.terms)]
	wanted, expanded, n := b.wanted, b.expanded, 0
	for i, holders := range g.holders[g.rows:] {
		if holders&wanted != 0 && holders&expanded == 0 {
			products[n], terms[n].Position = g.support[g.rows+i], uint32(g.rows+i)
			n++
		}
	}
	m.ideal.table.Products(products[:n], b.multiplier)
	for i, id := range products[:n] {
		terms[i].Column = m.column(id)
	}
	b.terms, b.expanded = b.terms[:len(b.terms)+n], wanted
}

// findOwner seeks a reducer for the next column.
func (m *matrix) findOwner() {
	column := uint32(len(m.owners))
	id := m.monomials[column]
	reducer := m.ideal.reducer(id)
	if reducer == none {
		m.owners = append(m.owners, owner{block: none})
		m.free = append(m.free, cell.Term{Position: column, Column: column})
		return
	}
	e := m.ideal.elements[reducer]
	index := m.want(e, m.ideal.table.Quotient(id, e.lead))
	b := &m.blocks[index]
	b.reducers |= 1 << e.row
	b.leads[e.row] = column
	m.owners = append(m.owners, owner{index, e.row})
}

// termsOf returns the terms that some rows of a block hold, with room for more.
func (m *matrix) termsOf(b *block, rows uint64, more int) []cell.Term {
	if rows == b.wanted && more == 0 {
		return b.terms
	}
	holders := m.ideal.groups[b.group].holders
	terms, n := m.terms.take(len(b.terms)+more, plain), 0
	for _, t := range b.terms {
		if terms[n] = t; holders[t.Position]&rows != 0 {
			n++
		}
	}
	m.terms.giveBack(len(b.terms) - n)
	return terms[: n : n+more]
}
