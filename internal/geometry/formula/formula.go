// Package formula works with the answer to a system with parameters: it puts the
// polynomials together, finds where they hold, and gives the parameters values.
package formula

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/geometry/fibers"
	"github.com/resolvent/resolvent/internal/geometry/widefamily"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Assemble sets the polynomials of a formula from the numerators of a vector, which
// have no common factor. The function reduce does what Reduced does.
func Assemble(answer *result.Result, shape fibers.Shape, numerators []mpoly.Poly, reduce func([]mpoly.Poly) ([]mpoly.Poly, error)) error {
	f, ring := answer.Formula, answer.Ring()
	q, v, factors := fibers.Split(shape, ring.Primitive(numerators...))
	if shape.Values > 0 {
		f.Eliminant = q
		return nil
	}
	f.Form, f.Q = shape.Counts.Form, q
	for _, numerator := range v {
		f.V = append(f.V, result.Parametric(numerator).Trimmed())
	}
	for _, factor := range factors {
		reduced, err := reduce(slices.Concat(factor[len(factor)-1:], factor[:len(factor)-1]))
		if err != nil {
			return err
		}
		f.Factors = append(f.Factors, slices.Concat(reduced[1:], reduced[:1]))
	}
	return nil
}

// Reduced divides polynomials, of which the first is not zero, by their greatest
// common divisor, and scales them as mpoly.Ring.Primitive does.
func Reduced(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) ([]mpoly.Poly, error) {
	if ring.Wide != nil {
		return widefamily.Reduced(ctx, ring, polys)
	}
	common, err := mfactor.GCD(ctx, ring, polys...)
	quotients := slices.Clone(polys)
	for i := 0; i < len(polys) && err == nil && !common.IsConstant(); i++ {
		quotients[i], _, err = ring.DivContext(ctx, polys[i], common)
	}
	if err != nil {
		return nil, err
	}
	return ring.Primitive(quotients...), nil
}

// VectorAt divides the values of numerators at a point by that of the first. It
// returns nil if that is zero.
func VectorAt(ctx context.Context, threads int, f *field.Field, numerators []mpoly.Poly, point []uint64) ([]uint64, error) {
	vector := make([]uint64, len(numerators))
	err := parallel.For(ctx, threads, len(vector), func(_, i int) error {
		vector[i] = numerators[i].At(f, point)
		return nil
	})
	if err != nil || vector[0] == 0 {
		return nil, err
	}
	f.ScaleVec(vector, vector, f.Inv(vector[0]))
	return vector, nil
}
