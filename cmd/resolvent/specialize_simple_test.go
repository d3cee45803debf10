package main

import (
	"strings"
	"testing"
)

func TestASimpleMethodDoesNotBlameTheCellOfADoubleSolution(t *testing.T) {
	cases := invoke(t, "params a\n(x^2 - a)*(x - 3)", "cases", "-", "--format", "json").stdout
	got := invoke(t, cases, "specialize", "-", "a=0", "--method", "homotopy", "--format", "json")
	if got.status != 0 || !strings.Contains(got.stdout, `"simple": true`) || !strings.Contains(got.stdout, `"distinct": 1`) {
		t.Errorf("got %+v", got)
	}
}
