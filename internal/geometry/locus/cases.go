package locus

import (
	"github.com/resolvent/resolvent/internal/arith/bigint"
	primefield "github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/modular"
)

// cases answers on a base with the dimension and, if that is 0, a resolution.
func (p *Problem) cases(l field) Finding {
	f := p.fibreOver(l)
	if f.dimension != 0 {
		return Finding{Answer: result.Answer{Dimension: f.dimension}, Holes: loci(f.dimensionChanges())}
	}
	r, resolved := p.resolve(f)
	if !resolved {
		return p.overExtension(f)
	}
	r, conditions := p.withoutInverse(r)
	walls, holes := r.holes(f, conditions...)
	return Finding{Answer: result.Answer{Solutions: p.solutions(r)}, Holes: loci(holes), Walls: walls}
}

// overExtension answers for a finite fibre whose points no form over F_p separates. The form has
// its coefficients in a field F_p(generator), and the resolution holds for each choice of that.
func (p *Problem) overExtension(f *fibre) Finding {
	const formsPerField = 8
	n, constants := len(p.variables), primefield.New(p.ring.Characteristic)
	for degree := 2; ; degree++ {
		// The constants of the base have a degree that divides its own, and must not meet the new ones.
		if bigint.WordGCD(degree, f.prime.Degree()) > 1 {
			continue
		}
		minimal := f.line(generator).ring.FromDense(bigint.FromWords(unwind.Must(gf.LeastIrreducible(f.ctx, constants, degree))), 0)
		space := f.extendedBy(minimal).over(f.variables()...)
		above := space.fibre(space.ring.Import(f.ring, f.equations...)...)
		r, resolved := above.resolveAmong(n, space.candidates(n, 0, formsPerField, space.names(f.n, f.n+1)))
		if !resolved {
			continue
		}
		r, conditions := p.withoutInverse(r)
		_, failures := r.walls(append(r.conditions(), conditions...)...)
		holes := f.exceptions(append(f.shadows(failures), f.excluded.suspects()...), f.hasSizeOf)
		s := p.solutions(r)
		s.Weights, s.Extension = p.output.Import(space.ring, r.weights...), p.output.Import(r.baseRing(), minimal)[0]
		return Finding{Answer: result.Answer{Solutions: s}, Holes: loci(unwind.Must(ideal.Maximal(f.ctx, holes)))}
	}
}

func (f *fibre) dimensionChanges() []*ideal.Ideal {
	return f.exceptions(nil, func(special *fibre) bool { return special.dimension == f.dimension })
}

// resolve reports false if no form over the prime field separates the points.
func (p *Problem) resolve(f *fibre) (_ resolution, resolved bool) {
	if sample := p.sample(f); sample != nil {
		return f.resolveLike(sample), true
	}
	if p.ring.Characteristic == 0 {
		return f.resolve(len(p.variables), false), true
	}
	return f.resolveWith(len(p.variables), false, nil)
}

// withoutInverse leaves the inverse out of a resolution, and returns what it needed not to vanish.
func (p *Problem) withoutInverse(r resolution) (_ resolution, conditions []mpoly.Poly) {
	n := len(p.variables)
	if len(r.v) > n {
		conditions = r.toBase(r.leadingCoefficient(r.q))
		all := append([]mpoly.Poly{r.q}, r.v[:n]...)
		if r.gcd.IsZero() {
			all = r.simplify(all...)
		} else {
			all = r.withoutContent(all...)
		}
		r.q, r.v = all[0], all[1:]
	}
	return r, conditions
}

// sample returns the solutions at a random point of the base modulo a random prime. It is nil
// if there is none to be had, or if the search for a form is short anyway.
func (p *Problem) sample(f *fibre) *rur.Image {
	if p.ring.Characteristic != 0 || len(p.parameters.Names) == 0 || len(p.variables) == 1 || f.degree <= 2 {
		return nil
	}
	modulo, point, err := f.prime.Sample(f.ctx)
	if unwind.Must(modulo, err) == nil {
		return nil
	}
	request := modular.Request{System: p.system, Point: point, Prime: modulo.P, Seed: chance.New(f.ctx, "solving at a sample").Uint64()}
	if im := unwind.Must(modular.Solve(f.ctx, request)).Image; im.Degree == f.degree && im.Form != nil {
		return im
	}
	return nil
}

func (p *Problem) solutions(r resolution) *result.Solutions {
	s := &result.Solutions{Form: r.form, Q: p.output.Import(r.ring, r.q)[0], V: p.output.Import(r.ring, r.v...)}
	for _, f := range r.factors {
		s.Factors = append(s.Factors, result.FactorOfRoot{Multiplicity: f.multiplicity, Polynomial: p.output.Import(r.ring, f.polynomial)[0]})
	}
	return s
}
