package main

import (
	"context"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/report/plot"
)

// prepareDiagram is prepare for a table. The diagram is nil if none is asked for.
func (f *plotFlags) prepareDiagram(cmd *cobra.Command, spec job.Spec, inputs []string, output string) (*plot.Diagram, func(context.Context) error, error) {
	file, err := f.prepareFile(cmd, inputs, output)
	if file == nil || err != nil {
		return nil, func(context.Context) error { return nil }, err
	}
	title := filepath.Base(inputs[0])
	if inputs[0] == "-" {
		title = "Solutions"
	}
	diagram, err := plot.NewDiagram(f.axes, spec.Roots)
	return diagram, func(ctx context.Context) error {
		return file.Write(ctx, func(w io.Writer) error { return diagram.Draw(w, title) })
	}, err
}
