package krylov

import "github.com/resolvent/resolvent/internal/arith/field"

// reduceRows puts a matrix in reduced echelon form, and returns the columns of its pivots. Unlike a
// gf.Echelon it works in place, and its pivots lie as early as they can.
func reduceRows(f *field.Field, a field.Matrix) (pivots []int) {
	for column := 0; column < a.Cols && len(pivots) < a.Rows; column++ {
		top, i := len(pivots), len(pivots)
		for i < a.Rows && a.Row(i)[column] == 0 {
			i++
		}
		if i == a.Rows {
			continue
		}
		swap(a.Row(top), a.Row(i))
		clearColumn(f, a, top, column)
		pivots = append(pivots, column)
	}
	return pivots
}

// clearColumn is a step of Gauss–Jordan elimination: it makes a column 1 in the pivot's row and 0
// in the others. That row must have its first nonzero entry there.
func clearColumn(f *field.Field, a field.Matrix, pivot, column int) {
	from := column &^ 7 // so that vectors stay aligned
	row := a.Row(pivot)[from:]
	f.ScaleVec(row, row, f.Inv(row[column-from]))
	for i := range a.Rows {
		if factor := a.Data[i*a.Stride+column]; i != pivot && factor != 0 {
			f.AddScaledVec(a.Row(i)[from:], row, f.Neg(factor))
		}
	}
}

// swap exchanges a with the start of b.
func swap(a, b []uint64) {
	var piece [512]uint64
	for len(a) > 0 {
		n := copy(piece[:], a)
		copy(a[:n], b)
		copy(b, piece[:n])
		a, b = a[n:], b[n:]
	}
}
