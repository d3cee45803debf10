package verify

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// compareGenerators accepts the right generators, in any narrow intervals that hold their values. Intervals
// that only meet the right ones may miss a value, so finer is then asked for the values to more bits.
func compareGenerators(claimed, right result.Tower, finer func(precision int) (result.Tower, error)) (err error) {
	wrong := reject("its field, or the value of a generator, is not that of the system, which is over %s", right.Describe(0))
	if !slices.EqualFunc(claimed, right, func(g, h result.Generator) bool {
		return g.Name == h.Name && g.Minimal.Equal(h.Minimal) && isClose(g.Value.Parts(), h.Value.Parts())
	}) {
		return wrong
	}
	if slices.EqualFunc(claimed, right, holdsValue) {
		return nil
	}
	bits := 0
	for _, g := range slices.Concat(claimed, right) {
		for _, part := range g.Value.Parts() {
			bits = max(bits, part.Lo.Num().BitLen(), part.Lo.Denom().BitLen(), part.Hi.Num().BitLen(), part.Hi.Denom().BitLen())
		}
	}
	if right, err = finer(min(2*bits+64, roots.MaxPrecision)); err == nil && !slices.EqualFunc(claimed, right, holdsValue) {
		return wrong
	}
	return err
}

// isClose reports whether each claimed part meets the right one, and is as narrow or else gives the value to the default precision.
func isClose(claimed, right result.Intervals) bool {
	slack := new(big.Rat)
	for _, part := range right {
		if size := new(big.Rat).Abs(part.Lo); size.Cmp(slack) > 0 {
			slack = size
		}
	}
	slack.SetFrac(slack.Num(), new(big.Int).Lsh(slack.Denom(), roots.DefaultPrecision))
	return slices.EqualFunc(claimed, right, func(a, b result.Interval) bool {
		width := new(big.Rat).Sub(a.Hi, a.Lo)
		return a.Meets(b) && (width.Cmp(slack) <= 0 || width.Cmp(new(big.Rat).Sub(b.Hi, b.Lo)) <= 0)
	})
}

// holdsValue reports whether the intervals of g contain those of h.
func holdsValue(g, h result.Generator) bool {
	return slices.EqualFunc(g.Value.Parts(), h.Value.Parts(), func(a, b result.Interval) bool { return a.Lo.Cmp(b.Lo) <= 0 && b.Hi.Cmp(a.Hi) <= 0 })
}
