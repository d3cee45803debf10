package modular

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
)

// Holds tells at which points of the parameters a system has no more solutions than at generic ones. The
// trace must have been learned at a generic point. Each point has the residues of rational values modulo a
// prime of 50 bits, and Lanes of them go through the replay at once.
//
// Where no pivot vanishes modulo the prime, none does over the rationals. The generic basis then has a value
// there, which is a basis of the instance. So that has the generic number of solutions, counted with
// multiplicity, of which it may lose more to its inequations but not fewer. An unlucky prime only makes a point fail.
func (r *Replayer) Holds(ctx context.Context, prime uint64, points [][]uint64) (holds []bool, err error) {
	if ctx == nil || r == nil || r.ideal == nil || len(r.system.Parameters) == 0 {
		return nil, job.Refuse("Holds takes a context, and a Replayer of a system with parameters")
	}
	for some := range slices.Chunk(points, Lanes) {
		f, err := fieldFor(r.system, prime, some[0])
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(some, func(point []uint64) bool { return len(point) != len(some[0]) }) {
			return nil, job.Refuse("the points differ in length")
		}
		bases, err := r.groebner.Replay(ctx, slices.Repeat([]*field.Field{f}, len(some)), r.ideal.atEach(f, some))
		if err != nil {
			return nil, err
		}
		for _, basis := range bases {
			holds = append(holds, basis != nil)
		}
	}
	return holds, nil
}

// atEach is at for up to Lanes points, which share the work on each term.
func (id *ideal) atEach(f *field.Field, points [][]uint64) [][]f4.Polynomial {
	inputs := make([][]f4.Polynomial, len(points))
	for i, parts := range id.parts {
		exponents := make([]uint16, 0, len(parts)*id.variables)
		for _, part := range parts {
			exponents = append(exponents, part.Monomial...)
		}
		for l := range inputs {
			inputs[l] = append(inputs[l], f4.Polynomial{Exponents: exponents, Coefficients: make([]uint64, len(parts))})
		}
		for m, part := range parts {
			for j, c := range part.Coefficient.Coefficients {
				terms := termAt(f, f.FromBig(c), part.Coefficient.Monomial(j)[id.variables:], points)
				for l, input := range inputs {
					input[i].Coefficients[m] = f.Add(input[i].Coefficients[m], terms[l])
				}
			}
		}
	}
	return inputs
}

func termAt(f *field.Field, coefficient uint64, exponents []uint16, points [][]uint64) (terms [Lanes]uint64) {
	for l := range points {
		terms[l] = coefficient
	}
	for k, e := range exponents {
		for l := 0; e > 0 && l < len(points); l++ {
			factor := points[l][k]
			if e > 1 {
				factor = f.Pow(factor, uint64(e))
			}
			terms[l] = f.Mul(terms[l], factor)
		}
	}
	return terms
}
