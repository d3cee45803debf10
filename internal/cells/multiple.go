package cells

import (
	"slices"

	"github.com/resolvent/resolvent/internal/mpoly"
)

// removeMultiplicities finds χ = Π (T − t)^m and the sums g[i] = Σ m·x[i]·χ/(T − t) in q and
// v, and puts there the same with each m replaced by 1. Those solve the linear
// system q·χ′ ≡ 0 and v[i]·χ′ ≡ q′·g[i] modulo χ.
func (r *resolution) removeMultiplicities() {
	t, chi, g, d := r.line, r.q, r.v, r.degree(r.q)
	slope := t.derivative(chi)
	if t.isLinear() {
		d -= t.degree(t.gcd(slope, chi))
	} else {
		r.repeated = t.fibre(chi, slope)
		d -= r.repeated.degree
	}
	only := func(i int, f mpoly.Poly) column {
		c := make(column, 1+len(g))
		c[i] = f
		return c
	}
	columns, slack := t.multiples(only(0, slope), d+1), t.multiples(only(0, chi), d)
	for i := range g {
		for k := range d {
			columns[k][1+i] = t.ring.Mul(g[i], t.derivative(t.monomial([]uint16{uint16(d - k)})))
		}
		columns = append(columns, t.multiples(only(1+i, t.ring.Neg(slope)), d)...)
		slack = append(slack, t.multiples(only(1+i, chi), d-1)...)
	}
	c := t.ring.Import(t.baseRing(), t.relation(columns, slack)...)
	all := []mpoly.Poly{t.fromDescending(c[:d+1])}
	for coefficients := range slices.Chunk(c[d+1:], d) {
		all = append(all, t.fromDescending(coefficients))
	}
	all = t.withoutContent(all...)
	r.q, r.v = all[0], all[1:]
}

// isSeparatedBy reports whether the form takes different values on the solutions. That is
// so if each q′(t)·x[i] − v[i](t) vanishes on them all, which is to say that its multiples
// have no trace.
func (a *algebra) isSeparatedBy(r resolution, n int) bool {
	t, unit := a.linearForm(r.form), a.ring.Int(1)
	both := a.ring.Before(root)
	for j := 0; j < n && n > 1; j++ {
		difference := both.Sub(both.Mul(both.Import(r.ring, r.derivative(r.q))[0], both.Name(1+j)), both.Import(r.ring, r.v[j])[0])
		difference = a.ring.Import(both, both.Replace(difference, 0, both.Import(a.ring, t)[0]))[0]
		element := a.apply(a.normalForm, fraction{difference, unit}, a.staircase[0])
		for _, b := range a.staircase {
			if !r.vanishes(r.ring.Import(a.ring, a.apply(a.trace, element, b).numerator)...) {
				return false
			}
		}
	}
	return true
}

// A power is a polynomial with its multiplicity.
type power struct {
	polynomial   mpoly.Poly
	multiplicity int
}

// byMultiplicity splits the squarefree part q of f by the multiplicities of its roots.
func (t line) byMultiplicity(f, q mpoly.Poly) (factors []power) {
	for m := 1; t.degree(q) > 0; m++ {
		f = t.quotient(f, q)
		repeated := t.gcd(q, f)
		if t.degree(repeated) < t.degree(q) {
			factors = append(factors, power{t.quotient(q, repeated), m})
		}
		q = repeated
	}
	return factors
}
