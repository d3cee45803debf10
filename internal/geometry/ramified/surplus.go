package ramified

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/ratfunc"
)

// Surplus returns the Fault of parts that are known to give fewer solutions than they claim, or nil if
// it finds none. A series that vanishes to a high order counts as zero, which is enough to lay blame.
func (l *Lifter) Surplus(ctx context.Context) (err error) {
	defer unwind.Catch(&err)
	// Another root differs from that of a branch within its radius, and q is a product of such differences.
	depth := 0
	for _, b := range l.branches {
		depth = max(depth, (max(b.radius, 0)-b.floor())/b.ramification+1)
	}
	terms := min(depth*l.points, 2*l.degree) + 2*depth + firstTerms
	form := ratfunc.Random(l.f, l.rng, len(l.system.Variables))
	fractions := l.fractions(ctx, form, terms)
	for i, b := range l.branches {
		r, x := b.root(ctx, terms)
		if k := slices.IndexFunc(b.evaluate(ctx, r, x, l.system.Inequations), series.isZero); k >= 0 {
			return faultOf(b.part, "is wrong: inequation %d fails all along its branch", k+1)
		}
		u := r.linear(form, x)
		for j, other := range l.branches[:i+1] {
			q := unwind.Must(fractions[j].q, ctx.Err())
			if j == i {
				q = r.derivative(q)
			}
			switch {
			case !b.valueAt(r, q, u).isZero():
			case other.part == b.part:
				return faultOf(b.part, "is too short to tell its conjugates apart, or its ramification or its extension is too large: they lift to the same branch")
			default:
				return Fault(fmt.Sprintf("parts %d and %d lift to the same branch: one is a repeat, or too short to tell them apart", other.part+1, b.part+1))
			}
		}
	}
	return nil
}

func (r ring) derivative(q []series) (derivative []series) {
	for k := 1; k < len(q); k++ {
		derivative = append(derivative, r.addScaled(zeroTo(exact), r.f.FromInt(int64(k)), q[k]))
	}
	return derivative
}

// valueAt returns q(ε, u) along the branch.
func (b *branch) valueAt(r ring, q []series, u series) series {
	value := zeroTo(exact)
	for _, c := range slices.Backward(q) {
		value = r.Add(r.Mul(value, u), b.along(c))
	}
	return value
}

// along substitutes scale·t^r for ε.
func (b *branch) along(a series) series {
	order, m := a.order, b.ring.modulus
	if order != exact {
		order *= b.ramification
	}
	if a.isZero() {
		return zeroTo(order)
	}
	power := m.Pow(b.scale, uint64(max(a.low, -a.low)))
	if a.low < 0 {
		power, _ = m.Inverse(power)
	}
	rows := gf.Rows[uint64](m.Degree(), a.length()*b.ramification)
	for k, c := range a.rows[0] {
		for j, p := range power {
			rows[j][k*b.ramification] = b.f.Mul(c, p)
		}
		power = m.Mul(power, b.scale)
	}
	return newSeries(rows, a.low*b.ramification, order)
}
