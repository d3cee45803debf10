// Package projective reads a homogeneous system as one for points up to scaling.
//
// Its solutions in affine space are a cone, of one dimension more. A chart is a linear form ℓ. If
// no projective solution has ℓ = 0, then each has one multiple with ℓ = 1, and the same multiplicity there.
package projective

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Admit refuses a system whose conditions change when a point is scaled. The name is only for messages.
func Admit(ctx context.Context, name string, s *system.System) error {
	if len(s.Variables) == 0 {
		return job.Refuse("%s has no unknowns, and a projective point needs at least one: leave out --projective", name)
	}
	nodes := slices.Concat(s.Equations, s.Inequations)
	for _, sign := range s.Signs {
		nodes = append(nodes, sign.Node)
	}
	expanded, err := s.Expand(ctx, nodes)
	for i, a := range expanded {
		what := fmt.Sprint("equation ", i+1)
		if k := i - len(s.Equations); k >= len(s.Inequations) {
			what = fmt.Sprint("sign condition ", k-len(s.Inequations)+1)
		} else if k >= len(s.Inequations)-s.Reading.Implied {
			what = "a denominator"
		} else if k >= 0 {
			what = fmt.Sprint("inequation ", k+1)
		}
		low, high := degrees(mpoly.Numerator(a), len(s.Variables))
		if low != high {
			return job.Refuse("%s: %s is not homogeneous in the unknowns, as it has terms of degrees %d and %d: make it so with one more unknown, name its parameters, or leave out --projective", name, what, high, low)
		}
		if i >= len(s.Equations)+len(s.Inequations) && high%2 == 1 {
			return job.Refuse("%s: %s has the odd degree %d, so scaling by −1 reverses it: compare signs by a product, as in x*y > 0", name, what, high)
		}
	}
	return err
}

// degrees returns the least and the greatest of the terms, in the first n names.
func degrees(a mpoly.Poly, n int) (low, high int) {
	for i := range a.Len() {
		d := mpoly.Degree(a.Monomial(i)[:n])
		if i == 0 {
			low = d
		}
		low, high = min(low, d), max(high, d)
	}
	return low, high
}

// MaxCharts ends the search over a finite field, where every hyperplane may meet a solution.
const MaxCharts = 256

// Charts yields the candidates for the canonical chart: the sequence of separating forms, which
// begins with the last variable.
func Charts(s *system.System) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		left, p := len(s.Variables)+MaxCharts, s.Characteristic
		if s.Wide != nil { // which has room for the forms of the rationals
			p = 0
		}
		for form := range rur.Forms(len(s.Variables), p) {
			if left--; left < 0 && p != 0 || !yield(form) {
				return
			}
		}
	}
}

// with returns the system with further equations.
func with(s *system.System, write func(*system.Builder) []system.Node) (*system.System, error) {
	b := s.Extend()
	equations := write(b)
	wider, err := b.System()
	if err == nil {
		wider.Equations = slices.Insert(slices.Clone(wider.Equations), len(s.OwnEquations()), equations...)
	}
	return wider, err
}

func hyperplane(s *system.System, chart []int64, value int64) (*system.System, error) {
	return with(s, func(b *system.Builder) []system.Node {
		sum := b.Int(-value)
		for i, c := range chart {
			sum = b.Add(sum, b.Mul(b.Int(c), b.Name(i)))
		}
		return []system.Node{sum}
	})
}

// InChart returns the affine system of the solutions at which the chart is 1.
func InChart(s *system.System, chart []int64) (*system.System, error) { return hyperplane(s, chart, 1) }

// AtInfinity returns the homogeneous system of the solutions that a chart leaves out.
func AtInfinity(s *system.System, chart []int64) (*system.System, error) {
	return hyperplane(s, chart, 0)
}

// Stratum returns the affine system of the solutions whose last coordinate other than zero is the
// i-th, scaled to be 1. The strata hold each solution once. The later coordinates vanish to the
// given order, which keeps every multiplicity that is no higher.
func Stratum(s *system.System, i, order int) (*system.System, error) {
	return with(s, func(b *system.Builder) []system.Node {
		equations := []system.Node{b.Sub(b.Name(i), b.Int(1))}
		for j := i + 1; j < len(s.Variables); j++ {
			equations = append(equations, b.Pow(b.Name(j), int64(order)))
		}
		return equations
	})
}

// ReachesBezout reports whether isolated solutions of that total multiplicity leave room for no others.
func ReachesBezout(ctx context.Context, s *system.System, degree int) (bool, error) {
	if len(s.OwnEquations()) != len(s.Variables)-1 || degree < 1 {
		return false, nil
	}
	expanded, err := s.Expand(ctx, s.OwnEquations())
	bound := 1
	for _, a := range expanded {
		_, d := degrees(mpoly.Numerator(a), len(s.Variables))
		bound = min(bound*d, degree+1)
	}
	return bound == degree, err
}
