package ramified

import (
	"context"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
)

// A branch is a part over one finite field, and the root of the system F that it leads to.
//
// The paper divides each equation by a power of t, and asks that the Jacobian J then be
// invertible at t = 0. Here J is inverted over the Laurent series, so the equations may be any
// that Newton's iteration can tell from those. It converges by Hensel's lemma: write
//
//	J(x)⁻¹·F(x + t^ρ·Y) = Δ + t^ρ·(Y + Q(Y)).
//
// If t^ρ divides Δ and t divides Q, then just one root agrees with x below t^ρ, and a step takes
// an error of order k ≥ ρ to one of order 2k − ρ + 1. The order of Q shows at random constants Y.
type branch struct {
	*Lifter
	ring         ring
	part         int // its index
	ramification int
	scale        []uint64
	parameter    series
	start        []series // the terms of the part
	given        int      // its order
	directions   [][]uint64

	x        []series // polynomials, which agree with the root below t^accuracy
	accuracy int
	radius   int // ρ
	slack    int // the terms that cancellation costs in a step, as far as is known
}

func (b *branch) evaluate(ctx context.Context, r ring, x []series, nodes []system.Node) []series {
	return unwind.Must(system.Evaluate(ctx, b.system, r, append(slices.Clip(x), b.parameter), nodes))
}

// divided returns J(x)⁻¹ times each of some vectors, or nil if J is singular to the precision of r.
func (b *branch) divided(ctx context.Context, r ring, x []series, vectors ...[]series) [][]series {
	entries := b.evaluate(ctx, r, x, slices.Concat(b.jacobian...))
	return r.solve(slices.Collect(slices.Chunk(entries, len(x))), vectors)
}

// changes returns F(x + t^radius·Y) − F(x) for each direction Y, given F(x).
func (b *branch) changes(ctx context.Context, r ring, x, values []series, radius int) (changes [][]series) {
	for _, direction := range b.directions {
		moved := slices.Clone(x)
		for i, c := range direction {
			moved[i] = r.Add(x[i], monomial([]uint64{c}, radius))
		}
		changes = append(changes, r.differences(b.evaluate(ctx, r, moved, b.system.Equations), values))
	}
	return changes
}

func (r ring) differences(a, b []series) []series {
	differences := make([]series, len(a))
	for i := range a {
		differences[i] = r.Sub(a[i], b[i])
	}
	return differences
}

// stepped returns the polynomials x − step.
func (r ring) stepped(x, step []series) []series {
	next := r.differences(x, step)
	for i := range next {
		next[i] = next[i].exactly()
	}
	return next
}

// floor is the order of the branch's highest pole, or 0.
func (b *branch) floor() int { return min(lowest(b.x), 0) }

// maxNarrowings bounds the starts that are tried at one precision.
const maxNarrowings = 8

// settle finds the root that begins like the part, or else a Fault. It takes more terms as long as
// it is precision that is lacking, up to a multiple of the curve's degree in t.
func (b *branch) settle(ctx context.Context) error {
	b.x = b.start
	span := max(b.given, b.ramification) - b.floor()
	limit := min(16*(b.ramification*b.degree+span), maxWords/(len(b.start)*len(b.start)*b.ring.modulus.Degree()))
	for width := 2*span + 8; ; width *= 2 {
		r := b.ring.within(width)
		if err := b.refute(ctx, r); err != nil {
			return err
		}
		g, starved := b.region(), false
		for range maxNarrowings {
			converged, lacking := b.converge(ctx, r, g.centre)
			if converged {
				b.lift(ctx, b.given)
				if lowest(b.ring.within(exact).differences(b.x, b.start)) >= b.given {
					return nil
				}
			}
			if starved = lacking; !b.narrow(ctx, r, &g) {
				break
			}
		}
		// A refutation too may need more terms than the iteration.
		if width > limit || !starved && width > 8*span+64 {
			return faultOf(b.part, "is too short: its terms below t^%d do not single out a simple branch. Give more, as branches does with a higher --order", b.given)
		}
	}
}

