package roots

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func integers(values ...int64) (p result.Polynomial) {
	for _, v := range values {
		p = append(p, big.NewInt(v))
	}
	return p
}

func TestPointsOfAResolution(t *testing.T) {
	// q = (T² + 1)(T − 2)(T − 3) over F_7, with x = 2T and y = T.
	sys := parse(t, "char 7\nvars x, y\nx - 2*y\n(y^2 + 1)*(y - 2)*(y - 3)^2")
	r := &result.Result{Characteristic: 7,
		Multiplicities: []result.Multiplicity{{Multiplicity: 1, Count: 3, Factor: integers(5, 1, 5, 1)}, {Multiplicity: 2, Count: 1, Factor: integers(4, 1)}},
		Resolution:     &result.Resolution{Form: []int64{0, 1}, Q: integers(6, 2, 0, 2, 1), V: []result.Polynomial{integers(1, 2, 0, 3), integers(4, 1, 0, 5)}}}
	var err error
	if r.Listing, err = Points(t.Context(), sys, r); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(r.Listing.Points); got != "[{1 [4 2] [] []} {2 [6 3] [] []}]" {
		t.Fatalf("got %s", got)
	}
	if err := Check(t.Context(), 1, sys, system.Quotients{}, r); err != nil {
		t.Fatal(err)
	}
	r.Listing.Points[1].Multiplicity = 1
	if Check(t.Context(), 1, sys, system.Quotients{}, r) == nil {
		t.Error("a wrong multiplicity passed")
	}
	r.Listing.Points = r.Listing.Points[:1]
	if Check(t.Context(), 1, sys, system.Quotients{}, r) == nil {
		t.Error("a missing point passed")
	}
}

func TestPointsWithoutAResolution(t *testing.T) {
	// Forty Boolean variables, of which all but the last two equal the first.
	source := "char 2\nx39^2 + x39\nx40^2 + x40\nx1^2 + x1\nx1*x39*x40 != 1\n"
	for i := 2; i <= 38; i++ {
		source += fmt.Sprintf("x%d = x%d\n", i, i-1)
	}
	r := &result.Result{Characteristic: 2, Multiplicities: []result.Multiplicity{{Multiplicity: 1, Count: 7}}}
	listing, err := Points(t.Context(), parse(t, source), r)
	if err != nil {
		t.Fatal(err)
	}
	var ends [][]uint64
	for _, p := range listing.Points {
		ends = append(ends, p.Values[37:])
	}
	if got := fmt.Sprint(ends); got != "[[0 0 0] [0 0 1] [0 1 0] [0 1 1] [1 0 0] [1 0 1] [1 1 0]]" || listing.Points[0].Multiplicity != 1 {
		t.Fatalf("got %s", got)
	}
}
