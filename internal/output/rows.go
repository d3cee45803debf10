package output

import (
	"context"
	"io"

	"github.com/resolvent/resolvent/internal/result"
)

// A Row is one of several results, with the values that it is for.
type Row struct {
	Title  string
	Result *result.Result
}

// WriteRows prints several results: as an array in JSON, and otherwise each under its title.
func (f Format) WriteRows(ctx context.Context, w io.Writer, rows []Row, threads int) error {
	each := f.compose
	f.compose = func(d *document, _ *result.Result) error {
		for i, row := range rows {
			switch {
			case f.name == "json":
				d.text([]string{"[\n", ",\n"}[min(i, 1)])
			default:
				d.printf("%s== %s ==\n", "\n"[:min(i, 1)], row.Title)
			}
			if err := each(d, row.Result); err != nil {
				return err
			}
		}
		if f.name == "json" {
			d.text("]\n")
		}
		return nil
	}
	return f.Write(ctx, w, nil, threads)
}
