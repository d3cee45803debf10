package verify

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// checkComponents compares the varieties of the claimed equations with the components of
// the system over the prime field. With the right counts, they are then the absolute ones.
func (f fiber) checkComponents(ctx context.Context, claimed []result.AbsoluteComponent) error {
	// The generator comes first, to be eliminated, and the root is replaced by its form.
	ring := mpoly.Ring{Names: f.ring.Names[1:f.generator], Characteristic: f.ring.Characteristic}
	above := ring.Before(f.ring.Names[f.generator])
	var found []*ideal.Ideal
	for k, c := range claimed {
		primes, err := f.checkComponent(ctx, above, c)
		if err != nil {
			return reject("component %d: %w", k+1, err)
		}
		for _, prime := range primes {
			below := unwind.Must(ideal.Eliminate(ctx, above, 1, prime.Elements...))
			found = append(found, ideal.Known(ring, ring.Import(above, below.Elements...)))
		}
	}
	all := unwind.Must(ideal.Components(ctx, ring, ring.Import(f.ring, f.equations...), 0))
	inequation := ring.Product(ring.Import(f.ring, f.nonzero...)...)
	wanted := slices.DeleteFunc(slices.Clone(all), func(prime *ideal.Ideal) bool { return unwind.Must(prime.Contains(ctx, inequation)) })
	slices.SortFunc(found, ideal.Compare)
	if !slices.EqualFunc(found, wanted, func(a, b *ideal.Ideal) bool { return ideal.Compare(a, b) == 0 }) {
		return reject("the equations of the components do not define those of the solutions")
	}
	return nil
}

// checkComponent returns the primes of the equations and the extension together. Its
// error is a Rejection.
func (f fiber) checkComponent(ctx context.Context, above mpoly.Ring, c result.AbsoluteComponent) ([]*ideal.Ideal, error) {
	extension, err := f.extension(ctx, c.Extension)
	if err != nil {
		return nil, err
	}
	equations := above.Import(f.ring, append(f.at(c.Equations...), extension)...)
	primes := unwind.Must(ideal.Components(ctx, above, equations, 0))
	relations, denominator := f.relations(above, c.Point)
	degree := 0
	for _, prime := range primes {
		if prime.Dimension() != c.Dimension {
			return nil, reject("its equations leave a set of dimension %d, not %d", prime.Dimension(), c.Dimension)
		}
		if !unwind.Must(prime.Contains(ctx, relations...)) || unwind.Must(prime.Contains(ctx, denominator)) {
			return nil, reject("its generic point does not describe it")
		}
		degree += prime.Degree()
	}
	if degree != c.Degree*extension.DegreeIn(f.generator) {
		return nil, reject("its equations do not leave a set of degree %d", c.Degree)
	}
	return primes, f.checkGenericPoint(ctx, above, c.Point.Free, append(relations, equations[len(equations)-1]), denominator, equations)
}

// relations returns q(T) and each q′(T)·x − v(T), and q′(T), where T is the form.
func (f fiber) relations(above mpoly.Ring, p result.GenericPoint) (relations []mpoly.Poly, denominator mpoly.Poly) {
	r, q := f.ring, f.at(p.Minimal)[0]
	all := []mpoly.Poly{r.Derivative(q, 0), q}
	for i, v := range f.at(p.V...) {
		if !slices.Contains(p.Free, i) {
			all = append(all, r.Sub(r.Mul(all[0], r.Name(1+i)), v))
		}
	}
	for i, a := range all {
		all[i] = r.Replace(a, 0, f.at(p.Value(f.claim.PartitionRing()))[0])
	}
	all = above.Import(r, all...)
	return all[1:], all[0]
}

// checkGenericPoint tests that it gives nothing but zeros of the equations, at random
// values of the free variables.
func (f fiber) checkGenericPoint(ctx context.Context, above mpoly.Ring, free []int, relations []mpoly.Poly, denominator mpoly.Poly, equations []mpoly.Poly) error {
	values := make([]*big.Rat, len(above.Names))
	for _, i := range free {
		values[1+i] = new(big.Rat).SetUint64(f.rng.Uint64N(above.Characteristic))
	}
	ring, there := above.Substitute(values, slices.Concat([]mpoly.Poly{denominator}, relations, equations)...)
	if there[0].IsZero() {
		return nil
	}
	points := unwind.Must(ideal.Saturate(ctx, ring, there[1:1+len(relations)], there[0]))
	if !unwind.Must(points.Contains(ctx, there[1+len(relations):]...)) {
		return reject("its generic point does not satisfy its equations")
	}
	return nil
}
