package system

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/monoid"
	"github.com/resolvent/resolvent/internal/base/job"
)

type rationals struct{}

func (rationals) Constant(c *big.Rat) *big.Rat { return c }
func (rationals) Add(a, b *big.Rat) *big.Rat   { return new(big.Rat).Add(a, b) }
func (rationals) Sub(a, b *big.Rat) *big.Rat   { return new(big.Rat).Sub(a, b) }
func (rationals) Mul(a, b *big.Rat) *big.Rat   { return new(big.Rat).Mul(a, b) }
func (rationals) Neg(a *big.Rat) *big.Rat      { return new(big.Rat).Neg(a) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sameIn compares two values in the field of a characteristic.
func sameIn(p uint64, a, b *big.Rat) bool {
	difference := new(big.Rat).Sub(a, b).Num()
	return difference.Sign() == 0 || p != 0 && difference.Mod(difference, new(big.Int).SetUint64(p)).Sign() == 0
}

// A sample is a random system, with the values of its equations at a point as
// computed without it.
type sample struct {
	*System
	point, values []*big.Rat
}

func randomSample(rng *rand.Rand, p uint64) sample {
	b := NewBuilder([]string{"x", "y", "z"}, []string{"a"}, p)
	var s sample
	var nodes []Node
	for i := range 4 {
		s.point = append(s.point, big.NewRat(rng.Int64N(2000)-1000, 1))
		c := big.NewRat(rng.Int64N(9)-4, []int64{1, 1, 5, 35}[i])
		nodes, s.values = append(nodes, b.Name(i), b.Constant(c)), append(s.values, s.point[i], c)
	}
	var ring rationals
	for len(nodes) < 40 {
		i, j := rng.IntN(len(nodes)), rng.IntN(len(nodes))
		x, y, u, v := nodes[i], nodes[j], s.values[i], s.values[j]
		switch op, small := rng.IntN(7), b.degrees[x]+b.degrees[y] < 8; {
		case op == 0 && b.degrees[x] < 3 && height(u) < 200:
			e := 1 + rng.Int64N(7)
			x, u = b.Pow(x, e), monoid.Power(u, uint64(e), ring.Mul)
		case op <= 2 && small:
			x, u = b.Mul(x, y), ring.Mul(u, v)
		case op == 3:
			x, u = b.Neg(x), ring.Neg(u)
		case op == 4:
			x, u = b.Sub(x, y), ring.Sub(u, v)
		default:
			x, u = b.Add(x, y), ring.Add(u, v)
		}
		nodes, s.values = append(nodes, x), append(s.values, u)
	}
	s.values = s.values[32:]
	s.System = must(b.Finish(nodes[32:], []Node{nodes[20]}, []Sign{{nodes[21], true}, {nodes[22], false}}, []Let{{"u", nodes[23]}}))
	return s
}

func forSamples(check func(sample)) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		for _, p := range []uint64{0, 0, 2, 3, 1<<64 - 59} {
			check(randomSample(rng, p))
		}
	}
}

// valueOf evaluates f, or its derivative by one name if that is not negative.
func valueOf(f Polynomial, point []*big.Rat, by int) *big.Rat {
	sum := new(big.Rat)
	for i, c := range f.Coefficients {
		term := new(big.Rat).SetFrac(c, f.Denominator)
		for j, e := range f.Exponents[i*len(point):][:len(point)] {
			if j == by {
				term.Mul(term, big.NewRat(int64(e), 1))
				e = max(e, 1) - 1
			}
			term.Mul(term, rationalPower(point[j], int64(e)))
		}
		sum.Add(sum, term)
	}
	return sum
}

func degreeOf(monomial []uint16) (degree int) {
	for _, e := range monomial {
		degree += int(e)
	}
	return degree
}

func checkForm(t *testing.T, s *System, f Polynomial, degree int) {
	t.Helper()
	var previous []int
	for i, monomial := range slices.Collect(slices.Chunk(f.Exponents, s.Names())) {
		rank := []int{-degreeOf(monomial)}
		for _, e := range slices.Backward(monomial) {
			rank = append(rank, int(e))
		}
		c := new(big.Rat).SetInt(f.Coefficients[i])
		if slices.Compare(previous, rank) >= 0 || -rank[0] > degree || c.Sign() == 0 || s.Characteristic != 0 && !s.isResidue(c) {
			t.Fatalf("term %d of %v is out of order, above degree %d, or not reduced", i, f, degree)
		}
		previous = rank
	}
}

