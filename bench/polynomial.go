package main

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
)

// A polynomial is a sum of terms under construction.
type polynomial struct {
	rng   *rand.Rand
	terms []term
}

type term struct {
	coefficient int
	factors     []int // the indices of its variables, ascending, with repetition
}

func (p *polynomial) add(coefficient int, factors ...int) {
	p.terms = append(p.terms, term{coefficient, slices.Sorted(slices.Values(factors))})
}

func (p *polynomial) addPower(coefficient, variable, exponent int) {
	p.add(coefficient, slices.Repeat([]int{variable}, exponent)...)
}

// addRandom adds every monomial up to a degree, with random coefficients. The
// monomials are those that extend the given factors.
func (p *polynomial) addRandom(n, degree int, factors ...int) {
	p.add(nonzero(p.rng), factors...)
	if len(factors) == degree {
		return
	}
	from := 0
	if len(factors) > 0 {
		from = factors[len(factors)-1]
	}
	for i := from; i < n; i++ {
		p.addRandom(n, degree, append(factors, i)...)
	}
}

// addElementary adds a monomial times the elementary symmetric polynomials of the
// given indices, where index k has degree k + 1.
func (p *polynomial) addElementary(n, coefficient int, indices, factors []int) {
	if len(indices) == 0 {
		p.add(coefficient, factors...)
		return
	}
	for subset := range uint(1) << n {
		if bits.OnesCount(subset) != indices[0]+1 {
			continue
		}
		extended := slices.Clone(factors)
		for rest := subset; rest != 0; rest &= rest - 1 {
			extended = append(extended, bits.TrailingZeros(rest))
		}
		p.addElementary(n, coefficient, indices[1:], extended)
	}
}

// String collects equal monomials, which msolve does not do for itself.
func (p *polynomial) String() string {
	slices.SortFunc(p.terms, func(a, b term) int {
		return cmp.Or(len(b.factors)-len(a.factors), slices.Compare(a.factors, b.factors))
	})
	var text strings.Builder
	sum := 0
	for i, t := range p.terms {
		sum += t.coefficient
		if i+1 < len(p.terms) && slices.Equal(t.factors, p.terms[i+1].factors) {
			continue
		}
		text.WriteString(term{sum, t.factors}.String())
		sum = 0
	}
	return cmp.Or(strings.TrimPrefix(text.String(), "+"), "0")
}

// String starts with a sign, and is empty for zero.
func (t term) String() string {
	if t.coefficient == 0 {
		return ""
	}
	text := fmt.Sprintf("%+d", t.coefficient)
	for rest := t.factors; len(rest) > 0; {
		exponent, _ := slices.BinarySearch(rest, rest[0]+1)
		text += fmt.Sprintf("*x%d", rest[0]+1)
		if exponent > 1 {
			text += fmt.Sprintf("^%d", exponent)
		}
		rest = rest[exponent:]
	}
	if strings.HasPrefix(text[1:], "1*") {
		return text[:1] + text[3:]
	}
	return text
}
