package krylov

import (
	"cmp"
	"slices"

	"github.com/resolvent/resolvent/internal/field"
)

// A basis is a module in the middle of a change of basis.
type basis struct {
	field     *field.Field
	threads   int
	dimension int

	chains   [][]int32
	previous []int32 // the column before each in its chain, or −1 at a head

	// The rows are the wanted vectors and then one relation for each chain.
	// After arrange they are the leading rows of matrix.
	rows    [][]uint64
	vectors int
	matrix  field.Matrix

	scratch scratch
}

func newBasis(m *Module, vectors [][]uint64, threads int) *basis {
	return &basis{
		field: m.Field, threads: threads, dimension: m.Dimension,
		chains: m.Chains, rows: slices.Concat(vectors, m.Relations), vectors: len(vectors),
	}
}

func (b *basis) relation(chain int) []uint64 { return b.rows[b.vectors+chain] }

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
	b.rows = b.rows[b.vectors:][:chains]
	b.chains, b.vectors = b.chains[:chains], 0
}

// arrange prepares a stage that lengthens the first block chains. The others
// will go from the last on, so it sorts them by descending length: that sheds
// rows soonest. It numbers the columns in the order in which they will be
// exchanged, so that T moves long runs of them together.
func (b *basis) arrange(block int) {
	order := make([]int, len(b.chains))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order[1:], func(i, j int) int { return cmp.Compare(len(b.chains[j]), len(b.chains[i])) })
	chains := make([][]int32, len(order))
	rows := slices.Clone(b.rows[:b.vectors])
	for j, old := range order {
		chains[j] = slices.Clone(b.chains[old])
		rows = append(rows, b.relation(old))
	}

	kept := columnsFromEnds(chains[:block], block)
	slices.Reverse(kept)
	source := make([]int32, 0, b.dimension)
	for _, column := range slices.Concat(kept, columnsFromEnds(chains[block:], block)) {
		source = append(source, *column)
		*column = int32(len(source) - 1)
	}
	b.chains = chains
	b.link()
	b.matrix = field.NewMatrix(len(rows), b.dimension)
	for i, old := range rows {
		rows[i] = b.matrix.Row(i)
		gather(rows[i], old, source)
	}
	b.rows = rows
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

// gather sets dst[i] to src[columns[i]], where src may lack trailing zeros.
func gather(dst, src []uint64, columns []int32) {
	dst = dst[:len(columns)]
	for i, column := range columns {
		if uint(column) < uint(len(src)) {
			dst[i] = src[column]
		} else {
			dst[i] = 0
		}
	}
}

// cut breaks a chain after the given position. The upper piece, which has the
// old relation, becomes the last chain.
func (b *basis) cut(chain, position int) {
	if len(b.rows) == b.matrix.Rows {
		b.matrix = field.NewMatrix(len(b.rows)+len(b.rows)/4+1, b.dimension)
		for i, row := range b.rows {
			b.rows[i] = b.matrix.Row(i)
			copy(b.rows[i], row)
		}
	}
	upper := b.chains[chain][position+1:]
	b.chains[chain] = slices.Clip(b.chains[chain][:position+1])
	b.chains = append(b.chains, upper)
	b.previous[upper[0]] = -1

	relation, moved := b.relation(chain), b.matrix.Row(len(b.rows))
	b.rows = append(b.rows, moved)
	copy(moved, relation)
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
		b.chains, b.rows = b.chains[:last], b.rows[:len(b.rows)-1]
	}
}
