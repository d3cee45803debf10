package wide

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/bigint"
)

// Convolve returns the product of two polynomials, neither of them empty.
func (f *Field) Convolve(a, b []uint64) []uint64 {
	if len(a) < len(b) {
		a, b = b, a
	}
	n := f.Len(a) + f.Len(b) - 1
	k, ok := f.kronecker(f.Len(b))
	if !ok {
		return f.byShifts(a, b, 0, n)
	}
	x := k.integer(a)
	y := x
	if len(a) != len(b) || &a[0] != &b[0] {
		y = k.integer(b)
	}
	return k.coefficients(bigint.Mul(new(big.Int), x, y), 0, n)
}

// byShifts returns some coefficients of a·b, as a combination of shifts of a.
func (f *Field) byShifts(a, b []uint64, from, to int) []uint64 {
	n, product := f.Len(b), f.Make(to-from)
	padded, shifts := append(f.Make(n-1), a...), make([][]uint64, n)
	for j := range shifts {
		shifts[j] = f.Part(padded, from+n-1-j, to+n-1-j)
	}
	f.Combine([][]uint64{product}, b, shifts)
	return product
}

// A Multiplier is a polynomial that is ready for many products. It is safe for concurrent use.
type Multiplier struct {
	f         *Field
	b         []uint64
	kronecker kronecker
	factor    func() *bigint.Factor // nil if the products are short
}

// NewMultiplier prepares for factors of at most n coefficients.
func (f *Field) NewMultiplier(b []uint64, n int) Multiplier {
	k, ok := f.kronecker(min(n, f.Len(b)))
	m := Multiplier{f: f, b: b, kronecker: k}
	if ok {
		m.factor = sync.OnceValue(func() *bigint.Factor { return bigint.NewFactor(k.integer(b), n*k.slot/64+1) })
	}
	return m
}

// Times returns the coefficients of the product with a from one index up to another.
func (m Multiplier) Times(a []uint64, from, to int) []uint64 {
	if _, long := m.f.kronecker(m.f.Len(a)); long && m.factor != nil {
		return m.kronecker.coefficients(m.factor().Mul(new(big.Int), m.kronecker.integer(a)), from, to)
	} else if len(a) == 0 || len(m.b) == 0 {
		return m.f.Make(to - from)
	} else if len(a) < len(m.b) {
		return m.f.byShifts(m.b, a, from, to)
	}
	return m.f.byShifts(a, m.b, from, to)
}

// A kronecker multiplies polynomials over a prime field as two long integers, with a slot of bits for each coefficient.
type kronecker struct {
	*Field
	slot int
}

// kronecker reports whether that is the faster way, for a shorter factor of n coefficients.
func (f *Field) kronecker(n int) (k kronecker, ok bool) {
	const shortest, shortestWithVectors = 6, 48
	m, ok := f.kernel.(*montgomery)
	return kronecker{f, 2*f.size.BitLen() + bits.Len(uint(n))}, ok && (n >= shortestWithVectors || n >= shortest && !m.vectors)
}

func (k kronecker) integer(v []uint64) *big.Int {
	words := make([]big.Word, k.Len(v)*k.slot/64+k.words+2)
	for i := range k.Len(v) {
		pasteDigits(words, i*k.slot, k.At(v, i))
	}
	return new(big.Int).SetBits(words)
}

// coefficients reduces some slots of a product, each of which holds a sum of products as the kernel would.
func (k kronecker) coefficients(product *big.Int, from, to int) []uint64 {
	w, v := k.workspace(), k.Make(to-from)
	sums, bundle := w.sums[:k.sumWords], w.strip[:k.bundleWords]
	for i := from; i < to; i += Lanes {
		for lane := range Lanes {
			cutDigits(sums[lane:], Lanes, product.Bits(), (i+lane)*k.slot, k.slot)
		}
		k.Reduce(bundle, sums)
		k.Unpack(k.Part(v, i-from, i-from+Lanes), bundle)
	}
	k.scratch.Put(w)
	return v
}
