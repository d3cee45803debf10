package instances

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// points reads the like of "1 2; 1/2 3".
func points(text string) (all [][]*big.Rat) {
	for row := range strings.SplitSeq(text, ";") {
		var point []*big.Rat
		for _, word := range strings.Fields(row) {
			value, _ := new(big.Rat).SetString(word)
			point = append(point, value)
		}
		all = append(all, point)
	}
	return all
}

const ordinary = "0.37 1.21; -2.5 0.7; 1.9 -0.3; 3.1 2.2"

// solved returns nil if nothing is prepared.
func solved(t *testing.T, text string, q Question, sample, rows string) []*result.Result {
	t.Helper()
	var err error
	if q.System, err = reader.Parse("test", []byte("params a, b\n"+text), reader.Options{}); err != nil {
		t.Fatal(err)
	}
	prepared, err := Prepare(t.Context(), q, Sample{Points: points(sample)}, 1, 1)
	if err != nil {
		t.Fatal(err)
	} else if prepared == nil {
		return nil
	}
	encoded, _ := wire.Encode(prepared)
	decoded, err := wire.Decode[Prepared](encoded)
	if err != nil {
		t.Fatal(err)
	}
	family, err := Open(t.Context(), q, &decoded)
	if err != nil {
		t.Fatal(err)
	}
	answers, err := family.Solve(t.Context(), points(rows))
	if err != nil {
		t.Fatal(err)
	}
	return answers
}

// counts has the solutions and the listed ones of each answer, and a dash where there is none.
func counts(answers []*result.Result) string {
	var words []string
	for _, r := range answers {
		switch {
		case r == nil:
			words = append(words, "-")
		case r.Listing == nil:
			words = append(words, fmt.Sprint(r.Distinct))
		default:
			words = append(words, fmt.Sprint(r.Distinct, "/", len(r.Listing.Real)))
		}
	}
	return strings.Join(words, " ")
}

var listing = Question{Listing: &roots.Options{Precision: 64}}

func TestGenericInstancesAreAnsweredAndSpecialOnesAreNot(t *testing.T) {
	for _, c := range []struct{ system, rows, listed, counted string }{
		{"x^2 + a*x + b", "3 1; 1 3; 2 1; 2 0.9999999999; 1e6 1e-6", "2/2 2/0 - 2/2 2/2", "2 2 - 2 2"},
		{"a*x^2 + x = b", "1 1; 0 1", "2/2 -", "2 -"},
		// At a = 1 a line appears, while the two generic solutions stay simple.
		{"y*(x^2 - b) = 0, y*(y - 1) = 0, (a - 1)*(y - 1) = 0", "2 3; 1 3", "2/2 -", "2 -"},
		{"x^2 + y^2 = a, x*y = b, x^3*y + x*y^3 = a*b", "5 1; 1 5; 2 1", "4/4 4/0 -", "4 4 -"},
		{"x^2 = a, y^2 = b, x > 0", "2 3; -2 3; 2 0", "4/2 4/0 -", "4 4 -"},
		{"x*(x^2 - a) = 0, x != b", "4 1; 4 2", "3/3 -", "3 -"},
		{"(x^2 - a)^2 = 0, y = b", "2 1; 0 1", "", "2 -"},
		{"x*y = a + b", "1 1", "", ""},
	} {
		if got := counts(solved(t, c.system, listing, ordinary, c.rows)); got != c.listed {
			t.Errorf("%s at %s lists %q, want %q", c.system, c.rows, got, c.listed)
		}
		if got := counts(solved(t, c.system, Question{}, ordinary, c.rows)); got != c.counted {
			t.Errorf("%s at %s counts %q, want %q", c.system, c.rows, got, c.counted)
		}
	}
}

func TestAColumnOfOneSpecialValueIsHeld(t *testing.T) {
	if got := counts(solved(t, "a*x^3 + x^2 = b", listing, "0 1; 0 2; 0 3; 0 5", "0 7; 0 -1; 1 7")); got != "2/2 2/0 -" {
		t.Errorf("got %q", got)
	}
}

func TestLongRationalCoordinatesStayExact(t *testing.T) {
	const a, b = "1.2345678901234567", "0.7654321098765431"
	answers := solved(t, "(a*x - b^2)*(x^2 - 2*a) = 0", listing, ordinary, a+" "+b)
	values := points(a + " " + b)[0]
	want := new(big.Rat).Quo(new(big.Rat).Mul(values[1], values[1]), values[0])
	if counts(answers) != "3/3" {
		t.Fatalf("got %q", counts(answers))
	}
	if x := answers[0].Listing.Real[1].Re[0]; !x.IsExact() || x.Lo.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", x, want)
	}
}
