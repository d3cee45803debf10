package dialect_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
)

// A snippet is one case of a file in testdata. The file names its format, and each case ends in
// a line with "==>" and either the same system in the project's language, or the place and a
// part of the cause of its refusal. Lines with "order:" and "warning:" may follow that.
type snippet struct {
	name, format, text, want, order, warning string
}

func snippets(t testing.TB) (all []snippet) {
	files, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(files) == 0 {
		t.Fatal("no snippets: ", err)
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		head, rest, _ := strings.Cut(string(data), "\n\n")
		for rest != "" {
			s := snippet{name: fmt.Sprint(file, ":", strings.Count(string(data[:len(data)-len(rest)]), "\n")+1), format: strings.TrimPrefix(head, "format: ")}
			var verdict string
			s.text, rest, _ = strings.Cut(rest, "\n==> ")
			verdict, rest, _ = strings.Cut(rest, "\n\n")
			verdict, s.warning, _ = strings.Cut(strings.TrimSpace(verdict), "\nwarning: ")
			s.want, s.order, _ = strings.Cut(verdict, "\norder: ")
			all = append(all, s)
		}
	}
	return all
}

func (s snippet) isRefused() bool { return s.want[0] <= '9' }

func read(text string, parameters ...string) (*system.System, error) {
	return reader.Parse("in", []byte(text), reader.Options{Parameters: parameters, Extensions: true})
}

// meaning writes out all that a system says.
func meaning(t testing.TB, s *system.System) string {
	t.Helper()
	polynomials, err := s.Expand(t.Context(), s.Conditions())
	if err != nil {
		t.Fatal(err)
	}
	text := fmt.Sprint(s.Variables, s.Parameters, s.Characteristic, len(s.Equations), len(s.Inequations))
	for _, sign := range s.Signs {
		text += fmt.Sprint(" ", sign.Strict)
	}
	conditions := make([]string, len(polynomials))
	for i, f := range polynomials {
		conditions[i] = fmt.Sprint(f)
	}
	slices.Sort(conditions[len(s.Equations):][:len(s.Inequations)]) // those of lets come last
	return text + fmt.Sprint(conditions)
}

// readsAs holds a text to one in the project's language, and returns its system.
func readsAs(t *testing.T, text, plain string, parameters ...string) *system.System {
	t.Helper()
	want, err := read(plain)
	if err != nil {
		t.Fatal(err)
	}
	got, err := read(text, parameters...)
	if err != nil {
		t.Fatalf("%.2000s\n%v", strings.TrimSpace(text), err)
	}
	if meaning(t, got) != meaning(t, want) {
		t.Fatalf("%.2000s\nis read as\n%.2000s\nand not as\n%.2000s", strings.TrimSpace(text), got.Text(), want.Text())
	}
	return got
}

// padding makes a text long enough for its monomials to be packed.
var padding = strings.Repeat(" ", 1<<16)

func TestSnippets(t *testing.T) {
	for _, s := range snippets(t) {
		t.Run(s.name, func(t *testing.T) {
			if s.isRefused() {
				_, err := read(s.text)
				place, cause, _ := strings.Cut(s.want, " ")
				refusal, ok := errors.AsType[*reader.Error](err)
				if !ok || !strings.HasPrefix(err.Error(), "in:"+place+": read as "+s.format+": ") || !strings.Contains(refusal.Cause, cause) {
					t.Fatalf("got %v\nwant %s", err, s.want)
				}
				return
			}
			got := readsAs(t, s.text, s.want)
			warnings := strings.Join(got.Reading.Warnings, "\n")
			if got.Reading.Format != s.format || got.Order != s.order || !strings.Contains(warnings, s.warning) || s.warning == "" && warnings != "" {
				t.Errorf("got the order %q and %+v", got.Order, got.Reading)
			}
			readsAs(t, got.Text(), s.want)
			readsAs(t, "```text\r\n"+strings.ReplaceAll(s.text, "\n", "\r\n")+"\r\n```\r\n", s.want)
		})
	}
}

func TestPackingKeepsTheMeaning(t *testing.T) {
	for _, s := range snippets(t) {
		if !s.isRefused() {
			readsAs(t, s.text+padding, s.want)
		}
	}
	for text, cause := range map[string]string{
		"ring r = 0,(x,y),dp; ideal i = x + xy^2 + 1;":  "whole monomial",
		"ring r = 0,(x,y),dp; ideal i = x + 2x^2 + 1;":  "whole monomial",
		"ring r = 7,(x,y),dp; ideal i = x + 1/7*y + 1;": "in:1:34: read as Singular: division by a constant that is zero",
		"x = symbols('x')\nsolve([x + x^2 + 1])":        "exclusive or",
		"x = symbols('x')\nsolve([x + 2*y + 1])":        `in:2:14: read as SymPy: the name "y"`,
	} {
		if _, err := read(text + padding); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", text, err, cause)
		}
	}
}

func TestParametersAndLetsKeepTheirNames(t *testing.T) {
	s := readsAs(t, "@var a x₁\nlet_ = a + x₁\nr = let_^2\nsolve([r - 1])", "vars x1; params a; (a + x1)^2 - 1", "a")
	if _, _, err := reader.ParseExpression(s, "--keep", "r - x1"); err != nil {
		t.Error(err)
	}
	if _, err := read("Solve[x == 1]", "a"); err == nil || !strings.Contains(err.Error(), "does not occur") {
		t.Errorf("got %v", err)
	}
}
