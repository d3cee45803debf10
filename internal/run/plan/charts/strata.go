package charts

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/projective"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// byStrata counts and lists finitely many solutions over a field so small that no chart holds them all.
func (a *atlas) byStrata(ctx context.Context) (*result.Result, error) {
	why := fmt.Sprintf("no hyperplane with coefficients in F_%d was found to miss all the solutions", a.cone.Characteristic)
	if spec := a.Spec; len(a.cone.Parameters) > 0 || len(spec.Form) > 0 {
		return nil, job.Refuse("%s: %s, so they have no resolution: use a larger field", spec.Name, why)
	}
	whole := a.blank
	whole.NoResolution = why
	for i := range a.cone.Variables {
		part, err := a.stratum(ctx, i)
		if err != nil {
			return nil, err
		}
		add(&whole, part)
	}
	whole.Checked = result.Checked{Solutions: result.Evidence{Proved: true, How: "no resolution is given"},
		Complete: result.Evidence{How: "read from Gröbner bases, computed with random combinations of rows, in each standard chart"}}
	if whole.Listing != nil {
		slices.SortFunc(whole.Listing.Points, func(p, q result.Point) int { return slices.Compare(p.Values, q.Values) })
	}
	return &whole, nil
}

// stratum solves in one, with the later coordinates vanishing to a higher order than any multiplicity.
// A multiplicity below that order is right: the ideal of a point of multiplicity m holds all products
// of m functions that vanish there, so by Nakayama's lemma the further equations then changed nothing.
func (a *atlas) stratum(ctx context.Context, i int) (*result.Result, error) {
	for order := 2; ; order *= 2 {
		s, err := projective.Stratum(a.cone, i, order)
		if err != nil {
			return nil, err
		}
		part, err := a.answerFor(ctx, s)
		if err != nil || i == len(s.Variables)-1 || !slices.ContainsFunc(part.Multiplicities, func(m result.Multiplicity) bool { return m.Multiplicity >= order }) {
			return part, err
		}
	}
}

func add(whole, part *result.Result) {
	whole.Degree, whole.Distinct = whole.Degree+part.Degree, whole.Distinct+part.Distinct
	for _, m := range part.Multiplicities {
		i, found := slices.BinarySearchFunc(whole.Multiplicities, m.Multiplicity, func(n result.Multiplicity, wanted int) int { return n.Multiplicity - wanted })
		if !found {
			whole.Multiplicities = slices.Insert(whole.Multiplicities, i, result.Multiplicity{Multiplicity: m.Multiplicity})
		}
		whole.Multiplicities[i].Count += m.Count
	}
	if whole.Listing == nil {
		whole.Listing = part.Listing
	} else if part.Listing != nil {
		whole.Listing.Points = append(whole.Listing.Points, part.Listing.Points...)
	}
}
