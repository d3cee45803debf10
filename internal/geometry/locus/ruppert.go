package locus

import (
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner"
)

// Ruppert's criterion. For f of degree d, consider the closed forms Σ g[i]·dx[i] / f with
// all g[i] of degree below d and no residue at infinity. They are the kernel of a matrix
// whose entries are linear in the coefficients of f. The kernel is not zero if f factors
// or loses degree. The converse holds in characteristic 0 and above d(d−1).
//
// Below that the kernel also has forms whose residue is a p-th power, and not a constant. Cartier's
// operator takes the p-th root of the residue, and keeps dg/g as it is. So the form must stay
// closed under it, to some depth. That is again linear in the g[i], and brings the converse back
// once p to the depth passes d(d−1). Only singular hypersurfaces need any depth.

const (
	// maxUnknowns bounds the matrix in all variables. Past it, plane sections are used.
	maxUnknowns = 200
	// planeTrials is how many reducible sections suggest a reducible polynomial.
	planeTrials = 4
	// unsectioned, in place of the number of a section, asks for the matrix in all variables.
	unsectioned = -1
)

// isAbsolutelyIrreducible proves what it affirms.
func (p polynomials) isAbsolutelyIrreducible(f mpoly.Poly) bool {
	if p.degree(f) == 1 {
		return true
	}
	for attempt := range planeTrials {
		m, whole := p.ruppert(f, attempt, 0)
		if injective := m.deficiency() < p.prime.Dimension(); injective || whole {
			return injective
		}
	}
	return false
}

// splittingLocus returns where a reduced, absolutely irreducible polynomial loses degree
// or factors. With plane sections, that is where all of them do: sections are added
// until one changes nothing, and a place wrongly left in only gets a cell of its own.
func (p polynomials) splittingLocus(f mpoly.Poly) []*ideal.Ideal {
	if p.degree(f) == 1 || p.isPoint() {
		return p.degreeDrop(f)
	}
	locus := []*ideal.Ideal{p.prime}
	bound := p.degree(f) * (p.degree(f) - 1)
	for attempt, failed, depth, reach := 0, 0, 0, 1; len(locus) > 0; attempt++ {
		section := attempt
		if failed > 4*planeTrials { // a small field may have no plane that serves
			section = unsectioned
		}
		m, whole := p.ruppert(f, section, depth)
		deficiency := m.deficiency()
		if deficiency < 0 {
			return nil
		}
		if deficiency == p.prime.Dimension() {
			failed++
			if p.isSmallFor(bound) && reach <= bound && (whole || failed == planeTrials) {
				depth, reach = depth+1, reach*int(p.ring.Characteristic)
			} else if whole {
				unwind.Fail(errors.New("an absolutely irreducible polynomial failed Ruppert's test"))
			}
			continue
		}
		var narrowed []*ideal.Ideal
		for _, conditions := range m.support() {
			for _, prime := range locus {
				if unwind.Must(prime.Contains(p.ctx, conditions...)) {
					narrowed = append(narrowed, prime)
				} else {
					narrowed = append(narrowed, p.at(prime).zeros(conditions...)...)
				}
			}
		}
		narrowed = unwind.Must(ideal.Maximal(p.ctx, narrowed))
		if whole || slices.CompareFunc(narrowed, locus, ideal.Compare) == 0 {
			return narrowed
		}
		locus = narrowed
	}
	return nil
}

// ruppert returns the matrix of f, or if that is too large, of one of its plane sections.
func (p polynomials) ruppert(f mpoly.Poly, attempt, depth int) (m matrix, whole bool) {
	variables, d := p.occurring(f), p.degree(f)
	count := new(big.Int).Binomial(int64(d-1+len(variables)), int64(len(variables)))
	whole = attempt == unsectioned || len(variables) <= 2 || count.IsInt64() && count.Int64() <= int64(maxUnknowns/len(variables))
	if !whole {
		choices := fixedChoices(attempt)
		small := func() mpoly.Poly { return p.ring.Int(choices.Int64N(int64(8*attempt+15)) - int64(4*attempt+7)) }
		for _, j := range variables[2:] {
			plane := p.ring.Sum(p.ring.Mul(small(), p.ring.Name(variables[0])), p.ring.Mul(small(), p.ring.Name(variables[1])), small())
			f = p.ring.Replace(f, j, plane)
		}
		variables = variables[:2]
	}
	monomials := [][]uint16{make([]uint16, p.n)}
	for _, j := range variables {
		for i := 0; i < len(monomials); i++ {
			if mpoly.Degree(monomials[i]) < d-1 {
				monomials = append(monomials, raised(monomials[i], j))
			}
		}
	}
	columns := len(variables) * len(monomials)
	divisible := p.isSmallFor(d) && uint64(d)%p.ring.Characteristic == 0
	if divisible {
		columns++
	}
	m.polynomials = p.over(positions(columns)...)
	all := p.over(slices.Concat(p.variables(), m.variables())...)
	ring, g := all.ring, make([]mpoly.Poly, len(variables))
	for i := range g {
		var terms []mpoly.Poly
		for k, monomial := range monomials {
			terms = append(terms, ring.Mul(all.monomial(monomial), ring.Name(p.n+i*len(monomials)+k)))
		}
		g[i] = ring.Sum(terms...)
	}
	require := func(identity mpoly.Poly, fromDegree int) {
		for _, part := range identity.Parts(p.n) {
			if mpoly.Degree(part.Monomial) >= fromDegree {
				m.rows = append(m.rows, part.Coefficient)
			}
		}
	}
	f = ring.Import(p.ring, f)[0]
	requireClosed := func(g []mpoly.Poly, f mpoly.Poly) {
		for i, x := range variables {
			for j, y := range variables[:i] {
				curl := ring.Mul(f, ring.Sub(ring.Derivative(g[i], y), ring.Derivative(g[j], x)))
				require(ring.Sub(ring.Add(curl, ring.Mul(g[j], ring.Derivative(f, x))), ring.Mul(g[i], ring.Derivative(f, y))), 0)
			}
		}
	}
	requireClosed(g, f)
	for image, twisted, level := g, f, 0; level < depth; level++ {
		image, twisted = all.cartier(image, twisted, variables, p.n)
		requireClosed(image, twisted)
	}
	var radial mpoly.Poly
	for i, x := range variables {
		radial = ring.Add(radial, ring.Mul(ring.Name(x), g[i]))
	}
	// If p divides d, then df/f has no residue at infinity, and other forms may need one. So a
	// last column gives that, and df/f is ruled out by its plainest coefficient instead.
	if divisible {
		radial = ring.Sub(radial, ring.Mul(ring.Name(all.n-1), f))
		var plainest, column mpoly.Poly
		for i, x := range variables {
			for _, part := range ring.Derivative(f, x).Parts(p.n) {
				if plainest.IsZero() || mpoly.PlainerFirst(part.Coefficient, plainest) < 0 {
					k := slices.IndexFunc(monomials, func(m []uint16) bool { return slices.Equal(m, part.Monomial) })
					plainest, column = part.Coefficient, ring.Name(p.n+i*len(monomials)+k)
				}
			}
		}
		require(column, 0)
	}
	require(radial, d)
	m.rows = append(m.ring.Import(ring, m.rows...), m.primeAtPositions()...)
	return m, whole
}

