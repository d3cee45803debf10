package ideal

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/groebner"
	"github.com/resolvent/resolvent/internal/mfactor"
	"github.com/resolvent/resolvent/internal/mpoly"
)

// A fibration projects onto free names, over whose fractions an ideal has dimension zero.
type fibration struct {
	*search
	ring        mpoly.Ring
	free, bound []int
	blocks      mpoly.Ring // the bound names, one for the value of a form, and the free names
}

// A cover is an ideal whose associated primes all lie over the generic point.
type cover struct {
	*Ideal
	sheets int // the degree of the generic fiber
}

func (s *search) newFibration(ring mpoly.Ring, free []int) fibration {
	f := fibration{search: s, ring: ring, free: free, blocks: mpoly.Ring{Characteristic: ring.Characteristic}}
	for j, name := range ring.Names {
		if !slices.Contains(free, j) {
			f.bound, f.blocks.Names = append(f.bound, j), append(f.blocks.Names, name)
		}
	}
	f.blocks.Names = append(f.blocks.Names, withScratch(ring, 1).Names[0])
	for _, j := range free {
		f.blocks.Names = append(f.blocks.Names, ring.Names[j])
	}
	return f
}

// dominant returns the intersection of the primary components that lie over the generic
// point. It saturates by the leading coefficients of a basis of the generic fiber.
func (f fibration) dominant(ctx context.Context, a *Ideal) (cover, error) {
	if a.isFreeOver(f.free) {
		return cover{a, a.degree}, nil
	}
	k := len(f.bound)
	basis, err := groebner.Compute(ctx, f.blocks, groebner.Order{Blocks: []int{k}}, f.blocks.Import(f.ring, a.Elements...))
	if err != nil {
		return cover{}, err
	}
	var leads [][]uint16
	var units []mpoly.Poly
	for i, g := range basis.Elements {
		if lead := basis.Lead(i)[:k]; !multipleOfAny(lead, leads) {
			factored, err := f.factor(ctx, f.search.ring.Import(f.blocks, g.Parts(k)[0].Coefficient)[0])
			if err != nil {
				return cover{}, err
			}
			leads, units = append(leads, lead), append(units, factored.factors...)
		}
	}
	if len(units) > 0 {
		a, err = Saturate(ctx, f.ring, a.Elements, f.ring.Import(f.search.ring, units...)...)
	}
	_, sheets := Measure(k, leads)
	return cover{a, sheets}, err
}

// maxForms bounds the search for a form that splits a cover or generates its field.
const maxForms = 64

// primes returns the primes of a cover. The minimal polynomial of any form splits it by
// its factors, and proves it prime if it is irreducible of the degree of the fiber.
func (f fibration) primes(ctx context.Context, c cover) ([]*Ideal, error) {
	if prime, err := f.fibersProvePrime(ctx, c); prime || err != nil {
		return []*Ideal{c.Ideal}, err
	}
	value := len(f.bound)
	for attempt := range len(f.bound) + maxForms {
		form := f.form(attempt)
		minimal, err := f.minimalPolynomial(ctx, c, form)
		if err != nil {
			return nil, err
		}
		powers, err := mfactor.Factor(ctx, f.blocks, minimal)
		generates := minimal.DegreeIn(value) == c.sheets
		switch {
		case errors.Is(err, mfactor.ErrSmallField):
		case err != nil:
			return nil, err
		case len(powers) > 1 || powers[0].Exponent > 1:
			return f.split(ctx, c, form, powers, generates)
		case generates:
			return []*Ideal{c.Ideal}, nil
		}
	}
	return nil, fmt.Errorf("no form separates the points of a component: %w", mfactor.ErrSmallField)
}

func (f fibration) fibersProvePrime(ctx context.Context, c cover) (bool, error) {
	if len(f.free) == 0 {
		return c.sheets == 1, nil
	}
	return f.cutsProvePrime(ctx, c.Ideal, c.sheets, func() []mpoly.Poly {
		cut := plus(c.Elements)
		for _, j := range f.free {
			cut = append(cut, f.ring.Sub(f.ring.Name(j), f.ring.Constant(f.scalar())))
		}
		return cut
	})
}

// split returns the primes of a cover by the factors of the minimal polynomial of a form.
// Where the other factors do not vanish, a simple one is already in the ideal and so adds
// no embedded part. If the form generates the fiber, each factor leaves a field.
func (f fibration) split(ctx context.Context, c cover, form mpoly.Poly, powers []mfactor.Power, generates bool) (primes []*Ideal, err error) {
	factors := make([]mpoly.Poly, len(powers))
	for i, p := range powers {
		factors[i] = f.ring.Import(f.blocks, f.blocks.Replace(p.Base, len(f.bound), form))[0]
	}
	for i, p := range powers {
		var others []mpoly.Poly
		if len(f.free) > 0 { // or else they have no common zero
			others = plus(factors[:i], factors[i+1:]...)
		}
		a, err := Saturate(ctx, f.ring, plus(c.Elements, factors[i]), others...)
		if err != nil {
			return nil, err
		}
		if generates && p.Exponent == 1 {
			primes = append(primes, a)
			continue
		}
		part, err := f.dominant(ctx, a)
		more := []*Ideal{part.Ideal}
		if err == nil && !generates {
			more, err = f.primes(ctx, part)
		}
		if err != nil {
			return nil, err
		}
		primes = append(primes, more...)
	}
	return primes, nil
}

// form returns a polynomial of the ring of blocks: at first each bound name, whose
// minimal polynomials reveal all nilpotents, then linear forms. A small field may have
// no linear form that separates, so later ones have products too.
func (f fibration) form(attempt int) (form mpoly.Poly) {
	r, k := f.blocks, len(f.bound)
	if attempt < k {
		return r.Name(k - 1 - attempt)
	}
	attempt -= k
	for j := range k {
		form = r.Add(form, r.Scale(r.Name(j), big.NewInt(1+f.rng.Int64N(int64(k+1)<<min(attempt, 20)))))
	}
	for j := 4; r.Characteristic != 0 && j < attempt; j += 4 {
		term := r.Constant(f.scalar())
		for range 1 + f.rng.IntN(1+j/4) {
			if name := f.rng.IntN(len(r.Names)); name != k {
				term = r.Mul(term, r.Name(name))
			}
		}
		form = r.Add(form, term)
	}
	return form
}

// minimalPolynomial returns the equation between a form and the free names. The image
// of a cover is a hypersurface without embedded parts, so there is exactly one.
func (f fibration) minimalPolynomial(ctx context.Context, c cover, form mpoly.Poly) (mpoly.Poly, error) {
	k := len(f.bound)
	generators := append(f.blocks.Import(f.ring, c.Elements...), f.blocks.Sub(form, f.blocks.Name(k)))
	elements, err := eliminate(ctx, f.blocks, k, generators)
	if err != nil {
		return mpoly.Poly{}, err
	}
	if len(elements) != 1 || elements[0].DegreeIn(k) == 0 {
		return mpoly.Poly{}, errors.New("internal error: the image of an unmixed ideal is no hypersurface")
	}
	return elements[0], nil
}
