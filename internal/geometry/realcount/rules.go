package realcount

import (
	"cmp"
	"maps"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// AnySign stands in a pattern for a factor whose sign does not matter.
const AnySign = '*'

// A Rule says that wherever the signs of the border fit one of some patterns, the count is one of some counts.
type Rule struct {
	Counts   []int           // ascending; several if signs do not tell their regions apart
	Samples  []opencad.Point // a point of each count
	Patterns []string        // with '+', '-' or AnySign for each factor of the border
}

// Rules sums up a classification, highest counts first. Every point off the border fits just one
// rule. Signs that no region has occur nowhere, so a pattern may cover them, and be the shorter.
func Rules(c *result.Classification) (rules []Rule) {
	samples := map[string]map[int]opencad.Point{} // by signs and count
	for _, region := range slices.Backward(c.Regions) {
		signs := opencad.Signs(c.Border, region.Sample)
		if samples[signs] == nil {
			samples[signs] = map[int]opencad.Point{}
		}
		samples[signs][region.Count] = region.Sample
	}
	all, counts := slices.Sorted(maps.Keys(samples)), map[string][]int{}
	for _, signs := range all {
		counts[signs] = slices.Sorted(maps.Keys(samples[signs]))
	}
	for _, signs := range all {
		if slices.ContainsFunc(rules, func(r Rule) bool { return slices.Equal(r.Counts, counts[signs]) }) {
			continue
		}
		rule := Rule{Counts: counts[signs]}
		for _, n := range rule.Counts {
			rule.Samples = append(rule.Samples, samples[signs][n])
		}
		differs := func(other string) bool { return !slices.Equal(counts[other], rule.Counts) }
		inside := slices.DeleteFunc(slices.Clone(all), differs)
		rule.Patterns = patterns(inside, slices.DeleteFunc(slices.Clone(all), func(other string) bool { return !differs(other) }))
		rules = append(rules, rule)
	}
	slices.SortFunc(rules, func(a, b Rule) int {
		return cmp.Or(slices.Max(b.Counts)-slices.Max(a.Counts), slices.Compare(b.Counts, a.Counts))
	})
	return rules
}

// patterns returns a few that all of inside fit, and none of outside. Each grows from a member of
// inside by the sign that shuts out most of outside, and then loses the signs that it can spare.
func patterns(inside, outside []string) (all []string) {
	for len(inside) > 0 {
		signs, pattern := inside[0], slices.Repeat([]byte{AnySign}, len(inside[0]))
		fitting := func(other string) bool { return fits(pattern, other) }
		for left := slices.Clone(outside); len(left) > 0; {
			shut := make([]int, len(signs))
			for _, other := range left {
				for i := range shut {
					if other[i] != signs[i] {
						shut[i]++
					}
				}
			}
			best := slices.Index(shut, slices.Max(shut))
			pattern[best] = signs[best]
			left = slices.DeleteFunc(left, func(other string) bool { return !fitting(other) })
		}
		for i, sign := range slices.Backward(pattern) {
			if pattern[i] = AnySign; slices.ContainsFunc(outside, fitting) {
				pattern[i] = sign
			}
		}
		all, inside = append(all, string(pattern)), slices.DeleteFunc(inside, fitting)
	}
	return all
}

func fits(pattern []byte, signs string) bool {
	for i, sign := range pattern {
		if sign != AnySign && sign != signs[i] {
			return false
		}
	}
	return true
}

// Holds reports whether the signs of the border fit the rule.
func (r Rule) Holds(signs string) bool {
	return slices.ContainsFunc(r.Patterns, func(pattern string) bool { return fits([]byte(pattern), signs) })
}
