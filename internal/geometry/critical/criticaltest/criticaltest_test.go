package criticaltest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/reader"
)

func TestIntervalsJoinAtRootsThatBelong(t *testing.T) {
	positive, inf := []bool{true, true, false, false, true}, math.Inf(1)
	if got := intervals(positive, true); !slices.Equal(got, []component{{lo: -inf, hi: 1}, {lo: 2, hi: 2}, {lo: 3, hi: inf}}) {
		t.Error(got)
	}
	if got := intervals(positive, false); !slices.Equal(got, []component{{lo: -inf, hi: 0}, {lo: 0, hi: 1}, {lo: 3, hi: inf}}) {
		t.Error(got)
	}
}

func TestTheDialogueWithQepcad(t *testing.T) {
	s := unwind.Must(reader.Parse("test", []byte("x*y = 1, x != 2, y >= 0"), reader.Options{}))
	if got, want := unwind.Must(Existence(t.Context(), s)), "[]\n(x0,x1)\n0\n(E x0)(E x1)[x0 x1-1 = 0 /\\ x0-2 /= 0 /\\ x1 >= 0].\nfinish\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	var printed string
	for k, truth := range "FTFTT" {
		printed += fmt.Sprintf("about the cell (%d)\nTruth value  : %c\nCoordinate 1 = alpha\n = %d.0000000000-\n", k+1, truth, k)
	}
	if got := unwind.Must(Shadows(printed)); !slices.Equal(got, []Shadow{{0, 2, true}, {2, math.Inf(1), false}}) {
		t.Error(got)
	}
	if _, err := Verdict("Too few cells reclaimed"); err == nil {
		t.Error("a failure passes for a verdict")
	}
}
