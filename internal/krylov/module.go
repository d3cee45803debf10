// Package krylov finds the structure of a linear operator T over a prime field:
// its minimal and characteristic polynomials, and given vectors as polynomials
// in T. It works by changing to a block Krylov basis, uses no randomness, and is
// exact in every characteristic.
//
// With t chains and dimension D the cost is at most about t·D² products, nearly
// all of them in products of matrices.
package krylov

import (
	"context"

	"github.com/resolvent/resolvent/internal/field"
)

// A Module is a space with an operator T, on a basis that falls into chains
// e, T·e, T²·e, …. Only the image of each chain's end needs to be stored, so a
// dense matrix is the case where every chain has length one.
//
// Vectors may leave out trailing zeros.
type Module struct {
	Field     *field.Field
	Dimension int
	Chains    [][]int32  // the coordinates of each chain, from its head to its end
	Relations [][]uint64 // T times the end of each chain
}

// Evaluate returns h(T) applied to the head of the first chain.
func (m *Module) Evaluate(ctx context.Context, h []uint64) ([]uint64, error) {
	head := m.Chains[0][0]
	v := make([]uint64, m.Dimension)
	for k := len(h) - 1; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v = m.apply(v)
		v[head] = m.Field.Add(v[head], h[k])
	}
	return v, nil
}

func (m *Module) apply(v []uint64) []uint64 {
	image := make([]uint64, m.Dimension)
	for _, chain := range m.Chains {
		for k, column := range chain[1:] {
			image[column] = v[chain[k]]
		}
	}
	for j, relation := range m.Relations {
		if c := v[end(m.Chains[j])]; c != 0 {
			m.Field.AddScaledVec(image[:len(relation)], relation, c)
		}
	}
	return image
}

func end(chain []int32) int32 { return chain[len(chain)-1] }
