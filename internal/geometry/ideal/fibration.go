package ideal

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner"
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
func (f fibration) dominant(ctx context.Context, a *Ideal, unmixed bool) (c cover, err error) {
	if a.isFreeOver(f.free) {
		return cover{a, a.degree}, nil
	}
	if !unmixed {
		return f.dominantOf(ctx, a.Elements)
	}
	corners, err := f.corners(ctx, a.Elements)
	if err != nil {
		return c, err
	}
	units, err := f.leadingFactors(ctx, corners)
	if err == nil {
		units, err = a.zeroDivisors(ctx, units)
	}
	if err == nil && len(units) > 0 {
		a, err = Saturate(ctx, f.ring, a.Elements, units...)
	}
	return cover{a, f.sheets(corners)}, err
}

// dominantOf is dominant for generators, whose own basis it spares: points beside the
// dominant part can make its numbers very long.
func (f fibration) dominantOf(ctx context.Context, generators []mpoly.Poly) (c cover, err error) {
	corners, err := f.corners(ctx, generators)
	if err != nil {
		return c, err
	}
	// The content of the least element vanishes on most of what is to go. Cancelling it is far
	// cheaper than inverting it.
	var coefficients []mpoly.Poly
	for _, part := range corners[0].Parts(len(f.bound)) {
		coefficients = append(coefficients, part.Coefficient)
	}
	content, err := mfactor.GCD(ctx, f.blocks, coefficients...)
	if err != nil {
		return c, err
	}
	if !content.IsConstant() {
		least, _ := f.blocks.Div(corners[0], content)
		return f.dominantOf(ctx, plus(generators, f.ring.Import(f.blocks, least)...))
	}
	units, err := f.leadingFactors(ctx, corners)
	if err != nil {
		return c, err
	}
	a, err := Saturate(ctx, f.ring, generators, units...)
	return cover{a, f.sheets(corners)}, err
}

// corners returns a basis of the generic fiber, as groebner's Corners does.
func (f fibration) corners(ctx context.Context, generators []mpoly.Poly) ([]mpoly.Poly, error) {
	return groebner.Budget{}.Corners(ctx, f.blocks, len(f.bound), f.blocks.Import(f.ring, generators...))
}

func (f fibration) sheets(corners []mpoly.Poly) int {
	leads := make([][]uint16, len(corners))
	for i, g := range corners {
		leads[i] = g.Parts(len(f.bound))[0].Monomial
	}
	_, sheets := staircase.Measure(len(f.bound), leads)
	return sheets
}

// leadingFactors returns the distinct factors of the leading coefficients.
func (f fibration) leadingFactors(ctx context.Context, corners []mpoly.Poly) (factors []mpoly.Poly, err error) {
	for _, g := range corners {
		factored, err := f.factor(ctx, f.search.ring.Import(f.blocks, g.Parts(len(f.bound))[0].Coefficient)[0])
		if err != nil {
			return nil, err
		}
		factors = append(factors, factored.factors...)
	}
	return tidy(f.ring, f.ring.Import(f.search.ring, factors...)), nil
}

// maxForms bounds the search for a form that splits a cover or generates its field.
const maxForms = 64

// inseparableForms is how many are tried, beyond the names, on a cover that is known to be inseparable.
const inseparableForms = 2

var errNoForm = fmt.Errorf("no form separates the points of a component: %w", mfactor.ErrSmallField)

// primes returns the primes of a cover. The minimal polynomial of any form splits it by
// its factors, and proves it prime if it is irreducible of the degree of the fiber.
func (f fibration) primes(ctx context.Context, c cover) ([]*Ideal, error) {
	if prime, err := f.fibersProvePrime(ctx, c); prime || err != nil {
		return []*Ideal{c.Ideal}, err
	}
	value, separable := len(f.bound), true
	for attempt := range len(f.bound) + maxForms {
		if !separable && attempt >= len(f.bound)+inseparableForms {
			return f.twistedPrimes(ctx, c)
		}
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
		default:
			separable = separable && mfactor.IsSeparable(f.blocks, minimal, value)
		}
	}
	return nil, errNoForm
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
// If the form generates the fiber, each factor leaves a field.
func (f fibration) split(ctx context.Context, c cover, form mpoly.Poly, powers []mfactor.Power, generates bool) (primes []*Ideal, err error) {
	for _, p := range powers {
		factor := f.ring.Import(f.blocks, f.blocks.Replace(p.Base, len(f.bound), form))
		part, err := f.dominantOf(ctx, plus(c.Elements, factor...))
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
	image, err := Eliminate(ctx, f.blocks, k, generators...)
	if err != nil {
		return mpoly.Poly{}, err
	}
	if len(image.Elements) != 1 || image.Elements[0].DegreeIn(k) == 0 {
		return mpoly.Poly{}, errors.New("internal error: the image of an unmixed ideal is no hypersurface")
	}
	return image.Elements[0], nil
}
