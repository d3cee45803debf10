package formula

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Both returns where two things hold. The evidence is that for the second, unless only the first is unexpanded.
func Both(ctx context.Context, ring mpoly.Ring, a, b result.Validity) (both result.Validity, err error) {
	both = result.Validity{Unexpanded: slices.Clone(a.Unexpanded), Evidence: b.Evidence}
	if slices.Contains(a.Unexpanded, result.Basis) {
		both.Evidence = a.Evidence
	} else {
		both.Unexpanded = append(both.Unexpanded, b.Unexpanded...)
	}
	both.Nonzero, err = simplify(ctx, ring, slices.Concat(a.Nonzero, b.Nonzero))
	return both, err
}
