package groebner

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/mpoly"
)

// An exactRow is a dense row of rational numbers over one denominator. That grows only
// when a multiplier needs it to, so the integers stay as short as those of the quotients.
type exactRow struct {
	*division
	numerators  []big.Int
	touched     []sum // not zero where the sweep must stop
	denominator *big.Int

	multiplier, rest, product big.Int
}

// exactRemainders fills in the normal forms over Q, and returns their common denominator.
func (d *division) exactRemainders(all, forms []mpoly.Poly) *big.Int {
	row, denominators, common := exactRow{division: d}, make([]*big.Int, len(all)), big.NewInt(1)
	for i, a := range all {
		if forms[i] = row.remainder(int32(i), a); d.err != nil {
			return nil
		}
		if denominators[i] = row.denominator; row.denominator.BitLen() > 1 {
			common.Mul(common, new(big.Int).Quo(row.denominator, bigint.GCD(common, row.denominator)))
		}
	}
	for i, denominator := range denominators {
		if denominator.Cmp(common) != 0 {
			forms[i] = d.basis.Ring.Scale(forms[i], new(big.Int).Quo(common, denominator))
		}
	}
	return common
}

// include returns a row of the matrix, after making room for it and noting its columns.
func (e *exactRow) include(index int32) sparse {
	r := e.built(&e.clock, index)
	if missing := int(e.count) - len(e.touched); missing > 0 {
		e.numerators, e.touched = append(e.numerators, make([]big.Int, missing)...), append(e.touched, make([]sum, missing)...)
	}
	for _, column := range r.columns {
		e.touched[column].lo = 1
	}
	return r
}

// remainder returns the normal form of a dividend times the row's denominator, which is
// then the least.
func (e *exactRow) remainder(index int32, a mpoly.Poly) mpoly.Poly {
	e.denominator = big.NewInt(1)
	r := e.include(index)
	if !slices.ContainsFunc(r.columns, func(column int32) bool { return e.pivot(column) >= 0 }) {
		for _, column := range r.columns {
			e.touched[column].lo = 0
		}
		return a
	}
	for i, column := range r.columns {
		e.numerators[column].Set(a.Coefficients[i])
	}
	var columns []int32
	e.expired(e.start(-1))
	for column := e.next(e.touched); column >= 0 && e.err == nil; column = e.next(e.touched) {
		if e.numerators[column].Sign() != 0 {
			if pivot := e.pivot(column); pivot >= 0 {
				e.cancel(e.include(pivot))
			} else {
				columns = append(columns, column)
			}
		}
		e.touched[column].lo = 0
	}
	values, coefficients := make([]big.Int, len(columns)), make([]*big.Int, len(columns), len(columns)+1)
	for i, column := range columns {
		values[i], e.numerators[column], coefficients[i] = e.numerators[column], big.Int{}, &values[i]
	}
	if e.denominator.BitLen() > 1 && e.err == nil {
		bigint.RemoveContent(append(coefficients, e.denominator))
	}
	return e.exported(&e.clock, e.termsOf(&e.space, columns), slices.Clip(coefficients))
}

// cancel subtracts the multiple of a reducer that clears its first column.
func (e *exactRow) cancel(r sparse) {
	vector, value := e.integers[r.vector], &e.numerators[r.columns[0]]
	if e.multiplier.QuoRem(value, vector[0], &e.rest); e.rest.Sign() != 0 {
		shared := bigint.GCD(vector[0], &e.rest)
		e.multiplier.Quo(value, shared)
		e.scale(new(big.Int).Quo(vector[0], shared))
	}
	value.SetUint64(0)
	for j := 1; j < len(vector) && !e.expired(cost(&e.multiplier, vector[j])); j++ {
		x := &e.numerators[r.columns[j]]
		x.Sub(x, bigint.Mul(&e.product, &e.multiplier, vector[j]))
	}
}

func (e *exactRow) scale(by *big.Int) {
	e.denominator.Mul(e.denominator, by)
	e.expired(len(e.numerators))
	for j := range e.numerators {
		if x := &e.numerators[j]; x.Sign() != 0 && !e.expired(cost(x, by)) {
			x.Set(bigint.Mul(&e.product, x, by))
		}
	}
}

// cost is that of a product, for a clock.
func cost(x, y *big.Int) int { return 16 + len(x.Bits())*len(y.Bits())/4 }
