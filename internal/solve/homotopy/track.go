package homotopy

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// Track follows a range of the branches, which must not be empty.
func (d *Deformation) Track(ctx context.Context, from, to int) (*Bundle, error) {
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	l, err := newLifter(ctx, f, d)
	if err != nil {
		return nil, err
	}
	orbit, lifted := max(len(d.Moves), 1), -1
	return join(ctx, l.f, 1, from, to, func(branch int) (*Bundle, error) {
		if start := branch / orbit; start != lifted {
			if err := l.lift(ctx, d.Starts[start]); err != nil {
				return nil, err
			}
			lifted = start
		}
		switch {
		case d.Ramification > 1:
			return d.conjugates(ctx, l.f, l.path)
		case len(d.Moves) > 0:
			return d.single(l.f, moved(l.f, l.path, d.Moves[branch%orbit]), d.terms()), nil
		}
		return d.single(l.f, l.path, d.terms()), nil
	})
}

// single returns the bundle of one path, with so many terms.
func (d *Deformation) single(f *field.Field, path [][]uint64, terms int) *Bundle {
	minusU, one := make([]uint64, len(path[0])), make([]uint64, terms)
	f.Combine(minusU, path, d.Form[:len(path)])
	minusU[0], one[0] = f.Add(minusU[0], d.Form[len(path)]), 1
	f.ScaleVec(minusU, minusU, f.Neg(1))
	b := &Bundle{Q: bivariate{minusU[:terms], one}}
	for _, x := range path {
		b.V = append(b.V, bivariate{slices.Clone(x[:terms])})
	}
	if !d.Finite {
		b.Witness = minusU
	}
	return b
}

func moved(f *field.Field, path [][]uint64, move []int) [][]uint64 {
	image := make([][]uint64, len(path))
	for i, m := range move {
		image[i] = path[max(m, -m)-1]
		if m < 0 {
			image[i] = upoly.Borrow(len(path[0]))
			f.ScaleVec(image[i], path[-m-1], f.Neg(1))
		}
	}
	return image
}

// conjugates returns the bundle of the paths x = ζs·X(ζs), over the roots of unity
// ζ. Only powers of t = s^e survive in it.
func (d *Deformation) conjugates(ctx context.Context, f *field.Field, path [][]uint64) (*Bundle, error) {
	e, terms := d.Ramification, len(path[0])
	powers, conjugate := gf.Powers(gf.Over(f), prime.RootOfUnity(f, uint64(e)), terms), gf.Rows[uint64](len(path), terms)
	for i, x := range path {
		copy(conjugate[i][1:], x)
	}
	b, err := join(ctx, f, 1, 0, e, func(int) (*Bundle, error) {
		for _, x := range conjugate {
			f.MulVec(x, x, powers)
		}
		return d.single(f, conjugate, terms), nil
	})
	if err != nil {
		return nil, err
	}
	for _, polynomial := range b.polynomials() {
		for k, inS := range polynomial {
			polynomial[k] = make(wire.Words, terms/e)
			for m := range polynomial[k] {
				polynomial[k][m] = inS[m*e]
			}
		}
	}
	return b, nil
}
