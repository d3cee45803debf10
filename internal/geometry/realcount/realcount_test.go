package realcount

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/ratfunc"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

func TestProductAtRootsIsThatOfTheValues(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 1)), gf.Large(0)
	for round := range 200 {
		q, g, want := []uint64{1}, ratfunc.Random(f, rng, rng.IntN(9)), uint64(1)
		for _, root := range ratfunc.Random(f, rng, round%7) {
			q, want = upoly.Mul(f, q, []uint64{f.Neg(root), 1}), f.Mul(want, upoly.Eval(f, g, root))
		}
		if got := productAtRoots(f, q, g); got != want {
			t.Fatalf("round %d: the product is %d, not %d", round, got, want)
		}
	}
}

func TestPatternsSeparateTheSigns(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		var sets [3][]string // inside, outside, and what occurs nowhere
		for bits := range 32 {
			signs, set := make([]byte, 5), rng.IntN(3)
			for i := range signs {
				signs[i] = "+-"[bits>>i&1]
			}
			sets[set] = append(sets[set], string(signs))
		}
		rule := Rule{Patterns: patterns(slices.Clone(sets[0]), sets[1])}
		if slices.ContainsFunc(sets[1], rule.Holds) || slices.ContainsFunc(sets[0], func(signs string) bool { return !rule.Holds(signs) }) {
			t.Fatalf("%v do not tell %v from %v", rule.Patterns, sets[0], sets[1])
		}
	}
}
