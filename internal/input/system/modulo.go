package system

import (
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// Modulo returns a system over the rationals reduced into a prime field, without
// its sign conditions. Its nodes keep their numbers. It fails if the prime
// divides a denominator.
func (s *System) Modulo(f *field.Field) (reduced *System, ok bool) {
	reduced = &System{Variables: s.Variables, Parameters: s.Parameters, Characteristic: f.P,
		Program: s.Program, Constants: slices.Clone(s.Constants), Lets: s.Lets, Equations: s.Equations, Inequations: s.Inequations}
	if !reduced.reduceConstants() {
		return nil, false
	}
	return reduced, true
}
