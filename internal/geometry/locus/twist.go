package locus

import (
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// In characteristic p the field of a base is not perfect: xᵖ − a is irreducible over it, and yet
// has one root, of multiplicity p. Such a problem is twisted: each parameter gives way to its p-th
// power, until all that is irreducible is separable. The answer is then one in the roots of the
// parameters. The loci stay as they are, since a polynomial over F_p vanishes at a point just if
// it does at the p-th powers of its coordinates.

// errInseparable unwinds a step that needs a further twist.
var errInseparable = errors.New("an extension is inseparable")

// separably takes a step, and reports false if that meets an inseparable extension.
func separably(step func()) bool {
	err := func() (err error) {
		defer unwind.Catch(&err)
		step()
		return nil
	}()
	return !errors.Is(err, errInseparable) && unwind.Must(true, err)
}

// isSmallFor reports whether the characteristic is positive, and no more than a degree.
func (l field) isSmallFor(degree int) bool {
	p := l.baseRing().Characteristic
	return p != 0 && p <= uint64(max(degree, 0))
}

// leastTwisted takes a step with the first twist of the problem for which it is separable.
// It returns that twist, which is 0 if there is none.
func (p *Problem) leastTwisted(step func(*Problem)) int {
	for !separably(func() { step(p) }) {
		p = p.further()
	}
	return p.twist
}

// twisted returns the problem with at least that twist.
func (p *Problem) twisted(twist int) *Problem {
	for p.twist < twist {
		p = p.further()
	}
	return p
}

// further returns the problem with the p-th powers of its parameters.
func (p *Problem) further() *Problem {
	if p.next == nil {
		e := int(min(p.ring.Characteristic, 1+system.MaxDegree))
		all := ideal.Inflate(p.ring, len(p.variables), e, slices.Concat(p.equations, []mpoly.Poly{p.inequation, p.kept})...)
		if p.twist > system.MaxDegree || all == nil {
			unwind.Fail(job.Refuse("the answer needs roots of the parameters whose order passes the limit of %d on degrees: give the parameters values", system.MaxDegree))
		}
		next, k := *p, len(p.equations)
		next.equations, next.inequation, next.kept = all[:k], all[k], all[k+1]
		next.twist, next.spans = max(p.twist, 1)*e, nil
		p.next = &next
	}
	return p.next
}

// isSeparable reports whether an irreducible polynomial stays squarefree over the algebraic closure.
func (p polynomials) isSeparable(f mpoly.Poly) bool {
	return slices.ContainsFunc(p.occurring(f), func(j int) bool { return !p.ring.Derivative(f, j).IsZero() })
}

// separableFactors returns irreducible factors as they are, unless one of them asks for a twist.
func (p polynomials) separableFactors(factors []power) []power {
	if slices.ContainsFunc(factors, func(g power) bool { return !p.isSeparable(g.polynomial) }) {
		unwind.Fail(errInseparable)
	}
	return factors
}

// squarefree returns the product of the distinct factors of f, unless they ask for a twist. The
// derivative finds those whose multiplicity is prime to p, and leaves a polynomial in Tᵖ.
func (t line) squarefree(f mpoly.Poly) mpoly.Poly {
	rest, part := f, t.ring.Int(1)
	if t.isSeparable(f) {
		rest = t.gcd(f, t.derivative(f))
		part = t.quotient(f, rest)
		for common := t.gcd(part, rest); t.degree(common) > 0; common = t.gcd(common, rest) {
			rest = t.quotient(rest, common)
		}
	}
	if t.degree(rest) == 0 {
		return part
	}
	var deflated []mpoly.Poly
	for coefficients := range slices.Chunk(rest.Collect(0), int(t.ring.Characteristic)) {
		deflated = append(deflated, coefficients[0])
	}
	return t.simplify(t.ring.Mul(part, t.frobeniusRoot(t.squarefree(t.ring.Assemble(deflated, 0)))))[0]
}

// frobeniusRoot returns the polynomial of the p-th roots of the roots of a squarefree g, unless that asks
// for a twist. Its zeros are the points (T, aᵖ) with g(T, a) = 0, since g(Tᵖ, aᵖ) is a p-th power.
func (t line) frobeniusRoot(g mpoly.Poly) mpoly.Poly {
	old := t.baseRing().With(positions(len(t.baseRing().Names)))
	ring := t.ring.Before(old.Names...)
	equations := ring.Import(old.Before(root), t.withPrime(g)...)
	for j := range old.Names {
		equations = append(equations, ring.Sub(ring.Name(len(old.Names)+1+j), ring.Pow(ring.Name(j), int(ring.Characteristic))))
	}
	h := t.fibre(t.widened(root).eliminated(ring, equations...).Elements...).generator()
	if t.degree(h) > t.degree(g) {
		unwind.Fail(errInseparable)
	}
	return h
}

// unpivoted eliminates in the Jacobian of some equations at the generic point of a prime, and
// returns the variables whose columns are left without a pivot. Those of last have their turn last.
//
// If the equations generate the prime, and it is separable over the base, these are as many as
// its dimension there, and the other variables are separable over them. Otherwise they are more.
func (p polynomials) unpivoted(prime *ideal.Ideal, equations []mpoly.Poly, last []int) (free []int) {
	reduced := func(row []mpoly.Poly) []mpoly.Poly {
		row, _, err := prime.Reduce(p.ctx, row...)
		return unwind.Must(row, err)
	}
	rows := make([][]mpoly.Poly, len(equations))
	for i, g := range equations {
		for j := range p.n {
			rows[i] = append(rows[i], p.ring.Derivative(g, j))
		}
		rows[i] = reduced(rows[i])
	}
	var columns []int
	for j := range p.n {
		if !slices.Contains(last, j) {
			columns = append(columns, j)
		}
	}
	for _, j := range append(columns, last...) {
		pivot := -1
		for i, row := range rows {
			if !row[j].IsZero() && (pivot < 0 || mpoly.PlainerFirst(row[j], rows[pivot][j]) < 0) {
				pivot = i
			}
		}
		if pivot < 0 {
			free = append(free, j)
			continue
		}
		top := rows[pivot]
		rows = slices.Delete(rows, pivot, pivot+1)
		for i, row := range rows {
			if entry := row[j]; !entry.IsZero() {
				for k := range row {
					row[k] = p.ring.Sub(p.ring.Mul(row[k], top[j]), p.ring.Mul(top[k], entry))
				}
				rows[i] = reduced(row)
			}
		}
	}
	slices.Sort(free)
	return free
}

// separatingChoice returns free variables of a prime fibre over which the others are separable:
// the preferred ones, if they serve.
func (f *fibre) separatingChoice(preferred []int) []int {
	if !f.isSmallFor(f.degree) {
		return preferred
	}
	total := unwind.Must(ideal.New(f.ctx, f.ring, f.withPrime(f.equations...)...))
	return f.unpivoted(total, f.equations, preferred)
}
