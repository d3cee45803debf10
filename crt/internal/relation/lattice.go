// Package relation finds the common denominator of k rationals from their
// residues, when the modulus has only 1 + 1/k times as many bits as they do.
//
// The vectors u with u·(1, x_1, …, x_k) ≡ 0 modulo M form a lattice of determinant
// M. If x_j = a_j/d, with H bits each, the true relations u·(d, a_1, …, a_k) = 0
// are a sublattice of rank k whose basis has about H/k bits. They come to the front
// of a reduced basis once M^(1/(k+1)) exceeds that, and from then on only the last
// vector grows. If the residues are wrong modulo a factor b of M, the same happens
// to a sublattice of the relations of index b.
//
// The basis is kept reduced as primes multiply M. As in Lehmer's gcd, each step is
// decided in floating point on a word of the residues; as in a half-gcd, the steps
// are multiplied together along a tree.
package relation

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/crt/internal/recombine"
	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/field"
)

// runPrimes is the number of steps up to which they are taken one after another.
const runPrimes = 48

// A Lattice is a reduced basis of the relations modulo M.
type Lattice struct {
	basis   bigint.Matrix
	modulus *big.Int // M
	shape   *shape
}

// NewLattice returns the lattice of k rationals modulo 1.
func NewLattice(k int) *Lattice {
	return &Lattice{identity(k + 1).exact(), big.NewInt(1), newShape(k + 1)}
}

// Relations returns the greatest number of leading vectors that all the others
// exceed by that many bits. Chance makes such a gap about once in 2^gap times.
func (l *Lattice) Relations(gap float64) int {
	lengths := l.shape.lengths()
	i := len(lengths) - 1
	for i > 0 && slices.Min(lengths[i:]) < slices.Max(lengths[:i])+gap {
		i--
	}
	return i
}

// Height returns the binary logarithm of the length of (d, a_1, …, a_k), once all k
// relations are found and the residues are right.
func (l *Lattice) Height() (bits float64) {
	for _, length := range l.shape.lengths()[:len(l.basis)-1] {
		bits += length
	}
	return bits
}

// Refine multiplies M by the given odd primes below 2^50, which may repeat. The
// point is a unit times (1, x_1, …, x_k) modulo the given modulus, which is the
// part of the new M that is made of those primes. After an error l is unusable.
func (l *Lattice) Refine(ctx context.Context, point []*big.Int, modulus *big.Int, primes []uint64) error {
	factors := make([]*big.Int, len(primes))
	for i, p := range primes {
		factors[i] = new(big.Int).SetUint64(p)
	}
	tree := recombine.NewTree(factors)
	steps, err := l.steps(ctx, l.residuals(point, modulus, tree.Product), tree, primes)
	if err != nil {
		return err
	}
	l.basis = steps.Mul(l.basis)
	bigint.Mul(l.modulus, l.modulus, tree.Product)
	return nil
}

// residuals returns basis·point / (modulus/m), which is an integer, modulo m.
func (l *Lattice) residuals(point []*big.Int, modulus, m *big.Int) []*big.Int {
	const guard = 16 // bits, for the sum of a row's rounding errors
	precision := l.basis.MaxBitLen() + m.BitLen() + guard
	dropped := modulus.BitLen() - precision - guard
	if dropped <= 0 {
		return quotients(l.basis.Apply(point), bigint.Div(new(big.Int), modulus, m), m)
	}
	// It is also m times the fractional part of basis·point / modulus, for which
	// the leading bits of the point are enough.
	fractions, divisor := bigint.NewVector(len(point), 0), bigint.NewDivisor(new(big.Int).Rsh(modulus, uint(dropped)))
	var top big.Int
	for j, x := range point {
		divisor.DivMod(fractions[j], &top, top.Lsh(top.Rsh(x, uint(dropped)), uint(precision)))
	}
	v, ring := l.basis.Apply(fractions), newDyadic(precision)
	for _, x := range v {
		bigint.Mul(&top, ring.reduce(x, x), m)
		x.Rsh(&top, uint(precision))
		x.Add(x, big.NewInt(int64(top.Bit(precision-1))))
	}
	return v
}

// quotients divides v by its known factor and reduces it modulo m, in place.
func quotients(v []*big.Int, known, m *big.Int) []*big.Int {
	first, second := bigint.NewDivisor(known), bigint.NewDivisor(m)
	var unused big.Int
	for _, x := range v {
		first.DivMod(x, &unused, x)
		second.DivMod(&unused, x, x)
	}
	return v
}

// steps returns the matrix that takes the basis, whose products with the point
// leave the given residuals, to a reduced basis of the vectors whose residuals the
// tree's product divides.
func (l *Lattice) steps(ctx context.Context, residuals []*big.Int, tree *recombine.Tree, primes []uint64) (bigint.Matrix, error) {
	if tree.To-tree.From <= runPrimes {
		return l.run(residuals, primes[tree.From:tree.To]), ctx.Err()
	}
	low, divisor := bigint.NewVector(len(residuals), 0), bigint.NewDivisor(tree.Left.Product)
	for i, x := range residuals {
		divisor.Mod(low[i], x)
	}
	first, err := l.steps(ctx, low, tree.Left, primes)
	if err != nil {
		return nil, err
	}
	second, err := l.steps(ctx, quotients(first.Apply(residuals), tree.Left.Product, tree.Right.Product), tree.Right, primes)
	if err != nil {
		return nil, err
	}
	return second.Mul(first), nil
}

// run is steps for a few primes. It gathers steps in words for as long as they fit.
func (l *Lattice) run(residuals []*big.Int, primes []uint64) bigint.Matrix {
	var total product
	var divisor, rest big.Int
	spare := bigint.NewVector(len(residuals), len(primes)+4)
	for _, p := range primes {
		f := field.New(p)
		l.shape.restrict(f, bigint.Residues(f, residuals), func(s step) {
			total.prepend(s)
			s.apply(spare, residuals, &rest)
			residuals, spare = spare, residuals
		})
		for _, x := range residuals {
			x.QuoRem(x, divisor.SetUint64(p), &rest)
		}
	}
	return total.value()
}
