package roots

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/dyadic"
)

func TestShortFractionsAreFoundAmongOtherNumbers(t *testing.T) {
	rng, search, passed := rand.New(rand.NewPCG(1, 1)), fractionSearch{one, shortBits}, 0
	for i := range 3000 {
		planted := big.NewRat(rng.Int64N(1<<40)-1<<39, 1+rng.Int64N(1<<(1+i%shortBits)-1))
		mid := dyadic.Real(planted.Num(), 0).Quo(dyadic.Real(planted.Denom(), 0), -200)
		mid = mid.Add(dyadic.Real(big.NewInt(rng.Int64N(1999)-999), search.goal()-10))
		if found := search.in(dyadic.Ball{Mid: mid, Rad: search.goal()}); found == nil || found.Cmp(planted) != 0 {
			t.Fatalf("got %v for %v", found, planted)
		}
		if mayBeShort(rng.Uint64(), shortBits) {
			passed++
		}
	}
	if passed > 10 {
		t.Errorf("%d of 3000 random numbers may be short fractions", passed)
	}
}
