package wideprime

import (
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/geometry/formula"
	"github.com/resolvent/resolvent/internal/geometry/widefamily"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
)

var errSpecial = errors.New("two random values of the parameters gave answers of different shapes: run again with another --seed, and report the input if this repeats")

// generic finds the counts and the formula for generic values of the parameters.
func (p *plan) generic(ctx context.Context, answer *result.Result) error {
	p.Report("solving at random values", 0, "")
	f, m := p.solver.F, len(answer.Parameters)
	// The second point stays out of the interpolation, to check it.
	points := []wire.Ints{f.Numbers(f.Random(p.Rand, m)), f.Numbers(f.Random(p.Rand, m))}
	first := unwind.Must(p.solveAt(ctx, points))
	if !sameShape(first[0], first[1]) {
		return errSpecial
	}
	if err := p.count(answer, first[0], "Gröbner bases at independent random points agree"); err != nil {
		return err
	}
	answer.Formula = &result.Formula{Source: p.source(ctx)}
	if answer.Dimension == 0 {
		p.interpolate(ctx, answer, first[0])
		if wrong := unwind.Must(p.checkFormula(ctx, answer, points[1], first[1])); wrong != nil {
			return ongoing.FailedCheck(ctx, wrong)
		}
	} else if answer.Dimension < 0 && p.question.Eliminate {
		answer.Formula.Eliminant = result.Parametric{p.ring().Int(1)}
	}
	answer.Formula.Validity = p.validity(ctx, answer)
	return nil
}

// source returns the text of the system. A task would take its generators for parameters.
func (p *plan) source(ctx context.Context) string {
	if p.System.Adjoined != nil {
		return p.System.Text()
	}
	return unwind.Must(p.Text(ctx))
}

// ring has the parameters, and then the generators.
func (p *plan) ring() mpoly.Ring { return mpoly.Over(p.folded, p.folded.Parameters) }

// validity says where the formula holds. Over an extension its conditions are not taken apart.
func (p *plan) validity(ctx context.Context, answer *result.Result) (v result.Validity) {
	if p.field.Degree() == 1 {
		return unwind.Must(formula.Validity(ctx, p.System, answer))
	}
	ring, q := p.ring(), slices.Concat(answer.Formula.Q, answer.Formula.Eliminant)
	if len(q) > 1 {
		v.Nonzero = append(v.Nonzero, q[len(q)-1])
	}
	if len(q) > 2 && len(formula.Operands(ring, q)) < len(q) {
		v.Unexpanded = append(v.Unexpanded, result.Discriminant)
	} else if len(q) > 2 {
		v.Nonzero = append(v.Nonzero, unwind.Must(widefamily.DiscriminantOver(ctx, p.field, ring, q)))
	}
	v.Nonzero = slices.DeleteFunc(v.Nonzero, func(a mpoly.Poly) bool { return !a.Uses(0, len(answer.Parameters)) })
	v.Nonzero = slices.CompactFunc(v.Nonzero, mpoly.Poly.Equal)
	v.Unexpanded, v.Evidence.How = append(v.Unexpanded, result.Basis), "by Kalkbrener's theorem, but the basis was not computed: specialize solves at each value"
	if answer.Simple && answer.Dimension == 0 {
		v.Unexpanded = append(v.Unexpanded, result.Jacobian)
	}
	return v
}

func sameShape(a, b *result.Result) bool {
	return a.Dimension == b.Dimension && result.SameCounts(a.Multiplicities, b.Multiplicities) && len(a.Eliminant) == len(b.Eliminant) &&
		(a.Resolution == nil) == (b.Resolution == nil) && (a.Resolution == nil || slices.Equal(a.Resolution.Form, b.Resolution.Form))
}

// groups returns the coefficients of an answer, but for the leading ones, which are 1. Each vector has those that
// are scaled together: first q and all v, or the eliminant, and then each factor if there are several.
func (p *plan) groups(found *result.Result) [][]uint64 {
	lower := func(a result.Polynomial, degree int) []uint64 {
		v := p.solver.F.Make(degree)
		copy(v, p.solver.F.Numbered(a...))
		return v
	}
	if p.question.Eliminate {
		return [][]uint64{lower(found.Eliminant, len(found.Eliminant)-1)}
	}
	groups := [][]uint64{lower(found.Resolution.Q, found.Distinct)}
	for _, v := range found.Resolution.V {
		groups[0] = append(groups[0], lower(v, found.Distinct)...)
	}
	for _, m := range found.Multiplicities {
		if len(found.Multiplicities) > 1 {
			groups = append(groups, lower(m.Factor, m.Count))
		}
	}
	return groups
}

