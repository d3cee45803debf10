package infield

import (
	"context"
	"fmt"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/relative"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// maxResolved bounds the points that get a resolution, which takes time in their square.
const maxResolved = 1 << 11

// Solve is relative.Solve for the solutions in the field alone, all of which count once.
func Solve(ctx context.Context, threads int, k *tower.Image, s *system.System, q relative.Question) (*result.Result, error) {
	found, err := Points(ctx, threads, k, s, q.Seed)
	if err != nil || len(found) == 0 {
		return &result.Result{Dimension: -1}, err
	}
	points, listed := relative.Points{Field: k}, make([]relative.Point, len(found))
	for i, values := range found {
		part := relative.Part{Q: []relative.Number{nil, k.Int(1)}, Multiplicity: 1}
		for j := range values {
			part.X = append(part.X, values[j:j+min(len(values[j]), 1)])
		}
		points.Parts, listed[i] = append(points.Parts, part), relative.Point{Multiplicity: 1, Values: values}
	}
	answer := new(result.Result)
	points.Count(answer)
	switch {
	case len(found) > maxResolved:
		answer.NoResolution = fmt.Sprintf("none is sought for more than %d solutions in the field", maxResolved)
	case len(q.Field) > 0:
		answer, err = points.Answer(ctx, s, q)
	default:
		err = resolveOverPrime(ctx, threads, k, found, q.Form, answer)
	}
	if err == nil && answer.NoResolution != "" && len(found) <= maxResolved {
		err = points.Separate(ctx, s, q.Split, answer)
	}
	switch {
	case err != nil || !q.List:
	case len(q.Field) > 0:
		answer.FieldPoints = relative.List(k, listed)
	default:
		answer.Listing = relative.ListResidues(listed)
	}
	return answer, err
}

// resolveOverPrime gives the resolution that the system would have with the equations of the field.
func resolveOverPrime(ctx context.Context, threads int, k *tower.Image, found [][]relative.Number, form []int64, answer *result.Result) (err error) {
	points := &rur.Points{Field: k.Base(), Variables: len(found[0])}
	for _, values := range found {
		points.Parts = append(points.Parts, rur.Part{Q: []uint64{0, 1}, X: values, Multiplicity: 1})
	}
	var image *rur.Image
	if form != nil {
		image, err = points.Resolve(ctx, form, threads)
	} else {
		image, err = points.Canonical(ctx, k.Base().P, threads)
	}
	switch {
	case err != nil:
	case image.Form == nil:
		answer.NoResolution, err = relative.NoForm(form, len(found), k.Exact.Tower.Describe(k.Base().P))
	default:
		answer.Resolution = &result.Resolution{Form: image.Form, Q: bigint.FromWords(image.Q)}
		for _, v := range image.V {
			answer.Resolution.V = append(answer.Resolution.V, bigint.FromWords(upoly.Trim(v)))
		}
		answer.Multiplicities[0].Factor = answer.Resolution.Q
	}
	return err
}
