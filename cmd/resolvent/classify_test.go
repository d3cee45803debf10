package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestClassifyReadsAtAGlance(t *testing.T) {
	for _, c := range []struct{ system, want string }{
		{"params p, q\nx^3 + p*x + q", "3 solutions where 4p³ + 27q² < 0; 1 where it is > 0\n"},
		{"params a, b, c\nx^4 + a*x^2 + b*x + c", "Signs alone do not tell some regions apart"},
		{"params a\nx^2 = 2 - a^2\n2*a > 1", "with a > 1/2:\n  2 solutions where 1/2 < a < 1.41421356237...\n  0 solutions where a > 1.41421356237...\n"},
		{"params a, b\nx^2 = a\ny^2 = 1 - b", "  4 solutions where a > 0 and b < 1\n"},
		{"params a, b\nx^3 = a + b", "1 solution throughout"},
		{"params a\nx = a\na^2 <= 0", "there is no region"},
	} {
		if got := invoke(t, c.system, "classify", "-"); got.status != 0 || !strings.Contains(got.stdout, c.want) {
			t.Errorf("%s: %+v", c.system, got)
		}
	}
}

func TestAStoredClassificationCountsAnywhere(t *testing.T) {
	const system = "params a, b\na*x + b*y\nx^2 + y^2 = 1 - b\na >= 0"
	file, state := filepath.Join(t.TempDir(), "answer.json"), t.TempDir()
	for range 2 { // the second run resumes
		if got := invoke(t, system, "classify", "-", "--format", "json", "-o", file, "--state", state); got.status != 0 {
			t.Fatalf("%+v", got)
		}
	}
	if got := invoke(t, system, "verify", "-", file); got.status != 0 {
		t.Errorf("%+v", got)
	}
	for values, want := range map[string]string{
		"a=1 b=-1": "lies in a region, and the count there is 2",
		"a=1 b=1":  "lies on the border, and the count there is 1",
		"a=0 b=0":  "lies on the border, and the count there is infinite",
		"a=-1 b=0": "lies outside the classified space, and the count there is 0",
		"a=2":      "2 solutions where b < 1",
	} {
		if got := invoke(t, "", append([]string{"specialize", file}, strings.Fields(values)...)...); got.status != 0 || !strings.Contains(got.stdout+got.stderr, want) {
			t.Errorf("%s: %+v", values, got)
		}
	}
	stored, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for from, to := range map[string]string{`"sample": [`: `"sample": ["1", `, `"b-1"`: `"x-1"`, `"count": 2}`: `"count": -2}`, `"border"`: `"edge"`} {
		if got := invoke(t, strings.Replace(string(stored), from, to, 1), "specialize", "-", "a=1", "b=2"); got.status != 2 || !strings.Contains(got.stderr, "damaged") {
			t.Errorf("with %s: %+v", to, got)
		}
	}
}

func TestClassifyDrawsEachCount(t *testing.T) {
	const quartic = "params a, b, c\nx^4 + a*x^2 + b*x + c"
	file := filepath.Join(t.TempDir(), "plot.svg")
	for flags, counts := range map[string]string{"--plot-at c=1": "024", "--plot-at c=-1,a=0..1": "2", "--plot-at a=-3,b=0": "024", "--plot-axes c,b --plot-at a=1": "02"} {
		got := invoke(t, quartic, append([]string{"classify", "-", "--plot", file}, strings.Fields(flags)...)...)
		picture, err := os.ReadFile(file)
		shaded := ""
		for _, rest := range strings.Split(string(picture), `data-count="`)[1:] {
			shaded += rest[:1]
		}
		if got.status != 0 || err != nil || shaded != counts {
			t.Errorf("%s: the counts are %s, with %v and %+v", flags, shaded, err, got)
		}
	}
	for _, flags := range []string{"--plot-at d=1", "--plot-at a=2..1", "--plot-at a=1,b=1,c=1", "--plot-axes x", "--plot-axes a,b --plot-at c=0..1", "--plot-at b=0,c=0"} {
		if got := invoke(t, quartic, append([]string{"classify", "-", "--plot", file}, strings.Fields(flags)...)...); got.status != 2 {
			t.Errorf("%s: %+v", flags, got)
		}
	}
}
