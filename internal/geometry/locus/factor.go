package locus

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// rationalFactors begins the answer of factor on a base.
func (p *Problem) rationalFactors(l field) (found Finding) {
	space := l.over(p.variables...)
	f := space.reduced(p.equations[0])
	if f.IsZero() {
		return Finding{Answer: result.Answer{Vanishes: true}}
	}
	for _, g := range space.separableFactors(space.factor(f)) {
		found.Parts = append(found.Parts, Part{Equations: []mpoly.Poly{g.polynomial}, Multiplicity: g.multiplicity, Twist: p.twist})
	}
	found.Holes = loci(space.degreeDrop(f))
	return found
}

// absoluteFactor describes the conjugates that make up one rational factor.
func (p *Problem) absoluteFactor(l field, part Part) Finding {
	e, g := l.over(p.variables...).split(part.Equations[0])
	above := e.over(p.variables...)
	walls, holes := l.walls(l.line(generator).degeneracy(e.minimal)...)
	holes = append(holes, l.shadows(above.splittingLocus(g))...)
	factor := result.AbsoluteFactor{Degree: above.degree(g), Multiplicity: part.Multiplicity,
		Polynomial: p.output.Import(above.ring, above.withoutContent(g)...)[0], Extension: p.output.Import(e.baseRing(), e.minimal)[0]}
	return Finding{Answer: result.Answer{Factors: []result.AbsoluteFactor{factor}}, Holes: loci(holes), Walls: walls}
}

// coincidingFactors returns where two absolute factors become proportional.
func (p *Problem) coincidingFactors(l field, factors []result.AbsoluteFactor) (holes []*ideal.Ideal) {
	pair := l.over(slices.Concat(p.variables, []string{inverse, generator, twin})...)
	ring, n := pair.ring, len(p.variables)
	for i, f := range factors {
		for j, g := range factors[:i+1] {
			roots, exist := p.twoRoots(pair, f.Extension, g.Extension, i == j)
			if f.Degree != g.Degree || !exist {
				continue
			}
			difference := ring.Sub(ring.Import(p.output, f.Polynomial)[0], ring.Mul(ring.Name(n), p.atTwin(ring, g.Polynomial)[0]))
			for _, part := range difference.Parts(n) {
				roots = append(roots, part.Coefficient)
			}
			holes = append(holes, l.zeros(l.eliminated(ring, pair.withPrime(roots...)...).Elements...)...)
		}
	}
	return holes
}

// twoRoots returns equations that make the generator a root of one extension and the twin
// a root of another. Of the same one they are different roots, if it has two.
func (p *Problem) twoRoots(pair polynomials, one, other mpoly.Poly, same bool) (equations []mpoly.Poly, exist bool) {
	ring := pair.ring
	first, second := ring.Import(p.output, one)[0], p.atTwin(ring, other)[0]
	if same {
		second, _ = ring.Div(ring.Sub(first, second), ring.Sub(ring.Name(pair.n-2), ring.Name(pair.n-1)))
	}
	return []mpoly.Poly{first, second}, !same || one.DegreeIn(1+len(p.variables)) > 1
}

// atTwin imports polynomials of the output with the twin in place of the generator.
func (p *Problem) atTwin(ring mpoly.Ring, all ...mpoly.Poly) []mpoly.Poly {
	renamed := mpoly.Ring{Names: slices.Clone(p.output.Names), Characteristic: ring.Characteristic}
	renamed.Names[1+len(p.variables)] = twin
	return ring.Import(renamed, all...)
}

// constant returns the number by which the product of the factors falls short, when
// there are no parameters. Their leading coefficients are then numbers.
func (p *Problem) constant(factors []result.AbsoluteFactor) string {
	n, divisor := len(p.variables), p.output.Constant(p.denominator)
	for _, f := range factors {
		lead := f.Polynomial.Parts(1 + n)[0].Coefficient
		divisor = p.output.Mul(divisor, p.output.Pow(lead, f.Multiplicity*f.Extension.DegreeIn(1+n)))
	}
	ratio := p.output.Primitive(divisor, p.output.Constant(p.equations[0].Coefficients[0]))
	return new(big.Rat).SetFrac(ratio[1].Coefficients[0], ratio[0].Coefficients[0]).RatString()
}

func compareFactors(f, g result.AbsoluteFactor) int {
	return cmp.Or(f.Degree-g.Degree, f.Multiplicity-g.Multiplicity, mpoly.Compare(f.Extension, g.Extension), mpoly.Compare(g.Polynomial, f.Polynomial))
}
