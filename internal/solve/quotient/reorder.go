package quotient

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
	"github.com/resolvent/resolvent/internal/solve/krylov"
)

// Reorder returns the reduced Gröbner basis for another order, ascending, with the terms of each
// element descending in it. The variables that the order leaves out are eliminated.
func (a *Algebra) Reorder(ctx context.Context, order ordering.Order) ([]f4.Polynomial, error) {
	if basis, err := a.inShapePosition(ctx, order); basis != nil || err != nil {
		return basis, err
	}
	return a.byLinearAlgebra(ctx, order)
}

func (a *Algebra) power(variable, exponent int) []uint16 {
	m := make([]uint16, a.standard.variables)
	m[variable] = uint16(exponent)
	return m
}

// inShapePosition returns the basis q(t), x − w(t), … if it has that form, for the least variable t.
// That takes the matrix of t alone, and far fewer products than the cube of the dimension.
func (a *Algebra) inShapePosition(ctx context.Context, order ordering.Order) ([]f4.Polynomial, error) {
	variables := order.Names()
	slices.SortFunc(variables, func(i, j int) int { return order.Compare(a.power(i, 1), a.power(j, 1)) })
	t, others := variables[0], variables[1:]
	if a.Dimension() >= 1<<16 || !slices.Contains(a.free, t) || len(others) > 0 && order.Compare(a.power(others[0], 1), a.power(t, a.Dimension())) < 0 {
		return nil, nil
	}
	module, err := a.Operator(ctx, a.Variable(t))
	if err != nil {
		return nil, err
	}
	triangular, err := krylov.Triangulate(ctx, module, krylov.Options{Threads: a.threads, Vectors: a.variables(others)})
	if err != nil {
		return nil, err
	}
	q, inT := triangular.Minimal(), func(e int) []uint16 { return a.power(t, e) }
	basis := []f4.Polynomial{element(inT(len(q)-1), q[:len(q)-1], inT)}
	for i, x := range others {
		w, ok := triangular.Express(i, []uint64{1})
		if !ok {
			return nil, nil
		}
		negated := make([]uint64, len(w))
		a.field.SubVec(negated, negated, w)
		basis = append(basis, element(a.power(x, 1), negated, inT))
	}
	return basis, nil
}

// element returns lead + Σ tail[i]·monomial(i), where the monomials ascend.
func element(lead []uint16, tail []uint64, monomial func(int) []uint16) f4.Polynomial {
	p := f4.Polynomial{Exponents: slices.Clone(lead), Coefficients: []uint64{1}}
	for i, c := range slices.Backward(tail) {
		if c != 0 {
			p.Exponents, p.Coefficients = append(p.Exponents, monomial(i)...), append(p.Coefficients, c)
		}
	}
	return p
}

// A visit is a monomial that is a variable times one of the new staircase.
type visit struct {
	monomial         []uint16
	variable, parent int
}

// byLinearAlgebra is the method of Faugère, Gianni, Lazard and Mora. It visits the monomials in the new
// order. Each either depends on the staircase so far, which gives an element of the basis, or joins it.
func (a *Algebra) byLinearAlgebra(ctx context.Context, order ordering.Order) (basis []f4.Polynomial, err error) {
	if err := a.checkEntries(3 * a.Dimension() * a.Dimension()); err != nil {
		return nil, err
	}
	m, err := a.matricesOf(ctx, a.scheduleFor(a.free))
	if err != nil {
		return nil, err
	}
	var standard, leads [][]uint16
	var values [][]uint64 // of the standard monomials
	found := span{field: a.field}
	for queue := []visit{{monomial: a.power(0, 0), parent: -1}}; len(queue) > 0; {
		next := queue[len(queue)-1] // the least
		queue = queue[:len(queue)-1]
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if staircase.Contains(leads, next.monomial) {
			continue
		}
		value := make([]uint64, a.Dimension())
		if next.parent < 0 {
			value[0] = 1
		} else {
			a.addProduct(m, value, next.variable, values[next.parent])
		}
		if tail := found.add(value); tail != nil {
			leads, basis = append(leads, next.monomial), append(basis, element(next.monomial, tail, func(i int) []uint16 { return standard[i] }))
			continue
		}
		for _, k := range order.Names() {
			product := visit{slices.Clone(next.monomial), k, len(standard)}
			product.monomial[k]++
			at, queued := slices.BinarySearchFunc(queue, product, func(x, y visit) int { return order.Compare(y.monomial, x.monomial) })
			if !queued {
				queue = slices.Insert(queue, at, product)
			}
		}
		standard, values = append(standard, next.monomial), append(values, value)
	}
	return basis, nil
}

// addProduct adds a variable times v to a sum. Every variable is linear in the free ones.
func (a *Algebra) addProduct(m *matrices, sum []uint64, variable int, v []uint64) {
	for b, c := range a.Variable(variable) {
		if c != 0 && b == 0 {
			a.field.AddScaledVec(sum, v, c)
		} else if c != 0 {
			product := m.multiply(a.parents[b].variable, 1, len(sum), func(int) []uint64 { return v })
			a.field.AddScaledVec(sum, product.Row(0), c)
		}
	}
}

// A span is independent vectors v_i in echelon form: row i is scale·(v_i + Σ factors[j]·row j) over j < i.
// Unlike a gf.Echelon it never substitutes back, and finds a combination only for a dependent vector.
type span struct {
	field *field.Field
	rows  []spanRow
}

type spanRow struct {
	pivot   int
	entries []uint64 // from the pivot on, up to the last that is not zero; the first is 1
	factors []uint64
	scale   uint64
}

// add returns the c for which v + Σ c[i]·v_i is zero. If there is none, v joins the span.
func (s *span) add(v []uint64) (c []uint64) {
	f := s.field
	v, c = slices.Clone(v), make([]uint64, len(s.rows))
	for i, row := range s.rows {
		if c[i] = f.Neg(v[row.pivot]); c[i] != 0 {
			f.AddScaledVec(v[row.pivot:][:len(row.entries)], row.entries, c[i])
		}
	}
	if pivot := slices.IndexFunc(v, func(x uint64) bool { return x != 0 }); pivot >= 0 {
		row := spanRow{pivot, upoly.Trim(v[pivot:]), c, f.Inv(v[pivot])}
		f.ScaleVec(row.entries, row.entries, row.scale)
		s.rows = append(s.rows, row)
		return nil
	}
	for i, row := range slices.Backward(s.rows) {
		if c[i] = f.Mul(c[i], row.scale); c[i] != 0 {
			f.AddScaledVec(c[:i], row.factors, c[i])
		}
	}
	return c
}
