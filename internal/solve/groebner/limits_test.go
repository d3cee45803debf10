package groebner

import (
	"context"
	"errors"
	"sort"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

func TestHighDegrees(t *testing.T) {
	order := Order{Blocks: []int{1, 1}}
	for generators, want := range map[string]string{
		"x-y^20, y-z^20":          "y-z^20, x-z^400",
		"x-y^255, y-z^257":        "y-z^257, x-z^65535",
		"x^60*y-1, x*z^70-1, y-1": "z^4200-1, y-1, x-z^4130",
	} {
		s := system{"", "x y z", order, generators}.in(t, 0)
		s.expect(t, "the basis", s.compute(t).Elements, system{names: "x y z", generators: want}.in(t, 0).generators)
	}
	for _, generators := range []string{"x-y^256, y-z^256", "x-y^60000, y-z^60000"} {
		s := system{"", "x y z", order, generators}.in(t, 7)
		if _, err := Compute(t.Context(), s.ring, order, s.generators); !errors.Is(err, ErrDegree) {
			t.Errorf("the basis of %s: %v", generators, err)
		}
		if _, _, err := Known(s.ring, order, s.generators[1:]).Reduce(t.Context(), s.generators[0]); !errors.Is(err, ErrDegree) {
			t.Errorf("a normal form by %s: %v", generators, err)
		}
	}
}

func TestBadArguments(t *testing.T) {
	s := system{names: "x y z", generators: "x*y-1, x*z"}.in(t, 0)
	for _, order := range []Order{{Blocks: []int{2, 2}}, {Blocks: []int{-1}}, {Positions: 4}, {Positions: -1}, {Positions: 1}, {Positions: 3}} {
		if _, err := Compute(t.Context(), s.ring, order, s.generators); err == nil {
			t.Errorf("%+v is accepted", order)
		}
	}
	for _, k := range []int{-1, 1, 4} {
		if _, err := Eliminate(t.Context(), s.ring, Order{Blocks: []int{2}}, k, s.generators); err == nil {
			t.Errorf("%d names are eliminated", k)
		}
	}
	if _, err := Compute(t.Context(), mpoly.Ring{Names: []string{"x"}}, Order{}, s.generators); err == nil {
		t.Error("polynomials of another ring are accepted")
	}
}

// A countdown is a context that is cancelled when it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever work is interrupted it must say so, and leave nothing that spoils the next.
func TestCancellation(t *testing.T) {
	s := lex.in(t, 0)
	want := s.compute(t)
	a := s.ring.Mul(s.generators[0], s.generators[2])
	for name, work := range map[string]func(context.Context) (right bool, err error){
		"Compute": func(ctx context.Context) (bool, error) {
			b, err := Compute(ctx, s.ring, s.order, s.generators)
			return err == nil && format(s.ring, b.Elements) == format(s.ring, want.Elements), err
		},
		"Reduce": func(ctx context.Context) (bool, error) {
			forms, _, err := want.Reduce(ctx, a)
			return err == nil && forms[0].IsZero(), err
		},
		"Contains": func(ctx context.Context) (bool, error) { return want.Contains(ctx, a) },
	} {
		for looks := 0; ; looks += 1 + looks/4 {
			ctx := &countdown{t.Context(), looks}
			right, err := work(ctx)
			if ctx.left >= 0 && right && looks > 1 {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s after %d looks: %v, %v", name, looks, right, err)
			}
		}
	}
}

func TestTheLimitOnBitsIsExact(t *testing.T) {
	for _, s := range []sample{lex.in(t, 0), cyclic5.in(t, 0)} {
		var bits int64
		for _, a := range s.compute(t).Elements {
			bits += int64(a.Len() * bigint.MaxBitLen(a.Coefficients))
		}
		for limit, want := range map[int64]error{1: ErrBudget, bits - 1: ErrBudget, bits: nil} {
			if _, err := (Budget{Bits: limit}).Compute(t.Context(), s.ring, s.order, s.generators); !errors.Is(err, want) {
				t.Errorf("%d bits within %d: %v", bits, limit, err)
			}
		}
	}
}

// The least work that suffices must not depend on the seed, even in a tiny field.
func TestTheLimitOnWorkIsExact(t *testing.T) {
	for _, characteristic := range []uint64{0, 2, 7} {
		s := systems[5].in(t, characteristic)
		suffices := func(seed uint64, work int) bool {
			_, err := Budget{Work: int64(work)}.Corners(chance.With(t.Context(), seed), s.ring, 2, s.generators)
			if err != nil && !errors.Is(err, ErrBudget) {
				t.Fatal(err)
			}
			return err == nil
		}
		least := 1 + sort.Search(1<<24, func(work int) bool { return suffices(0, 1+work) })
		for seed := range uint64(4) {
			if !suffices(seed, least) || suffices(seed, least-1) {
				t.Errorf("characteristic %d: with seed %d the work is not %d", characteristic, seed, least)
			}
		}
	}
}

func TestQuotientsOfNothing(t *testing.T) {
	s := system{"", "x y", Order{}, "x^2-y, y^2-2"}.in(t, 0)
	quotients, scale, exact, err := s.compute(t).Quotients(t.Context(), s.ring.Name(0))
	if err != nil || !exact || len(quotients) > 0 || scale.Int64() != 1 {
		t.Errorf("got %v, %v, %v, %v", quotients, scale, exact, err)
	}
}