// cartier applies that operator to the closed form Σ g[i]·dx[i] / f, in the first n names. In place
// of taking the p-th roots of the coefficients of the result, it raises those of f to the p-th power.
func (p polynomials) cartier(g []mpoly.Poly, f mpoly.Poly, variables []int, n int) (image []mpoly.Poly, twisted mpoly.Poly) {
	ring, e := p.ring, int(p.ring.Characteristic)
	cofactor := p.reduced(ring.Pow(f, e-1))
	for i, x := range variables {
		// The terms that count are those of x·g[i]·f^(p−1) that are p-th powers.
		var terms []mpoly.Poly
		for _, part := range unwind.Must(ring.MulContext(p.ctx, g[i], cofactor)).Parts(n) {
			if monomial := raised(part.Monomial, x); !slices.ContainsFunc(monomial, func(k uint16) bool { return int(k)%e != 0 }) {
				for j := range monomial {
					monomial[j] /= uint16(e)
				}
				monomial[x]--
				terms = append(terms, ring.Mul(p.monomial(monomial), part.Coefficient))
			}
		}
		image = append(image, p.reduced(ring.Sum(terms...)))
	}
	inflated := ideal.Inflate(ring, p.n, e, f)
	if inflated == nil {
		unwind.Fail(groebner.ErrDegree)
	}
	return image, p.reduced(inflated[0])
}

// A matrix on a base has rows that are linear forms in the variables, its columns. It
// has a kernel at the points that support the quotient of the free module by the rows.
type matrix struct {
	polynomials
	rows []mpoly.Poly
}

// deficiency returns the dimension of the set where the matrix has a kernel.
func (m matrix) deficiency() int {
	columns := make([][][]uint16, m.n)
	for _, lead := range unwind.Must(groebner.Leads(m.ctx, m.ring, groebner.Order{Positions: m.n}, m.rows)) {
		j := slices.Index(lead, 1)
		columns[j] = append(columns[j], lead[m.n:])
	}
	highest := -1
	for _, leads := range columns {
		dimension := staircase.Dimension(len(m.baseRing().Names), leads)
		highest = max(highest, dimension)
	}
	return highest
}

// support returns that set as a union, each part by its equations: the entries on the
// diagonal of a triangular form, which is a basis in an order by position first.
func (m matrix) support() [][]mpoly.Poly {
	graded := unwind.Must(groebner.Compute(m.ctx, m.ring, groebner.Order{Positions: m.n}, m.rows))
	// A column with a constant pivot occurs in no other row of the reduced basis.
	var rows []mpoly.Poly
	for i, row := range graded.Elements {
		if mpoly.Degree(graded.Lead(i)) > 1 {
			rows = append(rows, row)
		}
	}
	var columns []string
	for j, name := range m.variables() {
		if slices.ContainsFunc(rows, func(row mpoly.Poly) bool { return row.DegreeIn(j) > 0 }) {
			columns = append(columns, name)
		}
	}
	rest := m.over(columns...)
	byPosition := groebner.Order{Blocks: slices.Repeat([]int{1}, rest.n), Positions: rest.n}
	diagonal := make([][]mpoly.Poly, rest.n)
	for _, row := range unwind.Must(groebner.Compute(m.ctx, rest.ring, byPosition, rest.ring.Import(m.ring, rows...))).Elements {
		j := rest.occurring(row)[0]
		diagonal[j] = append(diagonal[j], rest.toBase(row.Collect(j)[1])...)
	}
	return diagonal
}
