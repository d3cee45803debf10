package cells

import (
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/groebner"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/try"
)

// simplify scales polynomials together by the element of the field that makes the
// leading coefficient of the first small. On a curved base there is no greatest
// common divisor to cancel: a/b may equal c/d with nothing in common.
func (p polynomials) simplify(all ...mpoly.Poly) []mpoly.Poly {
	all, _ = p.reduce(all...)
	all = p.withoutContent(all...)
	if p.isLinear() {
		return all
	}
	if !p.leadingCoefficient(all[0]).IsConstant() {
		least := p.ring.Import(p.baseRing(), p.leastMultiple(p.toBase(p.coefficients(all...)...))...)
		all = slices.Clone(all)
		for i, f := range all {
			var terms []mpoly.Poly
			for _, part := range f.Parts(p.n) {
				terms, least = append(terms, p.ring.Mul(p.monomial(part.Monomial), least[0])), least[1:]
			}
			all[i] = p.ring.Sum(terms...)
		}
	}
	all, _ = p.reduce(all...)
	return p.withoutContent(all...)
}

// leastMultiple returns a vector b proportional to a, with a small b[0].
//
// Such vectors are the relations a[i]·b[0] = a[0]·b[i] on the base. They are what is left
// of the module spanned by f[0] + Σ a[i]·e[i] and each f[i] − a[0]·e[i], once the
// positions e are eliminated.
func (l field) leastMultiple(a []mpoly.Poly) []mpoly.Poly {
	m := len(a) - 1
	if m == 0 {
		return []mpoly.Poly{l.baseRing().Int(1)}
	}
	module := l.over(positions(2*m + 1)...)
	ring := module.ring
	e, f := func(i int) mpoly.Poly { return ring.Name(i - 1) }, func(i int) mpoly.Poly { return ring.Name(m + i) }
	a = ring.Import(l.baseRing(), a...)
	generators, first := module.primeAtPositions(), f(0)
	for i := 1; i <= m; i++ {
		first = ring.Add(first, ring.Mul(a[i], e(i)))
		generators = append(generators, ring.Sub(f(i), ring.Mul(a[0], e(i))))
	}
	order := groebner.Order{Blocks: []int{m, 1}, Positions: module.n}
	relations := try.Must(groebner.Eliminate(l.ctx, ring, order, m, append(generators, first)))
	var vectors [][]mpoly.Poly
	for _, relation := range relations.Elements {
		if relation.DegreeIn(m) == 1 && !module.vanishes(relation) {
			b := make([]mpoly.Poly, m+1)
			for _, part := range relation.Parts(module.n) {
				b[slices.Index(part.Monomial, 1)-m] = part.Coefficient
			}
			vectors = append(vectors, module.toBase(b...))
		}
	}
	return l.plainest(vectors)
}

// plainest chooses among the first few of some ascending vectors. The first entry is a
// denominator, whose zeros will need cells of their own, so it should have few.
func (l field) plainest(vectors [][]mpoly.Poly) (best []mpoly.Poly) {
	const compared = 4
	highest := vectors[0][0].Degree() + 1
	vectors = slices.DeleteFunc(vectors[:min(len(vectors), compared)], func(b []mpoly.Poly) bool { return b[0].Degree() > highest })
	if len(vectors) == 1 {
		return vectors[0]
	}
	var least []int
	for _, b := range vectors {
		zeros, size := 0, 0
		for _, prime := range l.zeros(b[0]) {
			zeros += prime.Degree()
		}
		for _, entry := range b {
			size += entry.Len() * (1 + entry.Degree())
		}
		if cost := []int{zeros, size}; least == nil || slices.Compare(cost, least) < 0 {
			best, least = b, cost
		}
	}
	return best
}

// positions names those of a free module.
func positions(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint("·e", i)
	}
	return names
}

// primeAtPositions generates the zero vector on the base, where the variables are positions.
func (p polynomials) primeAtPositions() (generators []mpoly.Poly) {
	for _, g := range p.modulus.Elements {
		for j := range p.n {
			generators = append(generators, p.ring.Mul(g, p.ring.Name(j)))
		}
	}
	return generators
}
