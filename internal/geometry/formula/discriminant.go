package formula

import (
	"context"
	"math"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// worthExpanding bounds the work of the discriminant: its possible terms, times the
// primes and the operations for each.
func worthExpanding(ring mpoly.Ring, q result.Parametric) bool {
	const allowance = 2e6
	factors, degree, bits, terms := 2*(len(q)-2), 0, 0, 0
	for _, c := range q {
		degree, bits, terms = max(degree, c.Degree()), max(bits, bigint.MaxBitLen(c.Coefficients)), terms+c.Len()
	}
	simplex, box, used := 1.0, 1.0, 0
	for j := range ring.Names {
		each := 0
		for _, c := range q {
			each = max(each, c.DegreeIn(j))
		}
		if box *= float64(factors*each + 1); each > 0 {
			used++
			simplex *= float64(factors*degree+used) / float64(used)
		}
	}
	primes := 1.0
	if ring.Characteristic == 0 {
		primes = 3 + float64(factors*(bits+4))/field.WideBits
	}
	return math.Min(simplex, box)*primes*float64(terms+len(q)*len(q)+factors*degree) <= allowance
}

// discriminant returns the numerator, in lowest terms, of that of the monic multiple of q.
func discriminant(ctx context.Context, ring mpoly.Ring, q result.Parametric) (mpoly.Poly, error) {
	wide := ring.Before("·T")
	a := wide.Assemble(wide.Import(ring, q...), 0)
	derivative := wide.Derivative(a, 0)
	resultant, err := mfactor.Resultant(ctx, wide, a, derivative, 0)
	if err != nil {
		return mpoly.Poly{}, err
	}
	// The denominator is this power of the leading coefficient.
	numerator := ring.Import(wide, resultant)[0]
	for range a.DegreeIn(0) + derivative.DegreeIn(0) {
		fraction, err := Reduced(ctx, ring, []mpoly.Poly{q[len(q)-1], numerator})
		if err != nil || fraction[1].Degree() == numerator.Degree() {
			return numerator, err
		}
		numerator = ring.Normal(fraction[1])
	}
	return numerator, nil
}
