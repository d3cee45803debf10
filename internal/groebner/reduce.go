package groebner

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/mpoly"
)

// A division is the matrix that reduces some polynomials by a basis. Its first rows are theirs.
type division struct {
	clock
	matrix
	table     *table
	dividends int
	vectors   [][]*big.Int // of the dividends, and then of the elements in use
}

func (b *Basis) divide(ctx context.Context, all []mpoly.Poly) (d *division, err error) {
	if err := cmp.Or(b.Order.check(b.Ring, all), ctx.Err()); err != nil {
		return nil, err
	}
	err = widening(max(maxDegree(all), maxDegree(b.Elements)), b.Order.Positions, func(width uint) error {
		t := newTable(len(b.Ring.Names), b.Order, width)
		d = &division{clock: clock{ctx: ctx}, table: t, dividends: len(all)}
		for i, a := range all {
			if d.vectors = append(d.vectors, a.Coefficients); a.IsZero() {
				d.rows = append(d.rows, row{vector: int32(i)})
			} else {
				terms := t.support(a)
				d.add(t, polynomial{terms, int32(i)}, terms[0])
			}
		}
		leads, inUse := newDivisors(t), make([]polynomial, len(b.Elements))
		for i, a := range b.Elements {
			leads.add(t, t.monomial(b.Lead(i)), i, int64(a.Degree()-mpoly.Degree(b.Lead(i)))<<32|int64(a.Len()))
		}
		return d.seal(&d.clock, t, leads, func(i int) polynomial {
			if inUse[i].terms == nil {
				terms, coefficients, lead := t.support(b.Elements[i]), slices.Clone(b.Elements[i].Coefficients), b.leads[i]
				terms[0], terms[lead] = terms[lead], terms[0]
				coefficients[0], coefficients[lead] = coefficients[lead], coefficients[0]
				inUse[i], d.vectors = polynomial{terms, int32(len(d.vectors))}, append(d.vectors, coefficients)
			}
			return inUse[i]
		})
	})
	return d, err
}

// modulo returns the image of a division, or nil if the prime divides a leading coefficient.
func (d *division) modulo(f *field.Field) *image {
	im := &image{Field: f, vectors: make([][]uint64, len(d.vectors)), sums: make([]sum, len(d.pivots))}
	for i, v := range d.vectors {
		if im.vectors[i] = bigint.Residues(f, v); i >= d.dividends {
			if im.vectors[i][0] == 0 {
				return nil
			}
			im.vectors[i] = im.monic(im.vectors[i])
		}
	}
	return im
}

// remainder leaves the normal form of one dividend in an image.
func (d *division) remainder(im *image, i int) {
	im.load(d.rows[i], 1)
	im.reduce(&d.clock, &d.matrix, 0, 0)
}

// Reduce returns the exact normal forms of some polynomials, all times the least
// positive integer that clears their denominators, and that integer. Over F_p it is 1.
func (b *Basis) Reduce(ctx context.Context, all ...mpoly.Poly) ([]mpoly.Poly, *big.Int, error) {
	d, err := b.divide(ctx, all)
	if err != nil {
		return nil, nil, err
	}
	scale := big.NewInt(1)
	if len(d.rows) == len(all) {
		return slices.Clone(all), scale, nil
	}
	forms, coefficients := make([]polynomial, len(all)), make([][]*big.Int, len(all))
	if p := b.Ring.Characteristic; p != 0 {
		im := d.modulo(field.New(p))
		for i := 0; i < len(all) && d.err == nil; i++ {
			d.remainder(im, i)
			forms[i].terms, coefficients[i] = d.termsOf(im.columns), integers(im.values)
		}
	} else {
		scale = d.exactRemainders(forms, coefficients)
	}
	if d.err != nil {
		return nil, nil, d.err
	}
	reduced, err := d.table.export(&d.clock, forms, coefficients)
	return reduced, scale, err
}

// Contains reports whether all the polynomials lie in the ideal or module. Over Q "no"
// is proved, and "yes" holds modulo two random primes.
func (b *Basis) Contains(ctx context.Context, all ...mpoly.Poly) (bool, error) {
	d, err := b.divide(ctx, all)
	if err != nil {
		return false, err
	}
	if p := b.Ring.Characteristic; p != 0 {
		return d.exactModulo(d.modulo(field.New(p))), d.err
	}
	return d.probablyExact(supply{pool: &randomPrimes}), d.err
}

func (d *division) probablyExact(primes supply) bool {
	for agreed := 0; agreed < 2; {
		if im := d.modulo(primes.next()); im != nil {
			if agreed++; !d.exactModulo(im) {
				return false
			}
		}
	}
	return true
}

// exactModulo tells whether no dividend leaves a remainder.
func (d *division) exactModulo(im *image) bool {
	for i := range d.dividends {
		if d.remainder(im, i); len(im.columns) > 0 || d.err != nil {
			return false
		}
	}
	return true
}
