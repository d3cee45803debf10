package widefamily

import (
	"slices"

	"github.com/resolvent/resolvent/internal/poly/widepoly"
)

// An axis interpolates on the nodes x, x + 1, x + 2, ….
type axis struct {
	widepoly.Ring
	nodes  []uint64
	newton []widepoly.Poly // the product of T − node over each number of first nodes, from none to all
	// Row i of differences takes values to the coefficient of newton[i], and row e of powers takes those to that of T^e.
	differences, powers [][]uint64
}

func newAxis(r widepoly.Ring, x []uint64, count int) *axis {
	f := r.F
	a := &axis{Ring: r, newton: []widepoly.Poly{f.One()}, differences: f.Matrix(count, count), powers: f.Matrix(count, count)}
	// With these nodes the divided differences are plain ones, over a factorial.
	row := f.One()
	for i := range count {
		node := f.Int(int64(i))
		f.Add(node, node, x)
		a.nodes, a.newton = append(a.nodes, node...), append(a.newton, r.Mul(a.newton[i], append(f.Negated(node), f.One()...)))
		copy(a.differences[i], row)
		row = f.Scaled(r.Mul(row, slices.Concat(f.MinusOne(), f.One())), f.Inverse(f.Int(int64(i+1))))
		for e := range i + 1 {
			copy(f.At(a.powers[e], i), f.At(a.newton[i], e))
		}
	}
	return a
}

// apply multiplies vectors, in place, by the top left corner of a matrix.
func (a *axis) apply(matrix, vectors [][]uint64) {
	a.Poll()
	var corner []uint64
	for _, row := range matrix[:len(vectors)] {
		corner = append(corner, a.F.Part(row, 0, len(vectors))...)
	}
	a.F.Combine(vectors, corner, vectors)
}

// interpolate replaces the values of a vector at the first nodes by its coefficients.
func (a *axis) interpolate(vectors [][]uint64) {
	a.apply(a.differences, vectors)
	a.apply(a.powers, vectors)
}

// fraction returns the one with a numerator of at most that degree that takes some values at the first nodes.
func (a *axis) fraction(values []uint64, degree int) (numerator, denominator widepoly.Poly) {
	values = slices.Clone(values)
	a.interpolate(slices.Collect(slices.Chunk(values, a.F.Words())))
	return a.Fraction(a.newton[a.F.Len(values)], a.Trim(values), degree)
}

// at returns the value of a polynomial at a node.
func (a *axis) at(p widepoly.Poly, node int) []uint64 {
	return a.Values([]widepoly.Poly{p}, a.F.At(a.nodes, node))
}
