package cells

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/internal/try"
)

// FromSolve rewrites what solve found without parameters. For decompose the solutions
// must be finitely many, and split.
func (p *Problem) FromSolve(ctx context.Context, solved *result.Result) (answer result.Answer, err error) {
	defer try.Catch(&err)
	t := p.fieldOf(ctx, nil).line(root)
	if p.command == job.Decompose {
		for _, part := range solved.Split {
			r := t.resolutionOf(&part.Resolution)
			answer.Components = append(answer.Components, p.points(r, t.ring.Normal(r.q)))
		}
		slices.SortFunc(answer.Components, compareComponents)
	} else if answer.Dimension = solved.Dimension; solved.Dimension == 0 {
		r := t.resolutionOf(solved.Resolution)
		for _, m := range solved.Multiplicities {
			r.factors = append(r.factors, power{t.fromDense(m.Factor), m.Multiplicity})
		}
		answer.Solutions = p.solutions(r)
	}
	return answer, nil
}

func (t line) resolutionOf(dense *result.Resolution) resolution {
	r := resolution{line: t, form: dense.Form, q: t.fromDense(dense.Q)}
	for _, v := range dense.V {
		r.v = append(r.v, t.fromDense(v))
	}
	return r
}

// fromDense is for a base without names.
func (t line) fromDense(f result.Polynomial) mpoly.Poly {
	if len(f) > 1+system.MaxDegree {
		try.Fail(job.Refuse("the number of solutions passes the limit of %d on degrees: use solve", system.MaxDegree))
	}
	exponents := make([]uint16, len(f))
	for e := range exponents {
		exponents[e] = uint16(e)
	}
	return t.ring.FromTerms(exponents, f)
}
