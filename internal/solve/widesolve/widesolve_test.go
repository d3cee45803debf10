package widesolve_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/widesolve"
)

func TestZerosFindsPlantedPoints(t *testing.T) {
	for _, c := range []struct {
		equations        string
		dimension, count int
		inField          []string // each point, and then its multiplicity
	}{
		{"(x - 2)*(x - 3), (y - 5)*(y - 7) + (x - 2)*(x - 3)", 0, 4, []string{"[2 5] 1", "[2 7] 1", "[3 5] 1", "[3 7] 1"}},
		{"(x - 2)^2*(x - 3), (y - x)^2", 0, 2, []string{"[2 2] 4", "[3 3] 2"}},
		{"(x^2 + 1)*(x - 4), x*y = 8", 0, 3, []string{"[4 2] 1"}}, // −1 is no square modulo this prime
		{"x*y = 1", 1, 0, nil},
		{"x*y = 1, x^2", -1, 0, nil},
	} {
		sys, err := reader.Parse("system", []byte("char 2^127 - 1\nvars x, y\n"+c.equations), reader.Options{})
		if err != nil {
			t.Fatal(err)
		}
		f := wide.NewPrime(field.Modulus(sys.Characteristic, sys.Wide))
		s := widesolve.New(t.Context(), f, 1, 2)
		equations, err := s.Equations(t.Context(), sys)
		if err != nil {
			t.Fatal(err)
		}
		points, dimension, err := s.Zeros(t.Context(), 2, equations, false)
		if err != nil || dimension != c.dimension {
			t.Fatalf("%s: dimension %d, %v", c.equations, dimension, err)
		}
		if dimension != 0 {
			continue
		}
		var inField []string
		for _, point := range points.Rationals() {
			inField = append(inField, fmt.Sprint(f.Numbers(point.Values)[:2], point.Multiplicity))
		}
		if slices.Sort(inField); points.Count() != c.count || !slices.Equal(inField, c.inField) {
			t.Errorf("%s: %d points, with %q in the field", c.equations, points.Count(), inField)
		}
	}
}
