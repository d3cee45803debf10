package cells

import (
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/result"
)

// cases answers on a base with the dimension and, if that is 0, a resolution.
func (p *Problem) cases(l field) Finding {
	n, equations := len(p.variables), p.equations
	space := l.over(p.variables...)
	if !p.inequation.IsConstant() || p.inequation.IsZero() {
		space = l.over(append(space.variables(), inverse)...)
		ring := space.ring
		equations = append(ring.Import(p.ring, equations...), ring.Sub(ring.Mul(ring.Name(n), ring.Import(p.ring, p.inequation)[0]), ring.Int(1)))
	}
	f := space.inheritedFibre(equations...)
	if f.dimension != 0 {
		holes := f.exceptions(nil, func(special *fibre) bool { return special.dimension == f.dimension })
		return Finding{Answer: result.Answer{Dimension: f.dimension}, Holes: loci(holes)}
	}
	r := f.resolve(n, false)
	var invertible []mpoly.Poly
	if len(r.v) > n { // the inverse may be all that needed some denominator
		invertible = r.toBase(r.leadingCoefficient(r.q))
		all := r.simplify(append([]mpoly.Poly{r.q}, r.v[:n]...)...)
		r.q, r.v = all[0], all[1:]
	}
	walls, holes := r.holes(f, invertible...)
	return Finding{Answer: result.Answer{Solutions: p.solutions(r)}, Holes: loci(holes), Walls: walls}
}

func (p *Problem) solutions(r resolution) *result.Solutions {
	s := &result.Solutions{Form: r.form, Q: p.output.Import(r.ring, r.q)[0], V: p.output.Import(r.ring, r.v...)}
	for _, f := range r.factors {
		s.Factors = append(s.Factors, result.FactorOfRoot{Multiplicity: f.multiplicity, Polynomial: p.output.Import(r.ring, f.polynomial)[0]})
	}
	return s
}
