package main

import (
	"bytes"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/outfile"
)

// inputName is what messages call the file.
func inputName(name string) string {
	if name == "-" {
		return "<stdin>"
	}
	return name
}

// readInput returns the content of a file, or of standard input for "-". It
// stops at the limit, since a device or a pipe may never end.
func readInput(cmd *cobra.Command, name string, limit int64) ([]byte, error) {
	source, size := cmd.InOrStdin(), int64(0)
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, job.Refuse("cannot read %s: %w", name, outfile.Cause(err))
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
		source = file
	}
	var content bytes.Buffer
	if size <= limit {
		content.Grow(int(size) + bytes.MinRead)
		var err error
		if size, err = content.ReadFrom(io.LimitReader(source, limit+1)); err != nil {
			return nil, job.Refuse("cannot read %s: %w", inputName(name), outfile.Cause(err))
		}
	}
	if size > limit {
		return nil, job.Refuse("%s: the input is longer than the limit of %d MiB", inputName(name), limit>>20)
	}
	return content.Bytes(), nil
}
