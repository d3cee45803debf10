package readback

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A storedClassification is the fields that only the command classify writes.
type storedClassification struct {
	Limits, Border []string
	Regions        []storedRegion
}

type storedRegion struct {
	Sample []storedRational
	Count  *int
}

type storedRational struct{ value *big.Rat }

func (s *storedRational) UnmarshalJSON(data []byte) error {
	value, ok := result.ParseFraction(numeral(data))
	s.value = value
	return misfit(ok, data)
}

func (s *storedResult) classification() (*result.Result, error) {
	s.Parameters = s.Parameters[:len(s.Parameters)-len(s.over)] // the border has no generators
	if len(s.Parameters) == 0 || s.Border == nil {
		return nil, errors.New(`the classification is damaged: it needs "parameters" and "border"`)
	}
	c := &result.Classification{Source: s.Source}
	r := &result.Result{Variables: s.Variables, Parameters: s.Parameters, System: s.System, SignConditions: s.SignConditions.Count,
		Classification: c, Checked: s.Checked.Checked}
	var fault error
	read := func(text string) mpoly.Poly {
		a, err := r.Ring().Parse(s.ctx, text)
		if err != nil {
			fault = fmt.Errorf("%.40q is not a polynomial in the parameters, with integer coefficients", text)
		}
		return a
	}
	c.Limits, c.Border = seq.Map(s.Limits, read), seq.Map(s.Border, read)
	for i, a := range c.Border {
		if a.IsConstant() && fault == nil {
			fault = fmt.Errorf("polynomial %d of the border is constant", i+1)
		}
	}
	for i, region := range s.Regions {
		if len(region.Sample) != len(s.Parameters) || region.Count == nil || *region.Count < 0 {
			return nil, fmt.Errorf("the classification is damaged: region %d needs a value of each parameter, and a count", i+1)
		}
		c.Regions = append(c.Regions, result.Region{Sample: seq.Map(region.Sample, func(x storedRational) *big.Rat { return x.value }), Count: *region.Count})
	}
	if fault != nil {
		return nil, fmt.Errorf("the classification is damaged: %w", fault)
	}
	return r, nil
}
