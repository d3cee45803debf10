package mpoly

import (
	"math"
	"slices"
)

// Mul returns a·b. It panics if the degree would not fit an exponent.
func (r Ring) Mul(a, b Poly) Poly {
	if a.Degree()+b.Degree() > math.MaxUint16 {
		panic("a product passes the limit of 65,535 on degrees")
	}
	if a.Len() > b.Len() {
		a, b = b, a
	}
	switch a.Len() {
	case 0:
		return Poly{}
	case 1:
		return r.mulTerm(a, b)
	}
	p := newPacking(a.Degree()+b.Degree(), a, b)
	sum := r.newAccumulator(p, min(a.Len(), 4)*b.Len())
	left, right, ys := p.keys(a), p.keys(b), operands(b)
	for i, x := range a.Coefficients {
		sum.addMultiple(left[i*p.words:(i+1)*p.words], newOperand(x), right, ys)
	}
	return sum.poly()
}

func (r Ring) mulTerm(term, b Poly) Poly {
	c := term.Coefficients[0]
	if c.IsInt64() && c.Int64() == 1 {
		b.Exponents = slices.Clone(b.Exponents)
	} else {
		b = r.Scale(b, c)
	}
	for j, e := range term.Exponents {
		for at := j; e != 0 && at < len(b.Exponents); at += len(term.Exponents) {
			b.Exponents[at] += e
		}
	}
	return b
}

// poly takes all the sums.
func (s *accumulator) poly() Poly {
	order := make([]int32, len(s.short))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, s.compare)
	a, monomial := s.ring.room(len(order)), make([]uint16, len(s.ring.Names))
	for _, entry := range slices.Backward(order) {
		if c := s.take(int(entry)); c != nil {
			s.unpack(monomial, s.key(int(entry)))
			a.Exponents, a.Coefficients = append(a.Exponents, monomial...), append(a.Coefficients, c)
		}
	}
	return a
}
