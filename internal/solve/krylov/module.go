// Package krylov finds the structure of a linear operator T over a prime field:
// its minimal and characteristic polynomials, and given vectors as polynomials
// in T. It works by changing to a block Krylov basis, and is exact in every
// characteristic. Its shortcuts draw linear forms from fixed seeds, and prove their results.
//
// With t chains and dimension D the cost is at most about t·D² products, nearly
// all of them in products of matrices. A team can divide most of that (shrink.go),
// but the caller must then check the result.
package krylov

import (
	"context"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A Module is a space with an operator T, on a basis that falls into chains
// e, T·e, T²·e, …. Only the image of each chain's end needs to be stored, so a
// dense matrix is the case where every chain has length one.
type Module struct {
	Field     *field.Field
	Dimension int
	// Chains lists the coordinates of each chain, from its head to its end.
	Chains [][]int32
	// Relation writes T times the end of a chain into a zero vector. It is safe
	// for concurrent use.
	Relation func(chain int, v []uint64)
}

// Evaluate returns h(T) applied to the head of the first chain.
func (m *Module) Evaluate(ctx context.Context, h []uint64) ([]uint64, error) {
	head, relations := m.Chains[0][0], m.relations()
	v := make([]uint64, m.Dimension)
	for k := len(h) - 1; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v = m.apply(relations, v)
		v[head] = m.Field.Add(v[head], h[k])
	}
	return v, nil
}

func (m *Module) relations() field.Matrix {
	relations := field.NewMatrix(len(m.Chains), m.Dimension)
	for j := range m.Chains {
		m.Relation(j, relations.Row(j))
	}
	return relations
}

// apply returns T·v.
func (m *Module) apply(relations field.Matrix, v []uint64) []uint64 {
	var rows [][]uint64
	var weights []uint64
	for j, chain := range m.Chains {
		if c := v[end(chain)]; c != 0 {
			rows, weights = append(rows, relations.Row(j)), append(weights, c)
		}
	}
	image := make([]uint64, m.Dimension)
	m.Field.Combine(image, rows, weights)
	for _, chain := range m.Chains {
		for k, column := range chain[1:] {
			image[column] = m.Field.Add(image[column], v[chain[k]])
		}
	}
	return image
}

func end(chain []int32) int32 { return chain[len(chain)-1] }
