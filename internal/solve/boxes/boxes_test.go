package boxes

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// The plan's tests hold whole listings against the exact route. These are for what it does not reach.

func compile(t *testing.T, text string) *Program {
	t.Helper()
	sys, err := reader.Parse("test", []byte(text), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := Compile(t.Context(), sys, 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func rats(values ...int64) (all []*big.Rat) {
	for _, v := range values {
		all = append(all, big.NewRat(v, 1))
	}
	return all
}

func TestProveKeepsOnlyDistinctSimpleSolutions(t *testing.T) {
	for _, c := range []struct {
		system  string
		guesses []complex128
		want    int
	}{
		{"x^3 - 2", []complex128{1.26, 1.2599, -0.63 + 1.09i, -0.63 - 1.09i}, 3},
		{"x^3 - 2", []complex128{-0.63 + 1.09i}, 2},
		{"x^2 + 1", []complex128{0, 1, 1e300}, 0},
		{"(x^2 - 2)^2", []complex128{1.4142135623730951}, 0},
		{"x^2 - 2, x^3 - 2*x + x^2 - 2 != 0", []complex128{1.414, -1.414}, 0},
		{"x^2 - 1, x != 1", []complex128{1, -1}, 1},
		{"(x - 1)^2 - 2/10^24", []complex128{1 + 1e-11, 1 - 1e-11}, 2},
		{"(x - 1)^2 + 2/10^24", []complex128{1 + 1e-11i}, 2},
	} {
		guesses := []Point{nil}
		for _, z := range c.guesses {
			guesses = append(guesses, Point{{Hi: z}})
		}
		proof, err := compile(t, c.system).NewSolver().Prove(t.Context(), nil, guesses)
		if err != nil || proof.Count() != c.want {
			t.Errorf("%s: proved %d of %v, want %d (%v)", c.system, proof.Count(), c.guesses, c.want, err)
		}
	}
}

func TestFindNeverExceedsTheTruth(t *testing.T) {
	if _, err := compile(t, "x^2 + y^2 = 5, x*y = 1").Find(t.Context(), nil, 5); !errors.Is(err, ErrUnproved) {
		t.Errorf("five of four solutions: %v", err)
	}
}

func TestInstancesFollowFromOne(t *testing.T) {
	ctx, p := t.Context(), compile(t, "vars x, y\nparams a, b\nx^2 + y^2 = a, x*y + x = b")
	starts, err := p.Find(ctx, rats(7, 1), 4)
	if err != nil {
		t.Fatal(err)
	}
	s, rng := p.NewSolver(), rand.New(rand.NewPCG(1, 1))
	var legs []Leg
	for a := range int64(6) {
		legs = append(legs, Leg{From: PointOf(rats(7, 1)), To: PointOf(rats(10*a-14, 3)), Bend: RandomPoint(rng, 2), Starts: starts, Effort: Effort(a % 4)})
	}
	ends, err := s.Track(ctx, legs)
	if err != nil {
		t.Fatal(err)
	}
	for a, leg := range legs {
		if alone, _ := s.Track(ctx, []Leg{leg}); !reflect.DeepEqual(alone[0], ends[a]) {
			t.Errorf("leg %d ends elsewhere when it is alone", a)
		}
		proof, err := s.Prove(ctx, rats(10*int64(a)-14, 3), ends[a])
		if err != nil {
			t.Fatal(err)
		}
		if _, err := proof.List(ctx, Known{Square: 5, Distinct: 5}, roots.Options{Precision: 64}); !errors.Is(err, ErrUnproved) {
			t.Errorf("leg %d is listed with a solution missing: %v", a, err)
		}
		listing, err := proof.List(ctx, Known{Square: 4, Distinct: 4}, roots.Options{Precision: 64, Complex: true})
		if err != nil || len(listing.Complex) != 4 || len(listing.Real) != []int{0, 0, 2, 4, 4, 4}[a] {
			t.Errorf("leg %d: %v, %v", a, listing, err)
		}
	}
}

func TestSubstitutionLeavesTheRates(t *testing.T) {
	p := compile(t, "vars k, x0, x1, x2, y0\nx1 = -k*x0^2, x2 = -2*k*x0*x1, y0 = 3 - x0, y0 + x1 = 1, x2 = 5")
	if p.order.free != 2 || p.Unknowns() != 3 {
		t.Errorf("%d free variables and %d unknowns", p.order.free, p.Unknowns())
	}
}

func TestFindStopsCollectingPointsThatRoundingInvents(t *testing.T) {
	in := compile(t, `10*(5*x + 4)^2 - 2 + (4 + z)*(100*z^2 - 6*x*y) + 2*z*x/1114564623728641
		2*y + 4*x^2 - 4*x
		100*z^2 - 6*x*y`).At(nil)
	paths := 0
	run := func(ctx context.Context, errands []Errand) ([]Outcome, error) {
		for _, errand := range errands {
			paths += len(errand.Leg.Starts)
		}
		if paths > 20000 {
			return nil, errors.New("the paths do not end")
		}
		return in.InTurn(ctx, errands)
	}
	// More than there are, so that every family is searched.
	if _, err := in.Find(t.Context(), Search{Count: 7, Budget: 1 << 20, Run: run}); !errors.Is(err, ErrUnproved) {
		t.Error(err)
	}
}

func TestFindStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := compile(t, "x^9 - x - 1").Find(ctx, nil, 9); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func FuzzErrand(f *testing.F) {
	point := Point{{Hi: 1 + 2i, Lo: 1e-20}}
	seed, _ := wire.Encode(Errand{Kind: Tame, Leg: Leg{From: point, To: point, Starts: []Point{point}}, Home: true})
	f.Add(seed)
	sys, _ := reader.Parse("test", []byte("x^2 - 3"), reader.Options{})
	p, _ := Compile(f.Context(), sys, 0)
	f.Fuzz(func(t *testing.T, data []byte) {
		e, err := wire.Decode[Errand](data)
		if err != nil {
			return
		}
		o, err := p.At(nil).Do(t.Context(), e)
		if err == nil && (!e.Fits(o) || e.Home && slices.ContainsFunc(o.Ends, func(b Ball) bool { return b.Centre != nil && !b.Real })) {
			t.Errorf("%v gives %v", e, o)
		}
	})
}
