package ramified

import (
	"context"
	"slices"
)

// A region holds the series centre + Σ Y[j]·axes[j], for all Y without poles.
//
// A part may tell its branch from all others, and still be a poor start for Newton's iteration: of
// x = y³, x² = e³ it may give y and no term of x, which makes the Jacobian singular. But an equation
// whose linear terms in Y are lower than its others is a congruence on Y, and narrows the region.
type region struct {
	centre []series
	axes   [][]series
}

// region returns all the series that begin like the part.
func (b *branch) region() region {
	g := region{centre: b.start}
	for j := range b.start {
		axis := slices.Repeat([]series{zeroTo(exact)}, len(b.start))
		axis[j] = monomial([]uint64{1}, b.given)
		g.axes = append(g.axes, axis)
	}
	return g
}

// moved returns x + c·axis, as polynomials.
func (r ring) moved(x []series, c series, axis []series) []series {
	sum := make([]series, len(x))
	for i := range x {
		sum[i] = r.Add(x[i], r.Mul(c, axis[i])).exactly()
	}
	return sum
}

// narrow applies the congruence of each equation in turn, and reports whether there was any.
func (b *branch) narrow(ctx context.Context, r ring, g *region) (narrowed bool) {
	for i := range b.system.Equations {
		value, slopes, rest := b.linearize(ctx, r, g, i)
		j := 0
		for k, slope := range slopes {
			if slope.low < slopes[j].low {
				j = k
			}
		}
		pivot := slopes[j]
		if pivot.isZero() || pivot.low >= rest || value.low < pivot.low {
			continue
		}
		// Y[j] ≡ −(value + Σ slopes[k]·Y[k])/pivot, modulo t^gain.
		gain, inverse := min(rest-pivot.low, r.width/4), r.Neg(r.inverse(pivot))
		g.centre = r.moved(g.centre, r.Mul(value, inverse).cut(gain).exactly(), g.axes[j])
		for k := range g.axes {
			if k != j {
				g.axes[k] = r.moved(g.axes[k], r.Mul(slopes[k], inverse).cut(gain).exactly(), g.axes[j])
			}
		}
		g.axes[j] = r.moved(slices.Repeat([]series{zeroTo(exact)}, len(slopes)), monomial([]uint64{1}, gain), g.axes[j])
		narrowed = true
	}
	return narrowed
}

// linearize writes equation i on the region as value + Σ slopes[j]·Y[j] + O(t^rest).
func (b *branch) linearize(ctx context.Context, r ring, g *region, i int) (value series, slopes []series, rest int) {
	equation, gradient := b.system.Equations[i:i+1], b.evaluate(ctx, r, g.centre, b.jacobian[i])
	value, rest = b.evaluate(ctx, r, g.centre, equation)[0], exact
	for _, axis := range g.axes {
		slope := zeroTo(exact)
		for k := range axis {
			slope = r.Add(slope, r.Mul(gradient[k], axis[k]))
		}
		slopes = append(slopes, slope)
	}
	for _, direction := range b.directions {
		x := g.centre
		for j, c := range direction {
			x = r.moved(x, monomial([]uint64{c}, 0), g.axes[j])
		}
		rest = min(rest, r.Sub(b.evaluate(ctx, r, x, equation)[0], r.Add(value, r.linear(direction, slopes))).low)
	}
	return value, slopes, rest
}
