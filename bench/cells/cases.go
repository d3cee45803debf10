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

func system(parameters, variables string, equations ...string) func() string {
	return fixed(input(strings.Fields(parameters), strings.Fields(variables), equations))
}

// linear is the system of a square matrix in n parameters, whose right side is all 1.
func linear(n int, entry func(i, j int) string) func() string {
	return fixed(input(numbered("a", n), numbered("x", n), each(n, func(i int) string {
		return sum(n, func(j int) string { return fmt.Sprintf("%s*x%d", entry(i, j), j+1) }) + " = 1"
	})))
}
