package cells

import (
	"errors"

	"github.com/resolvent/resolvent/internal/ideal"
	"github.com/resolvent/resolvent/internal/mfactor"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/try"
)

// An irreducible is a factor that is irreducible over the field.
type irreducible struct {
	power
	prime []mpoly.Poly // generates the ideal of its zeros over the base
}

// factor returns the factors over the field of a reduced polynomial that is not zero.
// They are the components of its zeros that cover the base.
func (p polynomials) factor(f mpoly.Poly) (factors []irreducible) {
	if p.isLinear() {
		for _, g := range try.Must(mfactor.Factor(p.ctx, p.ring, f)) {
			if p.degree(g.Base) > 0 {
				factors = append(factors, irreducible{power{g.Base, g.Exponent}, p.withPrime(g.Base)})
			}
		}
		return factors
	}
	degree := p.degree(f)
	if degree == 0 {
		return nil
	}
	for _, prime := range try.Must(ideal.Components(p.ctx, p.ring, p.withPrime(f), p.prime.Dimension()+p.n-1)) {
		if zeros := p.fibre(prime.Elements...); zeros.dimension >= 0 {
			g := irreducible{power{polynomial: zeros.generator()}, prime.Elements}
			for rest, divides := p.divide(f, g.polynomial); divides; rest, divides = p.divide(rest, g.polynomial) {
				g.multiplicity++
			}
			factors, degree = append(factors, g), degree-g.multiplicity*p.degree(g.polynomial)
		}
	}
	if degree != 0 {
		try.Fail(errors.New("the factors of a polynomial failed their check by division"))
	}
	return factors
}
