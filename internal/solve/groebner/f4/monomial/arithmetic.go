package monomial

import "cmp"

// Compare orders monomials by grevlex, with x1 > … > xn.
func (t *Table) Compare(a, b ID) int {
	if t.degrees[a] != t.degrees[b] {
		return cmp.Compare(t.degrees[a], t.degrees[b])
	}
	if t.ties != nil {
		return t.compareTied(a, b)
	}
	y := t.wordsOf(b)
	for i, x := range t.wordsOf(a) {
		if x != y[i] {
			return cmp.Compare(y[i], x)
		}
	}
	return 0
}

// BreakTies makes Compare order the monomials of one degree by a function of their exponents, unless that is nil.
// Compare is then no longer safe for concurrent use.
func (t *Table) BreakTies(order func(a, b []uint16) int) {
	if t.ties = order; order != nil {
		t.tied = make([]uint16, 2*t.variables)
	}
}

func (t *Table) compareTied(a, b ID) int {
	x, y := t.tied[:t.variables], t.tied[t.variables:]
	for v := range x {
		i, j := t.Exponent(a, v), t.Exponent(b, v)
		x[v], y[v], t.greatestTied = uint16(i), uint16(j), max(t.greatestTied, i, j)
	}
	return t.ties(x, y)
}

// GreatestTied is the greatest exponent in any tie so far. Past 16 bits, Compare has not kept to the order.
func (t *Table) GreatestTied() uint32 { return t.greatestTied }

// Product returns a·b, whose degree must have been reserved.
func (t *Table) Product(a, b ID) ID {
	y := t.wordsOf(b)
	for i, x := range t.wordsOf(a) {
		t.scratch[i] = x + y[i]
	}
	return t.intern(t.degrees[a] + t.degrees[b])
}

// Products multiplies each monomial of ms by a, in place.
func (t *Table) Products(ms []ID, a ID) {
	if a == One {
		return
	}
	for len(ms) > 0 {
		if t.words == 2 {
			if ms = ms[t.knownProducts(ms, a):]; len(ms) == 0 {
				return
			}
		}
		ms[0], ms = t.Product(ms[0], a), ms[1:]
	}
}

// knownProducts is Products on two words. It stops at the first product that is
// not in the table, and returns how many it has replaced.
func (t *Table) knownProducts(ms []ID, a ID) int {
	packed, slots, shift := t.packed, t.slots, t.shift&63
	a0, a1 := packed[2*int(a)], packed[2*int(a)+1]
	for i, m := range ms {
		w0, w1 := a0+packed[2*int(m)], a1+packed[2*int(m)+1]
		for slot := stir(stir(0, w0), w1) * spread >> shift; ; slot = (slot + 1) & uint64(len(slots)-1) {
			found := int(slots[slot]) - 1
			if found < 0 {
				return i
			}
			if (packed[2*found+1]^w1)|(packed[2*found]^w0) == 0 {
				ms[i] = ID(found)
				break
			}
		}
	}
	return len(ms)
}

// TimesVariable returns a·x_v, whose degree must have been reserved.
func (t *Table) TimesVariable(a ID, v int) ID {
	copy(t.scratch, t.wordsOf(a))
	word, shift := t.place(t.layout, v)
	t.scratch[word] += 1 << shift
	return t.intern(t.degrees[a] + 1)
}

// Quotient returns a/b, where b divides a.
func (t *Table) Quotient(a, b ID) ID {
	y := t.wordsOf(b)
	for i, x := range t.wordsOf(a) {
		t.scratch[i] = x - y[i]
	}
	return t.intern(t.degrees[a] - t.degrees[b])
}

// Divides tells whether a divides b.
func (t *Table) Divides(a, b ID) bool {
	y := t.wordsOf(b)
	for i, x := range t.wordsOf(a) {
		if (y[i]-x)&t.guards != 0 {
			return false
		}
	}
	return true
}

// larger returns the maximum of x and y, field by field.
func (l *layout) larger(x, y uint64) uint64 {
	difference := (x | l.guards) - y
	atLeast := difference & l.guards
	return y + difference&(atLeast-atLeast>>((l.width-1)&63))
}

// sum adds up the fields of a word.
func (l *layout) sum(w uint64) uint32 {
	const bytes, halves = 0x00ff00ff00ff00ff, 0x0000ffff0000ffff
	if l.width == 8 {
		w = w&bytes + w>>8&bytes
	}
	if l.width <= 16 {
		w = w&halves + w>>16&halves
	}
	return uint32(w + w>>32)
}

// LCM returns the least common multiple of a and b.
func (t *Table) LCM(a, b ID) ID {
	var degree uint32
	y := t.wordsOf(b)
	for i, x := range t.wordsOf(a) {
		t.scratch[i] = t.larger(x, y[i])
		degree += t.sum(t.scratch[i])
	}
	return t.intern(degree)
}

// LCMDegree returns the degree of the least common multiple of a and b.
func (t *Table) LCMDegree(a, b ID) (degree uint32) {
	y := t.wordsOf(b)
	for i, x := range t.wordsOf(a) {
		degree += t.sum(t.larger(x, y[i]))
	}
	return degree
}

// DividesLCM tells whether a divides the least common multiple of b and c.
func (t *Table) DividesLCM(a, b, c ID) bool {
	y, z := t.wordsOf(b), t.wordsOf(c)
	for i, x := range t.wordsOf(a) {
		if (t.larger(y[i], z[i])-x)&t.guards != 0 {
			return false
		}
	}
	return true
}
