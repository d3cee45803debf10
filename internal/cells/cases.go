package cells

import (
	"slices"

	"github.com/resolvent/resolvent/internal/ideal"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/result"
)

// cases answers on a base with the dimension and, if that is 0, a resolution.
func (p *Problem) cases(l field) Finding {
	f := p.fibreOver(l)
	if f.dimension != 0 {
		return Finding{Answer: result.Answer{Dimension: f.dimension}, Holes: loci(f.dimensionChanges())}
	}
	r, conditions := p.resolve(f)
	walls, holes := r.holes(f, conditions...)
	return Finding{Answer: result.Answer{Solutions: p.solutions(r)}, Holes: loci(holes), Walls: walls}
}

// fibreOver returns that of the system. A last variable inverts its inequations, if any.
func (p *Problem) fibreOver(l field) *fibre {
	if p.inequation.Degree() == 0 {
		return l.over(p.variables...).inheritedFibre(p.equations...)
	}
	space := l.over(append(slices.Clip(p.variables), inverse)...)
	ring := space.ring
	inverted := ring.Sub(ring.Mul(ring.Name(space.n-1), ring.Import(p.ring, p.inequation)[0]), ring.Int(1))
	return space.inheritedFibre(append(ring.Import(p.ring, p.equations...), inverted)...)
}

func (f *fibre) dimensionChanges() []*ideal.Ideal {
	return f.exceptions(nil, func(special *fibre) bool { return special.dimension == f.dimension })
}

// resolve leaves the inverse out of the resolution, and returns what it needed not to vanish.
func (p *Problem) resolve(f *fibre) (r resolution, conditions []mpoly.Poly) {
	n := len(p.variables)
	if r = f.resolve(n, false); len(r.v) > n {
		conditions = r.toBase(r.leadingCoefficient(r.q))
		all := r.simplify(append([]mpoly.Poly{r.q}, r.v[:n]...)...)
		r.q, r.v = all[0], all[1:]
	}
	return r, conditions
}

func (p *Problem) solutions(r resolution) *result.Solutions {
	s := &result.Solutions{Form: r.form, Q: p.output.Import(r.ring, r.q)[0], V: p.output.Import(r.ring, r.v...)}
	for _, f := range r.factors {
		s.Factors = append(s.Factors, result.FactorOfRoot{Multiplicity: f.multiplicity, Polynomial: p.output.Import(r.ring, f.polynomial)[0]})
	}
	return s
}
