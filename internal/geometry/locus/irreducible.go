package locus

import (
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// reducibleLocus returns where an absolutely irreducible fibre stops being so, or changes
// its dimension or degree. The total space must be irreducible too: then no fibre has
// a component of too low a dimension.
func (f *fibre) reducibleLocus(holes []*ideal.Ideal) []*ideal.Ideal {
	if f.isPoint() {
		return holes
	}
	holds, suspects := f.staysIrreducible()
	if !holds {
		unwind.Fail(tooSmall(f.ring, "no projection was found to keep the degree %d of a component", f.degree))
	}
	return f.failures(holes, suspects, func(sub field) (bool, []*ideal.Ideal) {
		if special := f.on(sub); special.hasSizeOf(f) {
			return special.staysIrreducible()
		}
		return false, nil
	})
}

// staysIrreducible is the probe of absolute irreducibility. It projects the fibre onto a
// hypersurface of the same degree. Where that stays irreducible and its resolution can
// be specialized, the fibre holds an irreducible variety of its own degree, and so no more.
func (f *fibre) staysIrreducible() (holds bool, suspects []*ideal.Ideal) {
	if f.degree == 1 {
		return true, f.suspects()
	}
	attempts := 12
	if f.isSmallFor(f.degree * f.degree) { // few projections are to be had
		attempts = 1
	}
	for attempt := range attempts {
		turned := f
		if attempt > 0 {
			turned = f.polynomials.fibre(f.sheared(attempt)...)
		}
		pr, separable := turned.project(turned.firstFreeChoice(), false)
		if !separable || pr.weights != nil {
			continue
		}
		g, prime := pr.image()
		if !prime {
			return false, nil
		}
		if pr.model.degree(g) == f.degree {
			if _, _, splits := pr.model.properFactor(g); splits {
				return false, nil
			}
			lead := pr.toBase(pr.leadingCoefficient(pr.q))
			return true, slices.Concat(f.suspects(), pr.vanishingLocus(lead...), pr.model.splittingLocus(g))
		}
	}
	if f.ring.Characteristic == 0 {
		return false, nil
	}
	return f.staysBirational()
}

// image returns the equation of a projection, unless that shows several components or a multiple one.
func (pr projection) image() (g mpoly.Poly, prime bool) {
	if len(pr.factors) > 1 || pr.factors[0].multiplicity > 1 {
		return g, false
	}
	factors := pr.hypersurface()
	return factors[0].polynomial, len(factors) == 1
}

// staysBirational is the probe for a field so small that no projection may keep the degree. Any
// separable one is an embedding where its denominators do not vanish. So the fibre is as irreducible
// as its image, as long as none of them vanishes on a whole component.
func (f *fibre) staysBirational() (holds bool, suspects []*ideal.Ideal) {
	free := f.separatingChoice(f.firstFreeChoice())
	if len(free) != f.dimension {
		return false, nil
	}
	pr, separable := f.project(free, false)
	if !separable {
		return false, nil
	}
	g, prime := pr.image()
	if !prime {
		return false, nil
	}
	if _, _, splits := pr.model.properFactor(g); splits {
		return false, nil
	}
	denominators := f.ring.Import(pr.ring, pr.leadingCoefficient(pr.q))
	for _, c := range pr.points.corners {
		denominators = append(denominators, f.ring.Import(pr.points.ring, c.coefficients[0])...)
	}
	denominators = append(denominators, pr.pulled(f.ring, pr.model.ring, pr.model.ring.Derivative(g, 0)))
	slices.SortFunc(denominators, mpoly.Compare)
	for _, h := range slices.CompactFunc(denominators, mpoly.Poly.Equal) {
		if h.IsConstant() {
			continue
		}
		border := f.polynomials.fibre(append(slices.Clip(f.equations), h)...)
		if border.dimension == f.dimension {
			return false, nil
		}
		suspects = border.reaching(suspects, f.dimension)
	}
	return true, slices.Concat(suspects, f.suspects(), pr.model.splittingLocus(g))
}

// sheared returns the equations after a linear change of the variables, which is denser
// and has larger entries at each attempt.
func (f *fibre) sheared(attempt int) []mpoly.Poly {
	choices, equations := fixedChoices(attempt), slices.Clone(f.equations)
	bound := int64(1 + attempt*attempt/8)
	for range attempt * f.n {
		if i, j := choices.IntN(f.n), choices.IntN(f.n); i != j {
			shear := f.ring.Add(f.ring.Name(i), f.ring.Mul(f.ring.Int(choices.Int64N(2*bound+1)-bound), f.ring.Name(j)))
			for k, equation := range equations {
				equations[k] = f.ring.Replace(equation, i, shear)
			}
		}
	}
	return equations
}
