package f4

import (
	"cmp"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/arena"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/monomial"
)

// A group is the shape of up to 64 polynomials, its rows. Their coefficients
// are a cell.Block with a position for each monomial of the support. It is immutable.
type group struct {
	rows    int
	support []monomial.ID // the lead of each row, then the monomials of the tails, descending
	holders []uint64      // for each position, the rows that have a term there
}

// An element is a row of a group.
type element struct {
	lead   monomial.ID
	group  int32
	row    uint8
	active bool
}

// none stands for no element.
const none = -1

// An ideal is all that is known of the polynomials so far, but for their coefficients.
type ideal struct {
	table     *monomial.Table
	groups    []*group
	elements  []element // the input, then the others in order of arrival
	active    []int32   // ascending: the elements whose leads minimally generate all leads
	masks     []uint64  // of their leads
	topDegree uint32    // no lead has more
	choices   []choice  // by monomial
}

// A choice remembers how far the search for a monomial's reducer has come.
type choice struct {
	element int32 // no active element before this one divides the monomial
	divides bool  // whether this one does
}

func newIdeal(table *monomial.Table) *ideal { return &ideal{table: table} }

func (id *ideal) lead(e int32) monomial.ID { return id.elements[e].lead }

func (id *ideal) isUnit() bool { return len(id.active) == 1 && id.lead(id.active[0]) == monomial.One }

// supportOf checks a polynomial and interns its monomials.
func supportOf(table *monomial.Table, unit *cell.Unit, p Polynomial) ([]monomial.ID, error) {
	n := table.Variables()
	if unit.Wide() == nil {
		if err := checkCoefficients(unit.Field(0), p, n); err != nil {
			return nil, err
		}
	}
	support := make([]monomial.ID, len(p.Coefficients)/unit.Words())
	for i := range support {
		support[i] = table.Intern(p.Exponents[i*n : (i+1)*n])
	}
	if !descends(table, support) {
		return nil, errors.New("terms are not in descending grevlex order")
	}
	return support, nil
}

func checkCoefficients(f *field.Field, p Polynomial, variables int) error {
	if len(p.Exponents) != variables*len(p.Coefficients) {
		return errors.New("exponents and coefficients differ in number")
	}
	if len(p.Coefficients) > 0 && slices.Max(p.Coefficients) >= f.P {
		return errors.New("a coefficient is not reduced")
	}
	return nil
}

func descends(table *monomial.Table, ms []monomial.ID) bool {
	for i := 1; i < len(ms); i++ {
		if table.Compare(ms[i-1], ms[i]) <= 0 {
			return false
		}
	}
	return true
}

// addInput adds a polynomial that is only ever reduced, so that its leading
// coefficient may be anything.
func (id *ideal) addInput(support []monomial.ID) {
	e := element{group: int32(len(id.groups))}
	if len(support) > 0 {
		e.lead = support[0]
	}
	id.elements = append(id.elements, e)
	id.groups = append(id.groups, &group{1, support, slices.Repeat([]uint64{1}, len(support))})
}

func (id *ideal) rowsOf(groups []*group) (rows []element) {
	for _, g := range groups {
		for row, lead := range g.support[:g.rows] {
			rows = append(rows, element{lead, int32(len(id.groups)), uint8(row), false})
		}
		id.groups = append(id.groups, g)
	}
	return rows
}

// addGroups returns the new elements in the order in which to activate them:
// divisors come before their multiples, and within a degree the order gives
// generic ideals only pairs whose multiplier is a variable.
func (id *ideal) addGroups(groups []*group) []int32 {
	rows := id.rowsOf(groups)
	slices.SortFunc(rows, func(a, b element) int {
		return cmp.Or(cmp.Compare(id.table.Degree(a.lead), id.table.Degree(b.lead)), id.table.Compare(b.lead, a.lead))
	})
	added := make([]int32, len(rows))
	for i := range added {
		added[i] = int32(len(id.elements) + i)
	}
	id.elements = append(id.elements, rows...)
	return added
}

