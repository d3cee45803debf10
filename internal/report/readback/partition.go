package readback

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

type storedCell struct {
	Zero, Nonzero storedPolynomial
	ZeroFactors   []storedPolynomial `json:"zero_factors"`
	Twist         int                `json:"parameter_root"`

	Dimension        *int
	Degree, Distinct int
	Multiplicities   []storedMultiplicity
	Resolution       *storedResolution
	Extension        storedPolynomial

	Vanishes bool
	Constant string
	Factors  []storedFactor

	Components []storedVariety
}

type storedFactor struct {
	Degree, Multiplicity, Conjugates int
	Extension                        storedPolynomial
	Polynomial                       storedInteger
}

type storedVariety struct {
	Dimension, Degree, Conjugates int
	Extension, Equations          storedPolynomial
	Point                         struct {
		Free []string
		storedResolution
	} `json:"generic_point"`
}

// partition reads a result that has cells. What the JSON says twice must agree.
func (s *storedResult) partition() (*result.Result, error) {
	r := &result.Result{Characteristic: s.ring(nil).Characteristic, Variables: s.Variables, Parameters: s.Parameters, System: s.System, Checked: s.Checked.Checked}
	r.Partition = &result.Partition{Command: s.Command, Source: s.Source, Root: r.FreshName("T"), Generator: s.Generator}
	if r.Partition.Root == s.Generator {
		r.Partition.Root = r.FreshName("U")
	}
	c := cellReader{ctx: s.ctx, ring: r.PartitionRing(), generator: 1 + len(r.Variables), command: s.Command}
	for i, stored := range s.Cells {
		r.Partition.Cells = append(r.Partition.Cells, c.cell(stored))
		if c.fault != nil {
			return nil, fmt.Errorf("in cell %d, %w", i+1, c.fault)
		}
	}
	r.Field = s.over
	return r, r.CheckPartition()
}

// A cellReader keeps the first fault that it meets.
type cellReader struct {
	ctx       context.Context
	ring      mpoly.Ring
	generator int
	command   job.Command
	fault     error
}

func (c *cellReader) require(holds bool, format string, args ...any) {
	if !holds && c.fault == nil {
		c.fault = fmt.Errorf(format, args...)
	}
}

func (c *cellReader) expression(s storedInteger) mpoly.Poly {
	if s.value != nil {
		return c.ring.Constant(s.value)
	}
	a, err := c.ring.Parse(c.ctx, s.text)
	c.require(err == nil, "%.40q is not a polynomial with integer coefficients in the names of the result", s.text)
	return a
}

// ascending reads the coefficients of the powers of one name.
func (c *cellReader) ascending(s storedPolynomial, name int) mpoly.Poly {
	parts := seq.Map(s, c.expression)
	for e, a := range parts {
		c.require(!a.Uses(name, name+1) && e+max(a.Degree(), 0) <= math.MaxUint16, "a list of coefficients is not one of a polynomial")
	}
	if c.fault != nil {
		return mpoly.Poly{}
	}
	return c.ring.Assemble(parts, name)
}

func (c *cellReader) inRoot(s storedPolynomial) mpoly.Poly { return c.ascending(s, 0) }

func (c *cellReader) extension(s storedPolynomial, conjugates int) mpoly.Poly {
	a := c.ascending(s, c.generator)
	c.require(a.DegreeIn(c.generator) == conjugates, "the number of conjugates is not the degree of their extension")
	return a
}

func (c *cellReader) cell(s storedCell) result.Cell {
	c.require(s.Zero != nil && s.Nonzero != nil, `the field "zero" or "nonzero" is missing`)
	c.require(s.Dimension != nil || c.command != job.Cases, `the field "dimension" is missing`)
	c.require(s.Factors != nil || c.command != job.Factor, `the field "factors" is missing`)
	c.require(s.Components != nil || c.command != job.Decompose, `the field "components" is missing`)
	answer := result.Answer{Twist: s.Twist, Vanishes: s.Vanishes, Constant: s.Constant, Factors: seq.Map(s.Factors, c.factor), Components: seq.Map(s.Components, c.component)}
	if s.Dimension != nil {
		answer.Dimension = *s.Dimension
	}
	if s.Resolution != nil {
		answer.Solutions = c.solutions(s)
	}
	return result.Cell{Zero: c.zero(s), Nonzero: seq.Map(s.Nonzero, c.expression), Answer: answer}
}

func (c *cellReader) zero(s storedCell) [][]mpoly.Poly {
	expanded := seq.Map(s.Zero, c.expression)
	if s.ZeroFactors == nil {
		return slices.Collect(slices.Chunk(expanded, 1))
	}
	factored := seq.Map(s.ZeroFactors, func(factors storedPolynomial) []mpoly.Poly { return seq.Map(factors, c.expression) })
	c.require(slices.EqualFunc(expanded, factored, func(a mpoly.Poly, factors []mpoly.Poly) bool {
		degree := 0
		for _, f := range factors {
			degree += max(f.Degree(), 0)
		}
		return degree == a.Degree() && c.ring.Product(factors...).Equal(a)
	}), `"zero" is not the product of "zero_factors"`)
	return factored
}

func (c *cellReader) point(s storedResolution) result.GenericPoint {
	p := result.GenericPoint{Form: integerForm(s.Form), Minimal: c.inRoot(s.Q), V: seq.Map(s.V, c.inRoot)}
	if p.Form == nil {
		c.require(c.ring.Characteristic != 0, "the coefficients of a form are not integers of 64 bits")
		p.Weights = seq.Map(s.Form, c.expression)
	}
	return p
}

func (c *cellReader) solutions(s storedCell) *result.Solutions {
	p := c.point(*s.Resolution)
	solutions := &result.Solutions{Form: p.Form, Weights: p.Weights, Q: p.Minimal, V: p.V, Extension: c.ascending(s.Extension, c.generator)}
	for _, m := range s.Multiplicities {
		factor := c.inRoot(m.Factor)
		c.require(factor.DegreeIn(0) == m.Count, "the count of a multiplicity is not the degree of its factor")
		solutions.Factors = append(solutions.Factors, result.FactorOfRoot{Multiplicity: m.Multiplicity, Polynomial: factor})
	}
	degree, distinct := solutions.Counts()
	c.require(degree == s.Degree && distinct == s.Distinct, `"degree" or "distinct" does not fit the resolution`)
	return solutions
}

func (c *cellReader) factor(s storedFactor) result.AbsoluteFactor {
	return result.AbsoluteFactor{Polynomial: c.expression(s.Polynomial), Degree: s.Degree, Multiplicity: s.Multiplicity, Extension: c.extension(s.Extension, s.Conjugates)}
}

func (c *cellReader) component(s storedVariety) result.AbsoluteComponent {
	point := c.point(s.Point.storedResolution)
	point.Free = seq.Map(s.Point.Free, func(name string) int { return slices.Index(c.ring.Names[1:c.generator], name) })
	return result.AbsoluteComponent{Dimension: s.Dimension, Degree: s.Degree, Extension: c.extension(s.Extension, s.Conjugates),
		Equations: seq.Map(s.Equations, c.expression), Point: point}
}
