package output

import (
	"context"
	"errors"
	"fmt"

	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/numberfield"
	"github.com/resolvent/resolvent/internal/solve/result"
)

type storedBranch struct {
	Ramification, Conjugates, Multiplicity, Order int

	Extension storedPolynomial
	Scale     string
	Expansion [][]struct {
		Exponent    int
		Coefficient string
	}
}

func (s *storedResult) expansions() (*result.Expansions, error) {
	field, err := system.NewBuilderModulo([]string{s.Generator}, nil, s.Characteristic.value).System()
	if err != nil {
		return nil, err
	}
	e := &result.Expansions{At: s.At}
	for i, stored := range s.Branches {
		b, err := stored.branch(field)
		if err != nil {
			return nil, fmt.Errorf("in branch %d, %w", i+1, err)
		}
		e.Branches = append(e.Branches, b)
	}
	return e, nil
}

// branch reads numbers as polynomials in the one variable of field.
func (s storedBranch) branch(field *system.System) (b result.Branch, err error) {
	if err := (storedField{name: "extension", coefficients: s.Extension}).read(mpoly.Ring{}); err != nil {
		return b, err
	}
	b = result.Branch{Ramification: s.Ramification, Multiplicity: s.Multiplicity, Order: s.Order, Extension: s.Extension.polynomial()}
	if b.Conjugates() != s.Conjugates || s.Ramification < 1 {
		return b, errors.New("the ramification or the number of conjugates cannot be right")
	}
	for _, terms := range s.Expansion {
		series := make(result.Laurent, len(terms))
		for k, term := range terms {
			series[k].Exponent = term.Exponent
			if series[k].Coefficient, err = readAlgebraic(field, term.Coefficient); err != nil {
				return b, err
			}
		}
		b.Coordinates = append(b.Coordinates, series)
	}
	b.Scale, err = readAlgebraic(field, s.Scale)
	return b, err
}

func readAlgebraic(field *system.System, text string) (numberfield.Element, error) {
	var expanded []system.Polynomial
	with, node, err := reader.ParseExpression(field, "coefficient", text)
	if err == nil {
		expanded, err = with.Expand(context.Background(), []system.Node{node})
	}
	if err != nil {
		return numberfield.Element{}, fmt.Errorf("%.40q is not a polynomial in the generator", text)
	}
	return numberfield.Element{Denominator: expanded[0].Denominator, Numerators: mpoly.Numerator(expanded[0]).Dense(0)}, nil
}
