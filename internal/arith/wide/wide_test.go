package wide

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A model is a field, and its arithmetic on numbers done the plain way.
type model struct {
	*Field
	name     string
	add, mul func(x, y *big.Int) *big.Int
}

func models() (all []model) {
	for _, path := range []field.Path{field.Portable, field.BestPath()} {
		// The primes fill every tile, and some fill their last digit.
		for _, c := range [][2]int64{{64, -13}, {127, 1}, {156, 143}, {208, 299}, {255, 19}, {260, 149}, {384, 317}, {521, 1}, {1024, 105}, {1279, 1}} {
			p := new(big.Int).Lsh(big.NewInt(1), uint(c[0]))
			for p.Sub(p, big.NewInt(c[1])); !p.ProbablyPrime(0); {
				p.Sub(p, big.NewInt(2))
			}
			all = append(all, model{NewPrimeOn(p, path), fmt.Sprint(c[0], " bits on ", path),
				func(x, y *big.Int) *big.Int { z := new(big.Int).Add(x, y); return z.Mod(z, p) },
				func(x, y *big.Int) *big.Int { z := new(big.Int).Mul(x, y); return z.Mod(z, p) }})
		}
		for _, modulus := range []uint64{0b111, 0b100101, 0x11b, 0x11d} {
			all = append(all, model{NewBinaryOn(modulus, path), fmt.Sprintf("modulo %b on %v", modulus, path),
				func(x, y *big.Int) *big.Int { return new(big.Int).Xor(x, y) },
				func(x, y *big.Int) *big.Int {
					var z uint64
					for i := 7; i >= 0; i-- {
						if z = z<<1 ^ x.Uint64()*uint64(y.Bit(i)); bits.Len64(z) == bits.Len64(modulus) {
							z ^= modulus
						}
					}
					return new(big.Int).SetUint64(z)
				}})
		}
	}
	return all
}

// sample has random elements, zeros, and those whose digits are the largest.
func (m model) sample(rng *rand.Rand, n int, largest bool) []uint64 {
	v := m.Random(rng, n)
	for i := range n {
		if k, ok := m.kernel.(*montgomery); ok && (largest || rng.IntN(4) == 0) {
			copy(m.At(v, i), k.p)
			m.At(v, i)[0]--
		} else if rng.IntN(8) == 0 {
			clear(m.At(v, i))
		}
	}
	return v
}

func (m model) expect(t *testing.T, what string, got []uint64, want []*big.Int) {
	t.Helper()
	for i, x := range want {
		if !slices.Equal(m.At(got, i), m.Numbered(x)) {
			t.Fatalf("%s, %s: element %d is %v, want %v", m.name, what, i, m.Numbers(got)[i], x)
		}
	}
}

func TestVectorsAgreeWithPlainArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, m := range models() {
		for _, size := range [][2]int{{1, 1}, {7, 2}, {33, 5}, {9, MaxProducts + 3}} {
			n, inner, largest := size[0], size[1], size[1] > MaxProducts
			rows, c, dst := make([][]uint64, inner), m.sample(rng, inner, largest), m.sample(rng, n, false)
			want, numbers := m.Numbers(dst), m.Numbers(c)
			for j := range rows {
				rows[j] = m.sample(rng, n, largest)
				for i, x := range m.Numbers(rows[j]) {
					want[i] = m.add(want[i], m.mul(x, numbers[j]))
				}
			}
			start := slices.Clone(dst)
			m.AddCombined([][]uint64{dst}, c, rows)
			m.expect(t, "AddCombined", dst, want)

			transposed, offsets := m.Matrix(n, inner), make([]int32, inner)
			for j, row := range rows {
				offsets[j] = int32(j * m.words)
				for i := range n {
					copy(m.At(transposed[i], j), m.At(row, i))
				}
			}
			m.NewPacked(transposed, inner).Apply(dst, c, offsets)
			m.Add(dst, dst, start)
			m.expect(t, "Apply and Add", dst, want)
			m.Sub(dst, dst, m.Negated(start))
			m.Sub(dst, dst, start)
			m.expect(t, "Sub", dst, want)
		}
		if a := m.Random(rng, 1); !IsZero(a) && !slices.Equal(m.Scaled(a, m.Inverse(a)), m.One()) {
			t.Errorf("%s: wrong inverse", m.name)
		}
	}
}

func TestConvolveAgreesWithPlainArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for _, m := range models() {
		for _, size := range [][2]int{{1, 1}, {3, 20}, {63, 63}} {
			a, b := m.sample(rng, size[0], true), m.sample(rng, size[1], rng.IntN(2) == 0)
			want, right := m.Numbers(m.Make(size[0]+size[1]-1)), m.Numbers(b)
			for i, x := range m.Numbers(a) {
				for j, y := range right {
					want[i+j] = m.add(want[i+j], m.mul(x, y))
				}
			}
			m.expect(t, "Convolve", m.Convolve(a, b), want)
			from := len(want) / 3
			m.expect(t, "Times", m.NewMultiplier(b, size[0]).Times(a, from, len(want)), want[from:])
		}
	}
}

func TestReduceTellsWhichLanesAreZero(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for _, m := range models() {
		v, want := m.sample(rng, 29, false), uint32(0)
		for i := range 29 {
			if !IsZero(m.At(v, i)) {
				want |= 1 << i
			}
		}
		strip, sums := make([]uint64, MaxBundles*m.bundleWords), make([]uint64, MaxBundles*m.sumWords)
		m.Pack(strip, v)
		m.Accumulate(sums, strip, 0, slices.Concat(m.One(), m.MinusOne()), []int32{0, int32(m.words), 0})
		if got := m.Reduce(strip, sums); got != want || !IsZero(sums) {
			t.Errorf("%s: got %b, want %b, and sums of zero", m.name, got, want)
		}
	}
}

func BenchmarkCombine(b *testing.B) {
	f := NewPrime(new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 255), big.NewInt(19)))
	dst, rows, c := f.Matrix(128, 1024), f.Matrix(32, 1024), f.Random(rand.New(rand.NewPCG(1, 1)), 128*32)
	for b.Loop() {
		f.AddCombined(dst, c, rows)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*128*32*1024), "ns/product")
}
