package mfactor

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/resolvent/resolvent/internal/mpoly"
)

// Resultant returns the determinant of Sylvester's matrix in one name. It is zero if a
// or b is, and otherwise 1 if neither has the name.
func Resultant(ctx context.Context, ring mpoly.Ring, a, b mpoly.Poly, name int) (mpoly.Poly, error) {
	if a.IsZero() || b.IsZero() {
		return mpoly.Poly{}, nil
	}
	x, y := a.Collect(name), b.Collect(name)
	if len(x) > 3 && len(y) == len(x)-1 && b.Len() <= a.Len() && b.Equal(ring.Derivative(a, name)) {
		return withDerivative(ctx, ring, x, y)
	}
	return resultant(ctx, ring, x, y)
}

// resultant takes ascending coefficients, of which the last are not zero.
func resultant(ctx context.Context, ring mpoly.Ring, x, y []mpoly.Poly) (r mpoly.Poly, err error) {
	s, stride := sparse{ctx: ctx, ring: ring, budget: math.Inf(1)}, commonStride(x, y)
	switch m, n := len(x)-1, len(y)-1; {
	case n > 0 && x[0].IsZero(): // Res(t^k·x, y) = y(0)^k·Res(x, y)
		k := 1
		for x[k].IsZero() {
			k++
		}
		if y[0].IsZero() {
			return r, nil
		}
		r, s.err = resultant(ctx, ring, x[k:], y)
		r = s.mul(s.pow(y[0], k), r)
	case m > 0 && y[0].IsZero() || m < n:
		if r, s.err = resultant(ctx, ring, y, x); m*n%2 == 1 {
			r = ring.Neg(r)
		}
	case n > 0 && stride > 1: // each root of the deflated x stands for so many
		r, s.err = resultant(ctx, ring, deflated(x, stride), deflated(y, stride))
		r = s.pow(r, stride)
	default:
		return race(ctx, ring, x, y)
	}
	return r, s.err
}

// commonStride returns the gcd of the exponents.
func commonStride(x, y []mpoly.Poly) (g int) {
	for _, parts := range [2][]mpoly.Poly{x, y} {
		for e, c := range parts {
			for !c.IsZero() && e != 0 {
				g, e = e, g%e
			}
		}
	}
	return g
}

func deflated(x []mpoly.Poly, stride int) (kept []mpoly.Poly) {
	for e := 0; e < len(x); e += stride {
		kept = append(kept, x[e])
	}
	return kept
}

// race takes deg x ≥ deg y. The cost of interpolation is known beforehand, and that of
// sparse arithmetic is not. So the second runs until it has spent a share of the first.
func race(ctx context.Context, ring mpoly.Ring, x, y []mpoly.Poly) (r mpoly.Poly, err error) {
	var dense *denseResultant
	s := sparse{ctx: ctx, ring: ring, budget: tinyBudget, more: func() float64 {
		dense = newDenseResultant(ring, x, y)
		return dense.cost() * sparseShare[min(len(dense.names), len(sparseShare)-1)]
	}}
	if len(y) > 2 && len(x) <= maxMinors+1 && (len(x) < 6 || len(y) > 3) {
		r = s.determinant(s.bezout(x, y))
	} else {
		r = s.subresultants(x, y)
	}
	if errors.Is(s.err, errBudget) {
		return dense.interpolate(ctx)
	}
	return r, s.err
}

// tinyBudget is spent before interpolation is even planned.
const tinyBudget = 30_000

// sparseShare is that share, by the number of names to interpolate.
var sparseShare = []float64{0.1, 0.1, 0.1, 0.2, 0.4, 0.8}

// withDerivative returns the resultant of f, of degree n, with its derivative of degree
// n − 1. That is lc(f)·Res(f′, n·f − t·f′)/n^(n−2), with both taken to have degree n − 1.
func withDerivative(ctx context.Context, ring mpoly.Ring, f, derivative []mpoly.Poly) (mpoly.Poly, error) {
	n := len(f) - 1
	g := make([]mpoly.Poly, n)
	for e := range g {
		g[e] = ring.Scale(f[e], big.NewInt(int64(n-e)))
	}
	if g = trimmed(g); len(g) == 0 {
		return mpoly.Poly{}, nil
	}
	r, err := resultant(ctx, ring, derivative, g)
	if err != nil || r.IsZero() {
		return r, err
	}
	s, degree, lost := sparse{ctx: ctx, ring: ring, budget: math.Inf(1)}, ring.Int(int64(n)), n-len(g)
	r = s.mul(s.pow(f[n], lost+1), s.div(s.mul(r, s.pow(degree, lost)), s.pow(degree, n-2)))
	return r, s.err
}