func TestProgramAndExpansionHaveTheRightValues(t *testing.T) {
	forSamples(func(s sample) {
		evaluated := must(Evaluate(t.Context(), s.System, rationals{}, s.point, s.Equations))
		for i, f := range must(s.Expand(t.Context(), s.Equations)) {
			checkForm(t, s.System, f, s.Degrees(s.Equations)[i])
			if got := valueOf(f, s.point, -1); !sameIn(s.Characteristic, got, s.values[i]) || !sameIn(s.Characteristic, evaluated[i], s.values[i]) {
				t.Fatalf("in %v: expanded %v, evaluated %v, want %v", s.Program, got, evaluated[i], s.values[i])
			}
		}
	})
}

func TestEstimateBoundsTheExpansion(t *testing.T) {
	forSamples(func(s sample) {
		e, terms := must(s.schedule(s.Equations).estimate(t.Context())), 0
		for _, f := range must(s.Expand(t.Context(), s.Equations)) {
			terms += len(f.Coefficients)
			for _, c := range f.Coefficients {
				if log2(c) > e.bits+1e-6 {
					t.Fatalf("the coefficient %v has more than %v bits", c, e.bits)
				}
			}
		}
		if float64(terms) > e.terms+1e-6 {
			t.Fatalf("%d terms are more than %v", terms, e.terms)
		}
	})
}

func TestJacobianDifferentiates(t *testing.T) {
	forSamples(func(s sample) {
		extended, matrix, err := s.Jacobian(t.Context(), s.Equations)
		if err != nil || !slices.Equal(extended.Program[:len(s.Program)], s.Program) {
			t.Fatal("the program was not extended: ", err)
		}
		for i, f := range must(s.Expand(t.Context(), s.Equations)) {
			for j, got := range must(Evaluate(t.Context(), extended, rationals{}, s.point, matrix[i])) {
				if want := valueOf(f, s.point, j); !sameIn(s.Characteristic, got, want) {
					t.Fatalf("entry %d,%d of %v is %v, want %v", i, j, s.Program, got, want)
				}
			}
		}
	})
}

func TestBuilderSharesNodes(t *testing.T) {
	b := NewBuilder([]string{"x", "y"}, nil, 0)
	x, y := b.Name(0), b.Name(1)
	huge := func() Node { return b.Pow(b.Int(3), 100) }
	for i, pair := range [][2]Node{
		{b.Add(x, y), b.Add(y, x)}, {huge(), huge()}, {b.Neg(b.Neg(x)), x}, {b.Mul(x, x), b.Pow(x, 2)},
		{b.Mul(b.Mul(b.Int(2), x), b.Mul(y, b.Int(3))), b.Mul(b.Int(6), b.Mul(y, x))},
	} {
		if pair[0] != pair[1] {
			t.Errorf("pair %d has two nodes", i)
		}
	}
}

// linearPower returns (x1 + … + xn + c)^e.
func linearPower(n int, c *big.Rat, e int64, p uint64) *System {
	b := NewBuilder(make([]string, n), nil, p)
	sum := b.Constant(c)
	for i := range n {
		sum = b.Add(sum, b.Name(i))
	}
	equation := b.Pow(sum, e)
	s := must(b.System())
	s.Equations = []Node{equation}
	return s
}

func TestExpandOrdersManyNames(t *testing.T) {
	s := linearPower(70, big.NewRat(1, 2), 2, 0)
	f := must(s.Expand(t.Context(), s.Equations))[0]
	if checkForm(t, s, f, 2); len(f.Coefficients) != 71*72/2 {
		t.Errorf("%d terms", len(f.Coefficients))
	}
	if again := must(s.Expand(t.Context(), s.Equations))[0]; &again.Exponents[0] != &f.Exponents[0] {
		t.Error("the expansion was not remembered")
	}
}

