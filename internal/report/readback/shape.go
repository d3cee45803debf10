package readback

import (
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// readShape takes the polynomials of one over an extension, and leaves it with only its integers.
func (s *storedResult) readShape(ring mpoly.Ring) error {
	if s.Shape == nil || s.over == nil {
		return nil
	} else if s.Resolution == nil || len(s.Parameters) > len(s.over) || len(s.Shape.Numerators) != len(s.Variables) || len(s.Shape.Denominators) != len(s.Variables) {
		return errors.New("the shape does not fit the resolution")
	}
	all := make([]result.Parametric, 1+len(s.Shape.Numerators))
	for i, stored := range slices.Insert(s.Shape.Numerators, 0, s.Shape.Q) {
		if err := (storedField{"shape", stored, &all[i]}).read(s.ctx, ring); err != nil {
			return err
		}
	}
	s.Shape.Q, s.Shape.Numerators, s.Shape.algebraic = nil, nil, all
	return nil
}
