package main

import (
	"math/big"
	"math/rand/v2"
)

// A family gives a square system in any number n of variables.
type family struct {
	// equation builds the k-th polynomial, counted from 0.
	equation func(p *polynomial, n, k int)
	// degree is the number of solutions with multiplicity, or 0 if none is known.
	// For random coefficients it is that of a generic member.
	degree func(n int) int
}

var families = map[string]family{
	"katsura":   {katsura, func(n int) int { return power(2, n-1) }},
	"eco":       {eco, func(n int) int { return power(2, n-2) }},
	"noon":      {noon, func(n int) int { return power(3, n) - 2*n }},
	"cyclic":    {cyclic, func(n int) int { return map[int]int{2: 2, 3: 6, 5: 70, 6: 156, 7: 924, 10: 34940}[n] }},
	"reimer":    {reimer, func(n int) int { return factorial((n+2)/2) * factorial((n+3)/2) }},
	"dense":     {func(p *polynomial, n, _ int) { p.addRandom(n, 2) }, func(n int) int { return power(2, n) }},
	"cubics":    {func(p *polynomial, n, _ int) { p.addRandom(n, 3) }, func(n int) int { return power(3, n) }},
	"ladder":    {func(p *polynomial, n, k int) { p.addRandom(n, k+1) }, factorial},
	"pham":      {pham, func(n int) int { return power(3, n) }},
	"porous":    {porous, func(n int) int { return power(2, n) }},
	"symmetric": {symmetric(2), func(n int) int { return power(2, n) * factorial(n) }},
	"symcubics": {symmetric(3), func(n int) int { return power(3, n) * factorial(n) }},
	"genreimer": {genreimer, func(n int) int { return factorial(n + 1) }},
}

func power(base, exponent int) int {
	return int(new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil).Int64())
}

func factorial(n int) int { return int(new(big.Int).MulRange(1, int64(n)).Int64()) }

// katsura is Σ u_i = 1 and Σ u_i·u_(m−i) = u_m, where u_i = x_|i| for |i| < n.
func katsura(p *polynomial, n, k int) {
	abs := func(i int) int { return max(i, -i) }
	m := k - 1
	for i := 1 - n; i < n; i++ {
		if k == 0 {
			p.add(1, abs(i))
		} else if abs(m-i) < n {
			p.add(1, abs(i), abs(m-i))
		}
	}
	if k == 0 {
		p.add(-1)
	} else {
		p.add(-1, m)
	}
}

// eco is Morgan's model from economics.
func eco(p *polynomial, n, k int) {
	last := n - 1
	if k == last {
		for i := range last {
			p.add(1, i)
		}
		p.add(1)
		return
	}
	p.add(1, k, last)
	for i := 0; i+k+1 < last; i++ {
		p.add(1, i, i+k+1, last)
	}
	p.add(-k - 1)
}

// noon is Noonburg's neural network.
func noon(p *polynomial, n, k int) {
	for i := range n {
		if i != k {
			p.add(10, k, i, i)
		}
	}
	p.add(-11, k)
	p.add(10)
}

// cyclic sums the products of k+1 neighbours on a circle.
func cyclic(p *polynomial, n, k int) {
	for start := range n {
		neighbours := make([]int, k+1)
		for j := range neighbours {
			neighbours[j] = (start + j) % n
		}
		p.add(1, neighbours...)
		if k == n-1 {
			p.add(-1)
			return
		}
	}
}

// reimer has alternating power sums of degrees 2 to n+1.
func reimer(p *polynomial, n, k int) {
	for i := range n {
		p.addPower(2-4*(i%2), i, k+2)
	}
	p.add(-1)
}

// genreimer is reimer with random coefficients.
func genreimer(p *polynomial, n, k int) {
	for i := range n {
		p.addPower(nonzero(p.rng), i, k+2)
	}
	p.add(nonzero(p.rng))
}

// pham has a cube in each equation, over a random quadric.
func pham(p *polynomial, n, k int) {
	p.addPower(1, k, 3)
	p.addRandom(n, 2)
}

// porous is the stationary porous medium equation of exponent 2, on n nodes.
func porous(p *polynomial, n, k int) {
	scale := (n - 1) * (n - 1)
	left, right := k-1, k+1
	if k == 0 {
		left = right
	}
	if k == n-1 {
		right = left
		p.addPower(2*(n-1), k, 2)
	}
	p.addPower(scale, left, 2)
	p.addPower(-2*scale, k, 2)
	p.addPower(scale, right, 2)
	p.add(-1, k)
}

// nonzero draws from ±1 to ±99.
func nonzero(rng *rand.Rand) int { return (1 + rng.IntN(99)) * (2*rng.IntN(2) - 1) }

// symmetric is a random polynomial of that degree in the elementary symmetric
// polynomials, expanded.
func symmetric(degree int) func(p *polynomial, n, k int) {
	return func(p *polynomial, n, _ int) {
		outer := polynomial{rng: p.rng}
		outer.addRandom(n, degree)
		for _, t := range outer.terms {
			p.addElementary(n, t.coefficient, t.factors, nil)
		}
	}
}
