package reader

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
)

// show writes a system as "variables[|parameters][ mod p]: conditions", expanded.
func show(t testing.TB, s *system.System) string {
	t.Helper()
	polynomials, err := s.Expand(t.Context(), s.Conditions())
	if err != nil {
		t.Fatal(err)
	}
	var conditions []string
	for i, f := range polynomials {
		text := showPolynomial(s, f)
		switch sign := i - len(s.Equations) - len(s.Inequations); {
		case sign >= 0 && s.Signs[sign].Strict:
			text += ">0"
		case sign >= 0:
			text += ">=0"
		case i >= len(s.Equations):
			text += "!=0"
		}
		conditions = append(conditions, text)
	}
	head := strings.TrimSuffix(strings.Join(s.Variables, " ")+"|"+strings.Join(s.Parameters, " "), "|")
	if s.Characteristic != 0 {
		head += fmt.Sprint(" mod ", s.Characteristic)
	}
	return head + ": " + strings.Join(conditions, "; ")
}

func showPolynomial(s *system.System, f system.Polynomial) string {
	text, names := "", append(s.Variables[:len(s.Variables):len(s.Variables)], s.Parameters...)
	for i, c := range f.Coefficients {
		term := new(big.Rat).SetFrac(c, f.Denominator).RatString()
		for j, e := range f.Exponents[i*len(names) : (i+1)*len(names)] {
			if e > 0 {
				term += strings.TrimSuffix(fmt.Sprintf("*%s^%d", names[j], e), "^1")
			}
		}
		text += "+" + term
	}
	text = strings.NewReplacer("+-1*", "-", "+1*", "+", "+-", "-").Replace(text)
	if text == "" {
		return "0"
	}
	return strings.TrimPrefix(text, "+")
}

func parse(t testing.TB, source string, parameters ...string) *system.System {
	t.Helper()
	s, err := Parse("in", []byte(source), Options{Parameters: parameters})
	if err != nil {
		t.Fatalf("%.200q: %v", source, err)
	}
	return s
}

const circle = "x y: x^2+y^2-4; 2*x*y-1"

