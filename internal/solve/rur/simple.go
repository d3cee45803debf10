package rur

import (
	"context"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// CheckSimple is Check for an answer that leaves out all but the simple solutions. The count does
// not settle such an answer, as a multiple solution could stand in the place of a simple one.
func (im *Image) CheckSimple(ctx context.Context, s *system.System) error {
	f, part, err := im.part(s.Names())
	if err != nil {
		return err
	}
	if err := im.checkPart(ctx, f, part, s); err != nil {
		return err
	}
	simple, err := part.IsSimple(ctx, f, s)
	if err == nil && !simple {
		return wrong("it holds a solution that is not simple")
	}
	return err
}

// IsSimple reports whether the Jacobian of the equations has full rank at every point.
func (p Part) IsSimple(ctx context.Context, f *field.Field, s *system.System) (bool, error) {
	s, jacobian, err := s.Jacobian(ctx, s.Equations)
	if err != nil {
		return false, err
	}
	var nodes []system.Node
	for _, row := range jacobian {
		nodes = append(nodes, row...)
	}
	values, err := p.values(ctx, f, s, nodes)
	if err != nil {
		return false, err
	}
	n, rows := len(s.Variables), make([][][]uint64, len(jacobian))
	for i := range rows {
		rows[i] = values[i*n:][:n]
	}
	return hasFullRank(ctx, f, p.Q, rows, n), ctx.Err()
}

// hasFullRank reports whether the columns are independent at every root of a squarefree q. Each row
// in turn is the pivot at those of the remaining roots where its first entry is not zero.
func hasFullRank(ctx context.Context, f *field.Field, q []uint64, rows [][][]uint64, columns int) bool {
	if columns == 0 {
		return true
	}
	for i, row := range rows {
		if ctx.Err() != nil {
			return false
		}
		remaining := upoly.GCD(f, q, row[0])
		if served, _ := upoly.DivRem(f, q, remaining); len(served) > 1 && !hasFullRank(ctx, f, served, eliminate(f, served, rows, i), columns-1) {
			return false
		}
		if q = remaining; len(q) == 1 {
			return true
		}
	}
	return false
}

// eliminate clears the first column modulo q, and drops it and the pivot's row. The pivot must be a unit.
func eliminate(f *field.Field, q []uint64, rows [][][]uint64, pivot int) (rest [][][]uint64) {
	m := upoly.NewModulus(f, q)
	inverse, _ := m.Inverse(m.Reduce(rows[pivot][0]))
	scaled := make([][]uint64, len(rows[pivot])-1)
	for j := range scaled {
		scaled[j] = m.Mul(m.Reduce(rows[pivot][j+1]), inverse)
	}
	for i, row := range rows {
		if i == pivot {
			continue
		}
		first, cleared := m.Reduce(row[0]), make([][]uint64, len(scaled))
		for j := range cleared {
			cleared[j] = upoly.Sub(f, m.Reduce(row[j+1]), m.Mul(first, scaled[j]))
		}
		rest = append(rest, cleared)
	}
	return rest
}
