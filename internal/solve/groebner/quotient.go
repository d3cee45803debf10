package groebner

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// errInexact ends a division that leaves a remainder.
var errInexact = errors.New("the division is not exact")

// Quotients divides polynomials by one that is no zero divisor, modulo an ideal with a
// grevlex basis, and reports whether every division is exact. The quotients are normal
// forms, and scaled as by Reduce.
//
// The module of divisor·e − w and the ideal reduces u + f·e to u + (f/divisor)·w. Only that
// is lifted: the basis of the module has far longer numbers.
func (b *Basis) Quotients(ctx context.Context, divisor mpoly.Poly, all ...mpoly.Poly) (quotients []mpoly.Poly, scale *big.Int, exact bool, err error) {
	if len(all) == 0 {
		return nil, big.NewInt(1), true, nil
	}
	positions := make([]string, len(all)+2) // a u for each dividend, e and w
	for i := range positions {
		positions[i] = fmt.Sprint("·position", i)
	}
	ring := b.Ring.Before(positions...)
	e, w := ring.Name(len(all)), ring.Name(len(all)+1)
	generators := []mpoly.Poly{ring.Sub(ring.Mul(ring.Import(b.Ring, divisor)[0], e), w)}
	for _, g := range ring.Import(b.Ring, b.Elements...) {
		generators = append(generators, ring.Mul(g, e), ring.Mul(g, w))
	}
	for i, f := range ring.Import(b.Ring, all...) {
		generators = append(generators, ring.Add(ring.Name(i), ring.Mul(f, e)))
	}
	p := newProblem(ring, Order{Blocks: []int{len(all), 1, 1}, Positions: len(positions)})
	p.dividends = len(all)
	reduced, err := p.solve(ctx, generators)
	if errors.Is(err, errInexact) {
		return nil, nil, false, nil
	} else if err != nil {
		return nil, nil, false, err
	}
	slices.Reverse(reduced)
	denominators, scale := make([]*big.Int, len(all)), big.NewInt(1)
	for i, a := range reduced {
		denominators[i] = a.Collect(i)[1].Coefficients[0]
		scale = bigint.LCM(scale, denominators[i])
	}
	for i, a := range reduced {
		quotient := b.Ring.Import(ring, a.Collect(i)[0])[0]
		quotients = append(quotients, b.Ring.Scale(quotient, new(big.Int).Quo(scale, denominators[i])))
	}
	return quotients, scale, true, nil
}

// divided returns the normal forms of some dividends by a complete basis. The first
// positions are theirs, one each, and the next must cancel.
func (c *completion) divided(dividends []polynomial) []polynomial {
	c.minimal(c.basis())
	c.pairs, c.shortfall = nil, nil
	for c.await(dividends); !c.isComplete() && c.solver.err == nil; {
		c.round()
	}
	if c.solver.err != nil {
		return nil
	}
	forms := slices.DeleteFunc(c.basis(), func(a polynomial) bool { return !c.uses(a.terms, len(dividends)) })
	for _, a := range forms {
		for term := range slices.Chunk(a.terms[c.stride:], c.stride) {
			if c.uses(term, len(dividends)+1) {
				c.solver.fail(errInexact)
			}
		}
	}
	return forms
}
