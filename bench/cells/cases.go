package main

import (
	"fmt"
	"strings"
)

var casesProblems = []problem{
	{"cases-arm", "an arm on a turntable, with a forearm of any length, reaches a point in space",
		system("x y z l", "c1 s1 c2 s2 c3 s3",
			"c1*(c2 + l*c3) = x", "s1*(c2 + l*c3) = y", "s2 + l*s3 = z",
			"c1^2 + s1^2 = 1", "c2^2 + s2^2 = 1", "c3^2 + s3^2 = 1")},
	{"cases-bisectors", "Steiner and Lehmus: the triangles with two bisectors of one length",
		system("a b", "x1 y1 x2 y2 p q",
			"(a + 1)^2 + b^2 = p^2", "(a - 1)^2 + b^2 = q^2",
			"b*(x1 - 1) = (a - 1)*y1", "b*(x2 + 1) = (a + 1)*y2",
			"b*(x1 + 1) = (a + 1 + p)*y1", "b*(x2 - 1) = (a - 1 - q)*y2",
			"(x1 + 1)^2 + y1^2 = (x2 - 1)^2 + y2^2")},
	{"cases-vandermonde-4", "the weights of extrapolation from any four nodes",
		linear(4, func(i, j int) string { return fmt.Sprintf("a%d^%d", j+1, i) })},
	{"cases-circulant-4", "a linear system with any circulant matrix",
		linear(4, func(i, j int) string { return fmt.Sprint("a", 1+(i+j)%4) })},
	{"cases-diagonal-6", "a linear system with any diagonal among ones",
		linear(6, func(i, j int) string {
			if i == j {
				return fmt.Sprint("a", i+1)
			}
			return "1"
		})},
}

// discriminantProblems are quick for grobcov, which does not cut where solutions meet,
// and hard for cases, which does.
var discriminantProblems = []problem{
	{"cases-normals", "the normals from a point to a conic",
		system("a b u v", "x y", "a*x^2 + b*y^2 = 1", "b*y*(x - u) = a*x*(y - v)")},
	{"cases-camera", "a camera's distances from the corners of an equilateral triangle",
		system("p q r", "x y", "y^2 + 1 - p*y = x^2 + y^2 - r*x*y", "x^2 + 1 - q*x = x^2 + y^2 - r*x*y")},
	{"cases-lorenz-84", "the equilibria of Lorenz's model of the atmosphere",
		system("a b f g", "x y z", "y^2 + z^2 + a*x = a*f", "x*y - b*x*z - y + g", "b*x*y + x*z - z")},
	{"cases-noon-3", "the equilibria of three neurons",
		system("a b", "x y z", "x*(y^2 + z^2) - a*x + b", "y*(x^2 + z^2) - a*y + b", "z*(x^2 + y^2) - a*z + b")},
}

func system(parameters, variables string, equations ...string) func() string {
	return fixed(input(strings.Fields(parameters), strings.Fields(variables), equations))
}

// linear is the system of a square matrix in n parameters, whose right side is all 1.
func linear(n int, entry func(i, j int) string) func() string {
	return fixed(input(numbered("a", n), numbered("x", n), each(n, func(i int) string {
		return sum(n, func(j int) string { return fmt.Sprintf("%s*x%d", entry(i, j), j+1) }) + " = 1"
	})))
}
