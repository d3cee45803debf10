package resolvent_test

import (
	"math/big"
	"testing"

	"github.com/resolvent/resolvent"
)

func TestAPrimePastOneWord(t *testing.T) {
	s, err := resolvent.Parse("test", []byte("char 2^127 - 1\nx = -1"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := resolvent.Solve(t.Context(), s, resolvent.Options{})
	if err != nil {
		t.Fatal(err)
	}
	points, listed := r.WidePoints()
	if _, short := r.Points(); short || !listed || len(points) != 1 || s.Modulus().BitLen() != 127 || new(big.Int).Sub(s.Modulus(), points[0].Values[0]).Int64() != 1 {
		t.Errorf("got %v modulo %v, want −1", points, s.Modulus())
	}
}
