package main

import (
	"testing"

	"github.com/resolvent/resolvent"
)

func TestProblemsHaveTheirBezoutNumbers(t *testing.T) {
	for _, name := range []string{"gf256-dense-3", "sqrt2-dense-3", "sqrt2-sparse-3"} {
		p, err := newProblem(name)
		if err != nil {
			t.Fatal(err)
		}
		s, err := resolvent.Parse(name, []byte(p.text()))
		if err != nil {
			t.Fatal(err)
		}
		if r, err := resolvent.Solve(t.Context(), s, resolvent.Options{Roots: "none"}); err != nil || r.Degree() != 8 {
			t.Errorf("%s has %d solutions: %v", name, r.Degree(), err)
		}
	}
	if _, err := newProblem("gf256"); err == nil {
		t.Error("a name without a size was taken")
	}
}
