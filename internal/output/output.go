// Package output writes results: as text for people, as canonical JSON, and in
// the languages of other algebra systems.
package output

import (
	"context"
	"io"
	"runtime"
	"strings"

	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/result"
)

// A Format is one way to write a result.
type Format struct {
	name    string
	compose func(*document, *result.Result) error
	admit   func(job.Spec) error // nil if the format holds any result
}

var formats = []Format{
	{"text", composeText, nil},
	{"json", composeJSON, nil},
	{"gp", composeGP, nil},
	{"singular", composeSingular, nil},
	{"sympy", composeSympy, nil},
	{"msolve", composeMsolve, admitMsolve},
	{"msolve-real", composeMsolveReal, admitMsolveReal},
}

// Names lists the formats, the default first.
func Names() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// Lookup returns the format of that name.
func Lookup(name string) (Format, error) {
	for _, f := range formats {
		if strings.EqualFold(f.name, name) {
			return f, nil
		}
	}
	return Format{}, job.Refuse("unknown format %q: use one of %s", name, strings.Join(Names(), ", "))
}

// Admit refuses a job whose result the format could not hold.
func (f Format) Admit(spec job.Spec) error {
	if spec.Command == job.Branches && f.name != "text" && f.name != "json" {
		return job.Refuse("branches are written as text or json, not as %s", f.name)
	}
	if f.admit == nil {
		return nil
	}
	return f.admit(spec)
}

// Write prints r on that many threads, or on every core if threads is zero.
func (f Format) Write(ctx context.Context, w io.Writer, r *result.Result, threads int) error {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	if r != nil && r.Expansions != nil { // a table of results passes none
		if err := f.Admit(job.Spec{Command: job.Branches}); err != nil {
			return err
		}
	}
	var d document
	if err := f.compose(&d, r); err != nil {
		return err
	}
	return d.writeTo(ctx, w, threads)
}
