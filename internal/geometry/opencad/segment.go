package opencad

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
)

// Joined reports whether it could prove that no polynomial vanishes on the segment from p to q.
func Joined(all []mpoly.Poly, p, q Point) bool {
	const halvings = 12
	return !slices.ContainsFunc(all, func(a mpoly.Poly) bool { return !keepsSign(bernstein(Along(a, p, q)), halvings) })
}

// Along returns the ascending coefficients of a positive multiple of a(p + t·(q − p)), of which the last may be zero.
func Along(a mpoly.Poly, p, q Point) []*big.Int {
	if name, moved := firstDifference(p, q); moved == 1 && len(p) > 1 && !a.IsZero() { // the others can have their values at once
		return Along(unnamed(1).FromDense(zpoly.Trim(Fiber(a, p, name)), 0), p[name:name+1], q[name:name+1])
	}
	// Name j is (starts[j] + t·slopes[j]) over a denominator, by whose powers the terms are scaled.
	starts, slopes, scales := make([]*big.Int, len(p)), make([]*big.Int, len(p)), make([][]*big.Int, len(p))
	for j := range p {
		denominator := new(big.Rat).SetInt(bigint.LCM(p[j].Denom(), q[j].Denom()))
		starts[j] = new(big.Rat).Mul(p[j], denominator).Num()
		slopes[j] = new(big.Int).Sub(new(big.Rat).Mul(q[j], denominator).Num(), starts[j])
		scales[j] = scaledPowers(denominator, max(a.DegreeIn(j), 0))
	}
	terms := make([]int, a.Len())
	for i := range terms {
		terms[i] = i
	}
	slices.SortFunc(terms, func(i, k int) int { return slices.Compare(a.Monomial(k), a.Monomial(i)) })
	var product, other big.Int
	var horner func(terms []int, j int) []*big.Int
	horner = func(terms []int, j int) (sum []*big.Int) {
		if j == len(p) {
			return []*big.Int{new(big.Int).Set(a.Coefficients[terms[0]])}
		}
		for e := int(a.Monomial(terms[0])[j]); e >= 0; e-- {
			if len(sum) > 0 && slopes[j].Sign() != 0 {
				sum = append(sum, new(big.Int))
			}
			for k := len(sum) - 1; k >= 0; k-- {
				if other.SetInt64(0); k > 0 {
					other.Mul(sum[k-1], slopes[j])
				}
				sum[k].Add(product.Mul(sum[k], starts[j]), &other)
			}
			run := 0
			for run < len(terms) && int(a.Monomial(terms[run])[j]) == e {
				run++
			}
			if run == 0 {
				continue
			}
			for k, c := range horner(terms[:run], j+1) {
				if k == len(sum) {
					sum = append(sum, new(big.Int))
				}
				sum[k].Add(sum[k], product.Mul(c, scales[j][len(scales[j])-1-e]))
			}
			terms = terms[run:]
		}
		return sum
	}
	if a.IsZero() {
		return []*big.Int{new(big.Int)}
	}
	return horner(terms, 0)
}

// firstDifference returns the first coordinate in which two points differ, and in how many they do.
func firstDifference(p, q Point) (first, count int) {
	for j := len(p) - 1; j >= 0; j-- {
		if p[j].Cmp(q[j]) != 0 {
			first, count = j, count+1
		}
	}
	return first, count
}

// bernstein rewrites a polynomial, in place, as a positive multiple of its Bernstein coefficients on [0, 1].
func bernstein(a []*big.Int) []*big.Int {
	n := len(a) - 1
	weight := new(big.Int).MulRange(1, int64(n)) // k!·(n − k)!
	for k, c := range a {
		c.Mul(c, weight)
		if k < n {
			weight.Mul(weight, big.NewInt(int64(k+1))).Quo(weight, big.NewInt(int64(n-k)))
		}
	}
	for step := range n {
		for k := n; k > step; k-- {
			a[k].Add(a[k], a[k-1])
		}
	}
	return a
}

// keepsSign reports whether some halvings of the interval leave only Bernstein coefficients of
// one sign, whose means the polynomial's values are. It changes the coefficients.
func keepsSign(b []*big.Int, halvings int) bool {
	n, sign := len(b)-1, b[0].Sign()
	switch {
	case sign == 0 || b[n].Sign() != sign:
		return false
	case !slices.ContainsFunc(b, func(c *big.Int) bool { return c.Sign() == -sign }):
		return true
	case halvings == 0:
		return false
	}
	left := make([]*big.Int, n+1) // by de Casteljau's scheme, times 2^n
	for step := range left {
		left[step] = new(big.Int).Lsh(b[0], uint(n-step))
		for k := range n - step {
			b[k].Add(b[k], b[k+1])
		}
	}
	for k, c := range b {
		c.Lsh(c, uint(k))
	}
	return keepsSign(left, halvings-1) && keepsSign(b, halvings-1)
}

// Thin compares a point with its nearest among so many that come before it, and tries so many segments.
const thinWindow, thinTries = 2000, 6

// Thin returns some of the points, in their order, that still meet every connected component that
// they met of the set where no polynomial vanishes. Of those that segments join it keeps the simplest.
func Thin(ctx context.Context, avoid []mpoly.Poly, points []Point) ([]Point, error) {
	g, places := newGroups(points), make([][]float64, len(points))
	alike := map[string][]int{}
	for i, point := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		places[i] = approximate(point)
		signs, tries := Signs(avoid, point), 0
		earlier := alike[signs]
		for _, k := range byDistance(places, i, earlier[max(len(earlier)-thinWindow, 0):]) {
			if g.leader(k) == g.leader(i) {
				continue
			}
			if tries++; tries > thinTries {
				break
			}
			if Joined(avoid, points[k], point) {
				g.join(k, i)
			}
		}
		alike[signs] = append(earlier, i)
	}
	return g.leading(), nil
}

// approximate returns the nearest floats, which only choose among points. They are finite.
func approximate(point Point) []float64 {
	place := make([]float64, len(point))
	for j, x := range point {
		place[j], _ = x.Float64()
		place[j] = min(max(place[j], -1e300), 1e300)
	}
	return place
}

// byDistance sorts the indices of some places by their distance from place i.
func byDistance(places [][]float64, i int, others []int) []int {
	type neighbour struct {
		index    int
		distance float64
	}
	all := make([]neighbour, len(others))
	for at, k := range others {
		all[at].index = k
		for j, x := range places[i] {
			all[at].distance += math.Abs(x - places[k][j])
		}
	}
	slices.SortFunc(all, func(a, b neighbour) int { return cmp.Or(cmp.Compare(a.distance, b.distance), b.index-a.index) })
	sorted := make([]int, len(all))
	for at, n := range all {
		sorted[at] = n.index
	}
	return sorted
}

// Simpler orders points by the bits that they take, and then by their coordinates, greatest first.
func Simpler(p, q Point) int {
	bits := 0
	for j := range p {
		bits += p[j].Num().BitLen() + p[j].Denom().BitLen() - q[j].Num().BitLen() - q[j].Denom().BitLen()
	}
	return cmp.Or(bits, slices.CompareFunc(q, p, (*big.Rat).Cmp))
}
