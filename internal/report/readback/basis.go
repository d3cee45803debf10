package readback

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"strconv"

	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/poly/polylist"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A storedBasis is the fields that only the command basis writes.
type storedBasis struct {
	Order      string
	Eliminated []string
	Leads      bool
	Hilbert    *result.Hilbert
	Basis      []string
	Cofactors  [][]string
	Reductions []storedReduction
	storedReduction
}

type storedReduction struct {
	Reduce, Remainder  string
	RemainderCofactors []string `json:"remainder_cofactors"`
}

// A storedDegree may pass an int if it is that of a basis, and then has the count 0.
type storedDegree struct {
	count  int
	digits string
}

func (s *storedDegree) UnmarshalJSON(data []byte) error {
	count, err := strconv.Atoi(string(data))
	if s.digits = string(data); err == nil {
		s.count = count
	}
	return misfit(err == nil || errors.Is(err, strconv.ErrRange), data)
}

func (s *storedResult) basis() (*result.Result, error) {
	if s.Dimension == nil || len(s.Variables) == 0 {
		return nil, errors.New("the basis has no dimension, or no variables")
	}
	order, err := ordering.Parse(s.Order, s.Variables[:len(s.Variables)-len(s.over)])
	if err != nil {
		return nil, err
	}
	in := polynomialReader{ctx: s.ctx, ring: s.ring(s.Variables)}
	b := &result.ReducedBasis{Order: order.Format(s.Variables[:len(order.Names())]), Eliminated: s.Eliminated, Leads: s.Leads, Degree: s.Degree.digits, Hilbert: s.Hilbert}
	elements := in.all(s.Basis)
	b.Cofactors = seq.Map(s.Cofactors, in.all)
	if s.Reduce != "" || s.Remainder != "" {
		s.Reductions = append(s.Reductions, s.storedReduction)
	}
	for _, stored := range s.Reductions {
		b.Reductions = append(b.Reductions, result.Reduction{Expression: stored.Reduce, Remainder: in.all([]string{stored.Remainder})[0], Cofactors: in.all(stored.RemainderCofactors)})
	}
	if in.fault != nil {
		return nil, in.fault
	}
	if slices.ContainsFunc(elements, func(a result.RationalPoly) bool { return a.Numerator.IsZero() || a.Denominator.Cmp(big.NewInt(1)) != 0 }) {
		return nil, errors.New("an element of the basis is zero, or has coefficients that are not integers")
	}
	b.Elements = *polylist.Of(in.ring, s.over.Below(order), seq.Map(elements, func(a result.RationalPoly) mpoly.Poly { return a.Numerator }))
	return &result.Result{Characteristic: in.ring.Characteristic, Wide: in.ring.Wide, Variables: s.Variables, Parameters: s.Parameters, System: s.System,
		Dimension: *s.Dimension, Degree: s.Degree.count, Basis: b, Checked: s.Checked.Checked}, nil
}

// A polynomialReader keeps the first fault that it meets.
type polynomialReader struct {
	ctx   context.Context
	ring  mpoly.Ring
	fault error
}

func (in *polynomialReader) all(texts []string) []result.RationalPoly {
	all := seq.Map(texts, func(string) (zero result.RationalPoly) { return zero })
	if in.fault != nil {
		return all
	}
	in.fault = parallel.For(in.ctx, runtime.GOMAXPROCS(0), len(texts), func(_, i int) error {
		numerator, denominator, err := in.ring.ParseRational(in.ctx, texts[i])
		if err != nil {
			return fmt.Errorf("%.40q is not a polynomial in the variables of the result", texts[i])
		}
		all[i] = result.NewRationalPoly(numerator, denominator)
		return nil
	})
	return all
}
