package krylov

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/base/seq"
)

// A basis is a module in the middle of a change of basis.
type basis struct {
	field     *field.Field
	threads   int
	dimension int

	chains   [][]int32
	previous []int32 // the column before each in its chain, or −1 at a head

	// The rows in use are the wanted vectors and then one relation for each chain.
	matrix  field.Matrix
	vectors int

	*scratch
}

// From hugeMatrix entries on, a garbage collection costs nothing beside the arithmetic.
const hugeMatrix = 1 << 25

// newBasis returns m arranged for its first stage.
func newBasis(ctx context.Context, m *Module, options Options, block int, space *scratch) (*basis, error) {
	b := &basis{
		field: m.Field, threads: max(options.Threads, 1), dimension: m.Dimension,
		chains: m.Chains, vectors: len(options.Vectors), scratch: space,
	}
	order, source := b.renumber(block)
	if b.rows()*b.dimension >= hugeMatrix {
		debug.FreeOSMemory() // F4's matrices, which would otherwise stay resident beside this one
	}
	b.matrix = space.storage.dirty(b.rows(), b.dimension)
	threads := min(b.threads, 1+b.rows()*b.dimension>>16)
	buffers := space.relations.dirty(threads, b.dimension)
	return b, parallel.For(ctx, threads, b.rows(), func(worker, i int) error {
		row := buffers.Row(worker)
		if clear(row); i < b.vectors {
			copy(row, options.Vectors[i])
		} else {
			m.Relation(order[i-b.vectors], row)
		}
		gather(b.matrix.Row(i), row, source)
		return nil
	})
}

func (b *basis) rows() int                   { return b.vectors + len(b.chains) }
func (b *basis) relation(chain int) []uint64 { return b.matrix.Row(b.vectors + chain) }

// span returns the total length of the first chains.
func (b *basis) span(chains int) int {
	total := 0
	for _, chain := range b.chains[:chains] {
		total += len(chain)
	}
	return total
}

// restrict keeps only the first chains, which must be closed under T, and
// forgets the wanted vectors. The next arrange drops the other columns.
func (b *basis) restrict(chains int) {
	b.dimension = b.span(chains)
	b.matrix = b.matrix.Slice(b.vectors, b.matrix.Rows, 0, b.matrix.Cols)
	b.chains, b.vectors = b.chains[:chains], 0
}

// arrange prepares a later stage.
func (b *basis) arrange(block int) {
	order, source := b.renumber(block)
	old := b.relations.dirty(b.rows(), b.matrix.Cols)
	for i := range old.Rows {
		copy(old.Row(i), b.matrix.Row(i))
	}
	b.matrix.Cols = b.dimension
	for i := range b.vectors {
		gather(b.matrix.Row(i), old.Row(i), source)
	}
	for j, from := range order {
		gather(b.relation(j), old.Row(b.vectors+from), source)
	}
}

// renumber orders chains and columns for a stage that lengthens the first block
// chains, and returns the old number of each. The other chains will go from the
// last on, so it sorts them by descending length: that sheds rows soonest. The
// columns come in the order in which they will be exchanged, so that T moves
// long runs of them together.
func (b *basis) renumber(block int) (order []int, source []int32) {
	order = seq.UpTo(len(b.chains))
	slices.SortStableFunc(order[1:], func(i, j int) int { return cmp.Compare(len(b.chains[j]), len(b.chains[i])) })
	chains := make([][]int32, len(order))
	for j, old := range order {
		chains[j] = slices.Clone(b.chains[old])
	}
	kept := columnsFromEnds(chains[:block], block)
	slices.Reverse(kept)
	source = make([]int32, 0, b.dimension)
	for _, column := range slices.Concat(kept, columnsFromEnds(chains[block:], block)) {
		source = append(source, *column)
		*column = int32(len(source) - 1)
	}
	b.chains = chains
	b.link()
	return order, source
}

// columnsFromEnds lists the entries of the chains as they come when the ends of
// the last block chains are taken again and again, from the last chain back.
func columnsFromEnds(chains [][]int32, block int) []*int32 {
	var columns []*int32
	left := slices.Clone(chains)
	for len(left) > 0 {
		from := max(len(left)-block, 0)
		for j := len(left) - 1; j >= from; j-- {
			last := len(left[j]) - 1
			columns = append(columns, &left[j][last])
			left[j] = left[j][:last]
		}
		alive := slices.DeleteFunc(left[from:], func(chain []int32) bool { return len(chain) == 0 })
		left = left[:from+len(alive)]
	}
	return columns
}

func (b *basis) link() {
	b.previous = make([]int32, b.dimension)
	for _, chain := range b.chains {
		before := int32(-1)
		for _, column := range chain {
			b.previous[column], before = before, column
		}
	}
}

// gather sets dst[i] to src[columns[i]].
func gather(dst, src []uint64, columns []int32) {
	dst = dst[:len(columns)]
	for i, column := range columns {
		dst[i] = src[column]
	}
}

// cut breaks a chain after the given position. The upper piece, which has the
// old relation, becomes the last chain.
func (b *basis) cut(chain, position int) {
	if rows := b.rows(); rows == b.matrix.Rows {
		larger := field.NewMatrix(rows+rows/4+1, b.dimension)
		for i := range rows {
			copy(larger.Row(i), b.matrix.Row(i))
		}
		b.matrix = larger
	}
	upper := b.chains[chain][position+1:]
	b.chains[chain] = slices.Clip(b.chains[chain][:position+1])
	b.chains = append(b.chains, upper)
	b.previous[upper[0]] = -1

	relation := b.relation(chain)
	copy(b.relation(len(b.chains)-1), relation)
	clear(relation)
	relation[upper[0]] = 1
}

// dropEmpty removes the chains from that index on that have no column left.
func (b *basis) dropEmpty(from int) {
	for j := len(b.chains) - 1; j >= from; j-- {
		if len(b.chains[j]) > 0 {
			continue
		}
		last := len(b.chains) - 1
		if j < last {
			b.chains[j] = b.chains[last]
			copy(b.relation(j), b.relation(last))
		}
		b.chains = b.chains[:last]
	}
}
