package certify

import (
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// An algebra is a finite quotient ring over Q.
type algebra struct {
	staircase   []step     // ascending in degree
	products    [][]vector // of each variable with each monomial, times denominator
	denominator *big.Int
}

// A step is an irreducible monomial: unless it is 1, an earlier one times a variable.
type step struct {
	monomial         []uint16
	parent, variable int
}

// A vector is sparse in the monomials of the staircase.
type vector struct {
	places       []int
	coefficients []*big.Int
}

func (p *prover) newAlgebra(ctx context.Context, basis ideal) (*algebra, error) {
	one := make([]uint16, basis.variables)
	a := &algebra{staircase: []step{{monomial: one}}, products: make([][]vector, basis.variables), denominator: big.NewInt(1)}
	places := map[string]int{string(mpoly.AppendKey(nil, one)): 0}
	var products []combination
	for i := 0; i < len(a.staircase); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for variable := range basis.variables {
			m := slices.Clone(a.staircase[i].monomial)
			m[variable]++
			products = append(products, combination{{monomialPolynomial(m), one, big.NewInt(1)}})
			if _, seen := places[string(mpoly.AppendKey(nil, m))]; !seen && basis.divisor(m) < 0 {
				places[string(mpoly.AppendKey(nil, m))], a.staircase = len(a.staircase), append(a.staircase, step{m, i, variable})
			}
		}
	}
	remainders, err := p.reduce(ctx, basis, products)
	if err != nil {
		return nil, err
	}
	for _, r := range remainders {
		a.denominator = bigint.LCM(a.denominator, r.denominator)
	}
	for i, r := range remainders {
		v, scale := vector{coefficients: r.Coefficients}, new(big.Int).Quo(a.denominator, r.denominator)
		for k, c := range r.Coefficients {
			c.Mul(c, scale)
			v.places = append(v.places, places[string(mpoly.AppendKey(nil, r.Monomial(k)))])
		}
		a.products[i%basis.variables] = append(a.products[i%basis.variables], v)
	}
	return a, nil
}

// logNorm bounds the logarithm of the eigenvalues of the integer matrices.
func (a *algebra) logNorm() (norm float64) {
	for _, v := range slices.Concat(a.products...) {
		norm = max(norm, logNorm(v.coefficients))
	}
	return norm
}

// traces returns the trace of each monomial. The trace of b is the sum, over
// monomials m, of the coefficient of m in m·b. Horner's rule on the tree of the
// staircase sums these linear forms with one matrix product for each monomial.
func (a *algebra) traces(ctx context.Context, f *field.Field) ([]uint64, error) {
	scale, residues := f.Inv(f.FromBig(a.denominator)), make([][][]uint64, len(a.products))
	for variable, vectors := range a.products {
		for _, v := range vectors {
			residues[variable] = append(residues[variable], bigint.Residues(f, v.coefficients))
		}
	}
	forms := field.NewMatrix(len(a.staircase), len(a.staircase))
	var gathered []uint64
	for i, s := range slices.Backward(a.staircase) {
		form, parent := forms.Row(i), forms.Row(s.parent)
		if form[i] = f.Add(form[i], 1); i == 0 || ctx.Err() != nil {
			break
		}
		for b, v := range a.products[s.variable] {
			gathered = gathered[:0]
			for _, place := range v.places {
				gathered = append(gathered, form[place])
			}
			parent[b] = f.Add(parent[b], f.Mul(scale, f.Dot(residues[s.variable][b], gathered)))
		}
	}
	return forms.Row(0), ctx.Err()
}
