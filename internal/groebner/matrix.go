package groebner

import "slices"

// A row is a multiple of a polynomial. Its columns are monomials until its matrix is sealed.
type row struct {
	columns []int32
	vector  int32
	traced  int32 // its index in the trace plus one, or zero
}

// A matrix has rows to reduce, and a reducer for each of its monomials that can have one.
// It is built anew in the same storage for every round.
type matrix struct {
	rows      []row
	pending   []int32    // the rows to reduce
	monomials []monomial // of the columns: descending once sealed
	pivots    []int32    // for each column, the row that reduces it, or −1
	storage   []int32
	entries   int
}

func (m *matrix) reset() {
	m.rows, m.pending, m.monomials, m.pivots = m.rows[:0], m.pending[:0], m.monomials[:0], m.pivots[:0]
	m.storage, m.entries = m.storage[:0], 0
}

// reserve returns room for n columns, until the next reset.
func (m *matrix) reserve(n int) []int32 {
	if m.entries += n; len(m.storage)+n > cap(m.storage) {
		m.storage = make([]int32, 0, max(n, min(2*m.entries, 1<<22), 256))
	}
	m.storage = m.storage[:len(m.storage)+n]
	return m.storage[len(m.storage)-n:]
}

// add appends the multiple of a whose first term is lead, and returns its index.
func (m *matrix) add(t *table, a polynomial, lead monomial) int32 {
	columns := m.reserve(len(a.terms))
	t.shifted(columns, a.terms, lead)
	for _, x := range columns {
		if t.marks[x] == 0 {
			m.monomials, m.pivots = append(m.monomials, x), append(m.pivots, -1)
			t.marks[x] = int32(len(m.monomials))
		}
	}
	m.rows = append(m.rows, row{columns: columns, vector: a.vector})
	return int32(len(m.rows) - 1)
}

// addPending appends a row to reduce.
func (m *matrix) addPending(t *table, a polynomial, lead monomial) {
	m.pending = append(m.pending, m.add(t, a, lead))
}

// addReducer appends the row that reduces lead.
func (m *matrix) addReducer(t *table, a polynomial, lead monomial) {
	r := m.add(t, a, lead)
	m.pivots[t.marks[lead]-1] = r
}

// seal adds the missing reducers, sorts the columns and numbers them.
func (m *matrix) seal(c *clock, t *table, d divisors, reducer func(index int) polynomial) error {
	for i, counted := 0, 0; i < len(m.monomials) && !t.overflow; i++ {
		if x := m.monomials[i]; m.pivots[i] < 0 {
			if index := d.find(t, x); index >= 0 {
				m.addReducer(t, reducer(index), x)
			}
		}
		if c.expired(16 + m.entries - counted) {
			return c.err
		}
		counted = m.entries
	}
	if t.overflow {
		return errNarrow
	}
	if t.sortDescending(c, m.monomials); c.err != nil {
		return c.err
	}
	unsorted := m.reserve(len(m.pivots))
	copy(unsorted, m.pivots)
	for i, x := range m.monomials {
		m.pivots[i], t.marks[x] = unsorted[t.marks[x]-1], int32(i)
	}
	for _, r := range m.rows {
		for i, x := range r.columns {
			r.columns[i] = t.marks[x]
		}
		if c.expired(len(r.columns)) {
			return c.err
		}
	}
	for _, x := range m.monomials {
		t.marks[x] = 0
	}
	return nil
}

// termsOf returns the monomials of some columns.
func (m *matrix) termsOf(columns []int32) []monomial {
	terms := make([]monomial, len(columns))
	for i, column := range columns {
		terms[i] = m.monomials[column]
	}
	return terms
}

// sortDescending sorts monomials, unless the clock expires.
func (t *table) sortDescending(c *clock, all []monomial) {
	slices.SortFunc(all, func(a, b monomial) int {
		if c.expired(1) {
			return 0
		}
		return t.compare(b, a)
	})
}
