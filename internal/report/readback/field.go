package readback

import (
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A storedTower is the fields that say which numbers a result is written in.
type storedTower struct {
	Field, Extension []storedGenerator
	InField          bool `json:"in_field"`

	over result.Tower // both, once they are read
}

type storedGenerator struct {
	Name, Minimal string
	Re, Im        storedInterval
}

// overField is whole for any field. It reads the result as result.Unfolded has it, and folds that.
func (s *storedResult) overField() (*result.Result, error) {
	over, err := s.tower(slices.Concat(s.Field, s.Extension))
	if err != nil {
		return nil, err
	}
	field, err := s.tower(s.Field)
	if err != nil {
		return nil, err
	}
	points, err := s.fieldPoints(field)
	if err != nil {
		return nil, err
	}
	variables, parameters := s.Variables, s.Parameters
	switch {
	case over == nil:
	case s.Basis != nil:
		s.Variables = slices.Concat(variables, over.Names())
	default:
		s.Parameters = slices.Concat(parameters, over.Names())
	}
	s.over = over
	r, err := s.whole()
	if err != nil {
		return nil, err
	}
	r.Variables, r.Parameters, r.Field, r.InField, r.FieldPoints = variables, parameters, field, s.InField, points
	if f := r.Formula; f != nil && len(parameters) == 0 {
		if r.Formula = nil; f.Q != nil || f.Eliminant != nil {
			r.Algebraic = &result.Algebraic{Over: over, Form: f.Weights, Q: f.Q, V: f.V, Factors: f.Factors, Split: f.Split, Eliminant: f.Eliminant}
		}
		for i := 0; r.Algebraic != nil && i < len(f.Form); i++ {
			r.Algebraic.Form = append(r.Algebraic.Form, s.ring(over.Names()).Int(f.Form[i]))
		}
	}
	return r, nil
}

func (s *storedResult) tower(stored []storedGenerator) (t result.Tower, err error) {
	for _, g := range stored {
		if slices.Contains(slices.Concat(s.Variables, s.Parameters, t.Names()), g.Name) {
			return nil, fmt.Errorf("the generator %.40q has the name of something else", g.Name)
		}
		t = append(t, result.Generator{Name: g.Name, Value: result.Value{Re: result.Interval(g.Re), Im: result.Interval(g.Im)}})
	}
	for i, g := range stored {
		if t[i].Minimal, err = s.ring(t.Names()).Parse(s.ctx, g.Minimal); err != nil || t[i].Minimal.DegreeIn(i) < 1 {
			return nil, fmt.Errorf("%.40q is not the polynomial of a generator", g.Minimal)
		}
	}
	return t, nil
}

// fieldPoints takes the points, unless they are those of a prime field.
func (s *storedResult) fieldPoints(field result.Tower) (*result.FieldPoints, error) {
	if s.Points == nil || s.overPrimeField() && (s.Dimension == nil || *s.Dimension >= 0) {
		return nil, nil
	}
	in, list := polynomialReader{ctx: s.ctx, ring: s.ring(field.Names())}, new(result.FieldPoints)
	for _, stored := range s.Points {
		p := result.FieldPoint{Multiplicity: stored.Multiplicity, Values: in.all(seq.Map(stored.Values, storedElement.String))}
		for _, v := range stored.Shown {
			if p.Shown = append(p.Shown, nil); v.Value != nil {
				p.Shown[len(p.Shown)-1] = &in.all([]string{v.Value.String()})[0]
			}
		}
		list.Points = append(list.Points, p)
	}
	s.Points = nil
	return list, in.fault
}

// A storedElement is a value at a point. It has an integer too if it may be a residue.
type storedElement struct {
	storedNatural
	text string
}

func (s *storedElement) UnmarshalJSON(data []byte) error {
	if s.text = numeral(data); s.storedNatural.UnmarshalJSON(data) != nil {
		s.value = nil
	}
	return nil
}

func (s storedElement) String() string { return s.text }

func (s *storedResult) overPrimeField() bool {
	return s.Field == nil && s.Characteristic.value.Sign() != 0
}

// lacksResidue reports whether some value at the point is none.
func (s storedPoint) lacksResidue() bool {
	return slices.ContainsFunc(s.Values, func(x storedElement) bool { return x.value == nil }) ||
		slices.ContainsFunc(s.Shown, func(v storedValue) bool { return v.Value != nil && v.Value.value == nil })
}
