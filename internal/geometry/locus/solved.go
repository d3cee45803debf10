package locus

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// FromSolve rewrites what solve found without parameters. For decompose the solutions
// must be finitely many, and split.
func (p *Problem) FromSolve(ctx context.Context, solved *result.Result) (answer result.Answer, err error) {
	defer unwind.Catch(&err)
	t := p.fieldOf(ctx, nil).line(root)
	if p.command == job.Decompose {
		for _, part := range solved.Split {
			r := t.resolutionOf(&part.Resolution)
			answer.Components = append(answer.Components, p.points(r, t.ring.Normal(r.q)))
		}
		slices.SortFunc(answer.Components, compareComponents)
		return answer, nil
	}
	answer.Dimension = solved.Dimension
	if solved.Dimension == 0 {
		r := t.resolutionOf(solved.Resolution)
		for _, m := range solved.Multiplicities {
			r.factors = append(r.factors, power{t.fromDense(m.Factor), m.Multiplicity})
		}
		answer.Solutions = p.solutions(r)
	}
	return answer, nil
}

// resolvePrime is resolve for a prime fibre. Many points that do not depend on the
// parameters are left to the solver, which works modulo primes. Conjugate points
// are told apart by some polynomial, if by no linear form.
func (f *fibre) resolvePrime() resolution {
	const many = 12
	varies := func(g mpoly.Poly) bool { return g.Uses(f.n, len(f.ring.Names)) }
	if f.degree < many || !f.isLinear() || slices.ContainsFunc(f.basis, varies) {
		return f.resolve(f.n, true, f.names(0, f.n)...)
	}
	ring := mpoly.Ring{Names: f.variables(), Characteristic: f.ring.Characteristic}
	form, dense, err := ideal.Resolve(f.ctx, ring, ring.Import(f.ring, f.basis...))
	if unwind.Must(form, err) == nil {
		return f.resolve(f.n, true, f.names(0, f.n)...)
	}
	t, all := f.line(root), make([]mpoly.Poly, len(dense))
	for i, coefficients := range dense {
		all[i] = t.ring.FromDense(coefficients, 0)
	}
	all = t.withoutContent(all...)
	return resolution{line: t, candidate: candidate{form: form}, q: all[0], v: all[1:], factors: []power{{t.ring.Normal(all[0]), 1}}}
}

func (t line) resolutionOf(dense *result.Resolution) resolution {
	r := resolution{line: t, candidate: candidate{form: dense.Form}, q: t.fromDense(dense.Q)}
	for _, v := range dense.V {
		r.v = append(r.v, t.fromDense(v))
	}
	return r
}

// fromDense is for a base without names.
func (t line) fromDense(f result.Polynomial) mpoly.Poly {
	if len(f) > 1+system.MaxDegree {
		unwind.Fail(job.Refuse("the number of solutions passes the limit of %d on degrees: use solve", system.MaxDegree))
	}
	return t.ring.FromDense(f, 0)
}
