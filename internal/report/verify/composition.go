package verify

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// checkComposition substitutes the inner map into the outer system, exactly.
func (t *trial) checkComposition(ctx context.Context) (err error) {
	c, s := t.claim.Composition, t.system
	if c == nil {
		return nil
	} else if len(c.Names) != len(c.Inner) || len(c.Outer) != len(s.Equations) {
		return reject(`the parts of its field "composition" do not fit together`)
	}
	inner := make([]system.Node, len(c.Inner))
	for i, text := range c.Inner {
		if s, inner[i], err = reader.ParseExpressionContext(ctx, s, "inner", text); err != nil {
			return rejection(ctx, err)
		}
	}
	b, nodes := s.Extend(), slices.Clone(s.Equations)
	for _, text := range c.Outer {
		h, err := mpoly.Over(s, c.Names).Parse(ctx, text)
		if err != nil {
			return rejection(ctx, err)
		}
		nodes = append(nodes, h.Build(b, inner))
	}
	ring, expanded := t.claim.Ring().Before(s.Variables...), unwind.Must(unwind.Must(b.System()).Expand(ctx, nodes))
	for i := range c.Outer {
		if !ring.Normal(mpoly.Numerator(expanded[i])).Equal(ring.Normal(mpoly.Numerator(expanded[len(c.Outer)+i]))) {
			return reject("equation %d is not that of the outer system at the inner map", i+1)
		}
	}
	t.found("The outer system gives the equations (the inner map was substituted exactly).")
	return nil
}
