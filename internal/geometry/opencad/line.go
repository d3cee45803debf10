package opencad

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/roots/isolate"
)

// A Root is a real root of one of a list of polynomials, and the only one of that polynomial in [Low, High].
type Root struct {
	Low, High *big.Rat
	Of        int // the index of the polynomial

	q     []*big.Int
	set   *isolate.Set // nil if Low = High
	index int          // in the set
}

// RealRoots returns those of some squarefree polynomials, ascending and in disjoint intervals.
// A root that several share is listed once. The coefficients ascend, and the last is not zero.
func RealRoots(ctx context.Context, threads int, all [][]*big.Int) ([]*Root, error) {
	each := make([][]*Root, len(all))
	err := parallel.For(ctx, threads, len(all), func(_, i int) (err error) {
		each[i], err = rootsOf(ctx, threads, all[i], i)
		return err
	})
	if err != nil {
		return nil, err
	}
	roots, common := slices.Concat(each...), map[[2]int][]*big.Int{}
	for settled := false; !settled; {
		slices.SortStableFunc(roots, func(a, b *Root) int { return a.Low.Cmp(b.Low) })
		settled = true
		for i := 1; i < len(roots); i++ {
			a, b := roots[i-1], roots[i]
			if a.High.Cmp(b.Low) < 0 {
				continue
			}
			settled = false
			same, err := coincide(ctx, a, b, common)
			if same {
				roots = slices.Delete(roots, i, i+1)
				i--
			} else if err == nil {
				err = refine(ctx, a, b)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return roots, nil
}

func rootsOf(ctx context.Context, threads int, q []*big.Int, of int) (roots []*Root, err error) {
	switch {
	case len(q) < 2:
		return nil, nil
	case len(q) == 2:
		x := new(big.Rat).SetFrac(new(big.Int).Neg(q[0]), q[1])
		return []*Root{{Low: x, High: x, Of: of, q: q}}, nil
	}
	q = zpoly.Primitive(q)
	set, err := isolate.Isolate(ctx, threads, q)
	if err != nil {
		return nil, err
	}
	for j := range set.Real() {
		root := &Root{Of: of, q: q, set: set, index: j}
		root.read()
		roots = append(roots, root)
	}
	return roots, nil
}

// read takes the interval from the root's ball.
func (r *Root) read() {
	ball := r.set.Roots[r.index].Ball
	radius := dyadic.Real(big.NewInt(1), ball.Rad)
	r.Low, r.High = ball.Mid.Sub(radius).Rat(), ball.Mid.Add(radius).Rat()
}

// refine about doubles the known bits of some roots.
func refine(ctx context.Context, roots ...*Root) error {
	for _, r := range roots {
		if r.set == nil {
			continue
		}
		root := r.set.Roots[r.index]
		if err := r.set.Refine(ctx, isolate.Goals{r.index: root.Rad - max(root.Gap-root.Rad, 32)}); err != nil {
			return err
		}
		r.read()
	}
	return nil
}

// coincide reports whether two roots are one. They are if the gcd of their polynomials has a root
// in both intervals, and that root is simple. The gcds are remembered in common.
func coincide(ctx context.Context, a, b *Root, common map[[2]int][]*big.Int) (same bool, err error) {
	low := slices.MaxFunc([]*big.Rat{a.Low, b.Low}, (*big.Rat).Cmp)
	high := slices.MinFunc([]*big.Rat{a.High, b.High}, (*big.Rat).Cmp)
	if a.Of == b.Of || low.Cmp(high) > 0 {
		return false, nil
	}
	pair := [2]int{min(a.Of, b.Of), max(a.Of, b.Of)}
	if common[pair] == nil {
		if common[pair], err = zpoly.GCD(ctx, 1, a.q, b.q); err != nil {
			return false, err
		}
	}
	return signAt(common[pair], low)*signAt(common[pair], high) <= 0, nil
}

func signAt(q []*big.Int, x *big.Rat) int { return zpoly.Homogeneous(q, len(q)-1, x).Sign() }

// Compare returns the sign of the root less x.
func (r *Root) Compare(ctx context.Context, x *big.Rat) (int, error) {
	for first := true; ; first = false {
		switch {
		case r.High.Cmp(x) < 0:
			return -1, nil
		case r.Low.Cmp(x) > 0:
			return 1, nil
		case first && signAt(r.q, x) == 0:
			return 0, nil
		}
		if err := refine(ctx, r); err != nil {
			return 0, err
		}
	}
}

// Samples returns the simplest rational in each of the open intervals into which roots cut the line.
func Samples(ctx context.Context, roots []*Root) (samples []*big.Rat, err error) {
	samples = make([]*big.Rat, len(roots)+1)
	ends := slices.Concat([]*Root{nil}, roots, []*Root{nil})
	for i := 0; i < len(samples) && err == nil; i++ {
		samples[i], err = between(ctx, ends[i], ends[i+1])
	}
	return samples, err
}

// between returns the simplest rational between two roots, of which nil is infinitely far. It
// takes that of an interval around both, and cuts the interval there until it lies between them.
func between(ctx context.Context, a, b *Root) (*big.Rat, error) {
	var low, high *big.Rat
	for {
		if a != nil && (low == nil || low.Cmp(a.Low) < 0) {
			low = a.Low
		}
		if b != nil && (high == nil || high.Cmp(b.High) > 0) {
			high = b.High
		}
		x := Simplest(low, high)
		outside, err := (*Root)(nil), error(nil)
		for i, end := range []*Root{a, b} {
			side := 0
			if end != nil && err == nil {
				side, err = end.Compare(ctx, x)
			}
			if end != nil && side != 2*i-1 {
				outside = end
			}
		}
		switch outside {
		case nil:
			return x, err
		case a:
			low = x
		default:
			high = x
		}
		if err == nil && !x.IsInt() { // which keeps the number of cuts logarithmic
			err = refine(ctx, outside)
		}
		if err != nil {
			return nil, err
		}
	}
}

// Simplest returns the rational of least denominator, and then of least size, in an open interval
// that is not empty. A nil end is infinitely far.
func Simplest(low, high *big.Rat) *big.Rat {
	negated := func(x *big.Rat) *big.Rat {
		if x == nil {
			return nil
		}
		return new(big.Rat).Neg(x)
	}
	switch {
	case high != nil && high.Sign() <= 0:
		return negated(Simplest(negated(high), negated(low)))
	case low == nil || low.Sign() < 0:
		return new(big.Rat)
	}
	// The continued fractions of the ends a/b and c/d agree up to some point; p/q and p0/q0 are their last convergents.
	a, b, c, d := new(big.Int).Set(low.Num()), new(big.Int).Set(low.Denom()), big.NewInt(1), new(big.Int)
	if high != nil {
		c.Set(high.Num())
		d.Set(high.Denom())
	}
	p0, q0, p, q := new(big.Int), big.NewInt(1), big.NewInt(1), new(big.Int)
	var whole, product big.Int
	for {
		whole.QuoRem(a, b, a)
		c.Sub(c, product.Mul(&whole, d))
		last := c.Cmp(d) > 0
		if last {
			whole.Add(&whole, big.NewInt(1))
		}
		p0, p = p, p0.Add(p0, product.Mul(&whole, p))
		q0, q = q, q0.Add(q0, product.Mul(&whole, q))
		if last {
			return new(big.Rat).SetFrac(p, q)
		}
		a, b, c, d = d, c, b, a
	}
}
