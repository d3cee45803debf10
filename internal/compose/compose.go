// Package compose writes a square system as f = h(g), with as many components of
// g as there are variables. The inner map g comes from the input's let lines, or
// from a symmetry of the equations.
package compose

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/system"
)

// A Composition has two square systems, whose equations are h and g.
type Composition struct {
	Outer, Inner *system.System
	// Group is set if the components of g are basic invariants of it.
	Group Group
	// Whole is a program for h(g), up to constant factors, if the input had none.
	Whole *system.System
}

// Find returns the composition of a square system, or nil if it shows none.
func Find(ctx context.Context, s *system.System) (*Composition, error) {
	c, err := fromLets(ctx, s)
	if c == nil && err == nil {
		return fromSymmetry(ctx, s)
	}
	return c, err
}

// fromLets cuts the program at the lets. Since later lets may only abbreviate
// parts of h, it tries each initial run of them, and takes the most even split.
func fromLets(ctx context.Context, s *system.System) (best *Composition, err error) {
	named, cost := map[system.Node]bool{}, math.Inf(1)
	var last []system.Node
	for _, let := range s.Lets {
		named[unscaled(s, let.Node)] = true
		cut := frontier(s, named)
		if cut == nil || slices.Equal(cut, last) {
			continue
		}
		last = cut
		c, err := cutAt(ctx, s, cut)
		if err != nil {
			return nil, err
		}
		if paths := bezout(c.Outer) + bezout(c.Inner); paths < cost {
			best, cost = c, paths
		}
	}
	if best != nil {
		best.Group, err = groupOfBasics(ctx, best.Inner)
	}
	return best, err
}

func bezout(s *system.System) float64 {
	product := 1.0
	for _, d := range s.Degrees(s.Equations) {
		product *= float64(d)
	}
	return product
}

// unscaled strips a constant factor, since products bypass a node that has one.
func unscaled(s *system.System, n system.Node) system.Node {
	switch in := s.Program[n]; {
	case in.Op == system.Neg:
		return in.A
	case in.Op == system.Mul && s.Program[in.A].Op == system.Constant:
		return in.B
	}
	return n
}

// frontier returns the named nodes and the variables that the equations reach
// first, filled up with repeats to one for each variable. It is nil if they are
// too many, or are all variables.
func frontier(s *system.System, named map[system.Node]bool) (cut []system.Node) {
	reached, proper := make([]bool, len(s.Program)), false
	for _, n := range s.Equations {
		reached[n] = true
	}
	for n, in := range slices.Backward(s.Program) {
		switch {
		case !reached[n] || in.Op == system.Constant:
		case in.Op == system.Name || named[system.Node(n)]:
			cut, proper = append(cut, system.Node(n)), proper || in.Op != system.Name
		case in.Op == system.Neg || in.Op == system.Pow:
			reached[in.A] = true
		default:
			reached[in.A], reached[in.B] = true, true
		}
	}
	if !proper || len(cut) > len(s.Variables) {
		return nil
	}
	slices.Reverse(cut)
	for len(cut) < len(s.Variables) {
		cut = append(cut, cut[0])
	}
	return cut
}

func cutAt(ctx context.Context, s *system.System, cut []system.Node) (c *Composition, err error) {
	above := &system.System{Characteristic: s.Characteristic, Program: slices.Clone(s.Program), Constants: s.Constants}
	for i, n := range cut {
		above.Program[n] = system.Instruction{Op: system.Name, A: system.Node(i)}
	}
	c = new(Composition)
	if c.Outer, err = extract(ctx, above, outerNames(len(cut)), s.Equations); err != nil {
		return nil, err
	}
	c.Inner, err = extract(ctx, s, s.Variables, cut)
	return c, err
}

func outerNames(n int) (names []string) {
	for i := range n {
		names = append(names, fmt.Sprint("y", i+1))
	}
	return names
}

// extract returns the system whose equations are some nodes of s.
func extract(ctx context.Context, s *system.System, variables []string, nodes []system.Node) (*system.System, error) {
	return build(variables, s.Characteristic, func(b *system.Builder, names []system.Node) ([]system.Node, error) {
		return system.Evaluate(ctx, s, b, names, nodes)
	})
}

func build(variables []string, characteristic uint64, write func(*system.Builder, []system.Node) ([]system.Node, error)) (*system.System, error) {
	b, names := system.NewBuilder(variables, nil, characteristic), make([]system.Node, len(variables))
	for i := range names {
		names[i] = b.Name(i)
	}
	equations, err := write(b, names)
	if err != nil {
		return nil, err
	}
	s, err := b.System()
	if err == nil {
		s.Equations = equations
	}
	return s, err
}
