package readback

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/numberfield"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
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
	if slices.Contains(s.over.Names(), s.Generator) || len(s.Extension) > 0 {
		return nil, errors.New("the generator of the branches is one of the field, or that has an extension")
	}
	in, e := branchReader{s.ctx, s.ring(append(s.over.Names(), s.Generator)), s.over}, &result.Expansions{At: s.At}
	for i, stored := range s.Branches {
		b, err := in.branch(stored)
		if err != nil {
			return nil, fmt.Errorf("in branch %d, %w", i+1, err)
		}
		e.Branches = append(e.Branches, b)
	}
	return e, nil
}

// A branchReader reads numbers as polynomials in the generators of a field, and then that of the branches.
type branchReader struct {
	ctx  context.Context
	ring mpoly.Ring
	over result.Tower
}

func (in branchReader) branch(s storedBranch) (b result.Branch, err error) {
	b = result.Branch{Ramification: s.Ramification, Multiplicity: s.Multiplicity, Order: s.Order, Over: in.over}
	if b.Extension, err = in.extension(s.Extension); err != nil {
		return b, err
	}
	if b.Conjugates() != s.Conjugates || s.Ramification < 1 {
		return b, errors.New("the ramification or the number of conjugates cannot be right")
	}
	for _, terms := range s.Expansion {
		series := make(result.Laurent, len(terms))
		for k, term := range terms {
			series[k].Exponent = term.Exponent
			if series[k].Coefficient, err = in.number(term.Coefficient); err != nil {
				return b, err
			}
		}
		b.Coordinates = append(b.Coordinates, series)
	}
	b.Scale, err = in.number(s.Scale)
	return b, err
}

func (in branchReader) extension(stored storedPolynomial) (all result.Polynomial, err error) {
	if in.over == nil {
		if err := (storedField{name: "extension", coefficients: stored}).read(in.ctx, mpoly.Ring{}); err != nil {
			return nil, err
		}
		return stored.polynomial(), nil
	}
	d := in.over.Degree()
	if d < 1 || d > maxCoordinates/max(len(stored), 1) {
		return nil, errors.New("the extension has too high a degree")
	}
	for _, text := range stored {
		c, err := in.number(cmp.Or(text.text, text.String()))
		if err != nil || len(c.Numerators) > d || c.Denominator.BitLen() > 1 {
			return nil, fmt.Errorf(`the field "extension" cannot hold this value: %.40q`, text.text)
		}
		all = append(append(all, c.Numerators...), bigint.NewVector(d-len(c.Numerators), 0)...)
	}
	return zpoly.Trim(all), nil
}

// maxCoordinates bounds those of one number, and so what a short text can make the reader allocate.
const maxCoordinates = 1 << 16

func (in branchReader) number(text string) (numberfield.Element, error) {
	numerator, denominator, err := in.ring.ParseRational(in.ctx, text)
	x := numberfield.Element{Denominator: denominator}
	for i := 0; i < numerator.Len() && err == nil; i++ {
		exponents := numerator.Monomial(i)
		place := int(exponents[len(in.over)])
		for j, g := range slices.Backward(in.over) {
			if place = min(place*g.Minimal.DegreeIn(j)+int(exponents[j]), maxCoordinates); int(exponents[j]) >= g.Minimal.DegreeIn(j) {
				place = maxCoordinates
			}
		}
		if place >= maxCoordinates {
			return x, fmt.Errorf("%.40q has too high a power of a generator", text)
		}
		x.Numerators = append(x.Numerators, bigint.NewVector(max(place+1-len(x.Numerators), 0), 0)...)
		x.Numerators[place] = numerator.Coefficients[i]
	}
	if err != nil {
		return x, fmt.Errorf("%.40q is not a polynomial in the generator", text)
	}
	return x, nil
}
