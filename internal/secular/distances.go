package secular

import "math"

// Distances returns Π_{k≠j} (points[j] − points[k]) as mantissa·2^exp, and the
// least modulus of a factor. Factors must be below 2^100. The product is
// meaningless if one is below 2^−300; otherwise each adds 2^−51 to its relative error.
func Distances(points []complex128, j int) (mantissa complex128, exp int, nearest float64) {
	mantissa, nearest = 1, math.Inf(1)
	for k, point := range points {
		if k == j {
			continue
		}
		d := points[j] - point
		if square := real(d)*real(d) + imag(d)*imag(d); square < nearest {
			nearest = square
		}
		mantissa *= d
		if size := norm(mantissa); size < 0x1p-400 {
			mantissa, exp = mantissa*0x1p400, exp-400
		} else if size > 0x1p400 {
			mantissa, exp = mantissa*0x1p-400, exp+400
		}
	}
	return mantissa, exp, math.Sqrt(nearest)
}
