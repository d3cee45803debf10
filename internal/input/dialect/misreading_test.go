package dialect_test

import (
	"fmt"
	"strings"
	"testing"
)

// These texts look like others that are understood, but their programs mean something else by them.

func refusedFor(t *testing.T, text, cause string) {
	t.Helper()
	if _, err := read(text); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%q: got %v, want %q", text, err, cause)
	}
}

func TestAGradientIsNoMixedDerivative(t *testing.T) {
	refusedFor(t, "R = QQ[x,y]\nf = x^3 - 3*x*y\nI = ideal diff(vars R, f)", "a gradient")
	refusedFor(t, "x, y = symbols('x y')\nsolve(diff(x**2*y, Matrix([x, y])), [x, y])", "a gradient")
}

func TestCoefficientsAreNoEquations(t *testing.T) {
	const head = "x, y = symbols('x y')\n"
	refusedFor(t, head+"linsolve(Matrix([[1, 1, 3], [1, -1, 1]]), x, y)", "matrix of coefficients")
	refusedFor(t, head+"linsolve((Matrix([[1, 1], [1, -1]]), Matrix([3, 1])), x, y)", "matrix of coefficients")
	readsAs(t, head+"linsolve([x + y - 3, x - y - 1], x, y)", "vars x y; x + y - 3; x - y - 1")
}

func TestOneIndexOfASymPyMatrixIsNoRow(t *testing.T) {
	refusedFor(t, "x, y = symbols('x y')\nM = Matrix([[x, 1], [2, y]])\nsolve([M[0], y], [x, y])", "both indices")
}

func TestEndIsThatOfItsOwnIndex(t *testing.T) {
	readsAs(t, "@var x y\nM = [x 1 2; 3 4 y]\nsolve([M[2, end] - 1, x])", "vars x y; y - 1; x")
}

func TestANumberedOutputIsNoProduct(t *testing.T) {
	refusedFor(t, "f = x^2 - 1\ng = x - y\nSolve[{%1 == 0, %2 == 0}, {x, y}]", "numbered output")
}

func TestClearTakesIndexedValuesToo(t *testing.T) {
	readsAs(t, "x[1] = 2; Clear[x]; Solve[{x[1] == y, y^2 == 3}]", "vars x[1] y; x[1] = y; y^2 = 3")
}

func TestAFormulaDoesNotHideSingleValues(t *testing.T) {
	refusedFor(t, "c[0] = 1; c[n_] := n x; Solve[c[0] == c[2], x]", "defined by cases")
}

func TestAssumptionsAddUp(t *testing.T) {
	readsAs(t, "x = var('x', domain='positive')\nassume(x, 'real')\nsolve([x^2 == 2], x)", "vars x; x^2 = 2; x > 0")
}

func TestSingularCountsDown(t *testing.T) {
	readsAs(t, "ring r = 0,(x,y),dp; ideal i = x - 1, y - 2; ideal j = x*y, i[2..1]; std(j);", "vars x y; x*y; y - 2; x - 1")
}

func TestARangeOfNamesHasShortIndices(t *testing.T) {
	refusedFor(t, "restart;\nsolve({x_99999999999999999999 .. x_99999999999999999999});", "below 2^30")
}

func TestSageMixesByAList(t *testing.T) {
	readsAs(t, "sage: var('x y')\nsage: solve([diff(x^2*y^2, [x, y]) == 4, x == y], x, y)", "vars x y; 4*x*y = 4; x = y")
}

func TestJoiningKeepsInnerLists(t *testing.T) {
	readsAs(t, "Solve[Join[{{x == 1, y == 2}}, {{x == 3, y == 4}}][[2]], {x, y}]", "vars x y; x = 3; y = 4")
	readsAs(t, "Solve[Append[{x == 1}, {x == 3, y == 4}][[2]], {x, y}]", "vars x y; x = 3; y = 4")
}

func TestAGridIsNotIndexedByRows(t *testing.T) {
	refusedFor(t, "@var x\nM = [x - i - 2*j for i in 1:2, j in 1:2]\nsolve([M[2]])", "two indices")
}

func TestALaterAssumptionDoesNotCount(t *testing.T) {
	readsAs(t, "sage: solve([x^2 == 2], x)\nsage: assume(x > 0)", "vars x; x^2 = 2")
}

func TestIntegerCoefficientsAreNotDroppedSilently(t *testing.T) {
	s, err := read("GroebnerBasis[{2 x - 2, 3 x - 3}, {x}, CoefficientDomain -> Integers]")
	if err != nil || !strings.Contains(fmt.Sprint(s.Reading.Warnings), "never over the integers") {
		t.Errorf("got %v and %v", s, err)
	}
}

func TestAShownPolynomialIsNotDroppedSilently(t *testing.T) {
	const head = "ring r=0,(x,y),dp; int n=2; poly f=x2-1; " // the int keeps it from the project's own reader
	readsAs(t, head+"f; f+y;", "vars x y; x^2 - 1; x^2 - 1 + y")
	readsAs(t, head+"poly g=f+y; f; g; f;", "vars x y; x^2 - 1; x^2 - 1 + y")
	readsAs(t, head+"x; f+x*y;", "vars x y; x; x^2 - 1 + x*y")
	s := readsAs(t, head+"f; poly g=f+y;", "vars x y; x^2 - 1 + y")
	if !strings.Contains(fmt.Sprint(s.Reading.Warnings), "not taken as an equation") {
		t.Errorf("got the warnings %v", s.Reading.Warnings)
	}
}
