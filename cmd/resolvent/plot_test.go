package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPlot(t *testing.T) {
	file := filepath.Join(t.TempDir(), "plot.svg")
	const system = "x^3 = 2, y = x^2"
	if got := invoke(t, system, "solve", "-", "--plot", file, "--plot-axes", "y"); got.status != 0 || !strings.Contains(got.stdout, "2 are not real") {
		t.Fatalf("%+v", got)
	}
	for _, flags := range [][]string{
		{"--plot", file, "--plot-axes", "z"},
		{"--plot", file, "--roots", "none"},
		{"--plot", file, "-o", file},
		{"--plot", file + ".png"},
		{"--plot-axes", "x"},
	} {
		if got := invoke(t, system, append([]string{"solve", "-"}, flags...)...); got.status != 2 || got.stdout != "" {
			t.Errorf("%v: %+v", flags, got)
		}
	}
	if picture, err := os.ReadFile(file); err != nil || !strings.Contains(string(picture), "Im y") {
		t.Errorf("the picture (%v):\n%s", err, picture)
	}
}
