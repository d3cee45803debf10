package opencad

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
)

func parse(t *testing.T, ring mpoly.Ring, texts ...string) (all []mpoly.Poly) {
	t.Helper()
	for _, text := range texts {
		a, err := ring.Parse(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, a)
	}
	return all
}

func randomRational(rng *rand.Rand) *big.Rat {
	return big.NewRat(rng.Int64N(81)-40, 1+rng.Int64N(12))
}

// slowSimplest tries each denominator in turn, and each numerator by size.
func slowSimplest(low, high *big.Rat) *big.Rat {
	for d := int64(1); ; d++ {
		for n := range 42 * d {
			for _, x := range []*big.Rat{big.NewRat(n, d), big.NewRat(-n, d)} {
				if (low == nil || low.Cmp(x) < 0) && (high == nil || x.Cmp(high) < 0) {
					return x
				}
			}
		}
	}
}

func TestSamplesAreTheSimplestBetweenPlantedRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		var planted []*big.Rat
		var pieces [][]*big.Int
		for range 3 {
			factors := [][]*big.Int{{big.NewInt(1), big.NewInt(1), big.NewInt(1)}}
			for range 4 {
				x := randomRational(rng)
				if len(planted) > 0 && rng.IntN(3) == 0 {
					x = planted[rng.IntN(len(planted))]
				}
				planted, factors = append(planted, x), append(factors, []*big.Int{new(big.Int).Neg(x.Num()), x.Denom()})
			}
			squarefree, err := Squarefree(t.Context(), zpoly.Product(factors))
			if err != nil {
				t.Fatal(err)
			}
			pieces = append(pieces, squarefree...)
		}
		slices.SortFunc(planted, (*big.Rat).Cmp)
		ends := slices.Concat([]*big.Rat{nil}, slices.CompactFunc(planted, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 }), []*big.Rat{nil})
		roots, err := RealRoots(t.Context(), 1, pieces)
		if err != nil {
			t.Fatal(err)
		}
		samples, err := Samples(t.Context(), roots)
		if err != nil || len(samples) != len(ends)-1 {
			t.Fatalf("the roots %v give the samples %v and the error %v", ends, samples, err)
		}
		for i, x := range samples {
			if want := slowSimplest(ends[i], ends[i+1]); x.Cmp(want) != 0 {
				t.Fatalf("between %v and %v the sample is %v, not %v", ends[i], ends[i+1], x, want)
			}
		}
	}
}

func TestCloseRootsAreToldApart(t *testing.T) {
	ring := mpoly.Ring{Names: []string{"x"}}
	all := parse(t, ring, "x^2 - 2", "2^400*(x^2 - 2) - 1")
	points, err := Points(t.Context(), 1, ring, all, nil)
	var signs []string
	for _, point := range points {
		signs = append(signs, Signs(all, point))
	}
	if want := []string{"++", "+-", "--", "+-", "++"}; err != nil || !slices.Equal(signs, want) {
		t.Errorf("the signs are %v, and the error is %v", signs, err)
	}
}

func TestEveryPlantedBallIsHit(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 12 {
		ring := mpoly.Ring{Names: []string{"x", "y", "z"}[:1+round%3]}
		var balls []mpoly.Poly
		for i := range 3 {
			text := "-1"
			for j, name := range ring.Names {
				text += fmt.Sprintf(" + %d*(%s - %d)^2", 5+rng.IntN(1<<uint(4*i+1)), name, i*(j+1)-j*rng.IntN(3))
			}
			balls = append(balls, parse(t, ring, text)...)
		}
		inside := ring.Neg(ring.Product(balls...))
		points, err := Points(t.Context(), 2, ring, nil, []mpoly.Poly{inside})
		if err == nil {
			points, err = Thin(t.Context(), balls, points)
		}
		var signs []string
		for _, point := range points {
			signs = append(signs, Signs(balls, point))
		}
		slices.Sort(signs)
		if want := []string{"++-", "+-+", "-++"}; err != nil || !slices.Equal(signs, want) {
			t.Errorf("round %d: the signs are %v, and the error is %v", round, signs, err)
		}
	}
}

func TestComponentsOfKnownSets(t *testing.T) {
	ring := mpoly.Ring{Names: []string{"x", "y"}}
	for _, c := range []struct {
		avoid, positive []string
		components      int
	}{
		{nil, nil, 1},
		{[]string{"0"}, nil, 0},
		{nil, []string{"-1"}, 0},
		{[]string{"x*y - 1"}, nil, 3},
		{[]string{"4*x^3 + 27*y^2"}, nil, 2},
		{[]string{"x + y", "x - y"}, []string{"x", "-y"}, 2},
		{[]string{"x + y + 1", "x*y - 1"}, []string{"x", "y"}, 2},
		{nil, []string{"1 - 10^12*(x*y - 1)^2"}, 2},
		{nil, []string{"-(x - y)^2"}, 0},
	} {
		avoid, positive := parse(t, ring, c.avoid...), parse(t, ring, c.positive...)
		points, err := Points(t.Context(), 1, ring, avoid, positive)
		if err == nil {
			points, err = Thin(t.Context(), append(avoid, positive...), points)
		}
		if err != nil || len(points) != c.components {
			t.Errorf("%v: the points are %v, and the error is %v", c, points, err)
		}
	}
}

