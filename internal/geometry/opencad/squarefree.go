package opencad

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/poly/gather"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
)

// Squarefree returns coprime squarefree polynomials that have the roots of a, which is not zero:
// one for each multiplicity, and the name itself.
//
// A projection is mostly squares and cubes, so the pieces are found modulo primes, of which they need
// far fewer than a gcd with the derivative does. Multiplying them out proves them.
func Squarefree(ctx context.Context, a []*big.Int) (pieces [][]*big.Int, err error) {
	if low := slices.IndexFunc(a, func(c *big.Int) bool { return c.Sign() != 0 }); low > 0 {
		a, pieces = a[low:], append(pieces, []*big.Int{new(big.Int), big.NewInt(1)})
	}
	if len(a) == 1 {
		return pieces, nil
	}
	d := decomposition{a: zpoly.Primitive(a)}
	for {
		if err := d.run(ctx); !errors.Is(err, errMoreRoots) {
			return append(pieces, d.pieces...), err
		}
	}
}

// errMoreRoots says that a prime has kept apart some roots that the first had merged.
var errMoreRoots = errors.New("the first prime was unlucky")

// A decomposition is one under way.
type decomposition struct {
	a      []*big.Int
	primes int // that were used
	pieces [][]*big.Int
}

// next returns the decomposition at the next prime that keeps the degree, and the number of distinct roots there.
func (d *decomposition) next() (p uint64, factors []upoly.Factor, roots int) {
	for factors == nil {
		f := gf.Large(d.primes)
		if d.primes++; f.FromBig(d.a[len(d.a)-1]) != 0 {
			p, factors = f.P, upoly.Squarefree(f, bigint.Residues(f, d.a))
		}
	}
	for _, factor := range factors {
		roots += len(factor.Poly) - 1
	}
	return p, factors, roots
}

func (d *decomposition) run(ctx context.Context) error {
	p, first, most := d.next()
	if most == len(d.a)-1 {
		d.pieces = [][]*big.Int{d.a}
		return nil
	}
	vectors := make([]*gather.Vector, len(first))
	for i, factor := range first {
		vectors[i] = gather.NewVector(len(factor.Poly), 0)
	}
	add := func(p uint64, factors []upoly.Factor) (err error) {
		for i := 0; i < len(vectors) && err == nil; i++ {
			err = vectors[i].AddResidues(p, factors[i].Poly)
		}
		return err
	}
	more := func(ctx context.Context) error {
		for range 1 + d.primes/8 {
			p, factors, roots := d.next()
			if roots > most {
				return errMoreRoots
			}
			alike := slices.EqualFunc(factors, first, func(f, g upoly.Factor) bool { return f.Multiplicity == g.Multiplicity && len(f.Poly) == len(g.Poly) })
			if alike {
				if err := add(p, factors); err != nil {
					return err
				}
			}
		}
		return ctx.Err()
	}
	check := func(context.Context) (wrong, err error) {
		var pieces, powers [][]*big.Int
		for i, v := range vectors {
			piece := zpoly.Primitive(zpoly.Trim(v.Numerators))
			pieces, powers = append(pieces, piece), append(powers, slices.Repeat([][]*big.Int{piece}, first[i].Multiplicity)...)
		}
		// If they multiply to a, they have its roots and no more than the first prime showed, so none twice.
		if !slices.EqualFunc(zpoly.Product(powers), d.a, func(x, y *big.Int) bool { return x.Cmp(y) == 0 }) {
			return errors.New("the pieces do not multiply to the polynomial"), nil
		}
		d.pieces = pieces
		return nil, nil
	}
	if err := add(p, first); err != nil {
		return err
	}
	return gather.Loop{Vectors: vectors, More: more, Check: check}.Run(ctx)
}
