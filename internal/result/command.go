package result

import "github.com/resolvent/resolvent/internal/job"

// Command returns the command that gives results like this one.
func (r *Result) Command() job.Command {
	switch {
	case r.Partition != nil:
		return r.Partition.Command
	case r.Expansions != nil:
		return job.Branches
	case r.Keep != "":
		return job.Eliminate
	}
	return job.Solve
}
