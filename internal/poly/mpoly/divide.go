package mpoly

import (
	"context"
	"math/big"
	"slices"
)

// Div returns a/b if b divides a, which over the integers means with an integral
// quotient. Zero divides nothing.
func (r Ring) Div(a, b Poly) (quotient Poly, exact bool) {
	quotient, exact, _ = r.DivContext(context.Background(), a, b)
	return quotient, exact
}

// DivContext is Div for long work.
func (r Ring) DivContext(ctx context.Context, a, b Poly) (quotient Poly, exact bool, err error) {
	if a.IsZero() || b.IsZero() {
		return Poly{}, !b.IsZero(), nil
	}
	low, high, ok := quotientBox(a, b)
	if !ok {
		return Poly{}, false, nil
	}
	if b.Len() == 1 {
		quotient, exact = r.divTerm(a, b)
		return quotient, exact, nil
	}
	p := newPacking(len(r.Names), a.Degree(), []Poly{a, b})
	rest := remainder{accumulator: r.newAccumulator(p, a.Len(), a.words()+1)}
	key, monomial := make([]uint64, p.words), make([]uint16, len(r.Names))
	rest.addMultiple(key, newOperand(big.NewInt(1)), p.keys(a), operands(a))
	keys, tail, divide := p.keys(b), operands(r.Neg(b))[1:], r.divider(b.Coefficients[0])
	for entry := rest.next(); entry >= 0; entry = rest.next() {
		c := rest.take(entry)
		if c == nil {
			continue
		}
		p.unpack(monomial, rest.key(entry))
		for j, e := range b.Monomial(0) {
			if left := int(monomial[j]) - int(e); left < low[j] || left > high[j] {
				return Poly{}, false, nil
			}
			monomial[j] -= e
		}
		if err := ctx.Err(); err != nil || !divide(c) {
			return Poly{}, false, err
		}
		for k, word := range rest.key(entry) {
			key[k] = word - keys[k]
		}
		quotient.Exponents, quotient.Coefficients = append(quotient.Exponents, monomial...), append(quotient.Coefficients, c)
		rest.addMultiple(key, newOperand(c), keys[p.words:], tail)
		if quotient.Len() == kroneckerTerms { // an inexact division has most likely failed by now
			if dense, ok := r.divDense(ctx, a, b, high); ok {
				return dense, true, nil
			}
		}
	}
	return quotient, true, nil
}

// divTerm divides by a term whose monomial divides a.
func (r Ring) divTerm(a, term Poly) (quotient Poly, exact bool) {
	quotient, exact = a, true
	if d := term.Coefficients[0]; !isOne(d) {
		divide := r.divider(d)
		quotient = a.mapped(func(z, x *big.Int) { exact = exact && divide(z.Set(x)) })
	}
	if !exact {
		return Poly{}, false
	}
	return quotient.shifted(term.Exponents, -1), true
}

// quotientBox returns the range of each exponent in a/b, if there can be one.
func quotientBox(a, b Poly) (low, high []int, ok bool) {
	low, high = a.Box()
	lowB, highB := b.Box()
	for j := range low {
		low[j], high[j] = low[j]-lowB[j], high[j]-highB[j]
		if low[j] < 0 || low[j] > high[j] || a.Monomial(a.Len() - 1)[j] < b.Monomial(b.Len() - 1)[j] {
			return nil, nil, false
		}
	}
	return low, high, a.Degree() >= b.Degree()
}

// Box returns the least and the greatest exponent of each name in a, which is not zero.
func (a Poly) Box() (low, high []int) {
	n := a.width()
	both := make([]int, 2*n)
	low, high = both[:n:n], both[n:]
	for j, e := range a.Monomial(0) {
		low[j] = int(e)
	}
	for rows := a.Exponents; len(rows) > 0; rows = rows[n:] {
		for j, e := range rows[:n] {
			low[j], high[j] = min(low[j], int(e)), max(high[j], int(e))
		}
	}
	return low, high
}

// divider returns what divides a coefficient by d in place, and tells if that is exact.
func (r Ring) divider(d *big.Int) func(c *big.Int) bool {
	if isOne(d) {
		return func(*big.Int) bool { return true }
	}
	var rest big.Int
	if r.Characteristic == 0 {
		return func(c *big.Int) bool {
			c.QuoRem(c, d, &rest)
			return rest.Sign() == 0
		}
	}
	inverse := r.inverse(d)
	return func(c *big.Int) bool {
		r.setResidue(c, rest.Mul(c, inverse))
		return true
	}
}

// A remainder yields the entries of an accumulator in descending order, as it grows.
type remainder struct {
	*accumulator
	heap []int32
	seen int // the entries that have entered the heap
}

// next returns the greatest entry that it has not returned yet, or −1.
func (q *remainder) next() int {
	for ; q.seen < len(q.short); q.seen++ {
		q.heap = append(q.heap, 0)
		q.raise(len(q.heap)-1, int32(q.seen))
	}
	if len(q.heap) == 0 {
		return -1
	}
	top, last, hole := q.heap[0], len(q.heap)-1, 0
	for child := 1; child < last; hole, child = child, 2*child+1 {
		if q.compare(q.heap[child+1], q.heap[child]) > 0 {
			child++
		}
		q.heap[hole] = q.heap[child]
	}
	q.raise(hole, q.heap[last])
	q.heap = q.heap[:last]
	return int(top)
}

// raise puts an entry into a hole of the heap, or above it.
func (q *remainder) raise(hole int, entry int32) {
	for ; hole > 0 && q.compare(entry, q.heap[(hole-1)/2]) > 0; hole = (hole - 1) / 2 {
		q.heap[hole] = q.heap[(hole-1)/2]
	}
	q.heap[hole] = entry
}

// PseudoDiv divides by b, which is not zero, as polynomials in one name:
// lc(b)^k·a = quotient·b + remainder, where k = max(0, deg a − deg b + 1) and the
// remainder has a lower degree than b.
func (r Ring) PseudoDiv(a, b Poly, name int) (quotient, remainder Poly) {
	rest, divisor := a.Collect(name), b.Collect(name)
	degree := len(divisor) - 1
	lead, parts := divisor[degree], make([]Poly, max(0, len(rest)-degree))
	for k := range slices.Backward(parts) {
		parts[k], rest = rest[k+degree], rest[:k+degree]
		minus := r.Neg(parts[k])
		for i := range rest {
			if rest[i] = r.Mul(rest[i], lead); i >= k {
				rest[i] = r.Add(rest[i], r.Mul(minus, divisor[i-k]))
			}
		}
	}
	for k, power := 1, r.Int(1); k < len(parts); k++ {
		power = r.Mul(power, lead)
		parts[k] = r.Mul(parts[k], power)
	}
	return r.Assemble(parts, name), r.Assemble(rest, name)
}

// Assemble returns Σ parts[e]·name^e, and so undoes Collect.
func (r Ring) Assemble(parts []Poly, name int) Poly {
	shifted, monomial := make([]Poly, len(parts)), make([]uint16, len(r.Names))
	for e, part := range parts {
		monomial[name] = uint16(e)
		shifted[e] = part.shifted(monomial, 1)
	}
	return r.Sum(shifted...)
}
