package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheDigestFollowsTheBoxesAlone(t *testing.T) {
	digest := func(q, box string) []byte {
		sum, err := digestOfBoxes(strings.NewReader("{\"q\": [" + q + "],\n{\"re\": [" + box + "]}\n}"))
		if err != nil {
			t.Fatal(err)
		}
		return sum
	}
	if !bytes.Equal(digest("1", "2"), digest("3", "2")) || bytes.Equal(digest("1", "2"), digest("1", "3")) {
		t.Error("the digest must change with a box, and with nothing else")
	}
	if _, err := digestOfBoxes(strings.NewReader("{}")); err == nil {
		t.Error("an answer without boxes would equal any other such answer")
	}
}

func TestPHCpackGetsExpandedEquations(t *testing.T) {
	file := filepath.Join(t.TempDir(), "system")
	if err := os.WriteFile(file, []byte("vars u, v\nu*(v - 1/2), v"), 0o600); err != nil {
		t.Fatal(err)
	}
	got, err := phcInput(t.Context(), file)
	want := "2 +1.0000000000000000E+00*x1^1*x2^1 -5.0000000000000000E-01*x1^1; +1.0000000000000000E+00*x2^1;"
	if err != nil || strings.Join(strings.Fields(got), " ") != want {
		t.Errorf("got %q, %v", got, err)
	}
}
