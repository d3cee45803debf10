// Package prime tests words for primality, and draws the random primes that
// computations run modulo.
package prime

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// Random draws from the primes between these bounds.
const (
	upper = 1 << field.WideBits
	lower = upper - upper>>4
)

// IsPrime reports whether n is prime. The answer is proved, not probable.
func IsPrime(n uint64) bool {
	if n < 2 {
		return false
	}
	for _, q := range [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71} {
		if n%q == 0 {
			return n == q
		}
	}
	// No composite below 2^64 passes the strong test to all of Sinclair's bases.
	f := field.NewOn(n, field.Portable)
	for _, base := range [...]uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022} {
		if a := f.Reduce(base); a != 0 && !isStrongProbablePrime(f, a) {
			return false
		}
	}
	return true
}

// IsCharacteristic reports whether n is 0, or a prime within the limit. Past 2^64 that rests on the
// test of Baillie, Pomerance, Selfridge and Wagstaff, which no composite is known to pass.
func IsCharacteristic(n *big.Int) bool {
	if n.IsUint64() {
		return n.Sign() == 0 || IsPrime(n.Uint64())
	}
	return n.BitLen() <= field.MaxWideBits && n.ProbablyPrime(1)
}

func isStrongProbablePrime(f *field.Field, base uint64) bool {
	minusOne := f.P - 1
	twos := bits.TrailingZeros64(minusOne)
	x := f.Pow(base, minusOne>>twos)
	if x == 1 {
		return true
	}
	for ; twos > 1 && x != minusOne; twos-- {
		x = f.Mul(x, x)
	}
	return x == minusOne
}

// Random returns a uniformly random prime in (2^50 − 2^46, 2^50) that is 1 modulo
// order. The order must lie in [1, 2^36], so that there are such primes.
func Random(rng *rand.Rand, order uint64) uint64 {
	step := order << (order & 1)
	first, last := (lower+step-1)/step, (upper-2)/step
	for {
		if p := (first+rng.Uint64N(last-first+1))*step + 1; IsPrime(p) {
			return p
		}
	}
}

// RootOfUnity returns an element of exactly the given order, which must divide
// P − 1. The choice depends on nothing but P and the order.
func RootOfUnity(f *field.Field, order uint64) uint64 {
	factors := slices.Compact(Factors(order))
search:
	for g := uint64(1); ; g++ {
		root := f.Pow(g, (f.P-1)/order)
		for _, q := range factors {
			if f.Pow(root, order/q) == 1 {
				continue search
			}
		}
		return root
	}
}

// Factors lists the prime factors of n, ascending and with repetition, by trial division.
func Factors[T int | uint64](n T) (factors []T) {
	for q := T(2); q <= n/q; q++ {
		for ; n%q == 0; n /= q {
			factors = append(factors, q)
		}
	}
	if n > 1 {
		factors = append(factors, n)
	}
	return factors
}
