package main

import (
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
)

func TestOnlySmallFieldsGetTheAdviceOfInField(t *testing.T) {
	for text, want := range map[string]bool{
		"char 2\nx*y = 1":                     true,
		"char 2\nadjoin a^2 + a + 1\nx*y = a": true,
		"char 2\nparams a\nx*y = a":           false,
		"char 65521\nx*y = 1":                 false,
		"x*y = 1":                             false,
	} {
		spec := job.Spec{Command: job.Solve, Source: []byte(text)}
		if got := inFieldAdvice(t.Context(), spec); (got != "") != want {
			t.Errorf("%q gets the advice %q", text, got)
		}
		if spec.InField = true; inFieldAdvice(t.Context(), spec) != "" {
			t.Errorf("%q is told to use a flag that it has", text)
		}
	}
}
