package charts

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/projective"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// byStrata counts and lists finitely many solutions over a small field, and says why they have no resolution.
func (a *atlas) byStrata(ctx context.Context, why string) (whole *result.Result, err error) {
	if spec := a.Spec; a.cone.OwnParameters() != nil || len(spec.Form) > 0 {
		return nil, job.Refuse("%s: %s, so they have no resolution and no form: use decompose --projective, or a larger field", spec.Name, why)
	}
	for i := range a.cone.Variables {
		part, err := a.stratum(ctx, i)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			described := a.blank
			described.Field, described.Parameters, described.InField = part.Field, part.Parameters, part.InField
			whole = &described
		}
		add(whole, part)
		whole.Checked.Complete.How = "in each standard chart, " + part.Checked.Complete.How
	}
	whole.Checked.Solutions = result.Evidence{Proved: true, How: "no resolution is given"}
	if whole.NoResolution = why; whole.Distinct == 0 {
		whole.NoResolution, whole.Dimension = "", -1
	}
	if whole.Listing != nil {
		whole.FieldPoints = nil // which an empty stratum has even over a prime field
		slices.SortFunc(whole.Listing.Points, func(p, q result.Point) int { return slices.Compare(p.Values, q.Values) })
	}
	if whole.FieldPoints != nil {
		slices.SortFunc(whole.FieldPoints.Points, func(p, q result.FieldPoint) int {
			return slices.CompareFunc(p.Values, q.Values, func(x, y result.RationalPoly) int { return mpoly.Compare(x.Numerator, y.Numerator) })
		})
	}
	return whole, nil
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
	if whole.FieldPoints == nil {
		whole.FieldPoints = part.FieldPoints
	} else if part.FieldPoints != nil {
		whole.FieldPoints.Points = append(whole.FieldPoints.Points, part.FieldPoints.Points...)
	}
}
