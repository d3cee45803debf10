package reader

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/input/system"
)

type complexRing struct{}

func (complexRing) Add(a, b complex128) complex128 { return a + b }
func (complexRing) Sub(a, b complex128) complex128 { return a - b }
func (complexRing) Mul(a, b complex128) complex128 { return a * b }
func (complexRing) Neg(a complex128) complex128    { return -a }

func (complexRing) Constant(c *big.Rat) complex128 {
	x, _ := c.Float64()
	return complex(x, 0)
}

// readNumber returns the value of an expression in roots, and the degree of the field that it is read into.
func readNumber(t *testing.T, expression string) (value complex128, degree int) {
	t.Helper()
	s, err := Parse("in", []byte("vars x\n("+expression+") - x"), Options{Extensions: true})
	if err != nil {
		t.Fatal(err)
	}
	names, degree := []complex128{0}, 1
	for _, g := range s.Adjoined {
		radicand, _ := g.Radicand.Float64()
		names, degree = append(names, cmplx.Pow(complex(radicand, 0), complex(1/float64(g.Index), 0))), degree*g.Degree
	}
	values, err := system.Evaluate(t.Context(), s, complexRing{}, names, s.Equations)
	if err != nil {
		t.Fatal(err)
	}
	for i, v := range values[1:] {
		if cmplx.Abs(v) > 1e-6 {
			t.Errorf("in %s, %s is no root of its polynomial", expression, s.Parameters[i])
		}
	}
	return values[0], degree
}

func TestRootsMakeTheLeastField(t *testing.T) {
	for _, c := range []struct {
		text   string
		value  complex128
		degree int
	}{
		{"sqrt(2)*sqrt(3) - sqrt(6)", 0, 4},
		{"sqrt(6) - sqrt(2)*sqrt(3)", 0, 4},
		{"sqrt(10)*sqrt(15)*sqrt(6)", 30, 4},
		{"sqrt(49) + cbrt(27/8) + 0.25^0.5 + root(32, 5) + sqrt(0)", 11, 1},
		{"sqrt(1031^2*2) - 1031*sqrt(2)", 0, 2},
		{"sqrt(2) - (2^(1/4))^2", 0, 4},
		{"(2^(1/4))^2 - sqrt(2)", 0, 4},
		{"4^(1/4) - Sqrt[2]", 0, 2},
		{"sqrt(2)*cbrt(2) - 2^(5/6)", 0, 6},
		{"2^(-1/2) - sqrt(1/2)", 0, 2},
		{"cbrt(4) - cbrt(2)^2", 0, 3},
		{"sqrt(-4)", 2i, 2},
		{"sqrt(-2)*sqrt(-3) + sqrt(6)", 0, 8},
		{"(-1)^(3/2)", -1i, 2},
	} {
		if value, degree := readNumber(t, c.text); cmplx.Abs(value-c.value) > 1e-6 || degree != c.degree {
			t.Errorf("%s is %v, in a field of degree %d", c.text, value, degree)
		}
	}
}

func TestRootsKeepTheirValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var terms []string
		var want float64
		for range 3 {
			num, den, index := 1+rng.IntN(24), 1+rng.IntN(3), 2+rng.IntN(3)
			terms = append(terms, "root("+strconv.Itoa(num)+"/"+strconv.Itoa(den)+", "+strconv.Itoa(index)+")")
			want += math.Pow(float64(num)/float64(den), 1/float64(index))
		}
		if got, _ := readNumber(t, strings.Join(terms, " + ")); cmplx.Abs(got-complex(want, 0)) > 1e-9 {
			t.Fatalf("%v add up to %v", terms, got)
		}
	}
}

func TestGeneratorsComeLastAndSurviveText(t *testing.T) {
	for text, want := range map[string]string{
		"adjoin a^2 - 2\nx^2 = a":                                 "x; a",
		"x = b*u\nadjoin a^2 = sqrt(3)\nadjoin b^3 - a\nparams u": "x; u sqrt(3) a b",
		"char 2\nadjoin i^2 + i + 1; vars x, y\nx*y = i,\nx + y":  "x y; i",
		"2\nx**2 - 2*i;\ny - x*(1 + I);":                          "x y; I",
		"vars I, sqrt(2)\nI = sqrt(-1)*sqrt(2)":                   "I sqrt(2); sqrt(-1)",
		"vars adjoin, x\nadjoin x = 1\nadjoin + x":                "adjoin x; ",
		"let m = 1/3\nadjoin w^2 - m\nlet r = 2^(1/5)\nx*r = w/x": "x; root(2,5) w",
	} {
		for range 2 {
			s, err := Parse("in", []byte(text), Options{Extensions: true})
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(s.Variables, " ") + "; " + strings.Join(s.Parameters, " "); got != want {
				t.Errorf("%q has the names %s", text, got)
			}
			if text = s.Text(); strings.Contains(want, "sqrt(-1)") {
				break
			}
		}
	}
}

func TestNumbersThatAreRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"x = sqrt(1 + sqrt(2))":          "adjoin r^2",
		"x = (-8)^(1/3)":                 "systems disagree",
		"char 7\nx = sqrt(2)":            "finite field",
		"x = root(2, 65)":                "limit",
		"x = root(2, y)":                 "positive integer",
		"x = root(2, 64) + sqrt(3)":      "limit of 64",
		"adjoin a^2 - b\nx = a":          "one new name",
		"adjoin 2\nx = 1":                "a new name",
		"adjoin a^2 - 2\nvars x, a\nx=a": "neither an unknown",
		"adjoin a - 2/a\nx = a":          "denominators",
		"x^2 = 2*I":                      "sqrt(-1)",
	} {
		if _, err := Parse("in", []byte(text), Options{Extensions: true}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v", text, err)
		}
	}
	if _, err := Parse("in", []byte("x = sqrt(2)"), Options{}); err == nil {
		t.Error("a caller that knows no extensions got one")
	}
}
