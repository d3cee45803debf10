package krylov

import (
	"cmp"
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A generator is the state of the Berlekamp–Massey algorithm for matrices, which takes
// (m + n)·D² products for m heads and n forms.
//
// A row is a would-be relation among the heads: m coefficients for each power of T, from its
// degree down. At each power of the sequence, the n rows of least degree whose errors are
// independent cancel the errors of the other m, and are then put off to the next power.
type generator struct {
	field      *field.Field
	threads    int
	m, n       int
	relations  field.Matrix // m rows
	correctors field.Matrix // n rows, whose first column moves left as they are put off
	first      int
	errors     field.Matrix // of the relations, then of the correctors
	degrees    []int        // likewise
	tableau    field.Matrix
}

// generated returns the module that m heads generate, given values as from readValues. It
// returns nil unless that has the dimension d, and chains that differ in length by at most one.
func generated(ctx context.Context, f *field.Field, values field.Matrix, m, d, threads int) (*Module, error) {
	n, powers := values.Cols, values.Rows/m
	widest := (d/m + 3) * m // no relation may be longer, nor a corrector that it has a use for
	g := &generator{field: f, threads: threads, m: m, n: n, first: powers * m,
		relations: new(buffer).zero(m, widest), correctors: new(buffer).zero(n, powers*m+widest),
		errors: field.NewMatrix(m+n, n), degrees: make([]int, m+n), tableau: field.NewMatrix(n, m+n)}
	for j := range m {
		g.relations.Row(j)[j] = 1
	}
	for j := range n {
		g.errors.Row(m + j)[j], g.degrees[m+j] = 1, 1
	}
	for power := range powers {
		if err := g.measure(ctx, values.Slice((powers-1-power)*m, values.Rows, 0, n)); err != nil {
			return nil, err
		}
		factors, ok := g.choose(d/m + 1)
		if !ok {
			return nil, nil
		}
		correctors := g.correctors.Slice(0, n, g.first, g.first+g.width())
		err := overRanges(ctx, threads, m*n, correctors.Cols, func(from, to int) {
			f.AddMatMul(g.relations.Slice(0, m, from, to), factors, correctors.Slice(0, n, from, to))
		})
		if err != nil {
			return nil, err
		}
		g.first -= m
		for j := range n {
			g.degrees[m+j]++
		}
	}
	return g.module(d), nil
}

// width returns the length of the longest relation.
func (g *generator) width() int { return (slices.Max(g.degrees[:g.m]) + 1) * g.m }

// measure sets the errors of the relations, given the values from the present power down.
func (g *generator) measure(ctx context.Context, values field.Matrix) error {
	width := min(g.width(), values.Rows)
	clear(g.errors.Data[:g.m*g.errors.Stride])
	return overRanges(ctx, g.threads, width*g.n, g.m, func(from, to int) {
		g.field.AddMatMul(g.errors.Slice(from, to, 0, g.n), g.relations.Slice(from, to, 0, width), values.Slice(0, width, 0, g.n))
	})
}

// choose makes the right rows the correctors, and returns what multiples of them each relation
// needs. It is not ok if a relation would pass the greatest degree.
func (g *generator) choose(greatest int) (factors field.Matrix, ok bool) {
	m, n := g.m, g.n
	rows := make([]int, m+n) // by column of the tableau
	for i := range rows {
		rows[i] = (i + m) % (m + n) // of equals, a corrector stays one
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(g.degrees[i], g.degrees[j]) })
	for column, row := range rows {
		for l, e := range g.errors.Row(row) {
			g.tableau.Row(l)[column] = e
		}
	}
	pivots := reduceRows(g.field, g.tableau) // n of them, since the correctors are independent
	var promoted, demoted []int
	for column, row := range rows {
		if _, pivot := slices.BinarySearch(pivots, column); pivot && row < m {
			promoted = append(promoted, column)
		} else if !pivot && row >= m {
			demoted = append(demoted, column)
		}
	}
	for i, up := range promoted {
		a, b := rows[up], rows[demoted[i]]
		if g.degrees[b] > greatest {
			return factors, false
		}
		width := (max(g.degrees[a], g.degrees[b]) + 1) * m
		swap(g.relations.Row(a)[:width], g.correctors.Row(b - m)[g.first:])
		swap(g.errors.Row(a), g.errors.Row(b))
		g.degrees[a], g.degrees[b], rows[up], rows[demoted[i]] = g.degrees[b], g.degrees[a], b, a
	}
	factors = field.NewMatrix(m, n)
	for column, row := range rows {
		for l := 0; l < n && row < m; l++ {
			factors.Row(row)[rows[pivots[l]]-m] = g.field.Neg(g.tableau.Row(l)[column])
		}
	}
	return factors, true
}

// module solves the relations for the powers of T that end the chains.
func (g *generator) module(d int) *Module {
	f, m, short := g.field, g.m, d/g.m
	shorts := m - d%m // the chains, and relations, of that length; the others have one more
	want := slices.Concat(slices.Repeat([]int{short}, shorts), slices.Repeat([]int{short + 1}, m-shorts))
	if !slices.Equal(slices.Sorted(slices.Values(g.degrees[:m])), want) {
		return nil
	}
	// A short relation is taken both with and without a factor T, and all start at the same power.
	all, next := field.NewMatrix(m+shorts, (short+2)*m), m
	for j := range m {
		if copy(all.Row(j), g.relations.Row(j)); g.degrees[j] == short {
			copy(all.Row(next)[m:], g.relations.Row(j))
			next++
		}
	}
	leads := field.NewMatrix(all.Rows, 2*m+all.Rows)
	for i := range all.Rows {
		copy(leads.Row(i), all.Row(i)[:2*m])
		leads.Row(i)[2*m+i] = f.P - 1
	}
	pivots := reduceRows(f, leads)
	if pivots[m-1] != m-1 || pivots[all.Rows-1] >= 2*m {
		return nil
	}
	solved := field.NewMatrix(all.Rows, all.Cols)
	f.AddMatMul(solved, leads.Slice(0, all.Rows, 2*m, leads.Cols), all)

	module, rowOf := &Module{Field: f, Dimension: d, Chains: make([][]int32, m)}, make([]int, m)
	var source []int32
	for j := range m {
		length := short + 1
		if rowOf[j] = j; slices.Contains(pivots, m+j) {
			length, rowOf[j] = short, slices.Index(pivots, m+j)
		}
		for power := range length {
			module.Chains[j], source = append(module.Chains[j], int32(len(source))), append(source, int32((short+1-power)*m+j))
		}
	}
	module.Relation = func(chain int, v []uint64) { gather(v, solved.Row(rowOf[chain]), source) }
	return module
}
