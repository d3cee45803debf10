package groebner

import "slices"

// divisors finds a polynomial whose leading monomial divides a given one. It has a
// list for each position, in the order of preference.
type divisors [][]divisor

type divisor struct {
	mask  uint64
	lead  monomial
	index int // of the polynomial, in its owner's list
	cost  int64
}

func newDivisors(l *layout) divisors { return make(divisors, max(l.positions, 1)) }

// reducerCost prefers what raises the degree least, and then what is short.
func reducerCost(rise, length int) int64 { return int64(rise)<<32 | int64(length) }

// add lists a polynomial after those that cost no more.
func (d divisors) add(l *layout, lead monomial, index int, cost int64) {
	list := &d[l.positionOf(lead)]
	at := len(*list)
	for at > 0 && (*list)[at-1].cost > cost {
		at--
	}
	*list = slices.Insert(*list, at, divisor{l.mask(lead), lead, index, cost})
}

// find returns the index of the cheapest polynomial that can reduce m, or −1.
func (d divisors) find(l *layout, m monomial) int {
	absent, list := ^l.mask(m), d[l.positionOf(m)]
	for i := range list {
		if list[i].mask&absent == 0 && l.divides(list[i].lead, m) {
			return list[i].index
		}
	}
	return -1
}
