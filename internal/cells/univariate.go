package cells

import (
	"slices"

	"github.com/resolvent/resolvent/internal/ideal"
	"github.com/resolvent/resolvent/internal/mfactor"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/try"
)

// A line is a ring of polynomials in one variable. Its operands are reduced.
type line struct{ polynomials }

func (l field) line(variable string) line { return line{l.over(variable)} }

func (t line) derivative(f mpoly.Poly) mpoly.Poly { return t.ring.Derivative(f, 0) }

func (t line) gcd(f, g mpoly.Poly) mpoly.Poly {
	if t.degree(f) == 0 || t.degree(g) == 0 {
		return t.ring.Int(1)
	}
	if t.isLinear() {
		return t.withoutContent(try.Must(mfactor.GCD(t.ctx, t.ring, f, g)))[0]
	}
	if _, divides := t.divide(g, f); divides {
		return f
	}
	if common := t.fibre(f, g); common.dimension == 0 {
		return common.generator()
	}
	return t.ring.Int(1)
}

// quotient returns f/g for a divisor g.
func (t line) quotient(f, g mpoly.Poly) mpoly.Poly {
	if t.degree(g) > 0 {
		f, _ = t.divide(f, g)
	}
	return t.simplify(f)[0]
}

// smallField bounds the characteristics in which one slice is too often special.
const smallField = 1 << 16

// isSquarefree proves what it affirms. In a large field it looks only at one slice of
// the base, so it may overlook a squarefree polynomial, which costs only time.
func (t line) isSquarefree(f mpoly.Poly) bool {
	if p := t.ring.Characteristic; t.degree(f) == 1 || t.isLinear() || p != 0 && p < smallField {
		return t.degree(t.gcd(f, t.derivative(f))) == 0
	}
	points := t.ring.Import(t.baseRing(), t.slice()...)
	empty := func(more ...mpoly.Poly) bool {
		return try.Must(ideal.Empty(t.ctx, t.ring, slices.Concat(points, more), nil))
	}
	return empty(f, t.derivative(f)) && empty(t.leadingCoefficient(f)) && !empty()
}

func (t line) squarefreePart(f mpoly.Poly) mpoly.Poly {
	return t.quotient(f, t.gcd(t.derivative(f), f))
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

// degeneracy returns polynomials on the base that vanish, taken together, just where a
// product of coprime squarefree factors loses degree or gains a multiple root.
func (t line) degeneracy(factors ...mpoly.Poly) (conditions []mpoly.Poly) {
	if t.isPoint() {
		return nil
	}
	for i, f := range factors {
		conditions = append(conditions, t.leadingCoefficient(f))
		if t.degree(f) > 1 {
			discriminant, _ := t.ring.Div(try.Must(mfactor.Resultant(t.ctx, t.ring, f, t.derivative(f), 0)), t.leadingCoefficient(f))
			conditions = append(conditions, discriminant)
		}
		for _, g := range factors[:i] {
			conditions = append(conditions, try.Must(mfactor.Resultant(t.ctx, t.ring, f, g, 0)))
		}
	}
	return t.toBase(conditions...)
}

// walls returns the irreducible factors of conditions that must not vanish, and the
// components of the set where one does.
func (l field) walls(conditions ...mpoly.Poly) (factors []mpoly.Poly, holes []*ideal.Ideal) {
	if l.isPoint() {
		return nil, nil
	}
	constants := l.over()
	for conditions = slices.Clone(conditions); len(conditions) > 0; conditions = conditions[1:] {
		for _, f := range try.Must(mfactor.Factor(l.ctx, l.baseRing(), conditions[0])) {
			if reduced := l.baseRing().Normal(constants.reduced(f.Base)); !reduced.Equal(f.Base) {
				conditions = append(conditions, reduced)
			} else if !slices.ContainsFunc(factors, reduced.Equal) {
				factors, holes = append(factors, reduced), append(holes, l.zeros(reduced)...)
			}
		}
	}
	return factors, holes
}
