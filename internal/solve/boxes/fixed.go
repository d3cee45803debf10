package boxes

import (
	"context"
	"math"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A fixedMachine runs the rows of a tape in fixed point, with bounds on the errors. It is the
// twin of a lanes.Machine for one point at any precision, and allocates nothing once it is warm.
type fixedMachine struct {
	bits    int // a unit is 2^−bits
	values  []fixed
	factors map[*big.Rat]*fixed // at these bits

	re, im, product big.Int
}

// A fixed is a whole number of units, which stands for any number within radius units of it.
// Those and norm, an upper bound on its size, are in the Norm of lanes.
type fixed struct {
	re, im       big.Int
	norm, radius float64
}

func (m *fixedMachine) setBits(bits int) {
	if bits != m.bits {
		m.bits, m.factors = bits, map[*big.Rat]*fixed{}
		m.set(oneSlot, dyadic.Real(one.Num(), 0), 0)
	}
}

// set rounds z down. That takes less than two units, which the radius must allow for.
func (m *fixedMachine) set(s slot, z dyadic.Complex, radius float64) {
	z = z.Floor(-m.bits)
	x := &m.values[s]
	x.re.Set(z.Re)
	x.im.Set(z.Im)
	x.norm, x.radius = m.normOf(x), radius
}

func (m *fixedMachine) get(s slot) dyadic.Complex {
	return dyadic.Complex{Re: new(big.Int).Set(&m.values[s].re), Im: new(big.Int).Set(&m.values[s].im), Exp: -m.bits}
}

// bound returns one, in units, on the Norm of what a slot stands for.
func (m *fixedMachine) bound(s slot) float64 {
	x := &m.values[s]
	return (above(&x.re, 0) + above(&x.im, 0) + x.radius) * lanes.Upward
}

func (m *fixedMachine) normOf(x *fixed) float64 { return above(&x.re, -m.bits) + above(&x.im, -m.bits) }

// above returns an upper bound on |n|·2^exp.
func above(n *big.Int, exp int) float64 {
	const wordBits = 32 << (^uint(0) >> 63)
	words, top := n.Bits(), 0.0
	if len(words) == 0 {
		return 0
	}
	rest := max(0, len(words)-2)
	for i := len(words) - 1; i >= rest; i-- {
		top = float64(top*(1<<wordBits)) + float64(words[i])
	}
	return float64(math.Ldexp(top, exp+rest*wordBits)*lanes.Upward) + lanes.Tiny
}

func (m *fixedMachine) factor(c *big.Rat) *fixed {
	x := m.factors[c]
	if x == nil {
		x = &fixed{radius: 1}
		bigint.Div(&x.re, x.re.Lsh(c.Num(), uint(m.bits)), c.Denom())
		x.norm, m.factors[c] = m.normOf(x), x
	}
	return x
}

func (m *fixedMachine) run(ctx context.Context, rows []row) error {
	unit := math.Ldexp(1, -min(m.bits, 900)) // or more
	for i, r := range rows {
		if (i%64 == 0 || m.bits > 1<<14) && ctx.Err() != nil {
			return ctx.Err()
		}
		m.re.SetInt64(0)
		m.im.SetInt64(0)
		radius := 2.0
		add := func(a, b *fixed) {
			m.accumulate(&m.re, &a.re, &b.re, 1)
			m.accumulate(&m.re, &a.im, &b.im, -1)
			m.accumulate(&m.im, &a.re, &b.im, 1)
			m.accumulate(&m.im, &a.im, &b.re, 1)
			radius += float64(a.norm*b.radius) + float64(a.radius*(b.norm+float64(b.radius*unit)))
		}
		for _, x := range r.terms {
			add(m.factor(x.factor), &m.values[x.of])
		}
		for _, p := range r.products {
			add(&m.values[p[0]], &m.values[p[1]])
		}
		x := &m.values[r.target]
		x.re.Rsh(&m.re, uint(m.bits))
		x.im.Rsh(&m.im, uint(m.bits))
		x.norm, x.radius = m.normOf(x), radius*lanes.Upward
	}
	return nil
}

func (m *fixedMachine) accumulate(sum, a, b *big.Int, sign int) {
	switch {
	case a.Sign() == 0 || b.Sign() == 0:
	case sign > 0:
		sum.Add(sum, bigint.Mul(&m.product, a, b))
	default:
		sum.Sub(sum, bigint.Mul(&m.product, a, b))
	}
}
