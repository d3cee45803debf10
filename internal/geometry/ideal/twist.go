package ideal

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// Inflate puts the e-th power of each name, from the first on, in its place. It returns nil if a
// degree would pass the limit.
func Inflate(ring mpoly.Ring, first, e int, all ...mpoly.Poly) []mpoly.Poly {
	inflated := make([]mpoly.Poly, len(all))
	for k, g := range all {
		if g.IsZero() {
			continue
		}
		if g.DegreeBetween(0, first)+e*g.DegreeBetween(first, len(ring.Names)) > system.MaxDegree {
			return nil
		}
		exponents := slices.Clone(g.Exponents)
		for at := range exponents {
			if at%len(ring.Names) >= first {
				exponents[at] *= uint16(e)
			}
		}
		inflated[k] = ring.FromTerms(exponents, g.Coefficients)
	}
	return inflated
}

// twistedPrimes is primes for a cover that is inseparable, so that no one form may generate its
// fields. Putting the p-th powers of the free names in their place makes it less so, and is a
// bijection on points, and so on components.
func (f fibration) twistedPrimes(ctx context.Context, c cover) ([]*Ideal, error) {
	p := int(f.ring.Characteristic) // which is at most the number of sheets
	inflated := Inflate(f.blocks, 1+len(f.bound), p, f.blocks.Import(f.ring, c.Elements...)...)
	if inflated == nil {
		return nil, errNoForm
	}
	twisted, err := New(ctx, f.ring, f.ring.Import(f.blocks, inflated...)...)
	if err != nil {
		return nil, err
	}
	primes, err := f.primes(ctx, cover{twisted, c.sheets})
	if len(primes) == 1 && err == nil && primes[0].degree == twisted.degree {
		return []*Ideal{c.Ideal}, nil
	}
	// In the larger ring each free name is the p-th power of a new one.
	larger, renamed := withScratch(f.ring, len(f.free)), f.ring
	renamed.Names = slices.Clone(renamed.Names)
	var powers []mpoly.Poly
	for i, j := range f.free {
		renamed.Names[j] = larger.Names[i]
		powers = append(powers, larger.Sub(larger.Name(len(f.free)+j), larger.Pow(larger.Name(i), p)))
	}
	for i := 0; i < len(primes) && err == nil; i++ {
		primes[i], err = project(ctx, f.ring, larger, plus(powers, larger.Import(renamed, primes[i].Elements...)...))
	}
	return primes, err
}
