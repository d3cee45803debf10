package locus

import (
	"cmp"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/groebner"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// rationalComponents begins the answer of decompose on a base. A component of the total
// space either covers the base, or adds solutions over a hole.
func (p *Problem) rationalComponents(l field) (found Finding) {
	if !l.isLinear() { // the total space may be far more intricate than a finite fibre
		if f := p.fibreOver(l); f.dimension < 0 {
			return Finding{Holes: loci(f.dimensionChanges())}
		} else if f.dimension == 0 {
			if r, resolved := p.resolve(f); resolved {
				return p.finiteComponents(f, r)
			}
		}
	}
	space := l.over(p.variables...)
	for _, prime := range unwind.Must(ideal.Components(l.ctx, space.ring, space.withPrime(p.equations...), 0)) {
		if unwind.Must(prime.Contains(l.ctx, p.inequation)) {
			continue
		}
		if !l.isPoint() {
			if image := l.eliminated(prime.Ring, prime.Elements...); image.Dimension() < l.prime.Dimension() {
				found.Holes = append(found.Holes, image.Elements)
				continue
			}
		}
		if l.isSmallFor(prime.Degree()) && !l.isPoint() && len(space.unpivoted(prime, prime.Elements, nil)) > prime.Dimension()-l.prime.Dimension() {
			unwind.Fail(errInseparable)
		}
		found.Parts = append(found.Parts, Part{Equations: prime.Elements, Twist: p.twist})
	}
	return found
}

// absoluteComponent describes the conjugates that make up one rational component.
func (p *Problem) absoluteComponent(l field, part Part) Finding {
	f := l.over(p.variables...).fibre(part.Equations...)
	var c result.AbsoluteComponent
	var walls []mpoly.Poly
	var holes []*ideal.Ideal
	switch f.dimension {
	case 0:
		r := f.resolvePrime()
		c = p.points(r, r.factors[0].polynomial)
		walls, holes = r.holes(f)
	case f.n:
		c = result.AbsoluteComponent{Dimension: f.n, Degree: 1, Extension: p.output.Name(1 + f.n), Point: result.GenericPoint{
			Free: f.firstFreeChoice(), Form: make([]int64, f.n), Minimal: p.output.Name(0), V: make([]mpoly.Poly, f.n)}}
	default:
		e, sheet, equations := f.conjugate(p.equations)
		point, above := sheet.genericPoint(sheet.reducibleLocus(nil))
		walls, holes = l.walls(l.line(generator).degeneracy(e.minimal)...)
		holes = append(holes, l.shadows(above)...)
		c = result.AbsoluteComponent{Dimension: f.dimension, Degree: sheet.degree, Extension: p.output.Import(e.baseRing(), e.minimal)[0],
			Equations: p.output.Import(sheet.ring, equations...), Point: point.export(p.output, f.n)}
	}
	if !l.isPoint() && !p.inequation.IsConstant() {
		holes = f.polynomials.fibre(append(slices.Clip(part.Equations), p.inequation)...).reaching(holes, f.dimension)
	}
	return Finding{Answer: result.Answer{Components: []result.AbsoluteComponent{c}}, Holes: loci(holes), Walls: walls}
}

// reaching adds to some holes those where the fibre grows to a dimension.
func (f *fibre) reaching(holes []*ideal.Ideal, dimension int) []*ideal.Ideal {
	return f.exceptions(holes, func(special *fibre) bool { return special.dimension < dimension })
}

// A projection whose equation has fewer terms is always quick to split. A longer one gets the budget
// for each basis if a tower could take its place. The two have different generators, so a change to
// either figure, or to how groebner counts its work, changes some results.
const longProjection = 64

var projectionBudget = groebner.Budget{Work: 1 << 28}

// conjugate returns one absolutely irreducible component of a prime fibre, over the smallest
// field that has one, with its defining equations. The input's equations may show that field.
func (f *fibre) conjugate(input []mpoly.Poly) (e extension, sheet *fibre, equations []mpoly.Poly) {
	if f.degree == 1 {
		e = f.unextended()
		above := e.over(f.variables()...)
		sheet = above.fibre(above.ring.Import(f.ring, f.equations...)...)
		return e, sheet, sheet.definingEquations(groebner.Budget{})
	}
	pr, _ := f.project(f.freeChoices()[0], true)
	image, budget := pr.hypersurface()[0].polynomial, groebner.Budget{}
	if image.Len() >= longProjection && image.Uses(pr.model.n, len(pr.model.ring.Names)) {
		if e, sheet = f.conjugateByEquations(input); sheet != nil {
			budget = projectionBudget
		}
	}
	err := func() (err error) {
		defer unwind.Catch(&err)
		projected, part := f.conjugateByProjection(pr, image, budget)
		e, sheet, equations = projected, part, part.definingEquations(budget)
		return nil
	}()
	if errors.Is(err, groebner.ErrBudget) {
		return e, sheet, sheet.definingEquations(groebner.Budget{})
	}
	return unwind.Must(e, err), sheet, equations
}

// conjugateByProjection splits the image of the fibre, a hypersurface that is birational to it.
func (f *fibre) conjugateByProjection(pr projection, image mpoly.Poly, budget groebner.Budget) (extension, *fibre) {
	e, g := pr.model.splitWithin(budget, image)
	above := e.over(f.variables()...)
	equations := above.ring.Import(f.ring, f.equations...)
	if e.conjugates() > 1 {
		// The factor also vanishes where other conjugates meet its zeros, and over a few points of the base.
		model := e.over(pr.model.variables()...)
		pulled := func(from mpoly.Ring, h mpoly.Poly) mpoly.Poly { return pr.pulled(above.ring, from, h) }
		equations = above.withPrime(append(equations, pulled(model.ring, g))...)
		units := []mpoly.Poly{
			pulled(pr.model.ring, pr.model.ring.Derivative(image, 0)),
			pulled(model.ring, model.leadingCoefficient(g)),
			pulled(e.baseRing(), f.over(generator).leadingCoefficient(e.minimal)),
		}
		f.afford(budget, above.ring, 0, equations, units...)
		equations = unwind.Must(ideal.Saturate(f.ctx, above.ring, equations, units...)).Elements
	}
	return e, above.fibre(equations...)
}

// definingEquations returns equations that define the fibre over every point of the base:
// the corners, and what else of the basis they do not generate.
func (f *fibre) definingEquations(budget groebner.Budget) (equations []mpoly.Poly) {
	monic := true
	for _, c := range f.corners {
		equations, monic = append(equations, c.element), monic && c.coefficients[0].IsConstant()
	}
	for rest := f.basis; !monic && len(rest) > 0; {
		f.afford(budget, f.ring, 0, f.withPrime(equations...))
		generated := unwind.Must(ideal.New(f.ctx, f.ring, f.withPrime(equations...)...))
		for len(rest) > 0 && unwind.Must(generated.Contains(f.ctx, rest[0])) {
			rest = rest[1:]
		}
		if len(rest) > 0 {
			equations, rest = append(equations, rest[0]), rest[1:]
		}
	}
	slices.Reverse(equations)
	return equations
}

// swallowedComponents adds to some holes those where one component lies in another.
func (p *Problem) swallowedComponents(l field, parts []Part, components []result.AbsoluteComponent, holes []*ideal.Ideal) []*ideal.Ideal {
	space, pair := l.over(p.variables...), l.over(slices.Concat(p.variables, []string{generator, twin})...)
	for i, c := range components {
		for j, d := range components[:i] {
			if c.Dimension != d.Dimension || c.Degree == d.Degree {
				holes = space.fibre(slices.Concat(parts[i].Equations, parts[j].Equations)...).reaching(holes, min(c.Dimension, d.Dimension))
			}
		}
		// Conjugate points differ in the generator, which is a function of them.
		if roots, exist := p.twoRoots(pair, c.Extension, c.Extension, true); exist && c.Dimension > 0 {
			both := slices.Concat(roots, pair.ring.Import(p.output, c.Equations...), p.atTwin(pair.ring, c.Equations...))
			holes = pair.fibre(both...).reaching(holes, c.Dimension)
		}
	}
	return holes
}

func compareComponents(c, d result.AbsoluteComponent) int {
	return cmp.Or(d.Dimension-c.Dimension, c.Degree-d.Degree, mpoly.Compare(c.Extension, d.Extension), slices.CompareFunc(d.Equations, c.Equations, mpoly.Compare))
}
