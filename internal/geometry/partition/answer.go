package partition

import (
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// groupsOf returns a copy of an answer, and the places of its polynomials, in groups that
// are scaled together.
func groupsOf(a result.Answer) (_ result.Answer, groups [][]*mpoly.Poly) {
	with := func(first *mpoly.Poly, rest *[]mpoly.Poly) {
		*rest = slices.Clone(*rest)
		group := []*mpoly.Poly{first}
		for i := range *rest {
			group = append(group, &(*rest)[i])
		}
		groups = append(groups, group)
	}
	alone := func(all ...*mpoly.Poly) { groups = slices.AppendSeq(groups, slices.Chunk(all, 1)) }
	if a.Solutions != nil {
		s := *a.Solutions
		a.Solutions, s.Factors = &s, slices.Clone(s.Factors)
		with(&s.Q, &s.V)
		for i := range s.Factors {
			alone(&s.Factors[i].Polynomial)
		}
	}
	a.Factors, a.Components = slices.Clone(a.Factors), slices.Clone(a.Components)
	for i := range a.Factors {
		alone(&a.Factors[i].Polynomial, &a.Factors[i].Extension)
	}
	for i := range a.Components {
		c := &a.Components[i]
		with(&c.Point.Minimal, &c.Point.V)
		alone(&c.Extension)
		c.Equations = slices.Clone(c.Equations)
		for j := range c.Equations {
			alone(&c.Equations[j])
		}
	}
	return a, groups
}

func polynomialsOf(a result.Answer) (all []mpoly.Poly) {
	_, groups := groupsOf(a)
	for _, place := range slices.Concat(groups...) {
		all = append(all, *place)
	}
	return all
}

// rewritten returns an answer with other polynomials, in the order of polynomialsOf. It
// leaves out an equation that has become zero.
func (s space) rewritten(a result.Answer, all []mpoly.Poly) result.Answer {
	a, groups := groupsOf(a)
	for _, group := range groups {
		scaled := all[:len(group)]
		all = all[len(group):]
		if !scaled[0].IsZero() {
			scaled = s.output.Primitive(append([]mpoly.Poly{s.leadingCoefficient(scaled[0])}, scaled...)...)[1:]
		}
		for i, place := range group {
			*place = scaled[i]
		}
	}
	for i, c := range a.Components {
		a.Components[i].Equations = slices.DeleteFunc(c.Equations, mpoly.Poly.IsZero)
	}
	return a
}

// leadingCoefficient is that in the root, or else in the variables, or else in the generator.
func (s space) leadingCoefficient(g mpoly.Poly) mpoly.Poly {
	generator := s.generator()
	for _, names := range []int{1, generator} {
		if g.Uses(0, names) {
			return g.Parts(names)[0].Coefficient
		}
	}
	return g.Parts(generator + 1)[0].Coefficient
}

func (s space) generator() int { return len(s.output.Names) - len(s.ring.Names) - 1 }

// counts is the same for any two answers that hold at one point.
func (s space) counts(a result.Answer) string {
	var all []string
	repeat := func(count, first, second int) {
		all = append(all, slices.Repeat([]string{fmt.Sprint(first, ":", second)}, count)...)
	}
	if a.Solutions != nil {
		for _, f := range a.Solutions.Factors {
			repeat(1, f.Multiplicity, f.Polynomial.DegreeIn(0))
		}
	}
	for _, f := range a.Factors {
		repeat(f.Extension.DegreeIn(s.generator()), f.Degree, f.Multiplicity)
	}
	for _, c := range a.Components {
		repeat(c.Extension.DegreeIn(s.generator()), c.Dimension, c.Degree)
	}
	slices.Sort(all)
	return fmt.Sprint(a.Dimension, a.Vanishes, all)
}

// outline is the same for two answers that differ only in the coefficients of their polynomials.
func (s space) outline(a result.Answer) string {
	text := fmt.Appendln(nil, s.counts(a))
	if a.Solutions != nil {
		text = fmt.Appendln(text, a.Solutions.Form, a.Solutions.Weights, a.Solutions.Extension)
	}
	for _, f := range a.Factors {
		text = fmt.Appendln(text, f.Degree, f.Multiplicity, f.Extension.DegreeIn(s.generator()))
	}
	for _, c := range a.Components {
		text = fmt.Appendln(text, c.Dimension, c.Degree, c.Extension.DegreeIn(s.generator()),
			len(c.Equations), c.Point.Free, c.Point.Form, c.Point.Weights, c.Point.Minimal.DegreeIn(0))
	}
	return string(text)
}
