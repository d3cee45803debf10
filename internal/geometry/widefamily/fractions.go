package widefamily

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/widepoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/widesolve"
)

// Interpolation gives fractions in lowest terms, so it also serves for the algebra that a formula needs.

// Reduced divides polynomials, of which the first is not zero, by their greatest common divisor, and makes the first monic.
func Reduced(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) ([]mpoly.Poly, error) {
	if len(polys) > 1 && !slices.ContainsFunc(polys, func(a mpoly.Poly) bool { return a.Degree() == 0 }) {
		return ofQuotients(ctx, ring, polys, len(polys)-1, func(_ widepoly.Ring, quotients []uint64) []uint64 { return quotients })
	} else if len(polys) == 1 {
		return []mpoly.Poly{ring.Int(1)}, nil
	}
	return ring.Primitive(polys...), nil
}

// Discriminant returns the numerator, in lowest terms, of that of the monic multiple of a polynomial in T.
func Discriminant(ctx context.Context, ring mpoly.Ring, q result.Parametric) (mpoly.Poly, error) {
	degree := len(q) - 1
	fraction, err := ofQuotients(ctx, ring, slices.Concat(q[degree:], q[:degree]), 1, func(r widepoly.Ring, lower []uint64) []uint64 {
		monic := slices.Concat(lower, r.F.One())
		return r.Resultant(monic, r.Derivative(monic))
	})
	if err != nil {
		return mpoly.Poly{}, err
	}
	return ring.Normal(fraction[1]), nil
}

// ofQuotients interpolates a vector that is a function of the quotients of some polynomials by the first.
func ofQuotients(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly, width int, function func(widepoly.Ring, []uint64) []uint64) ([]mpoly.Poly, error) {
	s := widesolve.New(ctx, wide.NewPrime(ring.Wide), chance.New(ctx, "fractions").Uint64(), 1)
	groups, err := Interpolate(ctx, s.F, ring, s.Rand, []int{width}, func(points [][]uint64) (samples [][][]uint64, err error) {
		for _, s.Point = range points {
			var values []uint64
			for _, a := range polys {
				values = append(values, s.Value(a, 0)...)
			}
			quotients := s.F.Scaled(s.F.Part(values, 1, len(polys)), s.F.Inverse(s.F.At(values, 0)))
			samples = append(samples, [][]uint64{function(s.Ring, quotients)})
		}
		return samples, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return groups[0], nil
}

// Proportional reports whether two lists of polynomials are so at a random point.
func Proportional(ring mpoly.Ring, as, bs []mpoly.Poly, seed uint64) bool {
	s := widesolve.New(context.Background(), wide.NewPrime(ring.Wide), seed, 1)
	s.Point = s.F.Random(s.Rand, len(ring.Names))
	firstA, firstB := s.Value(as[0], 0), s.Value(bs[0], 0)
	return slices.EqualFunc(as, bs, func(a, b mpoly.Poly) bool {
		return slices.Equal(s.F.Scaled(s.Value(a, 0), firstB), s.F.Scaled(s.Value(b, 0), firstA))
	})
}
