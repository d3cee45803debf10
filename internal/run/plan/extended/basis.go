package extended

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/polylist"
	"github.com/resolvent/resolvent/internal/run/plan/basis"
	"github.com/resolvent/resolvent/internal/solve/bases"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// admitBasis holds the options against the system, and adds the expressions to reduce to its program.
func (e *extension) admitBasis(ctx context.Context) error {
	if e.Spec.Cofactors || e.Spec.Hilbert {
		return job.Refuse("--cofactors and --hilbert take no algebraic numbers as coefficients: %s", asUnknown)
	}
	return basis.Admit(ctx, e.Run)
}

// basis takes the generators as the least variables, in a block of their own. The reduced basis is then their
// minimal polynomials, and the basis over the field, in which no leading monomial has a generator.
func (e *extension) basis(ctx context.Context, answer *result.Result) error {
	spec, variables := e.Spec, e.folded.Variables
	setting, err := bases.Question{Order: cmp.Or(spec.MonomialOrder, e.System.Order), Eliminated: spec.Eliminated}.Read(mpoly.Over(e.System, variables))
	if err != nil {
		return err
	}
	inner, err := e.field.AsUnknowns(e.folded, false)
	if err != nil {
		return err
	}
	order := answer.Field.Below(setting.Order)
	spec.MonomialOrder, spec.Leads = order.Format(inner.Variables), false
	e.Reduce = nil
	for _, let := range inner.Lets {
		e.Reduce = append(e.Reduce, let.Node)
	}
	found, err := e.run(ctx, basis.Compute, inner, spec, nil)
	if err != nil {
		return err
	}
	b, ring := found.Basis, mpoly.Over(inner, inner.Variables)
	var elements []mpoly.Poly
	for i, lead := range b.Elements.Leads() {
		switch {
		case mpoly.Degree(lead[len(variables):]) > 0:
		case e.Spec.Leads:
			elements = append(elements, ring.Term(big.NewInt(1), slices.Clone(lead)))
		default:
			elements = append(elements, b.Elements.Poly(i))
		}
	}
	b.Elements, b.Order, b.Leads = *polylist.Of(ring, order, elements), setting.Question().Order, e.Spec.Leads
	if degree, finite := new(big.Int).SetString(b.Degree, 10); finite {
		b.Degree = degree.Quo(degree, big.NewInt(int64(e.field.Degree()))).String()
	}
	answer.Basis, answer.Dimension, answer.Degree, answer.Checked = b, found.Dimension, found.Degree/e.field.Degree(), found.Checked
	return nil
}
