package bases

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/poly/staircase"
)

// A divider reduces polynomials term by term, modulo a prime of any size.
type divider struct {
	ring     mpoly.Ring
	order    ordering.Order
	divisors []mpoly.Poly // monic, with their terms descending in the order
}

// divisorOf returns the index of the first divisor whose lead divides a monomial, or −1.
func (d divider) divisorOf(monomial []uint16) int {
	return slices.IndexFunc(d.divisors, func(g mpoly.Poly) bool { return staircase.Divides(g.Monomial(0), monomial) })
}

// remainder takes terms in any order, and returns them descending in that of the divider.
func (d divider) remainder(ctx context.Context, a mpoly.Poly) (rest mpoly.Poly, err error) {
	var pending [][]uint16 // the monomials of the sums, ascending
	var key []byte
	sums := map[string]*big.Int{}
	sumAt := func(monomial []uint16) *big.Int {
		if key = mpoly.AppendKey(key[:0], monomial); sums[string(key)] == nil {
			at, _ := slices.BinarySearchFunc(pending, monomial, d.order.Compare)
			sums[string(key)], pending = new(big.Int), slices.Insert(pending, at, slices.Clone(monomial))
		}
		return sums[string(key)]
	}
	for i := a.Len() - 1; i >= 0; i-- {
		sumAt(a.Monomial(i)).Set(a.Coefficients[i])
	}
	p, product, multiple := d.ring.Modulus(), new(big.Int), make([]uint16, len(d.ring.Names))
	for len(pending) > 0 && ctx.Err() == nil {
		top := pending[len(pending)-1]
		c, divisor := sumAt(top), d.divisorOf(top)
		delete(sums, string(key))
		if pending = pending[:len(pending)-1]; c.Mod(c, p).Sign() == 0 {
			continue
		}
		if divisor < 0 {
			rest.Exponents, rest.Coefficients = append(rest.Exponents, top...), append(rest.Coefficients, c)
			continue
		}
		g := d.divisors[divisor]
		for i := 1; i < g.Len(); i++ {
			for j, e := range g.Monomial(i) {
				if multiple[j] = top[j] - g.Exponents[j] + e; multiple[j] < e {
					return rest, system.ErrDegree
				}
			}
			sum := sumAt(multiple)
			sum.Sub(sum, product.Mul(c, g.Coefficients[i]))
		}
	}
	return rest, ctx.Err()
}
