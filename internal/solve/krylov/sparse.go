package krylov

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// An Entry is one coordinate of a sparse vector, which is the sum of its entries.
type Entry struct {
	Column int32
	Value  uint64
}

// Sparse is Triangulate for an operator with few entries, given T times each
// basis vector, where e_0 is the first of those. It is Wiedemann's method, and
// returns nil unless it proves that e_0 generates the whole space. The wanted
// vectors should be short.
func Sparse(ctx context.Context, f *field.Field, images [][]Entry, vectors [][]uint64) (*Triangular, error) {
	const margin = 32 // give up on a short recurrence that holds for so many terms more than determine it
	d, operator := len(images), newSparseOperator(f, images)
	rng, form, next := rand.New(rand.NewPCG(0, 0)), make([]uint64, d), make([]uint64, d)
	for i := range form {
		form[i] = rng.Uint64N(f.P)
	}
	var first, minimal []uint64
	values := make([][]uint64, len(vectors))
	for checkpoint := 4 * margin; len(first) < 2*d; form, next = next, form {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		first = append(first, form[0])
		if len(first) <= d {
			for i, v := range vectors {
				values[i] = append(values[i], f.Dot(v, form))
			}
		}
		if len(first) == min(checkpoint, 2*d) {
			if minimal = upoly.MinimalRecurrence(f, first); 2*len(minimal)+margin < len(first) {
				return nil, nil
			}
			checkpoint *= 2
		}
		operator.compose(next, form)
	}
	if len(minimal) <= d {
		return nil, nil
	}
	return fromSequences(f, minimal, first, values), nil
}

// A sparseOperator keeps the first few entries of all images in layers, which
// are multiplied as vectors, and the rest one by one.
type sparseOperator struct {
	field            *field.Field
	columns          [][]int32
	values, gathered [][]uint64
	rest             []restEntry
}

type restEntry struct {
	image int
	Entry
}

func newSparseOperator(f *field.Field, images [][]Entry) *sparseOperator {
	d, s := len(images), &sparseOperator{field: f}
	lengths := make([]int, d)
	for i, image := range images {
		lengths[i] = len(image)
	}
	slices.Sort(lengths)
	layers := lengths[d-1-d/8] // a layer pays if an eighth of it is used
	for range layers {
		s.columns = append(s.columns, make([]int32, d))
		s.values, s.gathered = append(s.values, field.Aligned(d)), append(s.gathered, field.Aligned(d))
	}
	for i, image := range images {
		for layer, e := range image {
			if layer < layers {
				s.columns[layer][i], s.values[layer][i] = e.Column, e.Value
			} else {
				s.rest = append(s.rest, restEntry{i, e})
			}
		}
	}
	return s
}

// compose sets dst to the linear form v ↦ form(T·v).
func (s *sparseOperator) compose(dst, form []uint64) {
	f := s.field
	for layer, columns := range s.columns {
		gather(s.gathered[layer], form, columns)
	}
	f.SumOfProducts(dst, s.values, s.gathered)
	for _, e := range s.rest {
		dst[e.image] = f.Add(dst[e.image], f.Mul(e.Value, form[e.Column]))
	}
}
