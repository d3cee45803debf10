package resolvent

import (
	"context"
	"maps"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/specialize"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A Generator is an algebraic number, such as "a" or "sqrt(2)". It is a root of Minimal, which is irreducible over the
// field of the generators before it. Polynomials in generators are written like "3*a^2*b-1".
type Generator struct{ Name, Minimal string }

// Field returns the numbers that the system adjoins to Q or to its prime field.
func (r *Result) Field() []Generator { return r.generators(r.get().Field) }

func (r *Result) generators(t result.Tower) (all []Generator) {
	for _, g := range t {
		all = append(all, Generator{g.Name, r.get().Ring().With(t.Names()).Format(g.Minimal)})
	}
	return all
}

// An Algebraic is a [Resolution], or the eliminant of [Eliminate], whose coefficients are polynomials in the generators Over.
// Those are the ones of [Result.Field], and then any that a separating form needs. Fields may be added.
type Algebraic struct {
	Over      []Generator
	Form      []string
	Q         []string
	V         [][]string
	Eliminant []string
}

// Algebraic stands in for [Result.Resolution] and [Result.Eliminant] where their coefficients are algebraic numbers.
func (r *Result) Algebraic() (algebraic Algebraic, ok bool) {
	a := r.get().Algebraic
	if a == nil {
		return algebraic, false
	}
	ring := r.get().Ring().With(a.Over.Names())
	texts := func(p []mpoly.Poly) (all []string) {
		for _, c := range p {
			all = append(all, ring.Format(c))
		}
		return all
	}
	algebraic = Algebraic{Over: r.generators(a.Over), Form: texts(a.Form), Q: texts(a.Q), Eliminant: texts(a.Eliminant)}
	for _, v := range a.V {
		algebraic.V = append(algebraic.V, texts(v))
	}
	return algebraic, true
}

// A FieldPoint is a solution in Q or in an extension, with values like "1/2" or "3/2*a+1". Shown has those of
// [Options.Show], with "" for one that is undefined.
type FieldPoint struct {
	Multiplicity  int
	Values, Shown []string
}

// FieldPoints returns the solutions in the field of the coefficients, where that is no prime field: for one, see [Result.Points]. It reports
// whether they were listed, which in characteristic 0 takes Roots "field".
func (r *Result) FieldPoints() (points []FieldPoint, ok bool) {
	list := r.get().FieldPoints
	if list == nil {
		return nil, false
	}
	for _, p := range list.Points {
		point := FieldPoint{Multiplicity: p.Multiplicity}
		for _, x := range p.Values {
			point.Values = append(point.Values, output.Element(r.get(), x))
		}
		for i, x := range p.Shown {
			if point.Shown = append(point.Shown, ""); x != nil {
				point.Shown[i] = output.Element(r.get(), *x)
			}
		}
		points = append(points, point)
	}
	return points, true
}

// SpecializeIn is [Specialize] for values that are algebraic numbers, such as "1+sqrt(2)". They may have the generators of
// [Result.Field], and one more for each polynomial of adjoin, such as "w^2+w+1".
func SpecializeIn(ctx context.Context, r *Result, adjoin []string, values map[string]string, options Options) (_ *Result, err error) {
	defer unwind.Contain(&err)
	point := specialize.Algebraic{Adjoin: adjoin}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		point.Assignments = append(point.Assignments, name+"="+values[name])
	}
	spec := options.spec(job.Solve, nil)
	spec.MaxCells = options.MaxCells
	if spec, err = point.Job("the result", r.get(), spec); err != nil {
		return nil, exported(err)
	}
	return options.run(ctx, spec)
}
