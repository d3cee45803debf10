package gf

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// An Extension is F_p[z]/(m) for a monic m that is not constant. If m is squarefree
// and p is large it serves as a field even if m is reducible, since a divisor of
// zero is seldom met. It is not safe for concurrent use.
type Extension struct {
	base    *field.Field
	modulus []uint64
	folds   [][]uint64  // row i holds coordinate i of z^k, for deg m ≤ k ≤ 2·deg m − 2
	sums    []field.Sum // a sum of products, not yet reduced
	used    int         // the sums that may not be zero
	high    []uint64
	arena   []uint64
}

// NewExtension returns F_p[z]/(modulus).
func NewExtension(f *field.Field, modulus []uint64) *Extension {
	k, base := len(modulus)-1, Over(f)
	powers := Shifts(base, upoly.Scale(f, modulus[:k], f.P-1), modulus, max(k-1, 1))
	return &Extension{base: f, modulus: modulus, folds: Transpose(powers), sums: make([]field.Sum, 2*k-1), high: make([]uint64, k-1)}
}

// irreducibles maps a prime and a degree to a polynomial.
var irreducibles sync.Map

// Galois returns the field of p^degree elements.
func Galois(ctx context.Context, f *field.Field, degree int) (*Extension, error) {
	key := [2]uint64{f.P, uint64(degree)}
	if modulus, ok := irreducibles.Load(key); ok {
		return NewExtension(f, modulus.([]uint64)), nil
	}
	modulus, err := RandomIrreducible(ctx, f, degree, rand.New(rand.NewPCG(key[0], key[1])))
	if err != nil {
		return nil, err
	}
	irreducibles.Store(key, modulus)
	return NewExtension(f, modulus), nil
}

var unit = []uint64{1}

func (f *Extension) allocate(n int) []uint64 {
	if len(f.arena) < n {
		f.arena = make([]uint64, max(n, 512))
	}
	a := f.arena[:n:n]
	f.arena = f.arena[n:]
	return a
}

// accumulate adds a·b to the sums.
func (f *Extension) accumulate(a, b []uint64) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for i, x := range a {
		sums := f.sums[i:][:len(b)]
		for j, y := range b {
			sums[j] = sums[j].Plus(x, y)
		}
		f.used = max(f.used, i+len(b))
	}
}

// take returns the sums as an element, and clears them.
func (f *Extension) take() []uint64 {
	a := f.allocate(min(f.used, f.Degree()))
	high := f.high[:f.used-len(a)]
	for k := range high {
		high[k] = f.base.ReduceSum(f.sums[len(a)+k])
	}
	for i := range a {
		sum := f.sums[i]
		for k, c := range f.folds[i][:len(high)] {
			sum = sum.Plus(c, high[k])
		}
		a[i] = f.base.ReduceSum(sum)
	}
	clear(f.sums[:f.used])
	f.used = 0
	return upoly.Trim(a)
}

func (f *Extension) Base() *field.Field              { return f.base }
func (f *Extension) Degree() int                     { return len(f.modulus) - 1 }
func (f *Extension) Coordinates(a []uint64) []uint64 { return a }
func (f *Extension) IsZero(a []uint64) bool          { return len(a) == 0 }
func (f *Extension) Neg(a []uint64) []uint64         { return f.Sub(nil, a) }

func (f *Extension) Embed(residue uint64) []uint64 {
	return upoly.Trim(append(f.allocate(1)[:0], residue))
}

func (f *Extension) Numbered(i uint64) (a []uint64) {
	for ; i > 0 && len(a) < f.Degree(); i /= f.base.P {
		a = append(a, i%f.base.P)
	}
	return upoly.Trim(a)
}

func (f *Extension) Random(rng *rand.Rand) (a []uint64) {
	for len(a) == 0 {
		for range f.Degree() {
			a = append(a, rng.Uint64N(f.base.P))
		}
		a = upoly.Trim(a)
	}
	return a
}

func (f *Extension) Add(a, b []uint64) []uint64 {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 {
		return a
	}
	sum := append(f.allocate(len(a))[:0], a...)
	for i, y := range b {
		sum[i] = f.base.Add(sum[i], y)
	}
	return upoly.Trim(sum)
}

func (f *Extension) Sub(a, b []uint64) []uint64 {
	difference := f.allocate(max(len(a), len(b)))
	copy(difference, a)
	for i, y := range b {
		difference[i] = f.base.Sub(difference[i], y)
	}
	return upoly.Trim(difference)
}

func (f *Extension) Mul(a, b []uint64) []uint64 {
	f.accumulate(a, b)
	return f.take()
}

func (f *Extension) Inv(a []uint64) []uint64 {
	if len(a) == 1 {
		return f.Embed(f.base.Inv(a[0]))
	}
	return InverseMod(Over(f.base), a, f.modulus)
}
