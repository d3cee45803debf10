package gf

import (
	"context"
	"math/rand/v2"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/ufactor"
)

// irreducible returns the first irreducible one among monic polynomials of a degree. Each call
// of next changes the lower coefficients, which begin as zeros.
func irreducible(ctx context.Context, f *field.Field, degree int, next func(lower []uint64)) ([]uint64, error) {
	a := make([]uint64, degree+1)
	for a[degree] = 1; ; {
		next(a[:degree])
		factors, err := ufactor.Modular(ctx, f, a)
		if err != nil || len(factors[0].Poly) == len(a) {
			return a, err
		}
	}
}

// LeastIrreducible returns the first in the order of their values at p, as integers.
func LeastIrreducible(ctx context.Context, f *field.Field, degree int) ([]uint64, error) {
	return irreducible(ctx, f, degree, func(lower []uint64) {
		for i := range lower {
			if lower[i] = f.Add(lower[i], 1); lower[i] != 0 {
				return
			}
		}
	})
}

// RandomIrreducible draws one.
func RandomIrreducible(ctx context.Context, f *field.Field, degree int, rng *rand.Rand) ([]uint64, error) {
	return irreducible(ctx, f, degree, func(lower []uint64) {
		for i := range lower {
			lower[i] = rng.Uint64N(f.P)
		}
	})
}
