package crt_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/resolvent/resolvent/crt"
)

func ExampleRationals() {
	hidden := []*big.Rat{big.NewRat(22, 7), big.NewRat(-1, 3)}
	r := crt.NewRationals(len(hidden), 1)
	for p := big.NewInt(1<<40 + 1); ; p.Add(p, big.NewInt(2)) {
		if !p.ProbablyPrime(0) {
			continue
		}
		var residues []uint64
		for _, x := range hidden {
			residue := new(big.Int).ModInverse(x.Denom(), p)
			residues = append(residues, residue.Mod(residue.Mul(residue, x.Num()), p).Uint64())
		}
		if err := r.Add(p.Uint64(), [][]uint64{residues}); err != nil {
			log.Fatal(err)
		}
		found, err := r.Reconstruct(context.Background(), 1)
		if err != nil {
			log.Fatal(err)
		}
		if found.Denominator != nil {
			fmt.Println(found.Numerators, "over", found.Denominator)
			return
		}
	}
	// Output: [66 -7] over 21
}
