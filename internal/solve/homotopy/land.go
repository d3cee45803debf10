package homotopy

import (
	"context"
	"errors"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Land returns the endpoints over the target, each with the number of paths that
// end there as its multiplicity. It uses up the bundles, which must hold every
// branch once. With the chance that Risk bounds, some points are lost or spoiled.
func (d *Deformation) Land(ctx context.Context, bundles []*Bundle, threads int) (*rur.Points, error) {
	if len(bundles) == 0 {
		return nil, errors.New("there are no paths to land")
	}
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	whole, err := join(ctx, f, threads, 0, len(bundles), func(i int) (*Bundle, error) { return bundles[i], nil })
	if err != nil {
		return nil, err
	}
	fibers, err := d.specialize(ctx, f, whole, threads)
	if err != nil {
		return nil, err
	}
	fraction, err := norm(ctx, f, d.Target, fibers, threads)
	if err != nil {
		return nil, err
	}
	return poles(f, fraction[0], fraction[1:])
}

// specialize clears the denominator, and returns q and each v modulo the target.
func (d *Deformation) specialize(ctx context.Context, f *field.Field, b *Bundle, threads int) ([]bivariate, error) {
	denominator, ok := []uint64{1}, true
	if !d.Finite {
		if _, denominator, ok = upoly.Pade(f, b.Witness, d.Degree); !ok {
			return nil, ErrUnlucky
		}
	}
	polynomials, target := b.polynomials(), upoly.NewModulus(f, d.Target)
	return polynomials, parallel.For(ctx, threads, len(polynomials), func(_, i int) error {
		for k, series := range polynomials[i] {
			cleared := upoly.Mul(f, series, denominator)
			if cleared = upoly.Trim(cleared[:min(len(cleared), d.terms())]); len(cleared) > d.Degree+1 {
				return ErrUnlucky
			}
			polynomials[i][k] = upoly.Resized(target.Reduce(cleared), target.Degree())
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

// poles returns the points of a fraction v/q = c + Σ m·x/(U − u(x)), where m is
// the multiplicity of the root u(x) of q.
func poles(f *field.Field, q []uint64, vs [][]uint64) (*rur.Points, error) {
	if upoly.Degree(q) < 0 {
		return nil, ErrUnlucky
	}
	derivative := upoly.Derivative(f, q)
	repeated, numerators := upoly.GCD(f, q, derivative), make([][]uint64, len(vs))
	for i, v := range vs {
		numerators[i], _ = upoly.DivRem(f, v, repeated)
	}
	denominator, _ := upoly.DivRem(f, derivative, repeated)
	if points := rur.AtRoots(f, q, numerators, denominator); points != nil {
		return points, nil
	}
	return nil, ErrUnlucky
}
