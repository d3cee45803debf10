package readback

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// A storedResult has the shape of the JSON. Pointers tell what is absent.
type storedResult struct {
	ctx context.Context // stops the parsing of its polynomials

	Format         int
	Characteristic *storedNatural
	Variables      []string
	Parameters     []string
	System         string
	Simple         bool
	Projective     bool
	Chart          []storedInt64
	Composition    *result.Composition

	Dimension      *int
	Degree         storedDegree
	Distinct       int
	Multiplicities []storedMultiplicity
	Resolution     *storedResolution
	NoResolution   string `json:"no_resolution"`
	Split          []storedComponent
	Shape          *storedShape

	SignConditions struct{ Count, Excluded int } `json:"sign_conditions"`
	Show           []string
	Precision      int
	Real, Complex  []storedBox
	Points         []storedPoint

	Keep      string
	Eliminant storedPolynomial
	Checked   struct {
		result.Checked
		Valid result.Evidence
	}

	Generator, At string
	Branches      []storedBranch
	Command       job.Command
	Cells         []storedCell

	storedBasis
	storedClassification
	storedTower
	storedSample

	Source, Limit string
	Twist         int `json:"parameter_root"`
	Valid         struct {
		Nonzero    storedPolynomial
		Unexpanded []result.Condition
	}
}

type storedMultiplicity struct {
	Multiplicity, Count int
	Factor              storedPolynomial
}

type storedResolution struct {
	Form storedPolynomial
	Q    storedPolynomial
	V    []storedPolynomial
}

// ring returns that of some names, in the characteristic of the result.
func (s *storedResult) ring(names []string) mpoly.Ring {
	word, wide := field.Characteristic(s.Characteristic.value)
	return mpoly.Ring{Names: names, Characteristic: word, Wide: wide}
}

func (s *storedResult) result() *result.Result {
	ring := s.ring(nil)
	r := &result.Result{
		Characteristic: ring.Characteristic, Wide: ring.Wide, Variables: s.Variables, Parameters: s.Parameters, System: s.System, Simple: s.Simple,
		Dimension: *s.Dimension, Degree: s.Degree.count, Distinct: s.Distinct, NoResolution: s.NoResolution,
		Multiplicities: seq.Map(s.Multiplicities, func(m storedMultiplicity) result.Multiplicity {
			return result.Multiplicity{Multiplicity: m.Multiplicity, Count: m.Count, Factor: m.Factor.polynomial()}
		}),
		SignConditions: s.SignConditions.Count, Show: s.Show, Keep: s.Keep, Eliminant: s.Eliminant.polynomial(), Checked: s.Checked.Checked, Limit: s.Limit,
		Split: seq.Map(s.Split, storedComponent.component), Shape: s.Shape.shape(),
	}
	if s.Resolution != nil {
		r.Resolution = s.Resolution.resolution()
	}
	if s.Real != nil || s.Complex != nil || s.Points != nil {
		r.Listing = &result.Listing{Precision: cmp.Or(s.Precision, roots.DefaultPrecision), Excluded: s.SignConditions.Excluded,
			Real: seq.Map(s.Real, storedBox.solution), Complex: seq.Map(s.Complex, storedBox.solution), Points: seq.Map(s.Points, func(p storedPoint) result.Point { return p.point(ring.Wide != nil) }),
			Misprint: cmp.Or(misprint("real", s.Real), misprint("complex", s.Complex))}
	}
	return r
}

func (s storedResolution) resolution() *result.Resolution {
	return &result.Resolution{Form: integerForm(s.Form),
		Q: s.Q.polynomial(), V: seq.Map(s.V, storedPolynomial.polynomial)}
}

type storedPolynomial []storedInteger

func (s storedPolynomial) polynomial() result.Polynomial {
	return zpoly.Trim(seq.Map(s, func(c storedInteger) *big.Int { return c.value }))
}

// Numbers are read from strings, and also bare.
type (
	storedInteger struct {
		value *big.Int
		text  string // if it is no integer: with parameters, a polynomial
	}
	storedNatural  struct{ value *big.Int } // below the limit of a characteristic
	storedInt64    int64
	storedInterval result.Interval
)

// numeral undoes the quotes of a number, and the escapes that some encoders add.
func numeral(data []byte) string {
	text := string(data)
	if strings.Contains(text, `\`) && json.Unmarshal(data, &text) == nil {
		return text
	}
	return strings.Trim(text, `"`)
}

// misfit returns nil if ok, and else an error that the decoder completes with the field's name.
func misfit(ok bool, data []byte) error {
	if ok {
		return nil
	}
	return &json.UnmarshalTypeError{Value: fmt.Sprintf("value: %.40s", data), Type: reflect.TypeFor[string]()}
}

func (s *storedInteger) UnmarshalJSON(data []byte) error {
	text := numeral(data)
	value, ok := bigint.ParseDecimal(text)
	*s = storedInteger{value: value} // a repeated field is decoded over the earlier one
	if !ok {
		s.text = text
	}
	return misfit(ok || data[0] == '"', data)
}

func (s *storedNatural) UnmarshalJSON(data []byte) error {
	value, ok := bigint.ParseDecimal(numeral(data))
	s.value = value
	return misfit(ok && value.Sign() >= 0 && value.BitLen() <= field.MaxWideBits, data)
}

func (s *storedInt64) UnmarshalJSON(data []byte) error {
	value, err := strconv.ParseInt(numeral(data), 10, 64)
	*s = storedInt64(value)
	return misfit(err == nil, data)
}

func (s *storedInterval) UnmarshalJSON(data []byte) error {
	var ends []json.RawMessage
	if json.Unmarshal(data, &ends) != nil || len(ends) != 2 {
		return misfit(false, data)
	}
	lo, loFits := result.ParseFraction(numeral(ends[0]))
	hi, hiFits := result.ParseFraction(numeral(ends[1]))
	*s = storedInterval{lo, hi}
	return misfit(loFits && hiFits, data)
}
