package bases

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/poly/polylist"
	"github.com/resolvent/resolvent/internal/solve/groebner"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/widesolve"
)

// Modulo a prime past 2^64 every order goes through F4. For any but grevlex, the grevlex basis is homogenized. A basis
// of that, by degree and then by the wanted order, is one for the wanted order once the new variable is 1.

// Wide returns the basis modulo a prime past 2^64, by ascending leading monomials.
func (id *Ideal) Wide(ctx context.Context, seed uint64, threads int) (_ *polylist.List, err error) {
	defer unwind.Catch(&err)
	s, e := widesolve.New(ctx, wide.NewPrime(id.Ring.Wide), seed, threads), id.Embedding
	if e.isGrevlex() {
		list := id.fromF4(unwind.Must(wideGrevlex(ctx, s, e.Ring, id.Generators)).Basis)
		for i, row := range list.Rows {
			list.Rows[i] = polylist.Row{Monomials: row.Monomials, Integers: s.F.Numbers(row.Residues)}
		}
		return list, nil
	}
	var kept []mpoly.Poly
	for _, a := range wideBasis(ctx, s, e.Ring, e.Ordering(), id.Generators) {
		if mpoly.Degree(a.Monomial(0)[:e.Eliminated]) == 0 {
			kept = append(kept, mpoly.Poly{Exponents: e.pull(a.Exponents), Coefficients: a.Coefficients})
		}
	}
	return polylist.Of(id.Ring, id.Order, kept), nil
}

func wideGrevlex(ctx context.Context, s *widesolve.Solver, ring mpoly.Ring, generators []mpoly.Poly) (*f4.WideBasis, error) {
	input := make([]f4.Polynomial, len(generators))
	for i, a := range generators {
		input[i] = f4.Polynomial{Exponents: a.Exponents, Coefficients: s.F.Embed(a.Coefficients...)}
	}
	return s.Basis(ctx, len(ring.Names), input, nil)
}

// wideBasis returns the reduced basis for an order without weights that takes the names in turn. Its elements
// ascend in that order, and their terms descend in it.
func wideBasis(ctx context.Context, s *widesolve.Solver, ring mpoly.Ring, order ordering.Order, generators []mpoly.Poly) (elements []mpoly.Poly) {
	n, graded := len(ring.Names), unwind.Must(wideGrevlex(ctx, s, ring, generators))
	if len(order[len(order)-1].Names) == 1 && graded.Dimension() == 0 {
		elements = shapeBasis(ctx, s, ring, order, graded)
	}
	if elements == nil {
		var input []f4.Polynomial
		for _, a := range wideElements(s, graded, n) {
			a = polylist.Descending(order, homogenized(a))
			input = append(input, f4.Polynomial{Exponents: a.Exponents, Coefficients: s.F.Embed(a.Coefficients...)})
		}
		elements = wideElements(s, unwind.Must(s.Basis(ctx, n+1, input, order.Compare)), n)
	}
	slices.SortFunc(elements, func(a, b mpoly.Poly) int { return order.Compare(a.Monomial(0), b.Monomial(0)) })
	d := divider{ring, order, nil}
	for _, a := range elements {
		if d.divisorOf(a.Monomial(0)) < 0 {
			d.divisors = append(d.divisors, unwind.Must(d.remainder(ctx, a)))
		}
	}
	return d.divisors
}

// shapeBasis returns q(T) and each x − x(T) for the last variable T, or nil if that does not generate the algebra.
func shapeBasis(ctx context.Context, s *widesolve.Solver, ring mpoly.Ring, order ordering.Order, graded *f4.WideBasis) (elements []mpoly.Poly) {
	q, x, err := s.Shape(ctx, graded)
	if err != nil {
		unwind.Fail(err)
	}
	if q == nil || s.Degree(q) > system.MaxDegree {
		return nil
	}
	last := len(x) - 1
	for name, a := range x[:last] {
		elements = append(elements, polylist.Descending(order, ring.Sub(ring.Name(name), ring.FromDense(s.F.Numbers(a), last))))
	}
	return append(elements, ring.FromDense(s.F.Numbers(q), last))
}

// wideElements writes out a basis, with 1 for all but its first names.
func wideElements(s *widesolve.Solver, basis *f4.WideBasis, names int) []mpoly.Poly {
	elements := make([]mpoly.Poly, len(basis.Elements))
	for i, e := range basis.Elements {
		elements[i].Coefficients = s.F.Numbers(e.Coefficients)
		for _, m := range e.Monomials() {
			elements[i].Exponents = append(elements[i].Exponents, basis.Monomial(int(m))[:names]...)
		}
	}
	return elements
}

// homogenized adds a last name that brings every term to the degree of the first.
func homogenized(a mpoly.Poly) mpoly.Poly {
	if a.Degree() > system.MaxDegree {
		unwind.Fail(system.ErrDegree)
	}
	h := mpoly.Poly{Coefficients: a.Coefficients}
	for i := range a.Len() {
		h.Exponents = append(append(h.Exponents, a.Monomial(i)...), uint16(a.Degree()-mpoly.Degree(a.Monomial(i))))
	}
	return h
}

// wideRemainders is Remainders modulo a prime past 2^64.
func (s Setting) wideRemainders(ctx context.Context, list *polylist.List, all []result.RationalPoly) (remainders []result.RationalPoly, err error) {
	d := divider{s.Ring, s.Order, nil}
	for i := range list.Rows {
		d.divisors = append(d.divisors, list.Terms(i))
	}
	for _, a := range all {
		rest, err := d.remainder(ctx, a.Numerator)
		if err != nil {
			return nil, err
		}
		remainders = append(remainders, result.NewRationalPoly(s.Ring.FromTerms(rest.Exponents, rest.Coefficients), big.NewInt(1)))
	}
	return remainders, nil
}

// wideCofactors is Cofactors modulo a prime past 2^64. With new names e, e₁, e₂, …, any two of which have the product
// zero, and with e·fᵢ = eᵢ for each equation, e times a member has the normal form Σ cᵢ·eᵢ once e is eliminated.
func wideCofactors(ctx context.Context, inner mpoly.Ring, equations, members []mpoly.Poly) (all [][]result.RationalPoly, err error) {
	defer unwind.Catch(&err)
	marks := 1 + len(equations)
	names := make([]string, marks)
	for i := range names {
		names[i] = fmt.Sprint("·", i)
	}
	ring := inner.Before(names...)
	var generators []mpoly.Poly
	for i, a := range ring.Import(inner, equations...) {
		generators = append(generators, ring.Sub(ring.Mul(ring.Name(0), a), ring.Name(1+i)))
	}
	for i := range marks {
		for j := range i + 1 {
			generators = append(generators, ring.Mul(ring.Name(i), ring.Name(j)))
		}
	}
	order := (&Embedding{Order: groebner.Order{Blocks: []int{1, len(ring.Names) - 1}}}).Ordering()
	d := divider{ring, order, wideBasis(ctx, widesolve.New(ctx, wide.NewPrime(ring.Wide), chance.New(ctx, "cofactors").Uint64(), 1), ring, order, generators)}
	for _, member := range ring.Import(inner, members...) {
		rest := unwind.Must(d.remainder(ctx, ring.Mul(ring.Name(0), member)))
		rest = ring.FromTerms(rest.Exponents, rest.Coefficients)
		cofactors := make([]result.RationalPoly, len(equations))
		for i := range cofactors {
			cofactors[i] = result.NewRationalPoly(inner.Import(ring, ring.Derivative(rest, 1+i))[0], big.NewInt(1))
		}
		all = append(all, cofactors)
	}
	return all, nil
}
