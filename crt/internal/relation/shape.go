package relation

import (
	"math"

	"github.com/resolvent/resolvent/internal/field"
)

const (
	// lovasz is how much a swap must shorten a squared length. The basis need only be
	// roughly reduced, and a lax bound saves swaps.
	lovasz = 0.6
	// farBits is the ratio of lengths beyond which a vector is not reduced by a
	// shorter one, since it would hardly change.
	farBits = 30
	// maxPasses bounds the reductions for one prime. The second is seldom needed.
	maxPasses = 4
)

// A shape is the geometry of a basis, in floating point. It is never compared with
// the exact basis again: a step takes a reduced basis to a reduced basis without
// cancellation, so rounding errors act as small changes of the norm, and merely add up.
type shape struct {
	// Vector i is 2^exponents[i]·rows[i], in coordinates that make rows lower
	// triangular. Each row has a length near 1.
	rows      square[float64]
	exponents []int

	// The same as Gram–Schmidt coefficients, with ratios[i] = |b*_i|² / |b*_(i−1)|²,
	// after the steps that the rows have yet to follow.
	mu     square[float64]
	ratios []float64
	step   step

	moved          square[float64] // scratch for follow
	movedExponents []int
}

func newShape(n int) *shape {
	s := &shape{
		rows: newSquare[float64](n), mu: newSquare[float64](n), moved: newSquare[float64](n),
		exponents: make([]int, n), movedExponents: make([]int, n),
		ratios: make([]float64, n+1), step: identity(n),
	}
	for i := range n {
		s.rows[i][i], s.ratios[i] = 1, 1
	}
	return s
}

// lengths returns the binary logarithms of the |b*|.
func (s *shape) lengths() []float64 {
	lengths := make([]float64, len(s.rows))
	for i, row := range s.rows {
		lengths[i] = float64(s.exponents[i]) + math.Log2(row[i])
	}
	return lengths
}

// restrict passes to a reduced basis of the vectors whose residual is zero in f,
// and reports the steps that lead there.
func (s *shape) restrict(f *field.Field, residuals []uint64, report func(step)) {
	s.eliminate(f, residuals)
	// A prime uses up nearly all the precision of mu, so the first pass may be rough.
	for range maxPasses {
		s.reduce()
		report(s.step)
		s.follow()
		if s.orthogonalize() {
			return
		}
	}
}

// eliminate cancels the residuals by the first that is not zero, and multiplies
// its vector by the prime.
func (s *shape) eliminate(f *field.Field, residuals []uint64) {
	pivot := 0
	for residuals[pivot] == 0 {
		pivot++
	}
	p, inverse := float64(f.P), f.Inv(residuals[pivot])
	for i := pivot + 1; i < len(residuals); i++ {
		c := int64(f.Mul(residuals[i], inverse))
		if c > int64(f.P/2) {
			c -= int64(f.P)
		}
		s.subtract(i, pivot, float64(c))
		s.mu[i][pivot] /= p
	}
	for j := range pivot {
		s.mu[pivot][j] *= p
	}
	s.step[pivot][pivot] = int64(f.P)
	s.ratios[pivot] *= p * p
	s.ratios[pivot+1] /= p * p
}

// follow applies the pending step to the rows, and leaves the result in moved.
func (s *shape) follow() {
	for i, coefficients := range s.step {
		exponent := math.MinInt
		for j, c := range coefficients {
			if c != 0 {
				exponent = max(exponent, s.exponents[j])
			}
		}
		row := s.moved[i]
		clear(row)
		for j, c := range coefficients {
			addScaled(row, s.rows[j][:j+1], float64(c)*powerOfTwo(s.exponents[j]-exponent))
		}
		_, excess := math.Frexp(math.Sqrt(dot(row, row)))
		for j := range row {
			row[j] *= powerOfTwo(-excess)
		}
		s.movedExponents[i] = exponent + excess
	}
	s.exponents, s.movedExponents = s.movedExponents, s.exponents
	s.step.reset()
}

// orthogonalize derives rows, mu and ratios from moved, by Cholesky's method, and
// reports whether the basis is near enough to being reduced.
func (s *shape) orthogonalize() (reduced bool) {
	reduced = true
	for i, row := range s.rows {
		for j, above := range s.rows[:i] {
			row[j] = (dot(s.moved[i], s.moved[j]) - dot(above[:j], row)) / above[j]
			s.mu[i][j] = 0
			if distance := s.exponents[i] - s.exponents[j]; distance < farBits {
				s.mu[i][j] = row[j] / above[j] * powerOfTwo(distance)
			}
			reduced = reduced && math.Abs(s.mu[i][j]) < 4
		}
		row[i] = math.Sqrt(max(dot(s.moved[i], s.moved[i])-dot(row[:i], row), 0x1p-50))
		if i > 0 {
			ratio := row[i] / s.rows[i-1][i-1] * powerOfTwo(s.exponents[i]-s.exponents[i-1])
			s.ratios[i] = ratio * ratio
			reduced = reduced && ratio > 0.125
		}
	}
	return reduced
}

// powerOfTwo returns 2^e, with e clamped to where larger and smaller no longer matter.
func powerOfTwo(e int) float64 {
	return math.Float64frombits(uint64(1023+min(max(e, -200), 200)) << 52)
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