func TestExpansionLimits(t *testing.T) {
	for limit, s := range map[string]*System{
		"limit of 20 million terms": linearPower(1000, ratOne, 3, 0),
		"limit of 2^26 bits":        linearPower(1, rationalPower(big.NewRat(9, 1), 9999), 9999, 0),
	} {
		if _, err := s.Expand(t.Context(), s.Equations); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), limit) {
			t.Errorf("got %v, want the %s", err, limit)
		}
		if _, err := s.Digest(t.Context()); err != nil {
			t.Errorf("no digest past the %s: %v", limit, err)
		}
	}
	// The bound is far past the limit here, but the polynomial is short.
	s := linearPower(9, ratOne, 1024, 2)
	if f := must(s.Expand(t.Context(), s.Equations))[0]; len(f.Coefficients) != 10 {
		t.Errorf("a power of 2 in characteristic 2 has %d terms", len(f.Coefficients))
	}
}

func TestExpandStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := linearPower(3, ratOne, 5, 0)
	if _, err := s.Expand(ctx, s.Equations); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestEncodingRoundTrips(t *testing.T) {
	forSamples(func(s sample) {
		data, decoded := must(s.MarshalBinary()), new(System)
		if err := decoded.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(decoded.Program, s.Program) || !slices.Equal(decoded.Signs, s.Signs) || !bytes.Equal(must(decoded.MarshalBinary()), data) {
			t.Fatalf("got %v, want %v", decoded, s.System)
		}
	})
}

// Encoded systems and digests are stored, so neither may ever change.
func TestStoredFormsAreStable(t *testing.T) {
	const stored, digest = "534c50010200000000010303020506000112010912010e020001050000", "fa4e430dde983ce54981cf76ccd0956a7e63b324efbf67edf5591aa2b71f4e24"
	s := linearPower(2, big.NewRat(-3, 5), 2, 0)
	if got := hex.EncodeToString(must(s.MarshalBinary())); got != stored {
		t.Errorf("encoded as %s", got)
	}
	if got := must(s.Digest(t.Context())); got != digest {
		t.Errorf("the digest is %s", got)
	}
}

func TestDigestIgnoresOnlySpelling(t *testing.T) {
	digest := func(role string, expression func(b *Builder, x Node) Node) string {
		b := NewBuilder([]string{"x"}, nil, 0)
		n := expression(b, b.Name(0))
		s := must(b.System())
		switch role {
		case "=":
			s.Equations = []Node{n}
		case "!=":
			s.Inequations = []Node{n}
		default:
			s.Signs = []Sign{{n, role == ">"}}
		}
		return must(s.Digest(t.Context()))
	}
	product := func(b *Builder, x Node) Node { return b.Mul(x, b.Add(x, b.Int(1))) }
	sum := func(b *Builder, x Node) Node { return b.Add(b.Pow(x, 2), x) }
	all := []string{digest("=", product), digest("=", sum), digest("!=", sum), digest(">", sum), digest(">=", sum), digest("=", (*Builder).Neg)}
	if all[0] != all[1] || len(slices.Compact(slices.Sorted(slices.Values(all)))) != 5 {
		t.Errorf("digests %v", all)
	}
}

func TestDamagedEncodingsAreRefused(t *testing.T) {
	data := must(randomSample(rand.New(rand.NewPCG(1, 2)), 0).MarshalBinary())
	for size := range data {
		if new(System).UnmarshalBinary(data[:size]) == nil {
			t.Fatalf("%d of %d bytes were accepted", size, len(data))
		}
	}
	data[len(magic)]++
	if err := new(System).UnmarshalBinary(data); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("a later version: %v", err)
	}
}

// FuzzUnmarshal checks that whatever is accepted can be walked and encoded again.
func FuzzUnmarshal(f *testing.F) {
	rng := rand.New(rand.NewPCG(1, 2))
	f.Add(must(randomSample(rng, 0).MarshalBinary()))
	f.Add(must(randomSample(rng, 3).MarshalBinary()))
	f.Fuzz(func(t *testing.T, data []byte) {
		s := new(System)
		if s.UnmarshalBinary(data) != nil {
			return
		}
		if e := must(s.schedule(s.Conditions()).estimate(t.Context())); e.bytes < 1e6 {
			must(s.Expand(t.Context(), s.Conditions()))
		}
		if err := new(System).UnmarshalBinary(must(s.MarshalBinary())); err != nil {
			t.Fatal(err)
		}
	})
}

func BenchmarkExpandPower(b *testing.B) {
	for b.Loop() {
		s := linearPower(4, ratOne, 40, 0)
		must(s.Expand(b.Context(), s.Equations))
	}
}
