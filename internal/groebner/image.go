package groebner

import (
	"math/bits"

	"github.com/resolvent/resolvent/internal/field"
)

// An image has the coefficients of a computation's polynomials modulo one prime.
type image struct {
	*field.Field
	vectors [][]uint64
	sums    []sum // a dense row, zero between reductions

	// What the last reduction left, and the rows that it took.
	columns  []int32
	values   []uint64
	reducers []int32
}

// A sum is an integer of two words. It holds 2^28 products modulo a prime below 2^50,
// and a matrix that fits in memory has fewer rows. Larger primes reduce each product.
type sum struct{ lo, hi uint64 }

func (im *image) widen(columns int) {
	if len(im.sums) < columns {
		im.sums = make([]sum, max(2*columns, 32))
	}
}

// add adds c times a sparse row to the dense one.
func (im *image) add(columns []int32, values []uint64, c uint64) {
	if im.P>>field.WideBits == 0 {
		addProducts(im.sums, columns, values, c)
		return
	}
	for i, column := range columns {
		s := &im.sums[column]
		lo, carry := bits.Add64(s.lo, im.Mul(c, values[i]), 0)
		s.lo, s.hi = lo, s.hi+carry
	}
}

//go:noinline
func addProducts(sums []sum, columns []int32, values []uint64, c uint64) {
	values = values[:len(columns)]
	for i, column := range columns {
		s := &sums[column]
		hi, lo := bits.Mul64(c, values[i])
		lo, carry := bits.Add64(s.lo, lo, 0)
		hi, _ = bits.Add64(s.hi, hi, carry)
		s.lo, s.hi = lo, hi
	}
}

// load adds c times a row of a matrix to the dense one.
func (im *image) load(r row, c uint64) { im.add(r.columns, im.vectors[r.vector], c) }

// take returns the residue in one column, and clears it.
func (im *image) take(column int32) uint64 {
	s := im.sums[column]
	im.sums[column] = sum{}
	return im.Reduce128(s.hi, s.lo)
}

// reduce empties the dense row, which is zero before the column from, into its normal
// form. Reducers must be monic, and those before the column first are not used.
func (im *image) reduce(c *clock, m *matrix, from, first int32) {
	im.columns, im.values, im.reducers = im.columns[:0], im.values[:0], im.reducers[:0]
	sums := im.sums[:len(m.pivots)]
	for column := from; int(column) < len(sums); column++ {
		if s := sums[column]; s.lo|s.hi == 0 {
			continue
		}
		switch value, pivot := im.take(column), m.pivots[column]; {
		case value == 0:
		case pivot < 0 || column < first:
			im.columns, im.values = append(im.columns, column), append(im.values, value)
		default:
			r := &m.rows[pivot]
			im.add(r.columns[1:], im.vectors[r.vector][1:], im.P-value)
			if im.reducers = append(im.reducers, pivot); c.expired(len(r.columns)) {
				return
			}
		}
	}
	c.expired(len(sums) - int(from))
}

// monic returns a copy of values, divided by the first.
func (im *image) monic(values []uint64) []uint64 {
	scaled := make([]uint64, len(values))
	if values[0] == 1 {
		copy(scaled, values)
	} else {
		im.ScaleVec(scaled, values, im.Inv(values[0]))
	}
	return scaled
}
