package critical

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

func setOf(t *testing.T, text string) *Set {
	return unwind.Must(NewSet(t.Context(), unwind.Must(reader.Parse("test", []byte(text), reader.Options{}))))
}

// descend writes the dimension of each stratum, with those of its cuts in parentheses.
func descend(t *testing.T, s *Set, cut Cut) (all []string) {
	for _, v := range unwind.Must(s.Strata(t.Context(), cut)) {
		if !v.Fits(s.ring, len(s.signs)) {
			t.Errorf("%+v is not well formed", v)
		}
		var below []string
		for _, cut := range v.Cuts() {
			below = append(below, descend(t, s, cut)...)
		}
		all = append(all, strings.TrimSuffix(fmt.Sprintf("%d(%s)", v.Dimension, strings.Join(below, " ")), "()"))
	}
	return all
}

func TestStrata(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + y^2 = 1":                           "1",
		"(x^2 + y^2 - 1)^2":                       "1",
		"y^2 = x^3":                               "1(0)",
		"x^2 = y^2*z":                             "2(1)",
		"x*z = 0, y*z = 0":                        "2 1",
		"x*z = 0, y*z = 0, z != 0":                "1",
		"x >= 0, y >= 0":                          "2(1(0) 1)",
		"x >= 0, y > 0":                           "2(1)",
		"x*y >= 0, x = 0":                         "1(0)",
		"x^2 + y^2 = 1, 0 > 0":                    "",
		"x = 1, x = 2, y > 0":                     "",
		"(x^2 + y^2 - z)^2 + (x*y - 1)^2, z != 5": "2(1)",
	} {
		if got := strings.Join(descend(t, setOf(t, text), Cut{}), " "); got != want {
			t.Errorf("%s has the strata %s, not %s", text, got, want)
		}
	}
}

func TestMinorsAreDeterminants(t *testing.T) {
	s := setOf(t, "vars x, y, z, w\nx*y*z - w^2\nx^2 + 3*y*w - z\nx*w + y^3 - 2*z^2*x")
	found := unwind.Must(jacobianMinors(t.Context(), s.ring, s.equations))
	for left := range 4 {
		b, key := system.NewBuilder(s.ring.Names, nil, 0), []byte{1, 1, 1, 1}
		key[left] = 0
		var rows [][]system.Node
		for _, f := range slices.Backward(s.equations) {
			var row []system.Node
			for i := range 4 {
				row = append(row, s.ring.Derivative(f, i).Build(b, b.Variables()))
			}
			rows = append(rows, slices.Delete(row, left, left+1))
		}
		program := unwind.Must(b.WithEquations([]system.Node{b.Determinant(rows)}))
		if want := mpoly.Numerator(unwind.Must(program.Expand(t.Context(), program.Equations))[0]); !found[string(key)].Equal(want) {
			t.Errorf("without column %d the minor is %s, not %s", left, s.ring.Format(found[string(key)]), s.ring.Format(want))
		}
	}
}

func TestACurveThatIsNoCompleteIntersectionKeepsItsEquations(t *testing.T) {
	s := setOf(t, "x*z = y^2, y*z = x^3, z^2 = x^2*y")
	strata := unwind.Must(s.Strata(t.Context(), Cut{}))
	if len(strata) != 1 || len(strata[0].Chart) != 2 || len(strata[0].Equations) < 3 {
		t.Errorf("got %+v", strata)
	}
}
