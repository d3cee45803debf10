package lifting

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

func parse(t testing.TB, text string) *system.System {
	t.Helper()
	s, err := reader.Parse("test", []byte(text), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// kronecker is the definition: q = Π (T − t) and v = Σ x·q/(T − t) over the
// points, modulo m. It returns q but its leading coefficient, then each v.
func kronecker(points [][]*big.Rat, form []int64, m *big.Int) []*big.Int {
	d, n := len(points), len(form)
	polynomials := make([][]*big.Int, n+1)
	for i := range polynomials {
		for range d + 1 {
			polynomials[i] = append(polynomials[i], new(big.Int))
		}
	}
	q := polynomials[0]
	q[0].SetInt64(1)
	for _, point := range points {
		t, xs := new(big.Int), []*big.Int{new(big.Int)}
		for i, r := range point {
			x := new(big.Int).ModInverse(r.Denom(), m)
			xs = append(xs, x.Mul(x, r.Num()))
			t.Add(t, new(big.Int).Mul(x, big.NewInt(form[i])))
		}
		for i, p := range slices.Backward(polynomials) { // p = p·(T − t) + x·q
			for j := d; j >= 0; j-- {
				c := new(big.Int).Mul(xs[i], q[j])
				c.Sub(c, new(big.Int).Mul(t, p[j]))
				if j > 0 {
					c.Add(c, p[j-1])
				}
				p[j] = c.Mod(c, m)
			}
		}
	}
	var entries []*big.Int
	for _, p := range polynomials {
		entries = append(entries, p[:d]...)
	}
	return entries
}

func imageOf(points [][]*big.Rat, form []int64, p uint64) *rur.Image {
	f, d := field.New(p), len(points)
	image := &rur.Image{Prime: p, Form: form}
	for chunk := range slices.Chunk(kronecker(points, form, new(big.Int).SetUint64(p)), d) {
		words := filled(d, func(i int) uint64 { return f.FromBig(chunk[i]) })
		if image.Q == nil {
			image.Q = append(words, 1)
		} else {
			image.V = append(image.V, words)
		}
	}
	return image
}

func start(t *testing.T, text string, image *rur.Image) (*Lift, error) {
	program, err := Prepare(t.Context(), parse(t, text), len(image.Q)-1)
	if err != nil {
		t.Fatal(err)
	}
	return program.Start(t.Context(), image, nil)
}

func checkLift(t *testing.T, text string, points [][]*big.Rat, form []int64, p uint64, digits int) {
	t.Helper()
	lift, err := start(t, text, imageOf(points, form, p))
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	defer lift.Close()
	radix := new(big.Int).SetUint64(p)
	want := kronecker(points, form, new(big.Int).Exp(radix, big.NewInt(int64(digits)), nil))
	for s := range digits {
		digit, err := lift.Next(t.Context())
		if err != nil {
			t.Fatalf("%v, in\n%s", err, text)
		}
		for i, entry := range want {
			if _, r := entry.QuoRem(entry, radix, new(big.Int)); r.Uint64() != digit[i] {
				t.Fatalf("digit %d of entry %d is %d, not %v, in\n%s", s, i, digit[i], r, text)
			}
		}
	}
}

// planted returns a system whose solutions are a sheared grid of random points.
func planted(rng *rand.Rand, sides [2]int, bits int) (lets string, points [][]*big.Rat) {
	var roots [2][]*big.Rat
	lets = "vars x, y, z\nlet u = x - 2*y\nlet w = y + z\n"
	for k, name := range []string{"u", "w"} {
		var factors []string
		for i := range sides[k] {
			root := big.NewRat(int64(3*i+1), int64(3))
			if bits > 0 {
				root.SetFrac(new(big.Int).Lsh(big.NewInt(rng.Int64()-1<<62), uint(bits)), big.NewInt(rng.Int64N(1<<20)+1))
			}
			roots[k], factors = append(roots[k], root), append(factors, fmt.Sprintf("(%s - (%v))", name, root))
		}
		lets += fmt.Sprintf("let f%d = %s\n", k, strings.Join(factors, "*"))
	}
	for _, u := range roots[0] {
		for _, w := range roots[1] {
			z := new(big.Rat).Mul(u, w)
			y := new(big.Rat).Sub(w, z)
			points = append(points, []*big.Rat{new(big.Rat).Add(u, new(big.Rat).Add(y, y)), y, z})
		}
	}
	return lets, points
}

func TestLiftGivesThePlantedDigits(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	form := []int64{1009, -37, 5}
	for _, equations := range []string{
		"f0\nf1\nz - u*w",
		"f0 + (x^3*y - 7/5*z^2 + 1)*f1\n3*f1\nz - x*y - x*z + 2*y^2 + 2*y*z",
		"f0*(x + 1)\nf0*(x + 2)\nf1\n0\n(z - u*w)*(1 + 10^40*y^2) + 123456789012*f0*f1",
	} {
		for _, sides := range [][2]int{{1, 1}, {2, 3}, {4, 8}, {5, 7}} {
			for _, bits := range []int{0, 70} {
				lets, points := planted(rng, sides, bits)
				checkLift(t, lets+equations, points, form, prime.Random(rng, 105<<10), 27)
			}
		}
	}
}

func TestLiftTakesSomeOfTheSolutions(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	points := [][]*big.Rat{{big.NewRat(1, 1), big.NewRat(1, 7)}, {big.NewRat(-2, 3), big.NewRat(1, 7)}}
	checkLift(t, "(x - 1)*(3*x + 2)*(x - 5)^2\n7*y - 1", points, []int64{1, 0}, prime.Random(rng, 32), 12)
	checkLift(t, "x + 10^60*y = 1 + 10^60/7\n7*y = 1", points[:1], []int64{0, 1}, prime.Random(rng, 32), 12)
}

// −1 has p − 1 as every digit, which is the worst case for the carries.
func TestLiftReachesItsLimitOfDigits(t *testing.T) {
	points := [][]*big.Rat{{big.NewRat(-1, 1), big.NewRat(-1, 3)}}
	text := fmt.Sprintf("%d*x*y + x^2 = %[1]d/3 + 1\n3*y = x", carryBudget(32)/20)
	checkLift(t, text, points, []int64{1, 0}, prime.Random(rand.New(rand.NewPCG(7, 8)), 32), 1024)
}

func TestLiftRefusesWhatIsNoSimpleSolution(t *testing.T) {
	p := prime.Random(rand.New(rand.NewPCG(9, 10)), 32)
	image := imageOf([][]*big.Rat{{big.NewRat(1, 1)}, {big.NewRat(2, 1)}}, []int64{1}, p)
	for text, cause := range map[string]string{
		"(x - 1)^2*(x - 2)": "singular",
		"(x - 1)*(x - 3)":   "fails at digit 0",
		fmt.Sprintf("(x - 1)*(x - 2)\n(x - 1)*(x - 2 + %d^2)", p): "fails at digit 2",
	} {
		lift, err := start(t, text, image)
		for i := 0; i < 3 && err == nil; i++ {
			_, err = lift.Next(t.Context())
		}
		if !errors.Is(err, ErrUnliftable) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want an error with %q", text, err, cause)
		}
	}
}

func TestLiftStopsWhenCancelled(t *testing.T) {
	p := prime.Random(rand.New(rand.NewPCG(11, 12)), 32)
	lift, err := start(t, "x^2 - 1", imageOf([][]*big.Rat{{big.NewRat(1, 1)}}, []int64{1}, p))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := lift.Next(ctx); err != nil {
		t.Fatal(err)
	}
	cancel()
	if _, err := lift.Next(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheSearchForATwistPassesRootsAndStopsWhenCancelled(t *testing.T) {
	f := field.New(Prime(1))
	q := []uint64{f.Neg(firstTwist), 1}
	if r, err := newMontgomery(t.Context(), f, q, 32); err != nil || r.top[0] != f.Pow(firstTwist+1, 32) {
		t.Errorf("the second twist was not taken: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := newMontgomery(ctx, f, q, 32); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPrepareRefusesTooManySolutions(t *testing.T) {
	for _, solutions := range []int{maxSolutions + 1, 1 << 54, math.MaxInt} {
		if _, err := Prepare(t.Context(), parse(t, "x^2 - 1"), solutions); !errors.Is(err, ErrUnliftable) {
			t.Errorf("%d solutions: got %v", solutions, err)
		}
	}
}
