package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/report/output"
)

func registerNoResolution(cmd *cobra.Command, need *job.Need) {
	flag := cmd.Flags().VarPF((*noResolutionValue)(need), "no-resolution", "", "give only the counts and the listed solutions, which can be far faster")
	flag.NoOptDefVal = "true"
}

// A noResolutionValue is a boolean flag that sets a job.Need.
type noResolutionValue job.Need

func (v *noResolutionValue) String() string   { return strconv.FormatBool(job.Need(*v).LeavesOut()) }
func (v *noResolutionValue) Type() string     { return "bool" }
func (v *noResolutionValue) IsBoolFlag() bool { return true }

func (v *noResolutionValue) Set(text string) error {
	leftOut, err := strconv.ParseBool(text)
	if *v = noResolutionValue(job.WholeResolution); leftOut {
		*v = noResolutionValue(job.NoResolution)
	}
	return err
}

// needOf spares a job the resolution that its output would only summarise, or not show at all. A job
// with a state directory stays as it is, since it may be resumed in another format.
func needOf(spec job.Spec, format output.Format, how *runFlags) job.Need {
	if spec.Resolution == job.WholeResolution && spec.Command == job.Solve && how.state == "" && (format.Name() == "text" || format.Name() == "csv") {
		return job.ShortResolution
	}
	return spec.Resolution
}
