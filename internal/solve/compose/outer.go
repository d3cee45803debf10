package compose

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/groebner"
)

// Through writes a square system as h(g) for a given inner map g, the equations of inner. It
// refuses one that is not of that form.
//
// The graph of g has the ideal of the y − g(x). For an order that puts the x before the y, the
// normal form of a polynomial f(x) is free of the x just when f is a polynomial in g, and is then h(y).
// The basis is that of the inner map alone, which for the invariants of a reflection group is short.
func Through(ctx context.Context, s, inner *system.System) (c *Composition, err error) {
	defer unwind.Catch(&err)
	n := len(s.Variables)
	outer := mpoly.Ring{Names: outerNames(n), Characteristic: s.Characteristic}
	both := mpoly.Ring{Names: slices.Concat(s.Variables, outer.Names), Characteristic: s.Characteristic}
	xs, ys := make([]int, n), make([]int, 2*n)
	for i := range n {
		xs[i], ys[n+i] = i, i
	}
	var graph, equations []mpoly.Poly
	for i, g := range unwind.Must(inner.Expand(ctx, inner.Equations)) {
		graph = append(graph, both.Sub(both.Move(mpoly.Numerator(g), xs), both.Scale(both.Name(n+i), g.Denominator)))
	}
	basis := unwind.Must(groebner.Compute(ctx, both, groebner.Order{Blocks: []int{n}}, graph))
	for i, f := range unwind.Must(s.Expand(ctx, s.Equations)) {
		forms, _, err := basis.Reduce(ctx, both.Move(mpoly.Numerator(f), xs))
		if err != nil {
			return nil, err
		}
		if forms[0].Uses(0, n) {
			return nil, job.Refuse("there is no outer system: equation %d is not a polynomial in the expressions of the inner map", i+1)
		}
		equations = append(equations, outer.Normal(outer.Move(forms[0], ys)))
	}
	c = &Composition{Inner: inner, Outer: unwind.Must(outer.System(equations)), Group: unwind.Must(groupOfBasics(ctx, inner))}
	return c, c.joinWhole(ctx)
}

// joinWhole writes the program for h(g).
func (c *Composition) joinWhole(ctx context.Context) error {
	b := c.Inner.Extend()
	whole, err := system.Evaluate(ctx, c.Outer, b, c.Inner.Equations, c.Outer.Equations)
	if err == nil {
		c.Whole, err = b.WithEquations(whole)
	}
	return err
}

// Map returns the system whose equations are some nodes of s, to serve as an inner map.
func Map(ctx context.Context, s *system.System, nodes []system.Node) (*system.System, error) {
	return extract(ctx, s, s.Variables, nodes)
}