// interpolate sets the polynomials of the formula, whose shape is that of the answer at one point.
func (p *plan) interpolate(ctx context.Context, answer, shape *result.Result) {
	f, solves := p.solver.F, 0
	if !p.question.Eliminate {
		p.question.Form = shape.Resolution.Form
	}
	var widths []int
	for _, group := range p.groups(shape) {
		widths = append(widths, f.Len(group))
	}
	groups := unwind.Must(widefamily.Interpolate(ctx, p.field, p.ring(), p.Rand, widths, func(vectors [][]uint64) (samples [][][]uint64, err error) {
		p.Report("interpolating", solves, "solves")
		points := make([]wire.Ints, len(vectors))
		for i, v := range vectors {
			points[i] = f.Numbers(v)
		}
		for _, found := range unwind.Must(p.solveAt(ctx, points)) {
			if !sameShape(found, shape) {
				return nil, errSpecial
			}
			samples, solves = append(samples, p.groups(found)), solves+1
		}
		return samples, nil
	}))
	monic := func(group []mpoly.Poly, degree int) result.Parametric {
		return slices.Concat(group[1:1+degree], group[:1])
	}
	written, d := answer.Formula, answer.Distinct
	if p.question.Eliminate {
		written.Eliminant = monic(groups[0], widths[0])
		return
	}
	written.Form, written.Q = shape.Resolution.Form, monic(groups[0], d)
	for v := range slices.Chunk(groups[0][1+d:], d) {
		written.V = append(written.V, result.Parametric(v).Trimmed())
	}
	for _, group := range groups[1:] {
		written.Factors = append(written.Factors, monic(group, len(group)-1))
	}
	if len(groups) == 1 {
		written.Factors = []result.Parametric{written.Q}
	}
}

// checkFormula compares the formula with the answer at a point that had no part in it, and substitutes it there.
func (p *plan) checkFormula(ctx context.Context, answer *result.Result, point wire.Ints, fresh *result.Result) (wrong, err error) {
	p.Report("checking", 0, "")
	p.solver.Point = append(p.field.Numbered(point...), p.field.Generators...)
	at := p.atPoint(answer)
	if !sameShape(at, fresh) || !slices.EqualFunc(p.groups(at), p.groups(fresh), slices.Equal) {
		return errors.New("the formula differs from the solution at a random point"), nil
	}
	if p.question.Eliminate {
		answer.Checked.Solutions = result.Evidence{How: "the polynomial was computed again at a fresh random point"}
		return nil, nil
	}
	answer.Checked.Solutions = result.Evidence{How: "the resolution was substituted into the system at a fresh random point"}
	return p.solver.CheckAnswer(ctx, p.folded, at)
}

// atPoint returns what a task should find at the solver's point, according to the formula.
func (p *plan) atPoint(answer *result.Result) *result.Result {
	s, written, value := p.solver, answer.Formula, p.solver.Evaluator(0)
	over := func(q, a result.Parametric) result.Polynomial {
		var values []uint64
		for _, c := range a {
			values = append(values, value(c)...)
		}
		return s.F.Numbers(s.Trim(s.F.Scaled(values, s.F.Inverse(value(q[len(q)-1])))))
	}
	at := &result.Result{Distinct: answer.Distinct, Multiplicities: slices.Clone(answer.Multiplicities)}
	if p.question.Eliminate {
		at.Eliminant = over(written.Eliminant, written.Eliminant)
		return at
	}
	at.Resolution = &result.Resolution{Form: written.Form, Q: over(written.Q, written.Q)}
	for _, v := range written.V {
		at.Resolution.V = append(at.Resolution.V, over(written.Q, v))
	}
	for i, factor := range written.Factors {
		at.Multiplicities[i].Factor = over(factor, factor)
	}
	return at
}
