package boxes

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

type slot = lanes.Slot

// The first two slots of every tape hold constants.
const (
	zeroSlot slot = iota
	oneSlot
)

// A tape is a program of rows as a lanes.Machine runs them, but with exact factors. A slot is
// written once, by a row that reads only inputs and earlier rows.
type tape struct {
	rows     []row
	slots    slot // in use
	products map[lanes.Product]slot
}

type row struct {
	target   slot
	terms    []term
	products []lanes.Product
}

type term struct {
	factor *big.Rat
	of     slot
}

func newTape() tape { return tape{slots: oneSlot + 1, products: map[lanes.Product]slot{}} }

// inputs reserves that many consecutive slots.
func (t *tape) inputs(count int) []slot {
	slots := make([]slot, count)
	for i := range slots {
		slots[i] = t.slots
		t.slots++
	}
	return slots
}

// sum returns a slot for the sum of some terms and products, which it takes over.
func (t *tape) sum(terms []term, products ...lanes.Product) slot {
	products = slices.DeleteFunc(products, func(p lanes.Product) bool {
		if min(p[0], p[1]) == oneSlot {
			terms = append(terms, term{one, max(p[0], p[1])})
		}
		return min(p[0], p[1]) <= oneSlot
	})
	terms = slices.DeleteFunc(terms, func(x term) bool { return x.of == zeroSlot })
	switch {
	case len(terms)+len(products) == 0:
		return zeroSlot
	case len(products) == 0 && len(terms) == 1 && isOne(terms[0].factor):
		return terms[0].of
	case len(products) == 1 && len(terms) == 0:
		key := lanes.Product{min(products[0][0], products[0][1]), max(products[0][0], products[0][1])}
		if known, ok := t.products[key]; ok {
			return known
		}
		t.products[key] = t.slots
	}
	t.rows = append(t.rows, row{target: t.slots, terms: terms, products: products})
	t.slots++
	return t.slots - 1
}

func isOne(x *big.Rat) bool { return x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == 1 }

func (t *tape) product(a, b slot) slot { return t.sum(nil, lanes.Product{a, b}) }

// needed returns the rows that some slots depend on.
func (t *tape) needed(wanted ...[]slot) (rows []row) {
	needed := make([]bool, t.slots)
	for _, s := range slices.Concat(wanted...) {
		needed[s] = true
	}
	for _, r := range slices.Backward(t.rows) {
		if !needed[r.target] {
			continue
		}
		rows = append(rows, r)
		for _, x := range r.terms {
			needed[x.of] = true
		}
		for _, p := range r.products {
			needed[p[0]], needed[p[1]] = true, true
		}
	}
	slices.Reverse(rows)
	return rows
}

// derivative returns those of some outputs, whose rows are given, when some inputs move at some speeds.
func (t *tape) derivative(rows []row, outputs, inputs, speeds []slot) []slot {
	of := make([]slot, t.slots) // zeroSlot unless set
	for i, s := range inputs {
		of[s] = speeds[i]
	}
	for _, r := range rows {
		var terms []term
		var products []lanes.Product
		for _, x := range r.terms {
			if of[x.of] != zeroSlot {
				terms = append(terms, term{x.factor, of[x.of]})
			}
		}
		for _, p := range r.products {
			for k := range 2 {
				if of[p[k]] != zeroSlot {
					products = append(products, lanes.Product{of[p[k]], p[1-k]})
				}
			}
		}
		of[r.target] = t.sum(terms, products...)
	}
	results := make([]slot, len(outputs))
	for i, s := range outputs {
		results[i] = of[s]
	}
	return results
}

// jacobian returns the derivatives of the outputs, one list for each input.
func (t *tape) jacobian(outputs, inputs []slot) (columns [][]slot) {
	rows := t.needed(outputs)
	for j := range inputs {
		columns = append(columns, t.derivative(rows, outputs, inputs[j:j+1], []slot{oneSlot}))
	}
	return columns
}

// assemble rounds the factors of some rows.
func assemble(rows []row) *lanes.Program {
	p, rounded := new(lanes.Program), map[*big.Rat]Number{}
	var terms []lanes.Term
	for _, r := range rows {
		terms = terms[:0]
		for _, x := range r.terms {
			factor, ok := rounded[x.factor]
			if !ok {
				factor = lanes.NumberOf(x.factor)
				rounded[x.factor] = factor
			}
			terms = append(terms, lanes.Term{Factor: factor, Of: x.of})
		}
		p.Add(r.target, terms, r.products...)
	}
	return p
}

// newSolver reserves a linear solver.
func (t *tape) newSolver(n, columns int) *lanes.Solver {
	return lanes.NewSolver(n, columns, t.inputs(lanes.SolverSlots(n, columns))[0])
}

// fill makes a program copy some columns into a solver.
func fill(p *lanes.Program, solver *lanes.Solver, columns [][]slot) {
	for i := range columns[0] {
		for j, column := range columns {
			p.Add(solver.Entry(i, j), []lanes.Term{lanes.Plus(column[i])})
		}
	}
}

func (t *tape) newMachine(wide bool) *lanes.Machine {
	m := lanes.New(int(t.slots), wide)
	for lane := range lanes.Count {
		m.Set(oneSlot, lane, Number{Hi: 1})
	}
	return m
}
