package reader

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/textfile"
)

// refusals gives inputs with the place and a part of the cause of their refusal.
var refusals = [][3]string{
	{" # nothing\n", "1:1", "empty"},
	{"vars x", "1:7", "no equations"},
	{"f := x^2 - 1;", "1:14", "no equations"},
	{"1 = 1", "1:1", "no unknowns"},

	// Forms that systems or people read in different ways.
	{"x = 2^3^2", "1:8", "a^b^c"},
	{"x²^3", "1:3", "a^b^c"},
	{"y = 1/2x", "1:8", "above or below"},
	{"1/x y", "1:5", "above or below"},
	{"x^2/3 y", "1:7", "above or below"},
	{"1/2(x + 1)", "1:4", "above or below"},
	{"x(y + 1)", "1:1", "function call"},
	{"vars x y\ny(x) = 1", "2:1", "function call"},
	{"let f = x^2\nf(x + 1)", "2:1", "function call"},
	{"vars x e\nx = 2e-1", "2:5", "power of ten"},
	{"x = 2e1\ne1 = 3", "1:5", "power of ten"},
	{"x = 1.0D+00", "1:8", "Fortran"},
	{"x = 0x1F_FF", "1:5", "hexadecimal"},
	{"0x1 + 2x2 = 1", "1:1", "hexadecimal"},
	{"x = 1,5", "1:6", "comma may be"},
	{"x + y = 1,5\nx - y = 2", "1:10", "comma may be"},
	{"x=1,5*y", "1:4", "comma may be"},
	{"1,5*x-y", "1:2", "comma may be"},
	{"[x-0,5*y]", "1:5", "comma may be"},
	{"x-1,000*y", "1:4", "comma may be"},
	{"x,y\n0\nx-1,5*y,\ny-2", "3:4", "comma may be"},
	{"2*(x - 1,5)", "1:9", "comma inside"},
	{"x = 1 000", "1:7", "two numbers"},
	{"x = 1.2.3", "1:8", "two numbers"},
	{"x = 1_000", "1:6", "no separators"},
	{"x 2 = 1", "1:3", "operator is missing"},
	{"x = 1//2", "1:6", "to divide"},
	{"x = 0^0", "1:6", "0^0"},
	{"x = y = 1", "1:7", `a second "="`},
	{"0 < x > 1", "1:7", `a second ">"`},
	{"x = [y + 1]*2", "1:1", "round brackets"},
	{"ring r=0,(x,y),dp; xy^2", "1:20", "whole monomial"},
	{"ring r=0,(x,y),dp; 2x^2", "1:21", "whole monomial"},
	{"params a\nring r=0,x,dp; x/2/3 - a", "2:19", "one number"},
	{"params a\nring r=0,x,dp; x - 3/2^2*a", "2:21", "one number"},
	{"params a\nring r=0,x,dp; ax^2", "2:16", "whole monomial"},
	{"ring r=0,(x,y),ds; x", "1:16", "local ordering"},

	// Names that are not variables.
	{"x,y\n0\nxy-1", "3:1", "product or a power"},
	{"vars x y\nx2y", "2:1", "product or a power"},
	{"vars x\nX = 1", "2:1", "letter case"},
	{"x + y = 4\n2xy = 1", "2:2", "may be a product"},
	{"x2+y2-4, 2xy-1", "1:11", "may be a product"},
	{"x1*x2 + x1x2", "1:9", "may be a product"},
	{"ax^2 + bx + c", "1:1", "may be a product"},
	{"x2 + y - 1, x - y", "1:1", "may be a power"},
	{"{x == 2 I}", "1:9", "imaginary"},
	{"[x - 2j]", "1:6", "imaginary"},
	{"vars x\nx = I", "2:5", "imaginary"},
	{"{x == Pi}", "1:7", "constant"},
	{"y = 2πx", "1:6", "constant"},
	{"x == E^2", "1:6", "constant"},
	{"x == Sqrt[y]", "1:6", "function"},
	{"x == Prime[3]", "1:6", "function"},
	{"x = foo(2)", "1:5", "function"},
	{"sin x = 1", "1:1", "function"},
	{"vars x\nexp(1) = x", "2:1", "function call"},
	{"x^2 + \u0445 = 1", "1:7", "Cyrillic"},
	{"x = 1 or x = 2", "1:7", "out of place"},
	{"variables x, y\nx - 1", "1:1", "only names"},
	{"Two curves\nx - y", "1:1", "only names"},
	{"x - y\nsecond curve\nx + y", "2:1", "like text"},
	{"x - y\nCircle\nx + y", "2:1", "stands alone"},
	{"x - y\n-- a b\nx + y", "2:1", "comment"},
	{"a = 1\nlet a = x", "1:1", "before it is defined"},
	{"let a = a + x", "1:9", "before it is defined"},
	{"vars x\nlet x = 1", "2:5", "already in use"},
	{"F = [F - x]", "1:6", "names a list"},

	// Structure.
	{"x,y\n0\nx-y\ny-2", "3:4", "comma is missing"},
	{"[x - 1\n (y - 2)]", "1:7", "comma is missing"},
	{"x = 1\n-y = 2,\nz = 3", "2:4", "comma is missing"},
	{"x^2 + y^2\n  - 4", "2:3", "may continue"},
	{"x^2\n+ y^2 = 4", "2:1", "may continue"},
	{"poly f = x\n-y;\nideal i = f;", "2:1", "may continue"},
	{"x^2\n= 4", "2:1", "cannot start"},
	{"x +\nlet a = 1", "1:3", "line ends"},
	{"x +", "1:4", "input ends"},
	{"x,, y - 1", "1:3", `found ","`},
	{"let a = 1, b = 2\nx", "1:10", "one expression"},
	{"(x + 1 = 0", "1:1", "not closed"},
	{"(x + 1]", "1:7", "does not match"},
	{"x + 1)", "1:6", "closes nothing"},
	{"{x == 1, y == 2}, {x, y}", "1:19", "whole system"},
	{"[[x, y], [z]]", "1:10", "nested"},
	{"x (* 2", "1:3", "comment"},
	{"x = 12\\\n34", "1:7", "backslash"},
	{"x,y\nx^2-1,\n-y", "1:1", "characteristic"},
	{"x\n2^31-1\nx", "1:1", "characteristic"},
	{"vars x y x", "1:10", "twice"},
	{"3\nx - 1;\ny - 2;", "1:1", "there are 2"},
	{"2\nx - 1\ny - 2", "1:1", "there are 0"},
	{"1 2\nx - 1;", "1:3", "announces 2 variables"},

	// Fields and exponents.
	{"char 1\nx", "1:6", "not prime"},
	{"char 2^31-1 x", "1:13", "end of"},
	{"char 2^255 - 21\nx", "1:6", "not prime"},
	{"char 7/2\nx", "1:6", "fraction"},
	{"char -7\nx", "1:6", "not prime"},
	{"char 7 +\nx", "1:6", "takes 0 or a prime"},
	{"char 2^64 - 1\nx", "1:6", "not prime"},
	{"char 5\nchar 7\nx", "2:6", "already 5"},
	{"char 7\nx/(3 + 4)", "2:2", "zero in characteristic 7"},
	{"char 7\n1/(14x)", "2:2", "zero in characteristic 7"},
	{"char 5\nx = 0.2", "2:5", "zero in characteristic 5"},
	{"char 7\nx^2 = 2\nx > 0", "3:3", "no order"},
	{"1/(x*y - y*x)", "1:2", "division by zero"},
	{"x^0.5", "1:3", "exponent must be an integer"},
	{"2^x", "1:3", "not an unknown"},
	{"xⁿ", "1:2", "U+207F"},
	{"x\xb2 = 2", "1:2", "0xB2"},
	{"\x1f\x8b\x08", "1:1", "gzip"},

	// Limits.
	{"char 2^4253 - 1\nx", "1:6", "limit"},
	{"x^65536", "1:2", "limit"},
	{"x^65535*y", "1:8", "limit"},
	{"((x + 1)^256)^256", "1:14", "limit"},
	{"(1/x)^65536", "1:6", "limit"},
	{"x⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹", "1:2", "limit"},
	{"x = 2^67108864", "1:6", "limit"},
	{"x = 1e99999999999999999999", "1:5", "limit"},
	{"x = 1e-30000000", "1:5", "limit"},
}

