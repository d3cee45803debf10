package quotient

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/krylov"
	"github.com/resolvent/resolvent/internal/upoly"
)

// Operator returns the algebra as a module on which T is the multiplication by
// u. The head of its first chain is 1. It is cheapest if u is the last free
// variable, and next if u is linear.
func (a *Algebra) Operator(ctx context.Context, u []uint64) (*krylov.Module, error) {
	u = upoly.Trim(u)
	variables := a.free
	linear := len(u) <= a.width(1)
	if linear {
		variables = nil
		for b, c := range slices.Backward(u) {
			if b > 0 && c != 0 {
				variables = append(variables, a.parents[b].variable)
			}
		}
	}
	single := linear && len(variables) == 1 && u[0] == 0 && u[len(u)-1] == 1
	if !single {
		if err := a.checkEntries(a.Dimension() * a.Dimension()); err != nil {
			return nil, err
		}
	}
	m, err := a.matricesOf(ctx, variables)
	if err != nil {
		return nil, err
	}
	module := &krylov.Module{Field: a.field, Dimension: a.Dimension()}
	if single {
		module.Chains, module.Relations = m.chains(variables[0])
		return module, nil
	}
	for b := range int32(a.Dimension()) {
		module.Chains = append(module.Chains, []int32{b})
	}
	if linear {
		module.Relations, err = a.linearMultiples(ctx, m, u)
	} else {
		module.Relations, err = a.multiples(ctx, m, u)
	}
	return module, err
}

// chains splits the staircase along the powers of a variable.
func (m *matrices) chains(variable int) (chains [][]int32, relations [][]uint64) {
	t, rows := m.tables[variable], m.rows(variable)
	seen := make([]bool, len(t.product))
	for head := range int32(len(seen)) {
		if seen[head] {
			continue
		}
		var chain []int32
		for b := head; b >= 0; b = t.product[b] {
			chain, seen[b] = append(chain, b), true
		}
		row, _ := slices.BinarySearch(t.leaving, chain[len(chain)-1])
		chains, relations = append(chains, chain), append(relations, rows[row])
	}
	return chains, relations
}

// linearMultiples returns a linear u times each standard monomial.
func (a *Algebra) linearMultiples(ctx context.Context, m *matrices, u []uint64) ([][]uint64, error) {
	f := a.field
	rows := make([][][]uint64, len(u))
	for i := 1; i < len(u); i++ {
		if u[i] != 0 {
			rows[i] = m.rows(a.parents[i].variable)
		}
	}
	multiples := make([][]uint64, a.Dimension())
	return multiples, m.inChunks(ctx, len(multiples), func(from, to int) {
		for b := int32(from); b < int32(to); b++ {
			sum := field.Aligned(a.width(degree(a.standard.at(b)) + 1))
			for i, c := range u {
				if c == 0 {
					continue
				}
				if i == 0 {
					sum[b] = c
				} else if t := m.tables[a.parents[i].variable]; t.product[b] >= 0 {
					sum[t.product[b]] = f.Add(sum[t.product[b]], c)
				} else {
					row, _ := slices.BinarySearch(t.leaving, b)
					f.AddScaledVec(sum, rows[i][row], c)
				}
			}
			multiples[b] = sum
		}
	})
}

// multiples returns u times each standard monomial, from that of its parent.
// The monomials of one degree and one last variable are consecutive.
func (a *Algebra) multiples(ctx context.Context, m *matrices, u []uint64) ([][]uint64, error) {
	multiples := make([][]uint64, a.Dimension())
	multiples[0] = u
	for first := 1; first < len(multiples); {
		variable, last := a.parents[first].variable, first
		for last < len(multiples) && a.parents[last].variable == variable && int(a.parents[last].rest) < first {
			last++
		}
		err := m.inChunks(ctx, last-first, func(from, to int) {
			parents := a.parents[first+from:]
			products := m.multiply(variable, to-from, len(multiples), func(i int) []uint64 { return multiples[parents[i].rest] })
			for i := range products.Rows {
				multiples[first+from+i] = products.Row(i)
			}
		})
		if err != nil {
			return nil, err
		}
		first = last
	}
	return multiples, nil
}
