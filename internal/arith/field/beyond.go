package field

import (
	"math"
	"math/big"
)

// Beyond stands for a prime past 2^64 wherever a characteristic is one word, and a field named Wide
// then holds the prime. It is no prime itself. Like the one it stands for, it is not zero and exceeds every degree.
const Beyond uint64 = math.MaxUint64

// MaxWideBits bounds a characteristic.
const MaxWideBits = 4096

// Characteristic returns the word and the Wide that stand for 0 or a prime.
func Characteristic(p *big.Int) (word uint64, wide *big.Int) {
	if p.IsUint64() {
		return p.Uint64(), nil
	}
	return Beyond, p
}

// Modulus is the inverse of Characteristic. The caller must not change the result.
func Modulus(word uint64, wide *big.Int) *big.Int {
	if word != Beyond {
		return new(big.Int).SetUint64(word)
	}
	if wide == nil {
		panic("a prime past 2^64 was lost on the way")
	}
	return wide
}
