package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/report/verify"
)

// verifyRows checks each line that solve --table wrote in JSON against the system at that line's values.
func (f *runFlags) verifyRows(ctx context.Context, cmd *cobra.Command, m *monitor, spec job.Spec, name string, source io.Reader) error {
	if f.state != "" {
		return job.Refuse("--state keeps one system, and each row of %s is another: leave it out", name)
	}
	m.show()
	defer m.hide()
	checked, failed := 0, 0
	for row, err := range output.ReadRows(name, source) {
		if err != nil {
			return err
		}
		if row.Result == nil {
			failed++
			continue
		}
		instance, err := atValues(ctx, spec, row.Values)
		if err == nil {
			verifier := f.verifier(instance, m)
			verifier.Report = func(task.Progress) {
				m.report(task.Progress{Stage: "checking rows", Done: int64(checked), Unit: "rows"})
			}
			_, err = verifier.Check(ctx, row.Result)
		}
		if verify.IsRejection(err) {
			return fmt.Errorf("%s is rejected: in row %d, %v", name, row.Number, err)
		} else if err != nil {
			return err
		}
		checked++
	}
	m.hide()
	fmt.Fprintf(cmd.OutOrStdout(), "%s is right for %s.\n  Each row is right at its values (%d checked).\n", name, spec.Name, checked)
	if failed > 0 {
		fmt.Fprintf(cmd.OutOrStdout(), "  The rows that failed claim nothing (%d).\n", failed)
	}
	return nil
}

// atValues returns the job of an instance.
func atValues(ctx context.Context, spec job.Spec, values map[string]string) (job.Spec, error) {
	var assignments []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		assignments = append(assignments, name+"="+values[name])
	}
	spec, _, err := withValues(ctx, spec, assignments)
	return spec, err
}
