package ratfunc

import (
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/poly/vandermonde"
)

// Samples are what is known of a vector whose first entry is 1.
type Samples struct {
	Field *field.Field
	// Rows[i] is the value at Nodes[i], which are distinct. Without nodes it is the
	// coefficient of t^i.
	Nodes []uint64
	Rows  [][]uint64
	// Special says that t = 0 is no random point, so that a series may have gaps and yet go on.
	Special bool
}

// Fit returns the numerators over the least common denominator, scaled to be 1 at
// t = 0: row k holds their coefficients of t^k, so the first column is the
// denominator. It returns nil if the samples do not suffice.
//
// Given degrees, there are that many rows, and a line on which both degrees fall
// short is refused: a common factor may have cancelled. Otherwise the degrees are
// found, which takes about twice as many samples as the larger, unless the entries are polynomials.
func (s Samples) Fit(rng *rand.Rand, known *Degrees) [][]uint64 {
	modulus := s.modulus()
	var best []uint64
	degree := 0
	// In a small field a combination may lose a pole by chance.
	for range Confirmations(s.Field.P, len(s.Rows)) {
		num, den := s.scalarFit(rng, modulus, known)
		if den == nil {
			return nil
		}
		if len(den) > len(best) {
			best, degree = den, 0
		}
		if len(den) == len(best) {
			degree = max(degree, len(num)-1, len(den)-1)
		}
		if known != nil && len(den)-1 == known.Denominator {
			break
		}
	}
	if known != nil {
		if len(best)-1 > known.Denominator || len(best)-1 < known.Denominator && degree < known.Numerator {
			return nil
		}
		degree = known.Numerator
	}
	return s.numerators(best, degree)
}

func (s Samples) modulus() []uint64 {
	if s.Nodes == nil {
		return append(make([]uint64, len(s.Rows)), 1)
	}
	return vandermonde.Vanishing(gf.Over(s.Field), s.Nodes)
}

// scalarFit reconstructs a random combination of the entries.
func (s Samples) scalarFit(rng *rand.Rand, modulus []uint64, known *Degrees) (num, den []uint64) {
	f, weights, residue := s.Field, Random(s.Field, rng, len(s.Rows[0])), make([]uint64, len(s.Rows))
	for i, row := range s.Rows {
		residue[i] = f.Dot(weights, row)
	}
	if s.Nodes != nil {
		residue = slices.Concat(vandermonde.Interpolate(f, s.Nodes, nil, slices.Collect(slices.Chunk(residue, 1)))...)
	}
	bound, spare := (len(s.Rows)-1)/2, Confirmations(f.P, len(s.Rows))
	if known != nil {
		bound, spare = known.Numerator, 1
	} else if polynomial := upoly.Trim(residue); f.P > maxSamples && !s.Special && len(polynomial)+spare <= len(s.Rows) {
		return polynomial, []uint64{1} // in a smaller field a p-th power could leave a gap in the series
	}
	num, den, ok := upoly.Reconstruct(f, residue, modulus, bound)
	if !ok || den[0] == 0 || max(len(num), len(den))+len(den)-1+spare > len(s.Rows) {
		return nil, nil
	}
	return num, upoly.Scale(f, den, f.Inv(den[0]))
}

// numerators multiplies the samples by the denominator.
func (s Samples) numerators(den []uint64, degree int) [][]uint64 {
	f, width := s.Field, len(s.Rows[0])
	if s.Nodes != nil {
		nodes := s.Nodes[:degree+1]
		scales := make([]uint64, len(nodes))
		for i, t := range nodes {
			scales[i] = upoly.Eval(f, den, t)
		}
		return vandermonde.Interpolate(f, nodes, scales, s.Rows[:len(nodes)])
	}
	rows, reversed := gf.Rows[uint64](degree+1, width), upoly.Reversed(den, len(den))
	for k, row := range rows {
		from := max(0, k+1-len(den))
		f.Combine(row, s.Rows[from:k+1], reversed[len(den)-(k+1-from):])
	}
	return rows
}