// readings pairs inputs with what their authors mean.
var readings = [][2]string{
	// Formats.
	{"VARS x y\nLet r = x^2 + y^2 # radius\nr = 4\n2x y - 1", circle},
	{"vars: x,\n  y\nx^2 + y^2 = 4; 2*x*y = 1;", circle},
	{"x^2+y^2=4\n2 x y=1\nvars x, y\nchar 0", circle},
	{"vars = [y, x]; x = y", "y x: -y+x"},
	{"x,y\n0\nx^2+y^2\n-4,\n2*x*y-1,\n", circle},
	{"# title\nx y\n0\nx^2+y^2-4,2*x*y-1", circle},
	{"x,\ny,\n0,\n[x^2+y^2-4, 2*x*y-1]:", circle},
	{"ring,I,lambda,Pi\n7\nring*I-lambda/2+Pi", "ring I lambda Pi mod 7: ring*I+3*lambda+Pi"},
	{"2 2\n y**2 + x**2\n - 4.0E+00;\n2*x*y-1;\nTITLE : (* it's \xe9; x + 1;", circle},
	{"1\nxy + x*y;\nsee also x; y", "x xy y: x*y+xy"},
	{"F = [x**2 + y**2 - 4,2*x*y - 1,\n]", circle},
	{"(x**2 + y**2 - 4, 2*x*y - 1)", circle},
	{"J = ideal(x^2 + y^2 - 4, 2*x*y - 1)", circle},
	{"Ideal([x^2 + y^2 - 4, 2*x*y - 1])", circle},
	{"f := x^2+y^2: \ng := 2*x*y;\nsys := {f = 4, g = 1}:", circle},
	{"eqs = {x^2 + y^2 == 4,2 x y == 1}; (* two curves *)", circle},
	{"x^2 + y^2 == 4 && 2 x y == 1", circle},
	{"ideal i = x^2+y^2-4,\n 2*x*y-1; // two curves", circle},
	{"// plane\nring r = 0,(x,y),dp;\npoly f = x2+y2-4;\nideal I = f,2xy-1; /* end */", circle},
	{"ring R=(7,a),(x(1..2)),(dp(1),lp(1));ideal i=a*x(1)-x(2)^2;", "x(1) x(2)|a mod 7: 6*x(2)^2+x(1)*a"},
	{"ring r=0,x,lp; 1/2x3-x", "x: 1/2*x^3-x"},
	{"x^2 + y^2 \\\n - 4\n2*x*y =\n1", circle},
	{"x^2 - 2\n-y + x\n- x + 1", "x y: x^2-2; x-y; -x+1"},
	{"let a = x + 1\na - y,\ny\n- 2", "x y: x-y+1; y-2"},
	{"[x + 1]*{y - 1} = 0\n(x) = 1\n(y = 2)", "x y: x*y-x+y-1; x-1; y-2"},

	// Notation.
	{"-x^2 + -2^2 - -y * -3", "x y: -x^2-3*y-4"},
	{"(2^3)^2 x + 2^(3^2)", "x: 64*x+512"},
	{"1/2 x + (1/3)y + x/4*y + 1/2/3", "x y: 1/4*x*y+1/2*x+1/3*y+1/6"},
	{"vars x y\nx(y+1) + (x)(y) + 2(x) + x^2y", "x y: x^2*y+2*x*y+3*x"},
	{"{alpha beta (x + 1) == 2}", "alpha beta x: alpha*beta*x+alpha*beta-2"},
	{"x = 2e-1 + .5 + 3. + 1.5E+2 + 1e−1 + 007 + 0e99999999999", "x: x-804/5"},
	{"vars e\n2e + 2*e-1 + 2e - 1", "e: 6*e-2"},
	{"x[10] + x[2]*x[[2]] - a[1, 2] + x[1][1]", "a[1,2] x[1][1] x[2] x[10]: x[2]^2-a[1,2]+x[1][1]+x[10]"},
	{"x10 + x2 + x_1 + x02", "x02 x2 x10 x_1: x02+x2+x10+x_1"},
	{"x² − 2·y × z¹⁰ – 1\u00a0÷\u20092 — 𝑥", "x y z: -2*y*z^10+x^2-x-1/2"},
	{"x₁ ＊（θ＋1）＝ 2", "x1 θ: x1*θ+x1-2"},
	{"x^0 + x^+1 + x^{2} + x**(6/2) + x^4.0 + 1^999999999999", "x: x^4+x^3+x^2+x+2"},
	{"char 3\nlet n = 4\nx^(2+2) + x^n + 0.5 = 10^20", "x mod 3: 2*x^4+1"},
	{"char 18446744073709551557\nx + 1/2", "x mod 18446744073709551557: x+9223372036854775779"},
	{"_a^2 = 2 __b₁ - _a", "__b1 _a: _a^2-2*__b1+_a"},
	{"h*i + j + dx", "dx h i j: h*i+dx+j"},
	{"params a\nvars x\nx = [a + 1]*2", "x|a: x-2*a-2"},

	// Denominators.
	{"y = 1/x", "x y: x*y-1; x!=0"},
	{"x^-2 + x⁻¹ = 1", "x: -x^2+x+1; x!=0"},
	{"x/x = y", "x y: -x*y+x; x!=0"},
	{"1/(1/x) = y", "x y: x-y; x!=0"},
	{"1/(1 + 1/x) = 2", "x: -x-2; x!=0; x+1!=0"},
	{"0*(1/y) + (1/x)^0 + x", "x y: x*y+y; y!=0; x!=0"},
	{"1/x - 1/x + y", "x y: x*y; x!=0"},
	{"1/(-2x^2*y) = 1", "x y: -x^2*y-1/2; x!=0; y!=0"},
	{"let a = 1/x\nlet b = 1/y\nlet c = 2a\nc + y", "x y: x*y+2; x!=0"},
	{"x != 1/y; x <> 2; x ≠ 3", "x y: x*y-1!=0; x-2!=0; x-3!=0; y!=0"},

	// Signs.
	{"x > 1\nx >= y\nx < 2\nx ≤ 3\ny ≥ 0", "x y: x-1>0; x-y>=0; -x+2>0; -x+3>=0; y>=0"},
	{"0 < x <= 1", "x: x>0; -x+1>=0"},
	{"1/x > 1", "x: x!=0; -x^2+x>0"},
	{"y/x^2 <= 1", "x y: x!=0; x^2-y>=0"},
	{"y/(-3x) > 0", "x y: x!=0; -1/3*x*y>0"},
}