// replaceTails puts each row of the groups in the place of the active element with its lead.
func (id *ideal) replaceTails(groups []*group) error {
	for _, row := range id.rowsOf(groups) {
		e := id.reducer(row.lead)
		if e == none || id.lead(e) != row.lead {
			return errors.New("a reduced tail belongs to no element")
		}
		id.elements[e].group, id.elements[e].row = row.group, row.row
	}
	return nil
}

// checkExponents refuses a group that a Basis could not hold.
func (id *ideal) checkExponents(g *group) error {
	for _, m := range g.support {
		if id.table.Degree(m) <= maxExponent {
			continue
		}
		for v := range id.table.Variables() {
			if err := checkExponent(id.table.Exponent(m, v)); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkExponent(exponent uint32) error {
	if exponent > maxExponent {
		return job.Refuse("the Gröbner basis needs an exponent of %d, beyond the limit of %d", exponent, maxExponent)
	}
	return nil
}

func (id *ideal) isRedundant(e int32) bool { return id.reducer(id.lead(e)) != none }

// activate makes e a reducer, in place of those whose leads its lead divides.
func (id *ideal) activate(e int32) {
	lead := id.lead(e)
	mask, degree := id.table.Mask(lead), id.table.Degree(lead)
	if degree < id.topDegree {
		kept := 0
		for i, other := range id.masks {
			if a := id.active[i]; mask&^other == 0 && id.table.Divides(lead, id.lead(a)) {
				id.elements[a].active = false
			} else {
				id.active[kept], id.masks[kept] = a, other
				kept++
			}
		}
		id.active, id.masks = id.active[:kept], id.masks[:kept]
	}
	id.elements[e].active = true
	id.active, id.masks, id.topDegree = append(id.active, e), append(id.masks, mask), max(id.topDegree, degree)
}

// nextDivisor returns the first index from i on among the active elements whose
// lead divides the lcm of a and b, or their number if there is none.
func (id *ideal) nextDivisor(a, b monomial.ID, i int) int {
	for mask := id.table.Mask(a) | id.table.Mask(b); ; i++ {
		i += monomial.FirstSubset(id.masks[i:], mask)
		if i == len(id.masks) || id.table.DividesLCM(id.lead(id.active[i]), a, b) {
			return i
		}
	}
}

// firstActive returns the index of the first active element from e on.
func (id *ideal) firstActive(e int32) int {
	if e == 0 {
		return 0
	}
	i, _ := slices.BinarySearch(id.active, e)
	return i
}

// reducer returns the oldest active element whose lead divides m, or none. Old
// elements are short, and this choice agrees with that of the pairs, so blocks
// fill up. It depends on the leads alone, and a trace need not store it.
func (id *ideal) reducer(m monomial.ID) int32 {
	if int(m) >= len(id.choices) {
		id.choices = arena.Extended(id.choices, id.table.Len())
	}
	c := &id.choices[m]
	if c.divides && id.elements[c.element].active {
		return c.element
	}
	if len(id.active) == 0 || c.element > id.active[len(id.active)-1] {
		return none
	}
	i := id.nextDivisor(m, m, id.firstActive(c.element))
	if i == len(id.active) {
		*c = choice{id.active[i-1] + 1, false}
		return none
	}
	*c = choice{id.active[i], true}
	return c.element
}

// unreduced returns the active elements whose tails have a reducible monomial.
func (id *ideal) unreduced() (rows []row) {
	reducible := map[int32]uint64{}
	for _, e := range id.active {
		el := id.elements[e]
		rowSet, known := reducible[el.group]
		if !known {
			g := id.groups[el.group]
			for position := g.rows; position < len(g.support); position++ {
				if id.reducer(g.support[position]) != none {
					rowSet |= g.holders[position]
				}
			}
			reducible[el.group] = rowSet
		}
		if rowSet>>el.row&1 == 1 {
			rows = append(rows, row{e, monomial.One})
		}
	}
	return rows
}
