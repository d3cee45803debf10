package lifting

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/ntt"
	"github.com/resolvent/resolvent/internal/poly/gf"
)

// A montgomery solves F = m·q + z·R on a grid modulo p itself. R = T^N − c vanishes on the first half of
// the grid, so there m = F/q pointwise. That determines m, and then z = (F − m·q)/R on the second half. A
// reduction thus takes four transforms of size N, and gives both values and coefficients.
type montgomery struct {
	*grid
	overQ       []uint64    // 1/q on the first half
	eliminators [2][]uint64 // 1/R and −q/R on the second
}

// firstTwist is arbitrary, but unlikely to be the root of a q.
const firstTwist = 1<<20 + 7

// hasGrid reports whether a prime has 50 bits, as the vector arithmetic needs, and N-th roots of unity.
func (p *Program) hasGrid(prime uint64) bool {
	return prime>>(field.WideBits-1) == 1 && prime%ntt.Order(p.size) == 1
}

func newMontgomery(ctx context.Context, f *field.Field, q []uint64, size int) (*montgomery, error) {
	r, values := new(montgomery), field.Aligned(2*size)
	// q must not vanish on the first half of the grid. Each of its roots rules out at most N twists, so
	// the first one nearly always does. But a q can be made to rule out as many in a row as it has roots.
	for twist := uint64(firstTwist); r.grid == nil || r.top[0] == 1 || slices.Contains(r.half(values, 0), 0); twist++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.grid = newGrid(f, size, [2]uint64{twist, 1})
		r.evaluate(values, q)
	}
	r.overQ = r.half(values, 0)
	gf.InvertAll(gf.Over(f), r.overQ)
	overR := f.Inv(f.Sub(r.top[1], r.top[0]))
	r.eliminators = [2][]uint64{filled(size, func(int) uint64 { return overR }), r.half(values, 1)}
	f.ScaleVec(r.eliminators[1], r.eliminators[1], f.Neg(overR))
	return r, nil
}

func (r *montgomery) radix() coefficientDigit {
	return coefficientDigit{big.NewInt(1), big.NewInt(-int64(r.top[0]))}
}

func (r *montgomery) quotientWidth() int { return r.size }

func (r *montgomery) quotient(m polynomial, sum []uint64) {
	r.MulVec(r.half(m.values, 0), sum, r.overQ)
	r.halves[0].Inverse(m.coefficients, m.values)
	r.halves[1].Forward(r.half(m.values, 1), m.coefficients[:r.size])
}

func (r *montgomery) reduce(z, m polynomial, sum []uint64) {
	second := r.half(z.values, 1)
	if m.values == nil {
		r.MulVec(second, r.half(sum, 1), r.eliminators[0])
	} else {
		r.quotient(m, sum)
		r.SumOfProducts(second, [][]uint64{r.half(sum, 1), r.half(m.values, 1)}, r.eliminators[:])
	}
	r.halves[1].Inverse(z.coefficients, second)
	r.halves[0].Forward(z.values, z.coefficients[:r.size])
}
