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

// A problem says what is wanted of a basis.
type problem struct {
	ring       mpoly.Ring
	order      Order
	eliminated int  // only the elements free of so many names
	leadsOnly  bool // an element may be cut down to its leading monomial
	primes     supply
}

// solve returns the wanted elements, ascending, and primitive over Q.
func (p *problem) solve(ctx context.Context, generators []mpoly.Poly) (elements []mpoly.Poly, err error) {
	if err := cmp.Or(p.order.check(p.ring, generators), checkEliminated(p.order, len(p.ring.Names), p.eliminated), ctx.Err()); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(generators, mpoly.Poly.IsZero) {
		generators = slices.DeleteFunc(slices.Clone(generators), mpoly.Poly.IsZero)
	}
	switch {
	case slices.ContainsFunc(generators, mpoly.Poly.IsConstant):
		return []mpoly.Poly{p.ring.Int(1)}, nil
	case len(generators) == 0, len(generators) == 1 && generators[0].Uses(0, p.eliminated):
		return nil, nil
	case len(generators) == 1:
		return []mpoly.Poly{p.ring.Normal(generators[0])}, nil
	}
	err = widening(maxDegree(generators), p.order.Positions, func(width uint) (err error) {
		for err = errUnlucky; err == errUnlucky; {
			elements, err = p.attempt(ctx, generators, width)
		}
		return err
	})
	return elements, err
}

// attempt solves the problem with the next primes.
func (p *problem) attempt(ctx context.Context, generators []mpoly.Poly, width uint) ([]mpoly.Poly, error) {
	s := &solver{clock: clock{ctx: ctx}}
	if p.ring.Characteristic != 0 {
		s.images = []*image{{Field: field.New(p.ring.Characteristic)}}
	} else if s.images = []*image{{Field: p.primes.next()}, {Field: p.primes.next()}}; !p.leadsOnly {
		s.trace = new(trace)
	}
	t, input := newTable(len(p.ring.Names), p.order, width), make([]polynomial, len(generators))
	for i, a := range generators {
		input[i] = polynomial{t.support(a), int32(i)}
		for _, im := range s.images {
			im.vectors = append(im.vectors, bigint.Residues(im.Field, a.Coefficients))
		}
	}
	c := newCompletion(s, t, input)
	if err := c.complete(); err != nil {
		return nil, err
	}
	basis := c.minimal()
	if p.eliminated > 0 {
		exponents := make([]uint16, t.names)
		basis = slices.DeleteFunc(basis, func(a polynomial) bool {
			t.unpack(exponents, t.at(a.terms[0]))
			return !freeOf(p.eliminated, exponents)
		})
	}
	if p.leadsOnly {
		one, ones := []*big.Int{big.NewInt(1)}, make([][]*big.Int, len(basis))
		for i := range basis {
			basis[i].terms, ones[i] = basis[i].terms[:1], one
		}
		return t.export(&s.clock, basis, ones)
	}
	basis, err := c.reduced(basis)
	if err != nil {
		return nil, err
	}
	coefficients := make([][]*big.Int, len(basis))
	if p.ring.Characteristic != 0 {
		for i, a := range basis {
			coefficients[i] = integers(s.images[0].vectors[a.vector])
		}
	} else if coefficients, err = s.lift(&p.primes, generators, basis); err != nil {
		return nil, err
	}
	return t.export(&s.clock, basis, coefficients)
}

func integers(words []uint64) []*big.Int {
	all := bigint.NewVector(len(words), 1)
	for i, word := range words {
		all[i].SetUint64(word)
	}
	return all
}

// export writes out polynomials whose terms descend in the table's order.
func (t *table) export(c *clock, all []polynomial, coefficients [][]*big.Int) ([]mpoly.Poly, error) {
	exported := make([]mpoly.Poly, len(all))
	for i, a := range all {
		if len(a.terms) == 0 {
			continue
		}
		exponents, err := t.exponentsOf(a.terms)
		if c.expired(64 * len(a.terms)); err != nil || c.err != nil {
			return nil, cmp.Or(err, c.err)
		}
		if exported[i] = (mpoly.Poly{Exponents: exponents, Coefficients: coefficients[i]}); len(t.blocks) > 1 || t.ranked > 0 {
			exported[i] = mpoly.Ring{}.FromTerms(exponents, coefficients[i])
		}
	}
	return exported, nil
}
