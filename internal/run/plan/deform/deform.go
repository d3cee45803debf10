// Package deform gets the images of a square system by following paths, with no Gröbner
// basis of it: the methods homotopy, compose and ramified of docs/methods.md.
package deform

import (
	"context"
	"math/bits"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/compose"
	"github.com/resolvent/resolvent/internal/solve/homotopy"
)

// A Deformer is the source of all images of a job that follows paths. With neither a
// composition nor powers it is the plain homotopy.
type Deformer struct {
	*ongoing.Run
	Method job.Method
	// unasked says that auto chose the method. The user then expects all solutions, so
	// the deformer must find them all or give way to F4.
	unasked bool
	// counting says that the plain homotopy is to find multiple solutions and the dimension too.
	counting bool

	composition *compose.Composition // the system as h(g)
	outerInput  *task.Blob           // h, encoded for tasks
	powers      *homotopy.Powers     // the leading terms that ramified starts from
}

// Admit refuses a forced method of deformation that the job rules out.
func Admit(r *ongoing.Run) error {
	method, s := r.Spec.Method, r.System
	switch {
	case !method.Deforms():
		return nil
	case r.Spec.Command != "" && r.Spec.Command != job.Solve:
		return job.Refuse("the method %s serves only solve: use auto, primes or padic", method)
	case len(s.Equations) != len(s.Variables) || len(s.Variables) == 0:
		return job.Refuse("%s: the method %s needs as many equations as variables, and there are %d in %d: use --method auto", r.Spec.Name, method, len(s.Equations), len(s.Variables))
	}
	r.Spec.Simple = r.Spec.Simple || method != job.Ramified // only that one finds multiple solutions
	return nil
}

// Choose returns the deformer for a job, or nil if it is one for Gröbner bases.
func Choose(ctx context.Context, r *ongoing.Run) (m *Deformer, err error) {
	m = &Deformer{Run: r, Method: r.Spec.Method}
	switch m.Method {
	case job.Homotopy:
		return m, nil
	case job.Ramified:
		m.powers, err = ongoing.Do(ctx, r, kinds.RecognisePowers, r.System, kinds.None{}, 0)
		if err == nil {
			m.powers.System = r.System
		}
		return m, err
	case job.Primes, job.Padic:
		return nil, nil
	}
	m.Method, m.unasked = job.Compose, m.Method != job.Compose
	n := len(r.System.Variables) // one variable is solved directly
	if m.unasked && (n == 1 || len(r.System.Equations) != n || homotopy.Bezout(r.System) < leastComposed) {
		return nil, nil
	}
	m.composition, err = m.findComposition(ctx)
	switch {
	case err != nil:
		return nil, err
	case m.composition == nil:
		return nil, job.Refuse("%s: the method compose found no inner map: write the equations in %d expressions named with \"let\", or give those to --inner, or make each equation symmetric, or use --method auto", r.Spec.Name, len(r.System.Variables))
	case m.unasked && !composingPays(m.composition):
		return nil, nil
	}
	m.outerInput, err = kinds.SystemInput(m.composition.Outer)
	return m, err
}

// leastComposed is the number of solutions below which a Gröbner basis costs next to nothing.
const leastComposed = 256

// composingPays predicts from the degrees alone, so that the choice is the same in every
// run. It pays only where the fibers of g are the orbits of a group. An orbit costs the
// square of the group's order, so the outer system must not be much smaller than that order.
func composingPays(c *compose.Composition) bool {
	outer, order := homotopy.Bezout(c.Outer), homotopy.Bezout(c.Inner)
	return c.Group != compose.NoGroup && outer*order >= leastComposed && 4*outer >= order
}

// Order is that of the primes to deform at: they carry the longest transforms that the
// paths need, and the roots of unity that a ramified start has.
func (m *Deformer) Order() uint64 {
	paths := uint64(min(homotopy.Bezout(m.System), 1<<12))
	order := ongoing.TransformOrder << min(max(bits.Len64(paths*paths)-11, 0), 6)
	if m.powers != nil {
		if e := uint64(m.powers.Ramification()); e <= 1<<8 && order%e != 0 {
			order *= e
		}
	}
	return order
}

// Shortest returns the shortest known program for the equations, which is the cheapest to lift.
func (m *Deformer) Shortest() *system.System {
	if c := m.composition; c != nil && c.Whole != nil && len(c.Whole.Program) < len(m.System.Program) {
		return c.Whole
	}
	return m.System
}
