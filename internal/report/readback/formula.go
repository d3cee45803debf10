package readback

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A storedField is a list of coefficients, with its place in the JSON.
type storedField struct {
	name         string
	coefficients storedPolynomial
	parametric   *result.Parametric // where it goes if there are parameters
}

func (s *storedResult) fields(f *result.Formula) []storedField {
	fields := []storedField{{"eliminant", s.Eliminant, &f.Eliminant}, {"valid.nonzero", s.Valid.Nonzero, (*result.Parametric)(&f.Validity.Nonzero)}}
	f.Split = seq.Map(s.Split, func(c storedComponent) result.FormulaComponent {
		return result.FormulaComponent{Multiplicity: c.Multiplicity, V: make([]result.Parametric, len(c.Resolution.V))}
	})
	for i, c := range s.Split {
		fields = append(fields, storedField{"split", c.Resolution.Q, &f.Split[i].Q})
		for j, v := range c.Resolution.V {
			fields = append(fields, storedField{"split", v, &f.Split[i].V[j]})
		}
	}
	if s.Resolution == nil {
		for _, m := range s.Multiplicities {
			fields = append(fields, storedField{"multiplicities.factor", m.Factor, new(result.Parametric)})
		}
		return fields
	}
	f.Form = integerForm(s.Resolution.Form)
	f.V, f.Factors = make([]result.Parametric, len(s.Resolution.V)), make([]result.Parametric, len(s.Multiplicities))
	for i, v := range s.Resolution.V {
		fields = append(fields, storedField{"resolution.v", v, &f.V[i]})
	}
	for i, m := range s.Multiplicities {
		fields = append(fields, storedField{"multiplicities.factor", m.Factor, &f.Factors[i]})
	}
	return append(fields, storedField{"resolution.q", s.Resolution.Q, &f.Q})
}

// formula reads the coefficients as polynomials in the parameters, and leaves s
// without them. If there are no parameters it returns nil, and they must be integers.
func (s *storedResult) formula() (*result.Formula, error) {
	f := &result.Formula{Source: s.Source, Twist: s.Twist, Validity: result.Validity{Unexpanded: s.Valid.Unexpanded, Evidence: s.Checked.Valid}}
	for i, c := range s.Split {
		if c.Count != nil && *c.Count != len(c.Resolution.Q)-1 {
			return nil, fmt.Errorf("the count of component %d is not the degree of its q", i+1)
		}
	}
	ring := s.ring(s.Parameters)
	for _, field := range s.fields(f) {
		if err := field.read(s.ctx, ring); err != nil {
			return nil, err
		}
	}
	if err := s.readShape(ring); err != nil {
		return nil, err
	}
	for _, field := range s.integerFields() {
		if err := field.read(s.ctx, mpoly.Ring{}); err != nil {
			return nil, err
		}
	}
	if err := s.readWeights(f, ring); err != nil || len(s.Parameters) == 0 {
		return nil, err
	}
	for i, c := range s.Split {
		if s.Resolution == nil || !slices.Equal(seq.Map(c.Resolution.Form, storedInteger.String), seq.Map(s.Resolution.Form, storedInteger.String)) {
			return nil, fmt.Errorf("component %d does not have the form of the resolution", i+1)
		}
	}
	s.Resolution, s.Eliminant, s.Split = nil, nil, nil
	for i := range s.Multiplicities {
		s.Multiplicities[i].Factor = nil
	}
	return f, nil
}

// readWeights reads a form that is not one of integers, which only a formula over a prime field may have.
func (s *storedResult) readWeights(f *result.Formula, ring mpoly.Ring) error {
	if s.Resolution == nil || len(f.Form) == len(s.Resolution.Form) {
		return nil
	}
	if ring.Characteristic == 0 || len(ring.Names) == 0 {
		return errors.New(`the field "resolution.form" cannot hold this value: it takes integers of 64 bits`)
	}
	var weights result.Parametric
	err := storedField{"resolution.form", s.Resolution.Form, &weights}.read(s.ctx, ring)
	f.Weights = append(weights, make([]mpoly.Poly, len(s.Resolution.Form)-len(weights))...)
	return err
}

// integerFields lists the polynomials that never have parameters.
func (s *storedResult) integerFields() (fields []storedField) {
	add := func(name string, polynomials ...storedPolynomial) {
		fields = append(fields, storedField{name: name, coefficients: slices.Concat(polynomials...)})
	}
	if s.Shape != nil {
		add("shape", append(s.Shape.Numerators, s.Shape.Q, s.Shape.Denominators)...)
	}
	for _, o := range s.Orbits {
		add("orbits.resolution", append(o.Resolution.V, o.Resolution.Q)...)
	}
	return fields
}

func (field storedField) read(ctx context.Context, ring mpoly.Ring) error {
	unfit := func(i int) error {
		return fmt.Errorf("the field %q cannot hold this value: %.40q", field.name, field.coefficients[i].text)
	}
	if i := slices.IndexFunc(field.coefficients, func(c storedInteger) bool { return c.value == nil }); len(ring.Names) == 0 && i >= 0 {
		return unfit(i)
	} else if len(ring.Names) == 0 || field.coefficients == nil {
		return nil
	}
	p := make(result.Parametric, len(field.coefficients))
	err := parallel.For(ctx, runtime.GOMAXPROCS(0), len(p), func(_, i int) (err error) {
		if c := field.coefficients[i]; c.value != nil {
			p[i] = ring.Constant(c.value)
		} else if p[i], err = ring.Parse(ctx, c.text); err != nil {
			return unfit(i)
		}
		return nil
	})
	*field.parametric = p.Trimmed()
	return err
}
