package mpoly

import (
	"math"
	"slices"
)

// Mul returns a·b. It panics if the degree would not fit an exponent.
func (r Ring) Mul(a, b Poly) Poly {
	checkDegree(a.Degree() + b.Degree())
	if a.Len() > b.Len() {
		a, b = b, a
	}
	switch a.Len() {
	case 0:
		return Poly{}
	case 1:
		return r.mulTerm(a, b)
	}
	return r.Dot([]Poly{a}, []Poly{b})
}

// Dot returns Σ as[i]·bs[i], and panics as Mul does. It is fastest if the first
// factors are the shorter.
func (r Ring) Dot(as, bs []Poly) Poly {
	degree, size := -1, 0
	for i, a := range as {
		if b := bs[i]; !a.IsZero() && !b.IsZero() {
			degree, size = max(degree, a.Degree()+b.Degree()), max(size, min(a.Len(), 4)*b.Len())
		}
	}
	if checkDegree(degree); degree < 0 {
		return Poly{}
	}
	p := r.newPacking(degree, as, bs)
	sum := r.newAccumulator(p, size)
	for i, a := range as {
		left, right, ys := p.keys(a), p.keys(bs[i]), operands(bs[i])
		for k, x := range a.Coefficients {
			sum.addMultiple(left[k*p.words:(k+1)*p.words], newOperand(x), right, ys)
		}
	}
	return sum.poly()
}

func checkDegree(degree int) {
	if degree > math.MaxUint16 {
		panic("a product passes the limit of 65,535 on degrees")
	}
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
