package deform

import (
	"context"
	"errors"
	"math"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/compose"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// AdmitInner refuses an inner map that does not fit the job. One that does selects the method compose.
func AdmitInner(ctx context.Context, r *ongoing.Run) error {
	switch spec := r.Spec; {
	case len(spec.Inner) == 0:
		return nil
	case spec.Command != "" && spec.Command != job.Solve || spec.Method != "" && spec.Method != job.Auto && spec.Method != job.Compose:
		return job.Refuse("--inner serves only solve with --method compose: leave out one of them")
	case len(r.System.Parameters) > 0:
		return job.Refuse("%s has parameters, and --inner takes none: give them values", spec.Name)
	case len(spec.Inner) != len(r.System.Variables):
		return job.Refuse("--inner has %d expressions, and %s has %d variables: give one for each", len(spec.Inner), spec.Name, len(r.System.Variables))
	}
	r.Spec.Method = job.Compose
	_, err := innerMap(ctx, r)
	return err
}

func innerMap(ctx context.Context, r *ongoing.Run) (_ *system.System, err error) {
	s, nodes := r.System, make([]system.Node, len(r.Spec.Inner))
	for i, text := range r.Spec.Inner {
		if s, nodes[i], err = reader.ParseExpressionContext(ctx, s, "--inner", text); err != nil {
			return nil, err
		}
	}
	return compose.Map(ctx, s, nodes)
}

// findComposition takes the inner map that the job gives, or else the one that the system shows. If
// the method was asked for, that may be a let for each variable, though the equations are written out.
func (m *Deformer) findComposition(ctx context.Context) (*compose.Composition, error) {
	if len(m.Spec.Inner) > 0 {
		inner, err := innerMap(ctx, m.Run)
		if err != nil {
			return nil, err
		}
		return m.through(ctx, inner)
	}
	c, err := ongoing.Do(ctx, m.Run, kinds.FindComposition, m.System, kinds.None{}, 0)
	if c != nil || err != nil || m.unasked || len(m.System.Lets) != len(m.System.Variables) {
		return c, err
	}
	var nodes []system.Node
	for _, let := range m.System.Lets {
		nodes = append(nodes, let.Node)
	}
	inner, err := compose.Map(ctx, m.System, nodes)
	if err != nil {
		return nil, err
	}
	if c, err = m.through(ctx, inner); errors.Is(err, job.ErrInput) {
		err = job.Refuse("%w, which is that of the lets", err)
	}
	return c, err
}

func (m *Deformer) through(ctx context.Context, inner *system.System) (*compose.Composition, error) {
	m.Report("finding the outer system", 0, "")
	// However short the inner map is, its basis may be long.
	return ongoing.Do(ctx, m.Run, kinds.FindOuter, m.System, inner, math.MaxInt)
}

// Describe gives the answer the outer system, if the job gave an inner map. The deformer may be nil.
func (m *Deformer) Describe(ctx context.Context, answer *result.Result) error {
	if m == nil || len(m.Spec.Inner) == 0 {
		return nil
	}
	outer, c := m.composition.Outer, &result.Composition{Inner: m.Spec.Inner}
	for _, name := range outer.Variables {
		c.Names = append(c.Names, answer.FreshName(name))
	}
	expanded, err := outer.Expand(ctx, outer.Equations)
	for _, h := range expanded {
		c.Outer = append(c.Outer, mpoly.Over(outer, c.Names).Format(mpoly.Numerator(h)))
	}
	answer.Composition = c
	return err
}
