package verify

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/geometry/realcount"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// maxRecounts bounds the samples at which the system is solved, but for those that a new classification lacks.
const maxRecounts = 200

// checkClassification classifies again, to learn that the border is whole and that no region is
// missing. The counts are checked apart from that, by the plan of solve.
func (t *trial) checkClassification(ctx context.Context) error {
	claim := t.claim.Classification
	spec := job.Spec{Command: job.Classify, Name: t.Input.Name, Source: t.Input.Source, Parameters: t.Input.Parameters, Seed: t.rng.Uint64()}
	fresh := unwind.Must(t.Run(ctx, spec)).Classification
	if !slices.EqualFunc(claim.Limits, fresh.Limits, mpoly.Poly.Equal) {
		return reject("its limits are not the system's conditions on the parameters")
	}
	if err := t.checkSource(ctx, claim.Source); err != nil {
		return err
	}
	for _, a := range fresh.Border {
		if !slices.ContainsFunc(claim.Border, a.Equal) {
			return reject("its border lacks the factor %.60s", t.claim.Ring().Format(a))
		}
	}
	known := map[string]int{}
	for _, region := range fresh.Regions {
		known[pointKey(region.Sample)] = region.Count
	}
	sharp, solved := unwind.Must(realcount.Sharpened(t.system)), 0
	for i, k := range t.rng.Perm(len(claim.Regions)) {
		region := claim.Regions[k]
		t.Report(task.Progress{Stage: "counting again", Done: int64(i), Total: int64(len(claim.Regions)), Unit: "samples"})
		if slices.ContainsFunc(claim.Border, func(a mpoly.Poly) bool { return opencad.Sign(a, region.Sample) == 0 }) ||
			slices.ContainsFunc(claim.Limits, func(a mpoly.Poly) bool { return opencad.Sign(a, region.Sample) <= 0 }) {
			return reject("the sample of region %d lies on the border, or outside the limits", k+1)
		}
		count, ok := known[pointKey(region.Sample)]
		if i < maxRecounts || !ok {
			spec := job.Spec{Name: t.Input.Name, Source: []byte(sharp.With(region.Sample).Text()), Roots: job.RealRoots, Seed: t.rng.Uint64()}
			switch there := unwind.Must(t.Run(ctx, spec)); {
			case there.Dimension < 0:
				count = 0
			case there.Dimension == 0:
				count = len(there.Listing.Real)
			case !ok: // the complex solutions may be infinitely many where no real point is on the border
				return reject("at the sample of region %d the system has infinitely many complex solutions", k+1)
			}
			solved++
		}
		if count != region.Count {
			return reject("region %d has the count %d, not %d", k+1, count, region.Count)
		}
	}
	t.found("Each count is right (the system was solved at %d of the %d samples).", solved, len(claim.Regions))
	return t.checkRegions(ctx, claim, fresh)
}

// checkRegions joins each point of a decomposition to a sample of the claim.
func (t *trial) checkRegions(ctx context.Context, claim, fresh *result.Classification) error {
	var needed []opencad.Point
	if len(claim.Border) == len(fresh.Border) {
		for _, region := range fresh.Regions {
			needed = append(needed, region.Sample)
		}
	} else { // a longer border has more regions
		needed = unwind.Must(opencad.Points(ctx, t.Threads, t.claim.Ring(), claim.Border, claim.Limits))
		needed = unwind.Must(opencad.Thin(ctx, claim.Border, needed))
	}
	listed := map[string]bool{}
	for _, region := range claim.Regions {
		listed[pointKey(region.Sample)] = true
	}
	for _, point := range needed {
		joined := func(region result.Region) bool {
			return ctx.Err() != nil || opencad.Joined(claim.Border, point, region.Sample)
		}
		if !listed[pointKey(point)] && !slices.ContainsFunc(claim.Regions, joined) {
			return reject("no sample could be joined to the point %.80s, so its region seems to be missing", pointKey(point))
		}
	}
	t.found("The border is whole, and every region has a sample (classified again with fresh randomness).")
	return ctx.Err()
}

func pointKey(point opencad.Point) (key string) {
	for _, x := range point {
		key += ", " + x.RatString()
	}
	return "(" + key[len(", "):] + ")"
}
