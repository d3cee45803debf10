package groebner

import (
	"slices"

	"github.com/resolvent/resolvent/internal/solve/groebner/f4/arena"
	masks "github.com/resolvent/resolvent/internal/solve/groebner/f4/monomial"
)

// divisors finds a polynomial whose leading monomial divides a given one. It has a
// list for each position.
type divisors []divisorList

// A divisorList is in the order of preference.
type divisorList struct {
	all   []divisor
	masks []uint64 // of each
}

type divisor struct {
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
	at := len(list.all)
	for at > 0 && list.all[at-1].cost > cost {
		at--
	}
	list.all = slices.Insert(arena.Roomy(list.all, 4), at, divisor{lead, index, cost})
	list.masks = slices.Insert(arena.Roomy(list.masks, 4), at, l.mask(lead))
}

// dropMultiples removes the polynomials whose leading monomials m divides.
func (d divisors) dropMultiples(l *layout, m monomial) {
	list, mask, kept := &d[l.positionOf(m)], l.mask(m), 0
	for i, other := range list.masks {
		if mask&^other != 0 || !l.divides(m, list.all[i].lead) {
			if kept < i {
				list.all[kept], list.masks[kept] = list.all[i], other
			}
			kept++
		}
	}
	list.all, list.masks = list.all[:kept], list.masks[:kept]
}

// find returns the index of the cheapest polynomial that can reduce m, or −1.
func (d divisors) find(l *layout, m monomial) int {
	mask, list := l.mask(m), &d[l.positionOf(m)]
	for i := 0; ; i++ {
		if i += masks.FirstSubset(list.masks[i:], mask); i == len(list.masks) {
			return -1
		}
		if l.divides(list.all[i].lead, m) {
			return list.all[i].index
		}
	}
}