// refute fails if an equation, or a combination of them, has a term at the part that is lower than
// any which further terms could add. No root then begins like the part, over any field.
func (b *branch) refute(ctx context.Context, r ring) error {
	values := b.evaluate(ctx, r, b.start, b.system.Equations)
	vectors := append([][]series{values}, b.changes(ctx, r, b.start, values, b.given)...)
	if i := outOfReach(vectors); i >= 0 {
		return faultOf(b.part, "is wrong: it leaves a term in t^%d in equation %d, which no further terms can cancel", values[i].low, i+1)
	}
	if vectors = b.divided(ctx, r, b.start, vectors...); vectors != nil {
		if i := outOfReach(vectors); i >= 0 {
			return faultOf(b.part, "is wrong: no branch begins like it, and the equations call for another coefficient of t^%d in %s", vectors[0][i].low, b.system.Variables[i])
		}
	}
	return nil
}

// outOfReach returns an entry in which the first vector has a lower term than all the others, or −1.
func outOfReach(vectors [][]series) int {
	for i, value := range vectors[0] {
		if !value.isZero() && !slices.ContainsFunc(vectors[1:], func(change []series) bool { return change[i].low <= value.low }) {
			return i
		}
	}
	return -1
}

// converge iterates from a start until Hensel's lemma applies. If it fails, starved tells
// whether a wider ring might do better.
func (b *branch) converge(ctx context.Context, r ring, start []series) (converged, starved bool) {
	b.x = start
	for range 4 + 2*bits.Len(uint(r.width)) {
		values := b.evaluate(ctx, r, b.x, b.system.Equations)
		steps := b.divided(ctx, r, b.x, values)
		if steps == nil {
			return false, true
		}
		radius := min(lowest(steps[0]), b.floor()+r.width/2)
		if b.contracts(ctx, r, values, radius) {
			b.accuracy, b.radius = radius, radius
			return true, false
		}
		starved = starved || radius < lowest(steps[0]) || slices.ContainsFunc(steps[0], func(a series) bool { return a.order <= radius+1 })
		b.x = r.stepped(b.x, steps[0])
	}
	return false, starved
}

// contracts reports whether t divides Q for that radius.
func (b *branch) contracts(ctx context.Context, r ring, values []series, radius int) bool {
	for k, change := range b.divided(ctx, r, b.x, b.changes(ctx, r, b.x, values, radius)...) {
		for i, c := range b.directions[k] {
			if r.Sub(change[i], monomial([]uint64{c}, radius)).low <= radius {
				return false
			}
		}
	}
	return true
}

// lift makes x agree with the root below t^accuracy at least.
func (b *branch) lift(ctx context.Context, accuracy int) {
	if b.accuracy >= accuracy {
		return
	}
	b.lift(ctx, b.radius+(accuracy-b.radius)/2)
	for ; ; b.slack = 2*b.slack + 4 {
		r := b.ring.within(accuracy - min(b.floor(), b.radius) + b.slack)
		values := b.evaluate(ctx, r, b.x, b.system.Equations)
		steps := b.divided(ctx, r.within(accuracy-b.accuracy+b.slack), b.x, values)
		if steps != nil && !slices.ContainsFunc(steps[0], func(a series) bool { return a.order < accuracy }) {
			for i := range steps[0] {
				steps[0][i] = steps[0][i].cut(accuracy)
			}
			b.x, b.accuracy = r.stepped(b.x, steps[0]), accuracy
			return
		}
		if b.slack > maxExponent { // the random directions have misled
			unwind.Fail(ErrNoCurve)
		}
	}
}

// root returns the coordinates with at least so many terms in e − at, and the ring for them.
func (b *branch) root(ctx context.Context, terms int) (ring, []series) {
	order := terms * b.ramification
	b.lift(ctx, order)
	x := make([]series, len(b.x))
	for i := range x {
		x[i] = b.x[i].cut(order)
	}
	return b.ring.within(order - b.floor()), x
}
