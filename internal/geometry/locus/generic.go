package locus

import (
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/fibers"
	"github.com/resolvent/resolvent/internal/geometry/formula"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// The answer of solve with parameters is that of cases on the whole space, without its holes.
// It takes no sample, and so serves over a field that has too few points for them.

// A Request asks for that answer.
type Request struct {
	Question fibers.Question `msgpack:"question"`
	Split    bool            `msgpack:"split"`
	Seed     uint64          `msgpack:"seed"`
	On       Locus           `msgpack:"on,omitempty"` // where the parameters lie
}

func newGeneric(ctx context.Context, s *system.System, question fibers.Question) *Problem {
	p := unwind.Must(NewProblem(ctx, job.Cases, s))
	if question.Eliminate {
		kept := unwind.Must(s.Expand(ctx, []system.Node{question.Keep}))[0]
		p.kept, p.keptDenominator = mpoly.Numerator(kept), kept.Denominator
	}
	return p
}

// Generic returns the counts, and the formula without its source and its validity. If a given
// form does not separate the solutions, the formula has no polynomials.
func Generic(ctx context.Context, s *system.System, request Request) (answer *result.Result, err error) {
	defer unwind.Catch(&err)
	ctx = chance.With(ctx, request.Seed)
	twist := newGeneric(ctx, s, request.Question).leastTwisted(func(p *Problem) { answer = p.generic(p.fieldOf(ctx, request.On), request) })
	answer.Formula.Twist = twist
	return answer, nil
}

func (p *Problem) generic(l field, request Request) *result.Result {
	f, n, written := p.selected(l, request.Question.Simple), len(p.variables), new(result.Formula)
	answer := &result.Result{Characteristic: p.ring.Characteristic, Variables: p.variables, Parameters: p.parameters.Names, Dimension: f.dimension, Formula: written}
	if f.dimension != 0 {
		if f.dimension < 0 && request.Question.Eliminate {
			written.Eliminant = result.Parametric{p.parameters.Int(1)}
		}
		return answer
	}
	var r resolution
	given := false
	if form := request.Question.Form; len(form) > 0 {
		r, given = f.resolveAmong(n, slices.Values([]candidate{{form: form}}))
	}
	if !given { // the parameters are never short of values
		r = f.resolve(n, false, f.names(f.n, len(f.ring.Names))...)
	}
	r, _ = p.withoutInverse(r)
	answer.Degree, answer.Distinct = f.degree, r.degree(r.q)
	for _, class := range r.factors {
		answer.Multiplicities = append(answer.Multiplicities, result.Multiplicity{Multiplicity: class.multiplicity, Count: r.degree(class.polynomial)})
	}
	switch {
	case request.Question.Eliminate:
		written.Eliminant = r.parametric(r.simplify(p.eliminant(f))...)[0]
	case given || len(request.Question.Form) == 0:
		all := r.parametric(append([]mpoly.Poly{r.q}, r.v...)...)
		written.Form, written.Q, written.V = r.form, all[0], all[1:]
		if r.weights != nil {
			written.Weights = f.toBase(r.weights...)
		}
		for _, class := range r.factors {
			written.Factors = append(written.Factors, r.parametric(class.polynomial)...)
		}
		if request.Split {
			written.Split = unwind.Must(formula.Ordered(l.ctx, p.parameters, p.components(f, r)))
		}
	}
	return answer
}

// selected returns the fibre of the solutions that count. The simple ones make up the components
// on which the Jacobian has full rank. Those are finite over the base, and meet no larger one there.
func (p *Problem) selected(l field, simple bool) *fibre {
	if !simple {
		return p.newFibre(l)
	}
	space := l.over(p.variables...)
	var kept []*ideal.Ideal
	for _, prime := range unwind.Must(ideal.PrimesOfDimension(l.ctx, space.ring, space.withPrime(p.equations...), l.prime.Dimension())) {
		if !unwind.Must(prime.Contains(l.ctx, p.inequation)) && len(space.unpivoted(prime, p.equations, nil)) == 0 {
			kept = append(kept, prime)
		}
	}
	if len(kept) == 0 {
		return space.fibre(space.ring.Int(1))
	}
	return space.fibre(unwind.Must(ideal.Intersect(l.ctx, kept...)).Elements...)
}

// eliminant returns the squarefree polynomial of the kept expression on a separable finite fibre.
func (p *Problem) eliminant(f *fibre) mpoly.Poly {
	t := f.line(root)
	return t.ring.Replace(t.squarefree(f.minimal(f.ring.Import(p.ring, p.kept)[0])), 0, t.ring.Scale(t.ring.Name(0), p.keptDenominator))
}

// parametric scales polynomials together as those of a formula are, and returns their coefficients.
func (t line) parametric(all ...mpoly.Poly) (coefficients []result.Parametric) {
	for _, f := range t.withoutContent(all...) {
		coefficients = append(coefficients, result.Parametric(t.toBase(f.Collect(0)...)).Trimmed())
	}
	return coefficients
}

// components resolves the roots of each irreducible factor of q.
func (p *Problem) components(f *fibre, r resolution) (components []result.FormulaComponent) {
	for _, class := range r.factors {
		for _, g := range r.factor(class.polynomial) {
			all := r.parametric(p.component(f, r, g.polynomial)...)
			components = append(components, result.FormulaComponent{Multiplicity: class.multiplicity, Q: all[0], V: all[1:]})
		}
	}
	return components
}

// component returns q and each v for the roots of one factor. On a linear base that is a partial fraction of v/q.
func (p *Problem) component(f *fibre, r resolution, g mpoly.Poly) []mpoly.Poly {
	switch {
	case f.isLinear():
		shares, denominator := r.dividedModulo(g, r.exactly(r.q, g), r.v)
		return append([]mpoly.Poly{r.ring.Mul(denominator, g)}, shares...)
	case r.degree(g) < r.degree(r.q):
		both := f.ring.Before(root)
		equation := f.ring.Import(both, both.Replace(both.Import(r.ring, g)[0], 0, both.Import(f.ring, r.value(f.ring))[0]))
		part, _ := f.polynomials.fibre(slices.Concat(f.equations, equation)...).resolveAmong(len(p.variables), slices.Values([]candidate{r.candidate}))
		r, _ = p.withoutInverse(part)
	}
	return append([]mpoly.Poly{r.q}, r.v...)
}

// formulaBits is the least size of the field in which the point of a formula's check is drawn.
const formulaBits = 24

// A Claim is an answer with a formula, with the seed of its check.
type Claim struct {
	Question fibers.Question `msgpack:"question"`
	Answer   *result.Result  `msgpack:"answer"`
	Seed     uint64          `msgpack:"seed"`
	On       Locus           `msgpack:"on,omitempty"`
}

// CheckFormula tests a claim at a random point over a large extension of the prime field, or modulo a prime. It solves
// there again, and compares the dimension and the degree, and the resolution with its multiplicities
// or else the eliminant. It fails with a Complaint if the claim is wrong.
func CheckFormula(ctx context.Context, s *system.System, claim Claim) (err error) {
	defer unwind.Catch(&err)
	ctx = chance.With(ctx, claim.Seed)
	c := newGeneric(ctx, s, claim.Question).twisted(claim.Answer.Formula.Twist).newChecker(chance.New(ctx, "checking a formula"))
	// A right formula may meet a special point, about as seldom as a wrong one passes.
	if err := c.checkFormula(ctx, claim); !errors.As(err, new(Complaint)) {
		return err
	}
	return c.checkFormula(ctx, claim)
}

func (c checker) checkFormula(ctx context.Context, claim Claim) (err error) {
	defer unwind.Catch(&err)
	r, written := claim.Answer, claim.Answer.Formula
	base := field{ctx, unwind.Must(ideal.New(ctx, c.parameters, c.parameters.Import(c.parameters, claim.On...)...))}
	f := c.selected(base.randomPoint(c.rng, formulaBits), claim.Question.Simple)
	inRoot := func(p result.Parametric) mpoly.Poly { return c.output.Assemble(c.output.Import(c.parameters, p...), 0) }
	require(f.dimension == r.Dimension, "the solutions have another dimension")
	if claim.Question.Eliminate && f.dimension <= 0 {
		t := f.line(root)
		claimed, found := t.reduced(t.ring.Import(c.output, inRoot(written.Eliminant))[0]), t.ring.Int(1)
		if f.dimension == 0 {
			found = c.eliminant(f)
		}
		require(!claimed.IsZero() && t.monic(claimed)[0].Equal(t.monic(found)[0]), "the eliminant is not the minimal polynomial")
		return nil
	}
	if f.dimension != 0 {
		return nil
	}
	n := len(c.variables)
	require(len(written.Q) == 1+r.Distinct && len(written.V) == n && max(len(written.Form), len(written.Weights)) == n &&
		len(written.Factors) == len(r.Multiplicities) && len(written.Factors) > 0 && f.degree == r.Degree, "the resolution does not fit the counts")
	s := &result.Solutions{Form: written.Form, Weights: c.output.Import(c.parameters, written.Weights...), Q: inRoot(written.Q)}
	for _, v := range written.V {
		s.V = append(s.V, inRoot(v))
	}
	for i, m := range r.Multiplicities {
		require(len(written.Factors[i]) == 1+m.Count, "the count of a multiplicity is not the degree of its factor")
		s.Factors = append(s.Factors, result.FactorOfRoot{Multiplicity: m.Multiplicity, Polynomial: inRoot(written.Factors[i])})
	}
	c.checkSolutions(f, result.Answer{Solutions: s})
	if written.Split != nil {
		s.Factors = nil
		for _, component := range written.Split {
			one := result.Solutions{Form: s.Form, Weights: s.Weights, Q: inRoot(component.Q)}
			for _, v := range component.V {
				one.V = append(one.V, inRoot(v))
			}
			one.Factors = []result.FactorOfRoot{{Polynomial: one.Q}}
			c.checkResolution(f.field, &one)
			s.Factors = append(s.Factors, one.Factors...)
		}
		c.checkResolution(f.field, s)
	}
	return nil
}
