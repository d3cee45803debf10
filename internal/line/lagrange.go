package line

import (
	"context"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/upoly"
)

// Vanishing returns the monic polynomial with those roots.
func Vanishing(f *field.Field, nodes []uint64) []uint64 {
	factors := make([][]uint64, len(nodes))
	for i, t := range nodes {
		factors[i] = []uint64{f.Neg(t), 1}
	}
	return upoly.Product(f, factors)
}

// cofactor sets dst to vanishing/(t − node), and returns its value at the node.
// Their quotient is the node's Lagrange polynomial.
func cofactor(f *field.Field, dst, vanishing []uint64, node uint64) (value uint64) {
	carry := uint64(0)
	for k := len(dst) - 1; k >= 0; k-- {
		carry = f.Add(vanishing[k+1], f.Mul(carry, node))
		dst[k], value = carry, f.Add(carry, f.Mul(value, node))
	}
	return value
}

func interpolate(f *field.Field, nodes, values, vanishing []uint64) []uint64 {
	sum, basis := make([]uint64, len(nodes)), make([]uint64, len(nodes))
	for i, t := range nodes {
		f.AddScaledVec(sum, basis, f.Mul(values[i], f.Inv(cofactor(f, basis, vanishing, t))))
	}
	return sum
}

// interpolateRows returns the coefficients of the polynomials that take the values
// scales[i]·values[i] at the nodes.
func interpolateRows(f *field.Field, nodes, scales []uint64, values [][]uint64) [][]uint64 {
	const block = 128 // nodes at a time, so that no matrix is square
	vanishing, basis := Vanishing(f, nodes), make([]uint64, len(nodes))
	rows, weights := Rows(len(nodes), len(values[0])), Rows(len(nodes), min(block, len(nodes)))
	part := make([]uint64, len(values[0]))
	for from := 0; from < len(nodes); from += block {
		to := min(from+block, len(nodes))
		for i := from; i < to; i++ {
			f.ScaleVec(basis, basis, f.Mul(scales[i], f.Inv(cofactor(f, basis, vanishing, nodes[i]))))
			for k, c := range basis {
				weights[k][i-from] = c
			}
		}
		for k, row := range rows {
			f.Combine(part, values[from:to], weights[k][:to-from])
			f.AddVec(row, row, part)
		}
	}
	return rows
}

// Amplitudes returns the vectors c with Σ_i c[i]·nodes[i]^j = sums[j] for each j
// below the number of nodes, which are distinct: a transposed Vandermonde system.
func Amplitudes(ctx context.Context, f *field.Field, nodes []uint64, sums [][]uint64) ([][]uint64, error) {
	const block = 64
	n, width := len(nodes), len(sums[0])
	vanishing, known, found := Vanishing(f, nodes), field.NewMatrix(n, width), field.NewMatrix(n, width)
	derivative := upoly.Derivative(f, vanishing)
	for j := range n {
		copy(known.Row(j), sums[j])
	}
	// Synthetic division and Horner's rule run on a block of nodes at once.
	bases, amplitudes := field.NewMatrix(min(block, n), n), make([][]uint64, n)
	carry, slope, ones := make([]uint64, block), make([]uint64, block), Powers(f, 1, block)
	derivative = append(derivative, make([]uint64, n-len(derivative))...)
	for from := 0; from < n && ctx.Err() == nil; from += block {
		to := min(from+block, n)
		carry, slope := carry[:to-from], slope[:to-from]
		clear(carry)
		clear(slope)
		for k := n - 1; k >= 0; k-- {
			f.MulVec(carry, carry, nodes[from:to])
			f.AddScaledVec(carry, ones[:to-from], vanishing[k+1])
			f.MulVec(slope, slope, nodes[from:to])
			f.AddScaledVec(slope, ones[:to-from], derivative[k])
			for i, c := range carry {
				bases.Data[i*bases.Stride+k] = c
			}
		}
		f.AddMatMul(found.Slice(from, to, 0, width), bases.Slice(0, to-from, 0, n), known)
		for i := from; i < to; i++ {
			amplitudes[i] = found.Row(i)
			f.ScaleVec(amplitudes[i], amplitudes[i], f.Inv(slope[i-from]))
		}
	}
	return amplitudes, ctx.Err()
}