func TestJoinedAgreesWithTheRootsOnTheSegment(t *testing.T) {
	rng, ring := rand.New(rand.NewPCG(3, 3)), mpoly.Ring{Names: []string{"x", "y"}}
	a, seen := parse(t, ring, "(x^2 + y^2 - 7)^2 - 11*x*y - 3*x + 1")[0], map[bool]int{}
	for range 200 {
		p, q := Point{randomRational(rng), randomRational(rng)}, Point{randomRational(rng), randomRational(rng)}
		along, third := Along(a, p, q), make(Point, 2)
		for j := range third {
			third[j] = new(big.Rat).Sub(q[j], p[j])
			third[j].Add(p[j], third[j].Quo(third[j], big.NewRat(3, 1)))
		}
		if signAt(along, big.NewRat(1, 3)) != Sign(a, third) {
			t.Fatalf("the sign is wrong between %v and %v", p, q)
		}
		roots, err := RealRoots(t.Context(), 1, [][]*big.Int{zpoly.Trim(along)})
		if err != nil {
			t.Fatal(err)
		}
		want := !slices.ContainsFunc(roots, func(r *Root) bool { return r.High.Sign() >= 0 && r.Low.Cmp(big.NewRat(1, 1)) <= 0 })
		if seen[want]++; Joined([]mpoly.Poly{a}, p, q) != want {
			t.Fatalf("from %v to %v, Joined is not %v", p, q, want)
		}
	}
	if min(seen[true], seen[false]) < 20 {
		t.Errorf("the trials are one-sided: %v", seen)
	}
}

func TestAQuotientGivesTheSignsThatTheSetHas(t *testing.T) {
	ring := mpoly.Ring{Names: []string{"x", "y", "z"}}
	for _, c := range []struct {
		texts   []string
		zeroSum bool
	}{
		{[]string{"x + y", "y + z", "z + x", "x^2 + y^2 + z^2 + x*y + y*z + z*x - 1"}, true},
		{[]string{"x", "y", "z", "x*y*z - 1"}, false},
		{[]string{"x - y", "y - z", "x - z", "x + y + z - 1"}, false},
	} {
		factors := parse(t, ring, c.texts...)
		q, err := FindQuotient(t.Context(), ring, factors)
		if err != nil || q == nil || q.ZeroSum != c.zeroSum {
			t.Fatalf("%v: the quotient is %v, and the error is %v", c, q, err)
		}
		below, errBelow := Points(t.Context(), 1, ring, q.Factors, q.Positive)
		direct, errDirect := Points(t.Context(), 1, ring, factors, nil)
		if err := errors.Join(errBelow, errDirect); err != nil {
			t.Fatal(err)
		}
		got, want := map[string]bool{}, map[string]bool{}
		for _, point := range direct {
			want[Signs(factors, point)] = true
		}
		for _, point := range below {
			above, err := q.Unfold(t.Context(), point)
			if err != nil {
				t.Fatal(err)
			}
			for _, point := range above {
				got[Signs(factors, point)] = true
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("%v: the signs are %v, not %v", c, got, want)
		}
	}
	if q, err := FindQuotient(t.Context(), ring, parse(t, ring, "x + y + 2*z")); q != nil || err != nil {
		t.Errorf("a set with no symmetry has the quotient %v, and the error %v", q, err)
	}
}

func TestSquarefreeOutlastsUnluckyPrimes(t *testing.T) {
	ring := mpoly.Ring{Names: []string{"x"}}
	for _, text := range []string{"(x - 1)*(x - 1 - %d)*(x + 3)^2", "(x - 1)*(x - 1 - %d)*(x + 3)", "(%d*x - 1)^3*(x^2 - 2)"} {
		for i := range 2 {
			pieces, err := Squarefree(t.Context(), parse(t, ring, fmt.Sprintf(text, gf.Large(i).P))[0].Dense(0))
			if degree := len(zpoly.Product(pieces)) - 1; err != nil || degree != 3 {
				t.Errorf("%s has %d distinct roots, and the error is %v", text, degree, err)
			}
		}
	}
}

func TestLinksLeaveOnePointInEachComponent(t *testing.T) {
	for _, c := range []struct {
		names, texts []string
		components   int
	}{
		{[]string{"x", "y"}, []string{"1000*(x^2 + y^2) - 999", "x^2 + y^2 - 1"}, 3},
		{[]string{"x", "y"}, []string{"(x^2 + y^2)^2 - x^2 + y^2", "x - 3"}, 4},
		{[]string{"x", "y"}, []string{"y - x^3 + 3*x", "1000*(y - x^3 + 3*x) - 1", "y"}, 10},
		{[]string{"x", "y", "z"}, []string{"(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)", "z - x"}, 4},
	} {
		ring := mpoly.Ring{Names: c.names}
		factors := parse(t, ring, c.texts...)
		tower := unwind.Must(Project(t.Context(), ring, factors, nil, here(1)))
		var sheets []Sheet
		for _, stop := range unwind.Must(tower.Base(t.Context(), 1)) {
			sheets = append(sheets, unwind.Must(tower.Sheet(t.Context(), factors, stop)))
		}
		if points := unwind.Must(Thin(t.Context(), factors, Bind(sheets).Simplest())); len(points) != c.components {
			t.Errorf("%v: the points are %v", c, points)
		}
	}
}
