// Package mpoly is arithmetic on sparse polynomials in several names, over the
// integers or over a prime field.
//
// Arguments are never changed, and results may share storage with them.
package mpoly

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/system"
)

// A Poly is a sum of distinct monomials with non-zero coefficients, in descending
// degree reverse lexicographic order. The zero value is the zero of every ring.
// In characteristic p the coefficients lie in [1, p).
//
// It is the sparse polynomial that packages pass to each other. Any other type for one
// is the working form of a single algorithm.
type Poly struct {
	Exponents    []uint16 // one row for each term, one column for each name
	Coefficients []*big.Int
}

// A Ring gives polynomials their names and their characteristic, 0 or a prime.
type Ring struct {
	Names          []string
	Characteristic uint64
	Wide           *big.Int // the prime, if the Characteristic is field.Beyond
}

// Over returns the ring of some names in the characteristic of a system.
func Over(s *system.System, names []string) Ring { return Ring{names, s.Characteristic, s.Wide} }

// With returns the ring of other names in the same characteristic.
func (r Ring) With(names []string) Ring { return Ring{names, r.Characteristic, r.Wide} }

// Len returns the number of terms.
func (a Poly) Len() int { return len(a.Coefficients) }

// IsZero reports whether there is no term.
func (a Poly) IsZero() bool { return a.Len() == 0 }

// IsConstant reports whether no name occurs, as in zero.
func (a Poly) IsConstant() bool { return a.Degree() <= 0 }

// Monomial returns the exponents of term i.
func (a Poly) Monomial(i int) []uint16 {
	n := len(a.Exponents) / a.Len()
	return a.Exponents[i*n : (i+1)*n : (i+1)*n]
}

// width returns the number of names, or 0 for zero.
func (a Poly) width() int { return len(a.Exponents) / max(1, a.Len()) }

// Degree returns the total degree, and −1 for zero.
func (a Poly) Degree() int {
	if a.IsZero() {
		return -1
	}
	return Degree(a.Monomial(0))
}

// DegreeIn returns the degree in one name, and −1 for zero.
func (a Poly) DegreeIn(name int) int {
	if a.IsZero() {
		return -1
	}
	var degree uint16
	for at, n := name, a.width(); at < len(a.Exponents); at += n {
		degree = max(degree, a.Exponents[at])
	}
	return int(degree)
}

// Equal reports whether two polynomials of one ring are the same.
func (a Poly) Equal(b Poly) bool {
	return slices.Equal(a.Exponents, b.Exponents) && slices.EqualFunc(a.Coefficients, b.Coefficients, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// Compare orders the polynomials of one ring, term by term from the leading one.
func Compare(a, b Poly) int {
	for i := range min(a.Len(), b.Len()) {
		if order := cmp.Or(CompareMonomials(a.Monomial(i), b.Monomial(i)), a.Coefficients[i].Cmp(b.Coefficients[i])); order != 0 {
			return order
		}
	}
	return cmp.Compare(a.Len(), b.Len())
}

// PlainerFirst orders polynomials for a reader: by degree and length, and then with the
// earlier names first.
func PlainerFirst(a, b Poly) int {
	return cmp.Or(a.Degree()-b.Degree(), a.Len()-b.Len(), Compare(b, a))
}

// Degree returns the total degree of a monomial.
func Degree(monomial []uint16) (degree int) {
	for _, e := range monomial {
		degree += int(e)
	}
	return degree
}

// CompareMonomials is the degree reverse lexicographic order.
func CompareMonomials(x, y []uint16) int {
	excess, last := 0, 0
	for j, e := range y[:len(x)] {
		difference := int(x[j]) - int(e)
		if excess += difference; difference != 0 {
			last = difference
		}
	}
	if excess == 0 {
		excess = -last
	}
	return cmp.Compare(excess, 0)
}

// Constant returns c as a polynomial.
func (r Ring) Constant(c *big.Int) Poly { return r.Term(c, make([]uint16, len(r.Names))) }

// Int returns c as a polynomial.
func (r Ring) Int(c int64) Poly { return r.Constant(big.NewInt(c)) }

// Name returns the i-th name as a polynomial.
func (r Ring) Name(i int) Poly {
	monomial := make([]uint16, len(r.Names))
	monomial[i] = 1
	return r.Term(big.NewInt(1), monomial)
}

// Linear returns the linear form with these coefficients, in the names from first on.
func (r Ring) Linear(coefficients []int64, first int) (form Poly) {
	for j, c := range coefficients {
		form = r.Add(form, r.Scale(r.Name(first+j), big.NewInt(c)))
	}
	return form
}

// Term returns c times a monomial.
func (r Ring) Term(c *big.Int, monomial []uint16) (term Poly) {
	r.push(&term, c, monomial)
	return term
}

// FromTerms returns the sum of terms that come in any order, and may repeat,
// vanish or be unreduced.
func (r Ring) FromTerms(exponents []uint16, coefficients []*big.Int) (sum Poly) {
	terms, degree := Poly{exponents, coefficients}, 0
	for i := range coefficients {
		degree = max(degree, Degree(terms.Monomial(i)))
	}
	p := newPacking(terms.width(), degree, []Poly{terms})
	sum = Poly{make([]uint16, 0, len(exponents)), make([]*big.Int, 0, terms.Len())}
	for order := p.descending(p.keys(terms)); len(order) > 0; {
		monomial, c := terms.Monomial(int(order[0])), coefficients[order[0]]
		for order = order[1:]; len(order) > 0 && slices.Equal(terms.Monomial(int(order[0])), monomial); order = order[1:] {
			c = new(big.Int).Add(c, coefficients[order[0]])
		}
		r.push(&sum, c, monomial)
	}
	if sum.IsZero() {
		return Poly{}
	}
	return sum
}

// room returns zero, with the capacity for some terms.
func (r Ring) room(terms int) Poly {
	if terms == 0 {
		return Poly{}
	}
	return Poly{make([]uint16, 0, terms*len(r.Names)), make([]*big.Int, 0, terms)}
}

// push appends a term below all those of a, unless it vanishes.
func (r Ring) push(a *Poly, c *big.Int, monomial []uint16) {
	if !r.isReduced(c) {
		c = r.setResidue(new(big.Int), c)
	}
	if c.Sign() != 0 {
		a.add(c, monomial)
	}
}

// add is push for a reduced coefficient that is not zero.
func (a *Poly) add(c *big.Int, monomial []uint16) {
	a.Exponents, a.Coefficients = append(a.Exponents, monomial...), append(a.Coefficients, c)
}

// Modulus returns the characteristic, whatever its size.
func (r Ring) Modulus() *big.Int { return field.Modulus(r.Characteristic, r.Wide) }
