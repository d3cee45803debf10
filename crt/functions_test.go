package crt

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ratfunc"
)

// plantedBox hides numerators, and counts the values that are asked of it.
func plantedBox(rng *rand.Rand, p uint64, names int, numerators []mpoly.Poly, values *int) Box {
	f := field.New(p)
	box := Box{Prime: p, Base: ratfunc.Random(f, rng, names), PointCost: func(n, d int) float64 { return 1 / float64(n+d+2) }}
	box.Points = func(_ context.Context, points [][]uint64) ([][]uint64, error) {
		vectors := gf.Rows[uint64](len(points), len(numerators))
		for i, vector := range vectors {
			for j, a := range numerators {
				vector[j] = a.At(f, points[i])
			}
			if f.ScaleVec(vector, vector, f.Inv(vector[0])); *values%37 == 20 { // an unlucky point
				vectors[i] = nil
			}
			*values++
		}
		return vectors, nil
	}
	box.Lines = func(ctx context.Context, directions [][]uint64, n, d int) ([][][]uint64, error) {
		return ratfunc.Pencil{Field: f, Base: box.Base, Rand: rng, Threads: 1, Points: box.Points}.Sample(ctx, directions, ratfunc.Known(n, d))
	}
	return box
}

func TestInterpolateRecoversPlantedFunctions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct{ names, degree, terms, width, most int }{
		{1, 12, 9, 3, 100}, {2, 5, 20, 40, 600}, {3, 2, 15, 5, 800}, {10, 4, 5, 3, 3000},
	} {
		numerators := make([]mpoly.Poly, c.width)
		for i := range numerators {
			exponents, coefficients := make([]uint16, c.names*c.terms), make([]*big.Int, c.terms)
			for k := c.names; k < len(exponents); k++ {
				exponents[k] = uint16(rng.IntN(c.degree + 1))
			}
			for k := range coefficients {
				coefficients[k] = big.NewInt(1 + rng.Int64N(1000))
			}
			numerators[i] = mpoly.Ring{}.FromTerms(exponents, coefficients)
		}
		var like *Functions
		for _, p := range []uint64{65521, 1<<31 - 1, 1<<61 - 1} {
			values := 0
			got, err := Interpolate(t.Context(), plantedBox(rng, p, c.names, numerators, &values), like, 1)
			if err != nil || values > c.most {
				t.Fatalf("%v modulo %d: %d values, %v", c, p, values, err)
			}
			rest := got.Coefficients
			for i, want := range (mpoly.Ring{Characteristic: p}).Primitive(numerators...) {
				if !slices.EqualFunc(got.Terms[i], want.Coefficients, func(term int32, coefficient *big.Int) bool {
					ok := slices.Equal(got.Monomials[term], want.Exponents[:c.names]) && rest[0] == coefficient.Uint64()
					rest, want.Exponents = rest[1:], want.Exponents[c.names:]
					return ok
				}) {
					t.Fatalf("%v modulo %d: numerator %d is wrong", c, p, i)
				}
			}
			like = got
		}
		// A term that vanished at the first prime shows at the next.
		last := &like.Terms[c.width-1]
		*last = (*last)[:len(*last)-1]
		if _, err := Interpolate(t.Context(), plantedBox(rng, 1<<31-1, c.names, numerators, new(int)), like, 1); !errors.Is(err, ErrUnlucky) {
			t.Errorf("%v: a missing term gives %v", c, err)
		}
	}
}

func TestInterpolateRefusesBadArguments(t *testing.T) {
	ring := mpoly.Ring{Names: []string{"a", "b"}}
	good := plantedBox(rand.New(rand.NewPCG(5, 6)), 65521, 2, []mpoly.Poly{ring.Name(0), ring.Name(1)}, new(int))
	good.PointCost = nil
	like, err := Interpolate(t.Context(), good, nil, 1)
	if err == nil {
		_, err = Interpolate(t.Context(), good, like, 1)
	}
	if err != nil {
		t.Fatal("without PointCost:", err)
	}
	for name, spoil := range map[string]func(*context.Context, *Box, *Functions){
		"no context":      func(ctx *context.Context, _ *Box, _ *Functions) { *ctx = nil },
		"no Lines":        func(_ *context.Context, b *Box, _ *Functions) { b.Lines = nil },
		"no Points":       func(_ *context.Context, b *Box, _ *Functions) { b.Points = nil },
		"no Base":         func(_ *context.Context, b *Box, _ *Functions) { b.Base = nil },
		"no Prime":        func(_ *context.Context, b *Box, _ *Functions) { b.Prime = 0 },
		"no Terms":        func(_ *context.Context, _ *Box, f *Functions) { f.Terms = nil },
		"no Monomials":    func(_ *context.Context, _ *Box, f *Functions) { f.Monomials = nil },
		"short Monomials": func(_ *context.Context, _ *Box, f *Functions) { f.Monomials = [][]uint16{{1}, {0}} },
	} {
		ctx, box, support := t.Context(), good, *like
		spoil(&ctx, &box, &support)
		if _, err := Interpolate(ctx, box, &support, 1); err == nil || errors.Is(err, ErrUnlucky) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestInterpolateCountsTheVectorsOfABox(t *testing.T) {
	ring := mpoly.Ring{Names: []string{"a"}}
	for _, extra := range []int{-1, 1} {
		box := plantedBox(rand.New(rand.NewPCG(1, 2)), 1000003, 1, []mpoly.Poly{ring.Int(1), ring.Int(2)}, new(int))
		right := box.Points
		box.Points = func(ctx context.Context, points [][]uint64) ([][]uint64, error) {
			return right(ctx, append(slices.Clip(points), points[0])[:len(points)+extra])
		}
		if _, err := Interpolate(t.Context(), box, nil, 1); err == nil || !strings.Contains(err.Error(), "vectors for") {
			t.Errorf("%+d vectors give %v", extra, err)
		}
	}
}