func checkRefusal(t *testing.T, source, place, cause string) *Error {
	t.Helper()
	_, err := Parse("in", []byte(source), Options{})
	refusal, ok := errors.AsType[*Error](err)
	if !ok || !errors.Is(err, job.ErrInput) || !strings.HasPrefix(err.Error(), "in:"+place+":") || !strings.Contains(refusal.Cause, cause) {
		t.Errorf("%.80q: got %v\nwant %s and %q", source, err, place, cause)
	}
	return refusal
}

func TestRefusals(t *testing.T) {
	for _, c := range slices.Concat(refusals, calculusRefusals, pastedRefusals) {
		checkRefusal(t, c[0], c[1], c[2])
	}
}

func TestLimitsAreSharp(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(", n) + "x" + strings.Repeat(")", n) }
	names := func(n int, separator string) string {
		list := make([]string, n)
		for i := range list {
			list[i] = fmt.Sprint("x", i)
		}
		return strings.Join(list, separator)
	}
	for _, source := range []string{nested(1000), "2*" + nested(1000), names(1024, "+"), names(1024, ",") + "\n0\nx0", "x^65535", "x = 2^67108863", strings.Repeat("-", 1e5) + "x"} {
		parse(t, source)
	}
	checkRefusal(t, strings.Repeat("3^40000000*x +\n", 40)+"x", "34:2", "limit of 2^31 bits")
	checkRefusal(t, "let g = "+strings.Repeat("x*y*", 500)+"x\n"+strings.Repeat("x/g\n", 4000), "3329:3", "limit of 10 million")
	checkRefusal(t, nested(1001), "1:1001", "limit")
	checkRefusal(t, names(1025, "+\n"), "1025:1", "limit")
	checkRefusal(t, names(1025, ",\n")+"\n0\nx0", "1025:1", "limit")
	if _, err := Parse("in", make([]byte, textfile.MaxBytes+1), Options{}); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a long input: %v", err)
	}
}

func TestMessageShowsTheLine(t *testing.T) {
	got := checkRefusal(t, "vars θ, 変\n\tθ + 変 ? \x1b[0m\n", "2:8", "unexpected").Error()
	if want := "in:2:8: unexpected character \"?\" (U+003F)\n   θ + 変 ? \ufffd[0m\n          ^"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	side := strings.Repeat("θ+", 5000)
	long := checkRefusal(t, side+"?"+side, "1:10001", "unexpected")
	if runes := []rune(long.Excerpt); len(runes) > 140 || runes[long.Caret] != '?' || runes[0] != '.' {
		t.Errorf("the caret is at %d in %s", long.Caret, long.Excerpt)
	}
}
