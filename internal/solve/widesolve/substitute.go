package widesolve

import (
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/widepoly"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
)

// substituted solves a system that comes down to one variable T, because each of the others is defined in turn by an
// equation in which it is the only one left, and has a constant coefficient. The rounds of a cipher are like that. The
// other equations are then polynomials in T. It reports false if there is no such T.
func (s *Solver) substituted(n int, equations []f4.Polynomial) (points *Points, dimension int, ok bool) {
	effort := 1 << 26
	for seed := n - 1; seed >= 0 && effort > 0; seed-- {
		if steps, ok := definitions(n, seed, equations, &effort); ok {
			points, dimension = s.substitute(n, seed, steps, equations)
			return points, dimension, true
		}
	}
	return nil, 0, false
}

// A definition is an equation that gives a variable.
type definition struct{ equation, variable, term int }

// definitions finds an order of them that starts from one variable, and keeps all degrees in T within a bound.
// It gives up once it has read as many exponents as the effort that is left.
func definitions(n, seed int, equations []f4.Polynomial, effort *int) (steps []definition, ok bool) {
	const unknown = -1
	maxDegree := 1 << 22 / (n + 3)
	degrees := slices.Repeat([]int{unknown}, n)
	degrees[seed] = 1
	// outline returns the degree of the known terms, the number of the others, and one of those if it is a variable alone.
	outline := func(a f4.Polynomial) (highest, others int, d definition) {
		for term := 0; term*n < len(a.Exponents) && others < 2; term++ {
			monomial, degree, known := a.Exponents[term*n:][:n], 0, true
			*effort -= n
			for v, e := range monomial {
				if degree += int(e) * degrees[v]; e > 0 && degrees[v] == unknown {
					known, d = false, definition{variable: v, term: term}
				}
			}
			if known {
				highest = max(highest, degree)
			} else {
				others += mpoly.Degree(monomial)
			}
		}
		return highest, others, d
	}
	for progress := true; progress && *effort > 0; {
		progress = false
		for i, a := range equations {
			highest, others, d := outline(a)
			if others < 2 && highest > maxDegree {
				return nil, false
			} else if others == 1 {
				d.equation, degrees[d.variable], progress = i, highest, true
				steps = append(steps, d)
			}
		}
	}
	return steps, len(steps) == n-1 && *effort > 0
}

func (s *Solver) substitute(n, seed int, steps []definition, equations []f4.Polynomial) (*Points, int) {
	x, used := make([]widepoly.Poly, n), make([]bool, len(equations))
	x[seed] = s.Monomial(1)
	for _, d := range steps {
		a := equations[d.equation]
		x[d.variable], used[d.equation] = s.F.Scaled(s.horner(a, x), s.F.Negated(s.F.Inverse(s.F.At(a.Coefficients, d.term)))), true
	}
	var gcd widepoly.Poly
	for i, a := range equations {
		if !used[i] {
			gcd = s.GCD(s.horner(a, x), gcd)
		}
	}
	switch s.Degree(gcd) {
	case -1:
		return nil, 1
	case 0:
		return nil, -1
	}
	return s.newPoints(s.Squarefree(gcd), x), 0
}

// horner returns the value of an equation at polynomials. It halves the range of exponents of one variable at a time,
// so that the products are balanced.
func (s *Solver) horner(a f4.Polynomial, x []widepoly.Poly) widepoly.Poly {
	n, squares := len(x), make([][]widepoly.Poly, len(x))
	for v := range squares {
		squares[v] = x[v : v+1 : v+1]
	}
	var sum func(terms []int, v, bit int) widepoly.Poly
	sum = func(terms []int, v, bit int) widepoly.Poly {
		for ; len(terms) > 0 && v < n; v, bit = v+1, 15 {
			var all uint16
			for _, term := range terms {
				all |= a.Exponents[term*n+v] & (2<<bit - 1)
			}
			if all == 0 {
				continue
			}
			bit = bits.Len16(all) - 1
			var halves [2][]int
			for _, term := range terms {
				half := &halves[a.Exponents[term*n+v]>>bit&1]
				*half = append(*half, term)
			}
			for len(squares[v]) <= bit {
				last := squares[v][len(squares[v])-1]
				squares[v] = append(squares[v], s.Mul(last, last))
			}
			next, below := v, bit-1
			if bit == 0 {
				next, below = v+1, 15
			}
			return s.Add(sum(halves[0], next, below), s.Mul(sum(halves[1], next, below), squares[v][bit]))
		}
		if len(terms) == 0 {
			return nil
		}
		return s.F.At(a.Coefficients, terms[0])
	}
	terms := make([]int, s.F.Len(a.Coefficients))
	for i := range terms {
		terms[i] = i
	}
	return sum(terms, 0, 15)
}
