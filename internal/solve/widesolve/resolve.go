package widesolve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/widepoly"
)

// A Resolution gives points as x = V(T)/Q′(T) at the roots of the monic Q, where T is a linear form in the x.
type Resolution struct {
	Q       widepoly.Poly
	V       []widepoly.Poly
	Factors []widepoly.Power // as in Points
}

// Resolve returns the resolution for a vector of coefficients, or nil if their form does not separate the points.
//
// The traces of the powers of the form are the series of Q′/Q, and with a factor x they are that of V/Q.
func (p *Points) Resolve(form []uint64) *Resolution {
	value, derivative := p.linear(form), p.Derivative(p.Q)
	if slices.Equal(value, p.Reduce(p.Monomial(1))) {
		r := &Resolution{Q: p.Q, Factors: p.Factors}
		for _, x := range p.X {
			r.V = append(r.V, p.Times(x, derivative))
		}
		return r
	}
	powers, d := newProjector(p.Modulus, value), p.Count()
	r := &Resolution{Q: p.Generator(powers.residues(derivative, 2*d))}
	if p.Degree(r.Q) < d {
		return nil
	}
	for _, x := range p.X {
		r.V = append(r.V, p.Numerator(r.Q, powers.residues(p.Times(x, derivative), d)))
	}
	rest := r.Q
	for _, power := range p.Factors[1:] {
		factor := minimal(p.NewModulus(power.Factor), value)
		r.Factors, rest = append(r.Factors, widepoly.Power{Factor: factor, Exponent: power.Exponent}), p.Div(rest, factor)
	}
	r.Factors = slices.Insert(r.Factors, 0, widepoly.Power{Factor: rest, Exponent: p.Factors[0].Exponent})
	return r
}

// linear returns the value of a form.
func (p *Points) linear(form []uint64) widepoly.Poly {
	value := p.F.Make(p.Count())
	p.F.Combine([][]uint64{value}, form, p.X)
	return p.Trim(value)
}

// Form returns the vector of some integers.
func (s *Solver) Form(coefficients []int64) (form []uint64) {
	for _, c := range coefficients {
		form = append(form, s.F.Int(c)...)
	}
	return form
}

// minimal returns the monic polynomial whose simple roots are the values of an element at the roots of a squarefree
// modulus. No value may be taken a multiple of the characteristic times, since its trace would then vanish.
func minimal(m *widepoly.Modulus, value widepoly.Poly) widepoly.Poly {
	if value = m.Reduce(value); slices.Equal(value, m.Monomial(1)) {
		return m.Q
	}
	return m.Generator(newProjector(m, value).residues(m.Derivative(m.Q), 2*m.Degree(m.Q)))
}

// A projector applies linear maps to the powers of one element, by baby steps and giant steps (Shoup, 1994).
type projector struct {
	*widepoly.Modulus
	babies [][]uint64 // for each power of T, its coefficient in each of the first powers of the element
	giant  widepoly.Poly
}

func newProjector(m *widepoly.Modulus, element widepoly.Poly) projector {
	f, d := m.F, m.Degree(m.Q)
	steps := int(2 * math.Sqrt(float64(d)))
	p := projector{m, f.Matrix(d, steps), f.One()}
	for j := range steps {
		for e := range f.Len(p.giant) {
			copy(f.At(p.babies[e], j), f.At(p.giant, e))
		}
		p.giant = m.Times(p.giant, element)
	}
	return p
}

// residues returns, for each of the first n powers, the coefficient of 1/T in weight·power/Q.
// For the weight a·Q′ that is the trace of a·power.
func (p projector) residues(weight widepoly.Poly, n int) []uint64 {
	steps := p.F.Len(p.babies[0])
	maps, giants := p.Expand(weight), (n+steps-1)/steps
	for range giants - 1 {
		weight = p.Times(weight, p.giant)
		maps = append(maps, p.Expand(weight)...)
	}
	rows := p.F.Matrix(giants, steps)
	p.F.Combine(rows, maps, p.babies)
	return p.F.Part(slices.Concat(rows...), 0, n)
}

// PointsOf returns the points of a resolution, or nil if its Q is not squarefree or not the product of its factors.
func (s *Solver) PointsOf(r *Resolution) *Points {
	p := s.newPoints(r.Factors, nil)
	inverse, ok := p.Inverse(s.Derivative(r.Q))
	if !ok || !slices.Equal(p.Q, r.Q) {
		return nil
	}
	for _, v := range r.V {
		p.X = append(p.X, p.Times(v, inverse))
	}
	return p
}

// Check substitutes the points into a system, and into a form that must be T. It returns what is wrong.
func (p *Points) Check(ctx context.Context, sys *system.System, form []uint64) (wrong, err error) {
	if !slices.Equal(p.linear(form), p.Reduce(p.Monomial(1))) {
		return errors.New("the form does not take the value T on the resolution"), nil
	}
	values, err := p.Evaluate(ctx, sys, slices.Concat(sys.Equations, sys.Inequations))
	for i, value := range values {
		if k := len(sys.Equations); i < k && len(value) > 0 {
			return fmt.Errorf("equation %d does not vanish on the resolution", i+1), nil
		} else if i >= k && p.Degree(p.GCD(value, p.Q)) > 0 {
			return fmt.Errorf("inequation %d fails at a point of the resolution", i-k+1), nil
		}
	}
	return nil, err
}
