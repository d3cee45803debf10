package locus

import (
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// finiteComponents answers decompose in full for a finite fibre, by factoring its resolution.
func (p *Problem) finiteComponents(f *fibre, r resolution) (found Finding) {
	r, conditions := p.withoutInverse(r)
	for _, class := range r.factors {
		for _, g := range r.factor(class.polynomial) {
			found.Answer.Components = append(found.Answer.Components, p.points(r, g.polynomial))
			conditions = append(conditions, r.toBase(r.leadingCoefficient(g.polynomial))...)
		}
	}
	walls, holes := r.holes(f, conditions...)
	found.Walls, found.Holes = walls, loci(holes)
	return found
}

// points describes the conjugate points at the roots of an irreducible factor of a resolution.
func (p *Problem) points(r resolution, minimal mpoly.Poly) result.AbsoluteComponent {
	// Coordinates without a denominator are easier to read, but longer by a factor of the degree.
	const plainDegree = 8
	t, degree := r.field.line(generator), r.degree(minimal)
	all := r.remainders(append([]mpoly.Poly{r.derivative(r.q)}, r.v...), minimal)
	if degree == 1 {
		minimal = t.ring.Name(0)
	} else if degree*t.prime.Degree() <= plainDegree && t.leadingCoefficient(minimal).IsConstant() {
		if plain := r.extendedBy(minimal).leastMultiple(all); plain[0].IsConstant() {
			all = t.ring.Primitive(plain...)
		}
	}
	all = p.output.Import(t.ring, all...)
	ring, denominator := p.output, all[0]
	if r.form == nil { // one point needs no form to tell it from others
		r.form = append(make([]int64, len(p.variables)-1), 1)
	}
	c := result.AbsoluteComponent{Degree: 1, Extension: ring.Import(t.ring, minimal)[0],
		Point: result.GenericPoint{Form: r.form, Minimal: ring.Mul(denominator, ring.Name(0)), V: all[1:]}}
	for j, v := range c.Point.V {
		equation := ring.Sub(ring.Mul(denominator, ring.Name(1+j)), v)
		lowest, _ := ring.Div(equation, unwind.Must(mfactor.GCD(r.ctx, ring, denominator, v)))
		c.Equations = append(c.Equations, ring.Primitive(lowest.Collect(1 + j)[1], lowest)[1])
		c.Point.Minimal = ring.Sub(c.Point.Minimal, ring.Mul(ring.Int(r.form[j]), v))
	}
	return c
}

// remainders reduces polynomials modulo g, and scales them together by factors that vanish
// only with its leading coefficient, or with them all.
func (t line) remainders(all []mpoly.Poly, g mpoly.Poly) []mpoly.Poly {
	highest := t.degree(slices.MaxFunc(all, func(a, b mpoly.Poly) int { return t.degree(a) - t.degree(b) }))
	if highest < t.degree(g) {
		return all
	}
	all = slices.Clone(all)
	for top := highest; top >= t.degree(g); top-- {
		multiple := t.ring.Mul(g, t.monomial([]uint16{uint16(top - t.degree(g))}))
		for i, f := range all {
			all[i] = t.ring.Mul(f, t.leadingCoefficient(g))
			if t.degree(f) == top {
				all[i] = t.ring.Sub(all[i], t.ring.Mul(multiple, t.leadingCoefficient(f)))
			}
		}
		all, _ = t.reduce(all...)
	}
	return t.withoutContent(all...)
}
