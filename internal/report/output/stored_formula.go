package output

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/resolvent/resolvent/internal/base/parallel"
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
	f.Split = convert(s.Split, func(c storedComponent) result.FormulaComponent {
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
	f.Form = convert(s.Resolution.Form, func(c storedInt64) int64 { return int64(c) })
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
	f := &result.Formula{Source: s.Source, Validity: result.Validity{Unexpanded: s.Valid.Unexpanded, Evidence: s.Checked.Valid}}
	ring := s.ring(s.Parameters)
	for _, field := range s.fields(f) {
		if err := field.read(ring); err != nil {
			return nil, err
		}
	}
	for _, field := range s.integerFields() {
		if err := field.read(mpoly.Ring{}); err != nil {
			return nil, err
		}
	}
	if len(s.Parameters) == 0 {
		return nil, nil
	}
	for i, c := range s.Split {
		if s.Resolution == nil || !slices.Equal(c.Resolution.Form, s.Resolution.Form) {
			return nil, fmt.Errorf("component %d does not have the form of the resolution", i+1)
		}
	}
	s.Resolution, s.Eliminant, s.Split = nil, nil, nil
	for i := range s.Multiplicities {
		s.Multiplicities[i].Factor = nil
	}
	return f, nil
}

// integerFields lists the polynomials that never have parameters.
func (s *storedResult) integerFields() (fields []storedField) {
	add := func(name string, polynomials ...storedPolynomial) {
		fields = append(fields, storedField{name: name, coefficients: slices.Concat(polynomials...)})
	}
	if s.Shape != nil {
		add("shape", append(s.Shape.Numerators, s.Shape.Q, s.Shape.Denominators)...)
	}
	return fields
}

func (field storedField) read(ring mpoly.Ring) error {
	unfit := func(i int) error {
		return fmt.Errorf("the field %q cannot hold this value: %.40q", field.name, field.coefficients[i].text)
	}
	if i := slices.IndexFunc(field.coefficients, func(c storedInteger) bool { return c.value == nil }); len(ring.Names) == 0 && i >= 0 {
		return unfit(i)
	} else if len(ring.Names) == 0 || field.coefficients == nil {
		return nil
	}
	ctx, p := context.Background(), make(result.Parametric, len(field.coefficients))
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
