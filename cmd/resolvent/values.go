package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/formula"
)

// andValues is operands for a command that takes assignments such as a=1/2 after them.
func andValues(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		first := min(len(args), len(names))
		others := slices.DeleteFunc(slices.Clone(args[first:]), func(word string) bool { return strings.Contains(word, "=") })
		return operands(names...)(cmd, slices.Concat(args[:first], others))
	}
}

// withAssigned adds to the names of --params those that get a value, which need no other declaration.
func withAssigned(parameters, assignments []string) []string {
	for _, assignment := range assignments {
		name, _, _ := strings.Cut(assignment, "=")
		parameters = append(slices.Clip(parameters), strings.TrimSpace(name))
	}
	return parameters
}

// withValues returns the job with the values of some parameters written into its system, and the
// warnings of the text that it had.
func withValues(ctx context.Context, spec job.Spec, assignments []string) (_ job.Spec, warnings []string, err error) {
	if len(assignments) == 0 {
		return spec, nil, nil
	}
	family, err := formula.ReadFamily(ctx, spec, withAssigned(nil, assignments)...)
	if err != nil {
		return spec, nil, err
	}
	values, err := family.Assign(assignments)
	if err != nil {
		return spec, nil, err
	}
	spec.Source, spec.Parameters = family.Text(values), nil
	return spec, family.System.Reading.Warnings, nil
}

// job returns the job that the arguments of a computing command ask for, with all its input.
func (c computation) job(cmd *cobra.Command, args []string) (spec job.Spec, err error) {
	if _, given := tableName(cmd); given {
		if spec, err = tableJob(cmd, c.what, args); err != nil {
			return spec, err
		}
		err = loadRows(cmd, &spec)
		return spec, err
	}
	if spec, err = c.what.load(cmd, args[0]); err != nil {
		return spec, err
	}
	spec, warnings, err := withValues(cmd.Context(), spec, args[1:])
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return spec, err
}
