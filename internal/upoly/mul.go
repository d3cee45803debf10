package upoly

import "github.com/resolvent/resolvent/internal/field"

// Mul returns a·b.
func Mul(f *field.Field, a, b []uint64) []uint64 {
	a, b = Trim(a), Trim(b)
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) == 0 {
		return nil
	}
	product := make([]uint64, len(a)+len(b)-1)
	for i, c := range a {
		f.AddScaledVec(product[i:i+len(b)], b, c)
	}
	return product
}
