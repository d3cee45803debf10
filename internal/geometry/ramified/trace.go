package ramified

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// A tracer sums a series in t over the conjugates of a branch, which leaves one in ε = e − at.
// Over the roots of scale·t^r = ε, the term c·t^(rk) adds up to r·c·scale^−k·ε^k, and the others to 0.
type tracer struct {
	*branch
	// forms[0][k] is c ↦ r·trace(c·scale^−k), by its values at the powers of w. forms[1] has those for −k.
	forms [2][][]uint64
	steps [2]*upoly.Multiplier
}

func newTracer(b *branch) *tracer {
	m := b.ring.modulus
	first := upoly.Resized(upoly.Scale(b.f, m.Traces(), b.f.FromInt(int64(b.ramification))), m.Degree())
	inverse, _ := m.Inverse(b.scale)
	return &tracer{b, [2][][]uint64{{first}, {first}}, [2]*upoly.Multiplier{m.Multiplier(inverse), m.Multiplier(b.scale)}}
}

func (t *tracer) form(k int) []uint64 {
	side := 0
	if k < 0 {
		side, k = 1, -k
	}
	for forms := &t.forms[side]; len(*forms) <= k; {
		next := slices.Clone((*forms)[len(*forms)-1])
		t.steps[side].ApplyTransposed(next)
		*forms = append(*forms, next)
	}
	return t.forms[side][k]
}

// inEpsilon returns the least k with rk ≥ exponent.
func (t *tracer) inEpsilon(exponent int) int {
	switch {
	case exponent == exact:
		return exact
	case exponent > 0:
		exponent += t.ramification - 1
	}
	return exponent / t.ramification
}

func (t *tracer) trace(a series) series {
	if a.isZero() {
		return zeroTo(t.inEpsilon(a.order))
	}
	low := t.inEpsilon(a.low)
	sums := make([]uint64, t.inEpsilon(a.low+a.length())-low)
	for k := range sums {
		form, at := t.form(low+k), (low+k)*t.ramification-a.low
		for j, row := range a.rows {
			sums[k] = t.f.Add(sums[k], t.f.Mul(form[j], row[at]))
		}
	}
	return newSeries([][]uint64{sums}, low, t.inEpsilon(a.order))
}

func (r ring) linear(form []uint64, x []series) series {
	sum := zeroTo(exact)
	for i, c := range form {
		if c != 0 {
			sum = r.addScaled(sum, c, x[i])
		}
	}
	return sum
}

// A fraction is Σ x/(T − u(x)) = v/q over some branches. The coefficients ascend, and are series in ε.
type fraction struct {
	q []series // monic
	v [][]series
}

// conjugates is how many points the branch stands for in a generic fiber.
func (b *branch) conjugates() int { return b.ramification * b.ring.modulus.Degree() }

// base is the ring of series in ε, for fractions of branches with so many terms.
func (l *Lifter) base(terms int) ring {
	poles := 0
	for _, b := range l.branches {
		poles -= b.floor() * b.ring.modulus.Degree()
	}
	return newRing(l.f, []uint64{0, 1}).within(terms + poles)
}

// fraction expands Σ x/(T − u) as Σ trace(x·u^k)/T^(k+1). Newton's identities give q from the traces of the u^k.
func (b *branch) fraction(ctx context.Context, form []uint64, terms int) fraction {
	r, x := b.root(ctx, terms)
	base, t, u, d := b.base(terms), newTracer(b), r.linear(form, x), b.conjugates()
	sums := make([][]series, 1+len(x))
	for k, power := 0, one; k < d; k++ {
		for i := range x {
			sums[1+i] = append(sums[1+i], t.trace(r.Mul(x[i], power)))
		}
		power = unwind.Must(r.Mul(power, u), ctx.Err())
		sums[0] = append(sums[0], t.trace(power))
	}
	// These descend from the leading coefficient.
	q := []series{one}
	convolved := func(sums []series, k int) series {
		sum := unwind.Must(zeroTo(exact), ctx.Err())
		for j := range k + 1 {
			sum = base.Add(sum, base.Mul(q[j], sums[k-j]))
		}
		return sum
	}
	for k := range d {
		q = append(q, base.addScaled(zeroTo(exact), b.f.Inv(b.f.FromInt(int64(-1-k))), convolved(sums[0], k)))
	}
	sum := fraction{q: q}
	for _, traces := range sums[1:] {
		v := make([]series, d)
		for k := range d {
			v[d-1-k] = convolved(traces, k)
		}
		sum.v = append(sum.v, v)
	}
	slices.Reverse(sum.q)
	return sum
}

// fractions returns that of each branch.
func (l *Lifter) fractions(ctx context.Context, form []uint64, terms int) []fraction {
	// The lifts come first, since base reads all the branches.
	unwind.Must(0, l.each(ctx, func(_ int, b *branch) { b.root(ctx, terms) }))
	fractions := make([]fraction, len(l.branches))
	return unwind.Must(fractions, l.each(ctx, func(i int, b *branch) { fractions[i] = b.fraction(ctx, form, terms) }))
}

// sum adds up fractions by a balanced tree.
func (l *Lifter) sum(ctx context.Context, r ring, fractions []fraction) fraction {
	if len(fractions) == 1 {
		return fractions[0]
	}
	a, b := l.sum(ctx, r, fractions[:len(fractions)/2]), l.sum(ctx, r, fractions[len(fractions)/2:])
	sum := fraction{q: r.mulPoly(a.q, b.q), v: make([][]series, len(a.v))}
	return unwind.Must(sum, parallel.For(ctx, l.threads, len(sum.v), func(_, i int) error {
		sum.v[i] = r.mulPoly(a.v[i], b.q)
		for k, c := range r.mulPoly(b.v[i], a.q) {
			sum.v[i][k] = r.Add(sum.v[i][k], c)
		}
		return nil
	}))
}

// mulPoly multiplies polynomials in T whose coefficients are series over the prime field, by one product
// of polynomials. The coefficients of each factor are cut to a common range of exponents.
func (r ring) mulPoly(a, b []series) []series {
	lowA, lowB, order := lowest(a), lowest(b), exact
	for _, c := range a {
		order = min(order, plus(c.order, lowB))
	}
	for _, c := range b {
		order = min(order, plus(c.order, lowA))
	}
	low := plus(lowA, lowB)
	n := min(order-low, r.width)
	product := slices.Repeat([]series{zeroTo(order)}, len(a)+len(b)-1)
	if n <= 0 {
		return product
	}
	stride := 2*n - 1
	pack := func(coefficients []series, low int) []uint64 {
		packed := make([]uint64, (len(coefficients)-1)*stride+n)
		for k, c := range coefficients {
			if !c.isZero() && c.low-low < n {
				copy(packed[k*stride:][c.low-low:n], c.rows[0])
			}
		}
		return packed
	}
	packed := upoly.Resized(upoly.Mul(r.f, pack(a, lowA), pack(b, lowB)), len(product)*stride)
	for k := range product {
		product[k] = newSeries([][]uint64{slices.Clone(packed[k*stride:][:n])}, low, low+n)
	}
	return product
}
