package groebner

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
)

// exactRemainders fills in the normal forms over Q, and returns their common denominator.
func (d *division) exactRemainders(forms []polynomial, coefficients [][]*big.Int) *big.Int {
	dense, denominators := make([]big.Int, len(d.pivots)), make([]*big.Int, d.dividends)
	common := big.NewInt(1)
	for i := range denominators {
		if forms[i].terms, coefficients[i], denominators[i] = d.exactRemainder(dense, d.rows[i]); d.err != nil {
			return nil
		}
		common.Mul(common, new(big.Int).Quo(denominators[i], bigint.GCD(common, denominators[i])))
	}
	for i, denominator := range denominators {
		if denominator.Cmp(common) != 0 {
			missing := new(big.Int).Quo(common, denominator)
			for _, c := range coefficients[i] {
				bigint.Mul(c, c, missing)
			}
		}
	}
	return common
}

// exactRemainder reduces a row in a dense one, which it leaves zero. The denominator
// grows only when a multiplier needs it to, so the integers stay as short as those of
// the quotients.
func (d *division) exactRemainder(dense []big.Int, r row) (terms []monomial, numerators []*big.Int, denominator *big.Int) {
	for i, column := range r.columns {
		dense[column].Set(d.vectors[r.vector][i])
	}
	denominator = big.NewInt(1)
	var multiplier, rest, product big.Int
	for column := range dense {
		value := &dense[column]
		if value.Sign() == 0 || d.pivots[column] < 0 {
			continue
		}
		reducer := d.rows[d.pivots[column]]
		vector := d.vectors[reducer.vector]
		if multiplier.QuoRem(value, vector[0], &rest); rest.Sign() != 0 {
			shared := bigint.GCD(vector[0], &rest)
			multiplier.Quo(value, shared)
			missing := new(big.Int).Quo(vector[0], shared)
			denominator.Mul(denominator, missing)
			for j := range dense {
				if x := &dense[j]; x.Sign() != 0 && !d.expired(cost(x, missing)) {
					x.Set(bigint.Mul(&product, x, missing))
				}
			}
		}
		value.SetUint64(0)
		for j := 1; j < len(vector) && !d.expired(cost(&multiplier, vector[j])); j++ {
			x := &dense[reducer.columns[j]]
			x.Sub(x, bigint.Mul(&product, &multiplier, vector[j]))
		}
		if d.expired(cost(&multiplier, vector[0])) {
			return nil, nil, nil
		}
	}
	for column := range dense {
		if value := &dense[column]; value.Sign() != 0 {
			terms, numerators = append(terms, d.monomials[column]), append(numerators, new(big.Int).Set(value))
			value.SetUint64(0)
		}
	}
	if denominator.BitLen() > 1 {
		bigint.RemoveContent(append(slices.Clip(numerators), denominator))
	}
	return terms, numerators, denominator
}

// cost is that of a product, for a clock.
func cost(x, y *big.Int) int { return 8 + len(x.Bits())*len(y.Bits())/4 }
