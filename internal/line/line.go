// Package line recovers a vector of rational functions of one variable t over a
// prime field, from its values or from its series at t = 0.
//
// The entries share a denominator, which is that of a random combination of them.
// So one scalar is reconstructed by Euclid's algorithm, and the numerators are
// then a matrix product.
package line

import (
	"math"
	"math/rand/v2"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/upoly"
)

// Degrees bounds the numerators and the denominator.
type Degrees struct {
	Numerator   int `msgpack:"numerator"`
	Denominator int `msgpack:"denominator"`
}

// Samples is how many values or terms determine such functions, and one to spare.
func (d Degrees) Samples() int { return d.Numerator + d.Denominator + 2 }

// Known returns the degrees, or nil if they are negative.
func Known(numerator, denominator int) *Degrees {
	if numerator < 0 {
		return nil
	}
	return &Degrees{numerator, denominator}
}

// Max returns the least bounds that hold for both.
func (d Degrees) Max(e Degrees) Degrees {
	return Degrees{max(d.Numerator, e.Numerator), max(d.Denominator, e.Denominator)}
}

// Wanted is how many samples to try Fit on next, after so many were too few.
func Wanted(had int, known *Degrees) int {
	if known != nil {
		return known.Samples()
	}
	return had + 8*(1+had/48)
}

// Confirmations is how many random trials modulo p it takes to be sure, to about
// 2^−40, that a polynomial of that degree is zero.
func Confirmations(p uint64, degree int) int {
	return int(math.Ceil(40 / math.Log2(max(float64(p)/float64(degree+1), 2))))
}

// Samples are what is known of a vector whose first entry is 1.
type Samples struct {
	Field *field.Field
	// Rows[i] is the value at Nodes[i], which are distinct. Without nodes it is the
	// coefficient of t^i.
	Nodes []uint64
	Rows  [][]uint64
}

// Fit returns the numerators over the least common denominator, scaled to be 1 at
// t = 0: row k holds their coefficients of t^k, so the first column is the
// denominator. It returns nil if the samples do not suffice.
//
// Given degrees, there are that many rows, and a line on which both degrees fall
// short is refused: a common factor may have cancelled. Otherwise the degrees are
// found, which takes about twice as many samples as the larger.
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
	return Vanishing(s.Field, s.Nodes)
}

// scalarFit reconstructs a random combination of the entries.
func (s Samples) scalarFit(rng *rand.Rand, modulus []uint64, known *Degrees) (num, den []uint64) {
	f, weights, residue := s.Field, Random(s.Field, rng, len(s.Rows[0])), make([]uint64, len(s.Rows))
	for i, row := range s.Rows {
		residue[i] = f.Dot(weights, row)
	}
	if s.Nodes != nil {
		residue = interpolate(f, s.Nodes, residue, modulus)
	}
	bound, spare := (len(s.Rows)-1)/2, Confirmations(f.P, len(s.Rows))
	if known != nil {
		bound, spare = known.Numerator, 1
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
		return interpolateRows(f, nodes, scales, s.Rows)
	}
	rows, reversed := Rows(degree+1, width), make([]uint64, len(den))
	for i, c := range den {
		reversed[len(den)-1-i] = c
	}
	for k, row := range rows {
		from := max(0, k+1-len(den))
		f.Combine(row, s.Rows[from:k+1], reversed[len(den)-(k+1-from):])
	}
	return rows
}

// DegreesOf returns the degrees of what Fit returned.
func DegreesOf(rows [][]uint64) (d Degrees) {
	for k, row := range rows {
		if row[0] != 0 {
			d.Denominator = k
		}
		if len(upoly.Trim(row)) > 0 {
			d.Numerator = k
		}
	}
	return d
}

// At returns the value at t of the polynomials whose coefficients of t^k are row k.
func At(f *field.Field, rows [][]uint64, t uint64) []uint64 {
	value := make([]uint64, len(rows[0]))
	f.Combine(value, rows, Powers(f, t, len(rows)))
	return value
}

// Powers returns the first n powers of x, from 1.
func Powers(f *field.Field, x uint64, n int) []uint64 {
	powers, power := make([]uint64, n), uint64(1)
	for i := range powers {
		powers[i], power = power, f.Mul(power, x)
	}
	return powers
}

// Random returns n random residues, none of them zero.
func Random(f *field.Field, rng *rand.Rand, n int) []uint64 {
	v := make([]uint64, n)
	for i := range v {
		v[i] = 1 + rng.Uint64N(f.P-1)
	}
	return v
}

// Rows returns zero rows that share one allocation.
func Rows(n, width int) [][]uint64 {
	rows, words := make([][]uint64, n), make([]uint64, n*width)
	for i := range rows {
		rows[i] = words[i*width:][:width:width]
	}
	return rows
}
