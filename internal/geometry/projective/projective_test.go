package projective_test

import (
	"errors"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/projective"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/modular"
)

func parse(t *testing.T, text string) *system.System {
	t.Helper()
	s, err := reader.Parse("system", []byte("char 101\nvars x, y, z\n"+text), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestOnlyHomogeneousConditionsAreAdmitted(t *testing.T) {
	for text, admitted := range map[string]bool{"x*y = z^2": true, "(x + 1)^2 = 2*x + 1 + y*z": true, "x*y = z": false, "x = y, z != 1": false} {
		if err := projective.Admit(t.Context(), "system", parse(t, text)); (err == nil) != admitted || err != nil && !errors.Is(err, job.ErrInput) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// Curves with no common component meet in the product of their degrees.
func TestTheStrataHoldEachSolutionOnce(t *testing.T) {
	for text, bezout := range map[string]int{"x*y = z^2, z*(x - y)": 4, "y*z = x^2, z^3": 6, "y^2*z = x^3, x*y*z": 9} {
		total := 0
		for i := range 3 {
			stratum, err := projective.Stratum(parse(t, text), i, bezout)
			if err != nil {
				t.Fatal(err)
			}
			solution, err := modular.Solve(t.Context(), modular.Request{System: stratum, Prime: 101})
			if err != nil {
				t.Fatal(err)
			}
			total += solution.Image.Degree
		}
		if total != bezout {
			t.Errorf("%s: the strata have %d solutions, not %d", text, total, bezout)
		}
	}
}
