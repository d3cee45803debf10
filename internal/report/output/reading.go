package output

import (
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// textReading ends the text form with what may have gone wrong between the user and the
// input: a slip that became an unknown, or rounded data that contradict each other.
func (d *document) textReading(r *result.Result) {
	if len(r.Variables) > 0 && !listsSolutions(r) {
		d.printf("Unknowns: %s (as read from the input).\n", strings.Join(own(r, r.Variables), ", "))
	}
	if advice := roundingAdvice(r); advice != nil {
		d.printf("\n%s\n", strings.Join(advice, "\n"))
	}
}

// listsSolutions reports whether the text form has a table, which names every unknown.
func listsSolutions(r *result.Result) bool {
	l := r.Listing
	return r.FieldPoints != nil && len(r.FieldPoints.Points) > 0 || l != nil && len(l.Real)+len(l.Complex)+len(l.Points) > 0
}

// Warnings returns what the user should hear beside a result in this format.
func (f Format) Warnings(r *result.Result) []string {
	advice := roundingAdvice(r)
	if advice == nil || f.name == "text" {
		return r.Warnings
	}
	return append(slices.Clone(r.Warnings), "there is no solution. "+strings.Join(advice, " "))
}

// roundingAdvice is nil unless a system with rounded decimals has no solution. The number
// of equations is no guide, since a few of them may overdetermine a few of the unknowns.
func roundingAdvice(r *result.Result) (lines []string) {
	if r.Rounded == "" || r.Characteristic != 0 || !isEmpty(r) {
		return nil
	}
	return []string{
		"Rounding may be why: " + r.Rounded + " is taken exactly, and redundant equations then contradict each other.",
		"Round only data that are free to take any value, such as a quaternion, and compute the rest from them with let.",
		`Or leave out the redundant equations, and check them with --show. See "Rounded data" in docs/input.md.`,
	}
}

// isEmpty reports whether the result says that the system has no solution at all.
func isEmpty(r *result.Result) bool {
	p := r.Partition
	switch {
	case p == nil:
		return r.Dimension < 0 && r.Limit == ""
	case len(p.Cells) != 1:
		return false
	case p.Command == job.Decompose:
		return len(p.Cells[0].Answer.Components) == 0
	}
	return p.Command == job.Cases && p.Cells[0].Answer.Dimension < 0
}
