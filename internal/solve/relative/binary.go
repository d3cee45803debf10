package relative

import (
	"context"
	"errors"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/widepoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/tower"
	"github.com/resolvent/resolvent/internal/solve/widesolve"
	"github.com/resolvent/resolvent/modular"
)

// Over GF(2^k) for a small k, F4 and the change of order run in the field itself. With the generator as
// an unknown they would have k times the rows and the columns.

// solveBinary is Solve for such a field. It returns nil for any other, and if the field proves too small for the
// solutions to be told apart by one form.
func solveBinary(ctx context.Context, threads int, k *tower.Image, s *system.System, q Question) (answer *result.Result, err error) {
	if s.Characteristic != 2 || k.Degree() < 2 || k.Degree() > wide.MaxBinaryDegree {
		return nil, nil
	}
	defer unwind.Catch(&err)
	solver := widesolve.New(ctx, wide.NewBinary(packed(k.Minimal)[0]), q.Seed, threads)
	solver.Point = packed(k.Generators...)
	found, dimension, err := modular.SolveWide(ctx, solver, s, q.Simple)
	if errors.Is(err, widesolve.ErrDeclined) {
		return nil, nil
	} else if dimension != 0 || err != nil {
		return &result.Result{Dimension: dimension}, err
	}
	points := Points{Field: k}
	for _, power := range found.Factors {
		factors := []widepoly.Poly{power.Factor}
		if q.Split {
			factors = solver.Factors(solver.Rand, power.Factor)
		}
		for _, factor := range factors {
			part, modulus := Part{Q: unpacked(factor), Multiplicity: power.Exponent}, solver.NewModulus(factor)
			for _, x := range found.X {
				part.X = append(part.X, unpacked(modulus.Reduce(x)))
			}
			points.Parts = append(points.Parts, part)
		}
	}
	if q.Eliminate {
		answer, err = points.Answer(ctx, s, q)
	} else {
		answer, err = points.resolveBinary(ctx, found, q)
	}
	if answer == nil || err != nil || !q.List {
		return answer, err
	}
	var listed []Point
	for _, p := range found.Rationals() {
		listed = append(listed, Point{p.Multiplicity, unpacked(p.Values)})
	}
	answer.FieldPoints = List(k, listed)
	return answer, nil
}

// resolveBinary is Answer for a resolution, given the same points in their wide form. It returns nil if no form separates them.
func (p Points) resolveBinary(ctx context.Context, same *widesolve.Points, q Question) (_ *result.Result, err error) {
	candidates := [][]Number{integerForm(p.Field, q.Form)}
	if q.Form == nil {
		candidates = forms(p.Field, len(same.X))
	}
	for _, form := range candidates {
		found := same.Resolve(packed(form...))
		if found == nil {
			continue
		}
		whole, answer := &resolution{q: unpacked(found.Q)}, new(result.Result)
		for _, v := range found.V {
			whole.v = append(whole.v, unpacked(v))
		}
		p.Count(answer)
		answer.Algebraic, err = p.describe(ctx, form, whole, q.Split)
		return answer, err
	}
	return nil, nil
}

// packed returns a word for each number, with its coordinates as bits. That is a vector of package wide.
func packed(numbers ...Number) []uint64 {
	words := make([]uint64, len(numbers))
	for i, x := range numbers {
		for e, bit := range x {
			words[i] |= bit << e
		}
	}
	return words
}

func unpacked(words []uint64) []Number {
	numbers := make([]Number, len(words))
	for i, word := range words {
		for ; word != 0; word >>= 1 {
			numbers[i] = append(numbers[i], word&1)
		}
	}
	return numbers
}
