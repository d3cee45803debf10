package groebner

import "slices"

// A polynomial has its leading monomial first. Its coefficients are kept apart, under
// a number that is the same at every prime.
type polynomial struct {
	terms  []monomial
	vector int32
}

// divisors finds a polynomial whose leading monomial divides a given one. It has a
// list for each position, in the order of preference.
type divisors [][]divisor

type divisor struct {
	mask  uint64
	lead  monomial
	index int32 // of the polynomial, in its owner's list
	cost  int64
}

func newDivisors(t *table) divisors { return make(divisors, max(t.positions, 1)) }

// add lists a polynomial after those that cost no more.
func (d divisors) add(t *table, lead monomial, index int, cost int64) {
	list := &d[t.positionOf(lead)]
	at := len(*list)
	for at > 0 && (*list)[at-1].cost > cost {
		at--
	}
	*list = slices.Insert(*list, at, divisor{t.mask(t.at(lead)), lead, int32(index), cost})
}

// find returns the index of the cheapest polynomial that can reduce m, or −1.
func (d divisors) find(t *table, m monomial) int {
	words := t.at(m)
	absent, list := ^t.mask(words), d[t.positionOf(m)]
	for i := range list {
		if list[i].mask&absent == 0 && t.divides(t.at(list[i].lead), words) {
			return int(list[i].index)
		}
	}
	return -1
}
