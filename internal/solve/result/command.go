package result

import (
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
)

// Command returns the command that gives results like this one.
func (r *Result) Command() job.Command {
	switch {
	case r.Partition != nil:
		return r.Partition.Command
	case r.Classification != nil:
		return job.Classify
	case r.Sample != nil:
		return job.Sample
	case r.Basis != nil:
		return job.Basis
	case r.Expansions != nil:
		return job.Branches
	case r.Keep != "":
		return job.Eliminate
	}
	return job.Solve
}

// FreshName returns a name like base that is neither a variable nor a parameter.
func (r *Result) FreshName(base string) string {
	for slices.Contains(r.Variables, base) || slices.Contains(r.Parameters, base) || slices.Contains(r.Field.Names(), base) {
		base += "_"
	}
	return base
}
