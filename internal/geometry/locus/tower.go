package locus

import (
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// Mostly a component has conjugates because some equations do, as x² + a·y² has. Their fields
// then generate its own, with a minimal polynomial of low degree in the parameters. One that
// is read from a projection has the determinants of that projection in it, which lengthen all
// that follows, and whose zeros need cells of their own.

// A tower is a prime fibre with a generator for each equation that splits, and one factor of each.
type tower struct {
	*fibre
	ring      mpoly.Ring   // those generators, the variables, one more generator, and the names of the base
	relations []mpoly.Poly // beyond the equations of the fibre
	height    int          // the number of those generators
}

// conjugateByEquations is conjugate by the fields of those equations that vanish on the fibre.
// The sheet is nil if they do not suffice.
func (f *fibre) conjugateByEquations(equations []mpoly.Poly) (e extension, sheet *fibre) {
	t, total := f.towerOf(equations), ideal.Known(f.ring, f.equations)
	if t.height == 0 {
		return e, nil
	}
	// The last generator is still free, which adds to the dimension.
	all := append(t.ring.Import(f.ring, f.equations...), t.relations...)
	for _, prime := range unwind.Must(ideal.Components(f.ctx, t.ring, all, total.Dimension()+1)) {
		if f.eliminated(t.ring, prime.Elements...).Dimension() == f.prime.Dimension() {
			return t.flattened(prime)
		}
	}
	return e, nil
}

func (f *fibre) towerOf(equations []mpoly.Poly) tower {
	var seen []mpoly.Poly
	t, total := tower{fibre: f, ring: f.over(append(f.variables(), generator)...).ring}, ideal.Known(f.ring, f.equations)
	for _, equation := range equations {
		if equation = f.reduced(equation); equation.IsZero() {
			continue
		}
		for _, g := range f.factor(equation) {
			if f.polynomials.degree(g.polynomial) == 1 || !f.isSeparable(g.polynomial) || slices.ContainsFunc(seen, g.polynomial.Equal) || !unwind.Must(total.Contains(f.ctx, g.polynomial)) {
				continue
			}
			seen = append(seen, g.polynomial)
			if e, factor := f.split(g.polynomial); e.conjugates() > 1 {
				t.add(e, factor)
			}
		}
	}
	return t
}

// add gives the generator of an extension a name of its own. It first makes that an integer with the
// trace 0, and divides it by what it can: a root of a quadratic becomes that of a squarefree polynomial.
func (t *tower) add(e extension, factor mpoly.Poly) {
	line, space := t.line(generator), t.over(append(t.variables(), generator)...)
	degree, coefficients := e.conjugates(), e.minimal.Collect(0)
	denominator := line.ring.Mul(coefficients[degree], line.ring.Int(int64(degree)))
	if denominator.IsZero() { // the characteristic divides the degree, and the trace stays
		denominator, coefficients[degree-1] = coefficients[degree], mpoly.Poly{}
	}
	rewritten := func(p polynomials, f mpoly.Poly, scale mpoly.Poly) mpoly.Poly {
		fraction := p.ring.Import(line.ring, line.ring.Sub(line.ring.Mul(scale, line.ring.Name(0)), coefficients[degree-1]), denominator)
		return p.withoutContent(ideal.Substitute(p.ring, f, p.n-1, fraction[0], fraction[1]))[0]
	}
	scale := line.commonScale(rewritten(line.polynomials, e.minimal, line.ring.Int(1)))
	minimal := space.ring.Import(line.ring, rewritten(line.polynomials, e.minimal, scale))[0]

	name := fmt.Sprint(generator, t.height)
	own, ring := space.ring, t.ring.Before(name)
	own.Names = slices.Replace(slices.Clone(own.Names), t.n, t.n+1, name)
	t.relations = append(ring.Import(t.ring, t.relations...), ring.Import(own, minimal, rewritten(space, factor, scale))...)
	t.ring, t.height = ring, t.height+1
}

// commonScale returns a polynomial by which the roots of a monic f can be divided, and stay integers.
func (t line) commonScale(f mpoly.Poly) mpoly.Poly {
	coefficients, scale := f.Collect(0), t.ring.Int(1)
	degree := len(coefficients) - 1
	var candidates []mpoly.Poly
	for _, g := range unwind.Must(mfactor.Factor(t.ctx, t.ring, unwind.Must(mfactor.GCD(t.ctx, t.ring, coefficients[:degree]...)))) {
		candidates = append(candidates, g.Base)
	}
	const small = 100
	for k := int64(2); k < small && t.ring.Characteristic == 0; k++ {
		candidates = append(candidates, t.ring.Int(k))
	}
	divides := func(s mpoly.Poly) bool {
		for k, c := range coefficients {
			if _, exact := t.ring.Div(c, t.ring.Pow(s, degree-k)); !exact {
				return false
			}
		}
		return true
	}
	for _, g := range candidates {
		for divides(t.ring.Mul(scale, g)) {
			scale = t.ring.Mul(scale, g)
		}
	}
	return scale
}

// flattened takes a component of the tower that covers the fibre, and writes it with one generator.
func (t tower) flattened(prime *ideal.Ideal) (e extension, sheet *fibre) {
	const attempts = 3
	ring, line := t.ring, t.over(generator)
	for ratio := range int64(attempts) {
		var sum mpoly.Poly
		for j := range t.height {
			sum = ring.Add(ring.Mul(sum, ring.Int(1+ratio)), ring.Name(j))
		}
		all := append(slices.Clip(prime.Elements), ring.Sub(ring.Name(t.height+t.n), sum))
		base := t.widened(generator).eliminated(ring, all...)
		e = extension{t.at(base), line.fibre(base.Elements...).generator()}
		sheet = e.over(t.variables()...).fibre(e.widened(t.variables()...).eliminated(ring, all...).Elements...)
		if sheet.degree*e.conjugates() == t.degree && sheet.isAbsolutelyPrime() {
			return e, sheet
		}
	}
	return e, nil
}

func (f *fibre) isAbsolutelyPrime() bool {
	if f.degree == 1 {
		return true
	}
	holds, _ := f.staysIrreducible()
	return holds
}
