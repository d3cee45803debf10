package groebner

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/mpoly"
)

// lift fills in the coefficients over Z of a basis that the solver has found at two
// primes. It replays the trace at more primes, each time as far as the elements that
// are still unknown need it.
func (s *solver) lift(primes *supply, generators []mpoly.Poly, basis []polynomial, lifted [][]*big.Int) {
	first, witness := &s.images[0], &s.images[1]
	type unknown struct {
		fractions
		element int
	}
	var open []*unknown
	for i, a := range basis {
		residues, check := first.vectors[a.vector], witness.vectors[a.vector]
		if lifted[i] = smallFractions(first.Field, residues, witness.Field, check); lifted[i] == nil {
			open = append(open, &unknown{fractions{witness: check, residues: [][]uint64{slices.Clone(residues)}}, i})
		}
	}
	for fields := []*field.Field{first.Field}; len(open) > 0; {
		wanted := make([]bool, len(first.vectors))
		for _, v := range open {
			wanted[basis[v.element].vector] = true
		}
		s.trace.prune(wanted)
		for target := len(fields) + 1 + len(fields)/4; len(fields) < target; {
			first.Field = primes.next()
			for i, a := range generators {
				if wanted[i] {
					setResidues(first.Field, first.vectors[i], a.Coefficients)
				}
			}
			if s.trace.replay(&s.clock, first) {
				fields = append(fields, first.Field)
				for _, v := range open {
					v.residues = append(v.residues, slices.Clone(first.vectors[basis[v.element].vector]))
				}
			}
			if s.look(); s.err != nil {
				return
			}
		}
		m := newModulus(fields)
		open = slices.DeleteFunc(open, func(v *unknown) bool {
			v.advance(&s.clock, m, witness.Field)
			lifted[v.element] = v.numerators
			return v.done()
		})
	}
}
