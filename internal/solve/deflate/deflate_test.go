package deflate_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/deflate"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/lifting"
	"github.com/resolvent/resolvent/modular"
)

func imageOf(t *testing.T, s *system.System, form []int64) *rur.Image {
	t.Helper()
	solution, err := modular.Solve(t.Context(), modular.Request{System: s, Prime: lifting.Prime(1), Form: form})
	if err != nil {
		t.Fatal(err)
	}
	return solution.Image
}

func parse(t *testing.T, text string) *system.System {
	t.Helper()
	s, err := reader.Parse("system", []byte(text), reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The oracle solves the deflated system from scratch.
func TestTheDeflatedSystemHasTheSamePointsOnceEach(t *testing.T) {
	for text, variables := range map[string]int{
		"x^2 = 2, y = x":                  2,
		"(x^2 - 2)^2, y = x":              3,
		"(x^2 - 2)^2, (y - x)^2":          2,
		"(x^2 - 2)^3 + y - x, y = x":      5,
		"(x^2 - 2)^2 + z, (y - x)^2, 2*z": 4,
	} {
		s := parse(t, text)
		deflated, got, err := deflate.Simple(t.Context(), s, imageOf(t, s, nil), math.MaxInt)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		want := imageOf(t, deflated, got.Form)
		if len(deflated.Variables) != variables || want.Degree != 2 || !slices.Equal(got.Q, want.Q) || !slices.EqualFunc(got.V, want.V, slices.Equal) {
			t.Errorf("%s: in %d variables, got %v and want %v", text, len(deflated.Variables), got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text     string
		products int
		cause    string
	}{
		{"(x^2 - 2)^2", 1, "cost more"},
		{"(x^2 - 2)^9", math.MaxInt, "still multiple"},
		{"x^4*(x - 1)^2, y*(x - 1) + x*y^2, y^2", math.MaxInt, "rank"},
	} {
		s := parse(t, c.text)
		if _, _, err := deflate.Simple(t.Context(), s, imageOf(t, s, nil), c.products); !errors.Is(err, deflate.ErrUnsuitable) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v", c.text, err)
		}
	}
}
