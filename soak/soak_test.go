package main

import (
	"os/exec"
	"testing"
)

func TestAgreesWithSingular(t *testing.T) {
	if _, err := exec.LookPath("Singular"); err != nil {
		t.Skip("Singular is not installed")
	}
	var total tally
	if err := total.run(t.Context(), 1, batch); err != nil {
		t.Fatal(err)
	}
	if total.failed > 0 || total.skipped == total.systems {
		t.Errorf("%d of %d systems disagree, and %d were skipped", total.failed, total.systems, total.skipped)
	}
}

func TestNoticesAWrongCount(t *testing.T) {
	p := problem{variables: []string{"x"}, equations: []string{"x^2*(x^2 + 1)"}, inequation: "1"}
	right := expectation{degree: 4, distinct: 3, simple: 2, real: 1}
	wrong := right
	wrong.real++
	if p.compare(t.Context(), right) != nil || p.compare(t.Context(), wrong) == nil {
		t.Error("the comparison does not tell right counts from wrong ones")
	}
}
