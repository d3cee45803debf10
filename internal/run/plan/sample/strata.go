package sample

import (
	"context"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/critical"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
)

// stratify returns all strata of a set. Those of a cut are smaller than the one that was cut, so
// going down by dimension, each is known from all sides before it is cut in turn.
func (s sampler) stratify(ctx context.Context, set *system.System) (strata []critical.Stratum, err error) {
	source, err := s.InputOf(set)
	if err != nil {
		return nil, err
	}
	cuts, stage := []critical.Cut{{}}, "decomposing"
	for below := len(s.ring.Names) + 1; below > 0; below-- {
		found := make([][]critical.Stratum, len(cuts))
		err := s.Each(ctx, stage, "cuts", len(cuts), func(ctx context.Context, r *ongoing.Run, i int) error {
			input, err := call.Blob(cuts[i])
			if err != nil {
				return err
			}
			found[i], err = call.Unchecked(ctx, r.Executor, kinds.Stratify, r.Spec.Seed, 1, s.admitStrata(set, below), source, input)
			return err
		})
		if err != nil {
			return nil, err
		}
		for _, v := range slices.Concat(found...) {
			if i := slices.IndexFunc(strata, v.Same); i >= 0 {
				strata[i].FirstEdge = min(strata[i].FirstEdge, v.FirstEdge)
			} else {
				strata = append(strata, v)
			}
		}
		cuts, stage = nil, fmt.Sprint("cutting strata of dimension ", below-1)
		for _, v := range strata {
			if v.Dimension == below-1 {
				cuts = append(cuts, v.Cuts()...)
			}
		}
	}
	return strata, nil
}

func (s sampler) admitStrata(set *system.System, below int) func([]critical.Stratum) error {
	return func(strata []critical.Stratum) error {
		return call.Fits(!slices.ContainsFunc(strata, func(v critical.Stratum) bool {
			return v.Dimension >= below || !v.Fits(s.ring, len(set.Signs))
		}))
	}
}
