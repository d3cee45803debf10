package homotopy

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/internal/upoly"
	"github.com/resolvent/resolvent/internal/wire"
)

// Total deforms products of random linear forms into a square system. Each
// isolated solution is the endpoint of as many paths as its multiplicity.
func Total(ctx context.Context, f *field.Field, rng *rand.Rand, s *system.System) (*Deformation, error) {
	return fromProducts(ctx, f, rng, s, values{q: []uint64{f.Neg(1), 1}, y: make([][]uint64, len(s.Equations))})
}

// values are points y(t), one at each root of q. The constant term of q is not zero.
type values struct {
	q []uint64
	y [][]uint64
}

// fromProducts returns q(t)·start(x) + t·(g(x) − y(t)), where g are the equations
// of s. This one curve passes through the fibers of g over all the values.
func fromProducts(ctx context.Context, f *field.Field, rng *rand.Rand, s *system.System, at values) (*Deformation, error) {
	degrees, targets := degreesOf(s), len(at.q)-1
	paths, degree := bezout(degrees)
	if err := admit(f.P, len(degrees), paths, degree*float64(targets), float64(targets)); err != nil {
		return nil, err
	}
	parameters := []wire.Words{at.q, {0, 1}}
	for _, y := range at.y {
		parameters = append(parameters, upoly.Mul(f, []uint64{0, 1}, y))
	}
	w := newDraft(f, rng, s.Variables, parameters...)
	w.d.Degree, w.d.Target = int(degree)*targets, at.q
	equations, err := system.Evaluate(ctx, s, w, w.x, s.Equations)
	if err != nil {
		return nil, err
	}
	forms := make([][][]uint64, len(degrees))
	for i, g := range equations {
		start := w.Int(1)
		for k := range degrees[i] {
			forms[i] = append(forms[i], w.random(len(w.x)+1))
			start = w.Mul(start, w.affine(forms[i][k]))
		}
		equations[i] = w.Add(w.Mul(w.parameter(0), start), w.Sub(w.Mul(w.parameter(1), g), w.parameter(2+i)))
	}
	chosen := make([][]uint64, len(forms))
	choices(degrees, func(picks []int) {
		for i, k := range picks {
			chosen[i] = forms[i][k]
		}
		w.d.Starts = append(w.d.Starts, commonZero(f, chosen))
	})
	if slices.ContainsFunc(w.d.Starts, func(start wire.Words) bool { return start == nil }) {
		return nil, ErrUnlucky
	}
	return w.finish(equations)
}

// commonZero returns that of n affine forms in n variables, or nil unless there is exactly one.
func commonZero(f *field.Field, forms [][]uint64) (point []uint64) {
	for _, row := range solveLinear(f, forms) {
		point = append(point, f.Neg(row[0]))
	}
	return point
}

// solveLinear takes the rows of (A | B) with A square, and returns those of A⁻¹·B,
// or nil if A is singular.
func solveLinear(f *field.Field, augmented [][]uint64) [][]uint64 {
	rows := make([][]uint64, len(augmented))
	for i, row := range augmented {
		rows[i] = slices.Clone(row)
	}
	for j := range rows {
		k := slices.IndexFunc(rows[j:], func(row []uint64) bool { return row[j] != 0 })
		if k < 0 {
			return nil
		}
		rows[j], rows[j+k] = rows[j+k], rows[j]
		f.ScaleVec(rows[j], rows[j], f.Inv(rows[j][j]))
		for i, row := range rows {
			if i != j {
				f.AddScaledVec(row, rows[j], f.Neg(row[j]))
			}
		}
	}
	for i, row := range rows {
		rows[i] = row[len(rows):]
	}
	return rows
}

// Sliced is Total for a system of random hyperplanes, as many as the dimension,
// and random combinations of the equations. If no component of s has a higher
// dimension, then those of this one hold the endpoints that satisfy s.
func Sliced(ctx context.Context, f *field.Field, rng *rand.Rand, s *system.System, dimension int) (*Deformation, error) {
	nodes := slices.Clone(s.Equations)
	degree := map[system.Node]int{}
	for i, d := range degreesOf(s) {
		degree[nodes[i]] = d
	}
	slices.SortStableFunc(nodes, func(a, b system.Node) int { return degree[a] - degree[b] })
	w := newDraft(f, rng, s.Variables)
	equations, err := system.Evaluate(ctx, s, w, w.x, nodes)
	if err != nil {
		return nil, err
	}
	for i := dimension; i < len(equations); i++ {
		equations[i] = w.Add(equations[i], w.combination(w.random(dimension), equations[:dimension]))
	}
	for i := range dimension {
		equations[i] = w.affine(w.random(len(w.x) + 1))
	}
	sliced, err := w.finish(equations)
	if err != nil {
		return nil, err
	}
	return Total(ctx, f, rng, sliced.System)
}
