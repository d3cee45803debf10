package mpoly

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
)

// At returns the value modulo a prime at a point.
func (a Poly) At(f *field.Field, point []uint64) (value uint64) {
	powers := make([][]uint64, len(point))
	for j, x := range point {
		powers[j] = []uint64{1, x}
	}
	for i, term := range bigint.Residues(f, a.Coefficients) {
		for j, e := range a.Monomial(i) {
			for len(powers[j]) <= int(e) {
				powers[j] = append(powers[j], f.Mul(powers[j][len(powers[j])-1], point[j]))
			}
			term = f.Mul(term, powers[j][e])
		}
		value = f.Add(value, term)
	}
	return value
}

// Substitute gives values to the names whose entry is not nil, and returns the
// ring of the other names with the polynomials in it. To stay integral, all are
// multiplied by one positive product of powers of the values' denominators. In
// characteristic p the values must be integers.
func (r Ring) Substitute(values []*big.Rat, all ...Poly) (Ring, []Poly) {
	rest := r.With(nil)
	powers := make([][]*big.Int, len(values))
	for j, value := range values {
		if value == nil {
			rest.Names = append(rest.Names, r.Names[j])
			continue
		}
		degree := 0
		for _, a := range all {
			degree = max(degree, a.DegreeIn(j))
		}
		powers[j] = r.homogeneousPowers(value, degree)
	}
	results := make([]Poly, len(all))
	for i, a := range all {
		for j := range slices.Backward(values) {
			if values[j] != nil {
				a = r.substitute(a, j, powers[j])
			}
		}
		results[i] = a
	}
	return rest, results
}

// homogeneousPowers returns num^e·den^(degree−e) for each e up to degree.
func (r Ring) homogeneousPowers(x *big.Rat, degree int) []*big.Int {
	powers := make([]*big.Int, degree+1)
	powers[0] = bigint.Pow(x.Denom(), uint(degree))
	for e := range degree {
		next := new(big.Int).Quo(powers[e], x.Denom())
		if next.Mul(next, x.Num()); r.Characteristic != 0 {
			next.Mod(next, r.Modulus())
		}
		powers[e+1] = next
	}
	return powers
}

// substitute replaces the powers of one name by numbers, and drops its column.
func (r Ring) substitute(a Poly, name int, powers []*big.Int) Poly {
	var sum Poly
	var term big.Int
	var key []byte
	index := map[string]int{}
	for i, c := range a.Coefficients {
		monomial := a.Monomial(i)
		key = AppendKey(AppendKey(key[:0], monomial[:name]), monomial[name+1:])
		at, ok := index[string(key)]
		if !ok {
			at, index[string(key)] = sum.Len(), sum.Len()
			sum.Exponents = append(append(sum.Exponents, monomial[:name]...), monomial[name+1:]...)
			sum.Coefficients = append(sum.Coefficients, new(big.Int))
		}
		sum.Coefficients[at].Add(sum.Coefficients[at], term.Mul(c, powers[monomial[name]]))
	}
	return r.FromTerms(sum.Exponents, sum.Coefficients)
}

// Collect returns the coefficients of the ascending powers of one name, as
// polynomials of the same ring in which it does not occur.
func (a Poly) Collect(name int) []Poly {
	parts := make([]Poly, a.DegreeIn(name)+1)
	counts, all := make([]int, len(parts)), Poly{make([]uint16, len(a.Exponents)), make([]*big.Int, a.Len())}
	for i := range a.Coefficients {
		counts[a.Monomial(i)[name]]++
	}
	for e, count := range counts {
		if count > 0 {
			size := count * a.width()
			parts[e], all = Poly{all.Exponents[:0:size], all.Coefficients[:0:count]}, Poly{all.Exponents[size:], all.Coefficients[count:]}
		}
	}
	for i, c := range a.Coefficients {
		monomial := a.Monomial(i)
		part := &parts[monomial[name]]
		part.Exponents, part.Coefficients = append(part.Exponents, monomial...), append(part.Coefficients, c)
		part.Exponents[len(part.Exponents)-len(monomial)+name] = 0
	}
	return parts
}