func TestReadings(t *testing.T) {
	for _, c := range slices.Concat(readings, calculusReadings, pastedReadings) {
		s, err := Parse("in", []byte(c[0]), Options{})
		if err != nil {
			t.Errorf("%q: %v", c[0], err)
		} else if got := show(t, s); got != c[1] {
			t.Errorf("%q:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestParametersOption(t *testing.T) {
	for _, c := range [][3]string{
		{"a,x,b\n0\na*x-b", "b a", "x|b a: x*a-b"},
		{"vars x\nparams b\na*x-b", "a b", "x|b a: x*a-b"},
		{"[I*x - c[1]]", "I c[1]", "x|I c[1]: x*I-c[1]"},
	} {
		if got := show(t, parse(t, c[0], strings.Fields(c[1])...)); got != c[2] {
			t.Errorf("%q: got %s, want %s", c[0], got, c[2])
		}
	}
	for parameter, want := range map[string]string{"z": "does not occur", "x": "no unknowns", "1": "not a name"} {
		_, err := Parse("in", []byte("x^2 = 2"), Options{Parameters: []string{parameter}})
		if !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("parameter %s: got %v, want %q", parameter, err, want)
		}
	}
}

func TestLetsAreSharedNodes(t *testing.T) {
	s := parse(t, "let unused = x - y\nlet e = x + y\ne^2 = 1\ne*x = 2")
	if uses := s.Uses(s.Equations); len(s.Lets) != 2 || s.Lets[1].Name != "e" || uses[s.Lets[1].Node] != 2 {
		t.Errorf("lets %v in %v", s.Lets, s.Program)
	}
}

func TestParseExpression(t *testing.T) {
	s := parse(t, "char 7\nparams a\nlet n = 9\nlet r = x^2 + y\nlet f = 1/x\nr = a")
	before := show(t, s)
	extended, n, err := ParseExpression(s, "--keep", "r/2 − a x^9")
	if err != nil {
		t.Fatal(err)
	}
	f, _ := extended.Expand(t.Context(), []system.Node{n})
	if got, want := showPolynomial(s, f[0]), "6*x^9*a+4*x^2+4*y"; got != want || show(t, extended) != before || show(t, s) != before {
		t.Errorf("got %s in %s, want %s", got, show(t, extended), want)
	}
	for expression, want := range map[string]string{
		"": "input ends", "z": "--keep:1:1: the name", "x = 1": "end of the expression", "1/x": "polynomial", "f": "not declared", "x^n": "modulo",
	} {
		if _, _, err := ParseExpression(s, "--keep", expression); !errors.Is(err, job.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", expression, err, want)
		}
	}
}

// FuzzParse checks that any input is refused at a real place, or read into a
// system that survives encoding and writing out, and that reads the same with other line endings.
func FuzzParse(f *testing.F) {
	for _, c := range slices.Concat(readings, calculusReadings, pastedReadings) {
		f.Add(c[0])
	}
	for _, c := range slices.Concat(refusals, calculusRefusals, pastedRefusals) {
		f.Add(c[0])
	}
	for _, c := range suspicions {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, source string) {
		s, err := Parse("in", []byte(source), Options{})
		if refusal, ok := errors.AsType[*Error](err); ok && refusal.Line > 0 && refusal.Column > 0 {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		data, _ := s.MarshalBinary()
		if err := new(system.System).UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		if len(data) < 1<<12 && slices.Max(s.Degrees(s.Conditions())) < 8 { // which expands at once
			want, _ := s.Digest(t.Context())
			if got, _ := parse(t, s.Text()).Digest(t.Context()); got != want {
				t.Fatalf("it is written as another system:\n%s", s.Text())
			}
		}
		if !strings.ContainsAny(source, "\x00\r") && source[0] < 0x80 {
			if again, _ := parse(t, strings.ReplaceAll(source, "\n", "\r\n")).MarshalBinary(); string(again) != string(data) {
				t.Fatal("the line endings change the system")
			}
		}
	})
}
