package dialect_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/dialect"
	"github.com/resolvent/resolvent/internal/input/reader"
)

func TestLimits(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(", n) + "x" + strings.Repeat(")", n) }
	doubled := "l = {x}\n" + strings.Repeat("l = {l, l}\n", 60)
	for text, cause := range map[string]string{
		"Solve[" + nested(999) + " == 1, x]":                      "",
		"Solve[" + nested(1000) + " == 1, x]":                     "limit of 1,000",
		"Solve[" + strings.Repeat("- ", 30_000) + "x == 1]":       "limit of 20,000",
		"ring r = 0,x(1..1024),dp; ideal i = x(1);":               "",
		"ring r = 0,x(1..1025),dp; ideal i = x(1);":               "1,024",
		"solve([x**65535], x)":                                    "",
		"solve([x**65536], x)":                                    "65,535",
		"ring r = 0,x,dp; ideal i = x65536;":                      "65,535",
		"R = QQ[x]\nideal(x - 2^67108864)":                        "2^26 bits",
		"R.<x> = GF(2^1279 - 1)[]\nR.ideal(x)":                    "",
		"R.<x> = GF(2^64 + 15)[]\nR.ideal(x)":                     "not prime",
		"Solve[Sum[x, {i, 100000000}] == 1]":                      "100,000 members",
		"Solve[Sum[x, {i, 9999}, {j, 9999}] == 1]":                "2 million steps",
		doubled + "Solve[l == 0]":                                 "2 million steps",
		"@var x\nf = x\n" + strings.Repeat("f = f + 1\n", 30_000): "",
		"f[t_] := f[t] + f[t]\nSolve[f[x] == 0]":                  "defined by itself",
		"from sympy import *\nsymbols('x:999:999:999')":           "2 million steps",
		"@var x\nf = x\n" + strings.Repeat("f = f + f\n", 99):     "",
	} {
		_, err := read(text)
		if cause == "" && err != nil || cause != "" && (!errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), cause)) {
			t.Errorf("%.60q: got %v, want %q", text, err, cause)
		}
	}
}

func TestTranslationStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := dialect.Translate(ctx, "Solve[Sum[x, {i, 9999}, {j, 9999}] == 1]"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// A long is a way for a snippet to be long: a head, and then piece after piece.
type long struct {
	name, head string
	piece      func(i int) string
	tail       string
}

func monomial(format string) func(int) string {
	return func(i int) string { return fmt.Sprintf(format, i%9973+1, i%41+1, i/41%41+1, i/1681%41+1) }
}

var longs = []long{
	{"Singular", "ring r = 0,(x,y,z),dp; ideal i = x", monomial("+%d*x^%d*y^%d*z^%d\n"), ";"},
	{"Singular-short", "ring r = 0,(x,y,z),dp; ideal i = x", monomial("+%dx%dy%dz%d"), ";"},
	{"Singular-indexed", "ring r = 0,x(1..3),dp; ideal i = 1", monomial("-%d/7*x(1)^%d*x(2)^%d*x(3)^%d"), ";"},
	{"SymPy", "x, y, z = symbols('x y z')\nsolve([x", monomial(" + %d*x**%d*y**%d*z**%d\n"), "])"},
	{"Julia", "@var x[1:3]\nSystem([1", monomial(" - %dx[1]^%d*x[2]^%d*x[3]^%d"), "])"},
	{"Macaulay2", "R = QQ[x_1..x_3]\nideal(1", monomial("+%d*x_1^%d*x_2^%d*x_3^%d"), ")"},
	{"Mathematica", "Solve[x", monomial(" + %d x^%d y^%d z^%d"), " == 0]"},
	{"LaTeX", "$x", monomial(" + %dx^{%d}y^{%d}z^{%d}"), " = 0$"},
	{"brackets", "solve([x", monomial(" + (%d*x + %d)*(y - %d)**%d"), "])"},
	{"equations", "Solve[x == 1", monomial(" && %d x + %d y == %d z^%d"), "]"},
	{"definitions", "@var x y\nf = x\n", monomial("f = f + %d*(x - %d)*(y - %d)^%d\n"), "solve([f])"},
	{"prompts", ">>> x, y = symbols('x y')\n", monomial(">>> f = %d*x + %d*y\n%d %d\n"), ">>> solve([f])"},
}

func (l long) text(size int) []byte {
	text := []byte(l.head)
	for i := 0; len(text) < size; i++ {
		text = append(text, l.piece(i)...)
	}
	return append(text, l.tail...)
}

// The work is counted in bytes allocated, which unlike time does not depend on the machine's load.
func TestWorkGrowsWithTheLength(t *testing.T) {
	allocated := func(text []byte) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := reader.Parse("in", text, reader.Options{}); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	for _, l := range longs {
		if small, large := allocated(l.text(66_000)), allocated(l.text(198_000)); large > 5*small {
			t.Errorf("%s: three times the length takes %d bytes in place of %d", l.name, large, small)
		}
	}
}

// BenchmarkParse shows a linear cost as a steady rate.
func BenchmarkParse(b *testing.B) {
	for _, l := range longs {
		for _, size := range []int{500_000, 5_000_000} {
			b.Run(fmt.Sprint(l.name, "/", size), func(b *testing.B) {
				text := l.text(size)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := reader.Parse("in", text, reader.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
