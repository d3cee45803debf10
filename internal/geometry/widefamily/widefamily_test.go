package widefamily_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/geometry/widefamily"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

func TestReducedRemovesAPlantedFactor(t *testing.T) {
	p := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 127), big.NewInt(1))
	ring, rng := mpoly.Ring{Names: []string{"a", "b", "c"}, Characteristic: field.Beyond, Wide: p}, rand.New(rand.NewPCG(1, 2))
	product := func(factors int) mpoly.Poly {
		all := ring.Int(1)
		for range factors {
			all = ring.Mul(all, ring.Add(ring.Linear([]int64{1, rng.Int64(), rng.Int64()}, 0), ring.Int(rng.Int64())))
		}
		return all
	}
	for degree := range 4 {
		common, want := ring.Mul(ring.Int(7), product(degree)), []mpoly.Poly{product(3 - degree), product(2), product(1)}
		var multiples []mpoly.Poly
		for _, a := range want {
			multiples = append(multiples, ring.Mul(common, a))
		}
		got, err := widefamily.Reduced(t.Context(), ring, multiples)
		if err != nil {
			t.Fatal(err)
		}
		for i := range want {
			if ring.Format(got[i]) != ring.Format(want[i]) {
				t.Errorf("a common factor of degree %d leaves %s, not %s", degree, ring.Format(got[i]), ring.Format(want[i]))
			}
		}
		if !widefamily.Proportional(ring, multiples, want, 1) || widefamily.Proportional(ring, multiples[:2], want[1:], 1) {
			t.Errorf("degree %d: only multiples of one list are proportional", degree)
		}
	}
}
