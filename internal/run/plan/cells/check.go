package cells

import (
	"context"
	"fmt"
	"strings"

	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/geometry/partition"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// check tests the finished cells side by side, and returns the checks that each has passed.
// Each has a seed of its own, so its prime and its points had no part in the answer.
func (c *covering) check(ctx context.Context, cuts []partition.Cut) ([]locus.Checks, error) {
	c.Report("checking", 0, "")
	seeds, calls := chance.New(ctx, "seeds of checks"), make([]*call.Call[locus.Checks], len(cuts))
	for i, cut := range cuts {
		input, err := call.Blob(cut)
		if err != nil {
			return nil, err
		}
		args := kinds.ProblemArgs{Command: c.Spec.Command, Seed: seeds.Uint64()}
		calls[i], err = call.New(c.checkKind(), args, func(passed locus.Checks) error { return call.Fits(passed != 0) }, c.Input, input)
		if err != nil {
			return nil, err
		}
		calls[i].Task.Unchecked = true
	}
	err := call.All(ctx, c.Executor, calls)
	passed := make([]locus.Checks, len(calls))
	for i, done := range calls {
		passed[i] = done.Image
	}
	return passed, err
}

var checkPhrases = []struct {
	check  locus.Checks
	phrase string
}{
	{locus.ResolutionSubstituted, "the resolution was substituted into the system"},
	{locus.FactorsMultiplied, "the product of the factors was compared with the polynomial"},
	{locus.PointsSubstituted, "each generic point was substituted into the equations"},
	{locus.DimensionRecomputed, "the dimension was computed again"},
	{locus.SolutionsRecounted, "the solutions were counted again"},
	{locus.DegreesAdded, "the degree was computed again"},
}

// evidence puts into words the checks that the cells have passed, and what those leave out.
func (c *covering) evidence(passed []locus.Checks) result.Checked {
	const ofFormulas = locus.ResolutionSubstituted | locus.FactorsMultiplied | locus.PointsSubstituted
	checked := result.Checked{Solutions: result.Evidence{Proved: true, How: "none is given"}}
	if how := tally(passed, ofFormulas); how != "" {
		checked.Solutions = result.Evidence{How: how + c.whereChecked(true)}
	}
	checked.Complete.How = tally(passed, ^ofFormulas) + c.whereChecked(len(c.ring.Names) > 0)
	if len(c.ring.Names) > 0 || c.Spec.Command != job.Cases {
		checked.Complete.How += "; the rest was computed once, and verify tests it"
	}
	return checked
}

// tally names those of the wanted checks that ran, and on how many cells if there are several.
func tally(passed []locus.Checks, wanted locus.Checks) string {
	var phrases []string
	for _, named := range checkPhrases {
		count := 0
		for _, checks := range passed {
			if checks&wanted&named.check != 0 {
				count++
			}
		}
		switch {
		case count == 0:
		case len(passed) == 1:
			phrases = append(phrases, named.phrase)
		case count == len(passed):
			phrases = append(phrases, named.phrase+" on every cell")
		default:
			phrases = append(phrases, fmt.Sprintf("%s on %d of the %d cells", named.phrase, count, len(passed)))
		}
	}
	return strings.Join(phrases, " and ")
}

// whereChecked says what was fresh. Without parameters a count has no point to choose.
func (c *covering) whereChecked(atPoint bool) (where string) {
	if atPoint {
		where = " at a fresh random point"
	}
	if c.ring.Characteristic == 0 {
		where += " modulo a fresh random prime"
	}
	if where != "" {
		where = "," + where
	}
	return where
}
