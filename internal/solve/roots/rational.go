package roots

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots/horner"
	"github.com/resolvent/resolvent/internal/solve/roots/isolate"
)

var one = big.NewInt(1)

// integralScale clears the denominators of p/lead without factoring them. Let c[k]
// be the k-th coefficient of p from the top, counting from 0. The result s is a
// divisor of lead that makes each s·base^k·c[k]/lead an integer or, if base is
// nil, each s^(k+1)·c[k]/lead. It is often far shorter than lead.
func integralScale(lead *big.Int, p []*big.Int, base *big.Int) *big.Int {
	scale, rest := big.NewInt(1), new(big.Int).Set(lead)
	if base == nil {
		base = scale
	}
	var remainder big.Int
	for _, c := range slices.Backward(p) {
		if rest.BitLen() == 1 {
			break
		}
		if bigint.Mod(&remainder, c, rest).Sign() != 0 {
			common := bigint.GCD(rest, &remainder)
			scale.Mul(scale, bigint.Div(rest, rest, common))
			rest = common
		}
		bigint.Div(rest, rest, bigint.GCD(rest, base))
	}
	return scale
}

// guard is the number of spare bits that keeps false candidates rare.
const guard = 16

// rationalRoots finds every rational root: its product with scale is an integer.
func rationalRoots(ctx context.Context, set *isolate.Set, scale *big.Int) ([]*big.Rat, error) {
	q, search := set.Polynomial(), fractionSearch{scale, 0}
	values := make([]*big.Rat, set.Real())
	if len(values) == 0 || newSieve(q).atMost(ctx, 0, scale.BitLen(), (*reduction).root) {
		return values, nil
	}
	goals := isolate.Goals{}
	for j := range set.Real() {
		goals[j] = search.goal()
	}
	if err := set.Refine(ctx, goals); err != nil {
		return nil, err
	}
	for j := range values {
		values[j] = search.in(set.Roots[j].Ball)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if newBatch(q, values) != nil {
		return values, nil
	}
	remainders, err := exactValues(ctx, set.Threads, q, len(q)-1, values)
	for j, remainder := range remainders {
		if remainder != nil && remainder.Sign() != 0 {
			values[j] = nil
		}
	}
	return values, err
}

// exactValues returns den^degree·p(num/den) at each point that is not nil.
// Where many points share a short denominator, they are evaluated together as integers.
func exactValues(ctx context.Context, threads int, p []*big.Int, degree int, points []*big.Rat) ([]*big.Int, error) {
	const many = 8
	groups := map[string][]int{}
	for j, t := range points {
		if t != nil {
			key := string(t.Denom().Bytes())
			groups[key] = append(groups[key], j)
		}
	}
	values := make([]*big.Int, len(points))
	for _, group := range groups {
		if len(group) < many || !points[group[0]].Denom().IsInt64() {
			for _, j := range group {
				values[j] = zpoly.Homogeneous(p, degree, points[j])
				if ctx.Err() != nil {
					return nil, ctx.Err()
				}
			}
			continue
		}
		queries := make([]horner.Query, len(group))
		for i, j := range group {
			queries[i] = horner.Query{At: dyadic.Real(points[j].Num(), 0), Tolerance: -2}
		}
		near, err := horner.New(stretched(p, degree, points[group[0]].Denom())).Values(ctx, threads, queries)
		if err != nil {
			return nil, err
		}
		for i, j := range group {
			values[j] = near[i].Add(dyadic.Real(one, -1)).Floor(0).Re
		}
	}
	return values, nil
}

// stretched returns den^degree·p(T/den).
func stretched(p []*big.Int, degree int, den *big.Int) []*big.Int {
	scaled, power := make([]*big.Int, len(p)), bigint.Pow(den, uint(degree+1-len(p)))
	for k, c := range slices.Backward(p) {
		scaled[k] = bigint.Mul(new(big.Int), c, power)
		power = bigint.Mul(new(big.Int), power, den)
	}
	return scaled
}

// A fractionSearch looks for the numbers whose product with scale has a
// denominator of 1 or below 2^bits.
type fractionSearch struct {
	scale *big.Int
	bits  int
}

// goal is a Rad at which a ball holds at most one such number.
func (s fractionSearch) goal() int { return -s.scale.BitLen() - 2*s.bits - guard }

// in returns such a number that is within the radius of the real part of Mid,
// or nil. The ball must meet the goal.
func (s fractionSearch) in(ball dyadic.Ball) *big.Rat {
	mid, factor := ball.Mid.RealPart(), dyadic.Real(s.scale, 0)
	if s.bits <= shortBits && ball.Rad <= -64 && s.scale.BitLen() == 1 && !mayBeShort(lowWord(mid.Floor(-64).Re), max(s.bits, 1)) {
		return nil
	}
	scaled := mid.Mul(factor).Floor(-2*s.bits - guard)
	x := nearFraction(scaled.Re, uint(-scaled.Exp), max(s.bits, 1))
	if x == nil {
		return nil
	}
	den := dyadic.Real(x.Denom(), 0).Mul(factor)
	miss := mid.Mul(den).Sub(dyadic.Real(x.Num(), 0))
	miss.Re.Abs(miss.Re)
	if miss.Sub(dyadic.Real(den.Re, ball.Rad)).Re.Sign() > 0 {
		return nil
	}
	return result.Fraction(x.Num(), den.Re)
}

// lowWord returns |x| modulo 2^64.
func lowWord(x *big.Int) uint64 {
	return new(big.Int).And(new(big.Int).Abs(x), wordMask).Uint64()
}

var wordMask = new(big.Int).SetUint64(1<<64 - 1)

// mayBeShort is false if no fraction with a denominator below 2^length is within 2^−63 of u/2^64. Such a
// denominator times u would be within 2^(length+1) of a multiple of 2^64, and so would that of a convergent.
func mayBeShort(u uint64, length int) bool {
	near := uint64(2) << length
	if u = min(u, -u); u <= near {
		return true
	}
	d, miss := bits.Div64(1, 0, u)
	for before := uint64(1); d < 1<<length; {
		if miss <= near {
			return true
		}
		before, d, u, miss = d, before+u/miss*d, miss, u%miss
	}
	return false
}

// nearFraction returns the fraction with a denominator below 2^bits that lies within
// 2^(−2·bits−1) of a/2^places. If there is none it returns nil, or one that lies further.
func nearFraction(a *big.Int, places uint, bits int) *big.Rat {
	// If n/d is that near, then a·d − n·2^places is a short residue of a·d.
	m := new(big.Int).Lsh(one, places)
	miss, d := bigint.Fraction(bigint.Mod(new(big.Int), a, m), m, new(big.Int).Rsh(m, uint(bits+1)))
	if d.BitLen() > bits {
		return nil
	}
	n := bigint.Mul(new(big.Int), a, d)
	x := new(big.Rat).SetInt(n.Rsh(n.Sub(n, miss), places))
	x.Denom().Set(d) // a convergent is in lowest terms
	return x
}
