package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A family has a problem of each size from its least. The size that is timed is the first at which
// QEPCAD takes a second or more, which -choose finds without running resolvent.
type family struct {
	name        string
	about       string
	least, size int
	write       func(w writer, size int) (variables int, conditions []string)
}

var families = []family{
	{"surface", "a dense surface of degree N in space", 2, 5, func(w writer, d int) (int, []string) {
		return 3, []string{w.dense(3, d) + " = 0"}
	}},
	{"two-quadrics", "two dense quadrics in N unknowns", 3, 5, func(w writer, n int) (int, []string) {
		return n, []string{w.dense(n, 2) + " = 0", w.dense(n, 2) + " = 0"}
	}},
	{"open-quadrics", "N strict dense quadrics in space", 1, 6, func(w writer, k int) (int, []string) {
		return 3, each(k, func(int) string { return w.dense(3, 2) + " > 0" })
	}},
	{"plane-regions", "an equation and two weak conditions of degree N in the plane", 2, 7, func(w writer, d int) (int, []string) {
		return 2, []string{w.dense(2, d) + " = 0", w.dense(2, d) + " >= 0", w.dense(2, d) + " >= 0"}
	}},
	{"squares", "a sum of N squares of dense quadrics in N unknowns", 2, 4, func(w writer, n int) (int, []string) {
		return n, []string{sum(n, func(int) string { return "(" + w.dense(n, 2) + ")^2" }) + " = 0"}
	}},
	{"means", "the inequality of the means for N numbers", 2, 7, func(_ writer, n int) (int, []string) {
		return n, append(each(n, func(i int) string { return x(i) + " > 0" }), strings.Join(each(n, x), "*")+" = 1", fmt.Sprint(sum(n, x), " < ", n))
	}},
	{"cyclic", "Σ x[i]³·x[i+1] ≤ Σ x[i]⁴ for N numbers", 2, 4, func(_ writer, n int) (int, []string) {
		return n, []string{sum(n, func(i int) string { return fmt.Sprintf("%s^3*%s - %[1]s^4", x(i), x((i+1)%n)) }) + " > 0"}
	}},
	{"ellipsoids", "whether two solid ellipsoids in N dimensions meet", 2, 4, func(w writer, n int) (int, []string) {
		return n, each(2, func(int) string { return sum(n, func(int) string { return "(" + w.dense(n, 1) + ")^2" }) + " <= 25" })
	}},
	{"arm", "the poses of a plane arm of N links whose hand is at a point", 2, 3, func(_ writer, n int) (int, []string) {
		reach := func(axis int) string { return sum(n, func(i int) string { return fmt.Sprint(n-i, "*", x(2*i+axis)) }) }
		return 2 * n, append(each(n, func(i int) string { return x(2*i) + "^2 + " + x(2*i+1) + "^2 = 1" }), reach(0)+" = 2", reach(1)+" = 1")
	}},
	{"sphere-cubic", "a dense cubic on the positive part of the sphere in N unknowns", 2, 4, func(w writer, n int) (int, []string) {
		return n, append(each(n, func(i int) string { return x(i) + " > 0" }), sum(n, func(i int) string { return x(i) + "^2" })+" = 1", w.dense(n, 3)+" = 0")
	}},
}

func (f family) text(size int) string {
	variables, conditions := f.write(writer{rand.NewPCG(1, uint64(size))}, size)
	return fmt.Sprintf("# %s-%d\nvars %s\n%s\n", f.name, size, strings.Join(each(variables, x), ", "), strings.Join(conditions, "\n"))
}

func x(i int) string { return fmt.Sprint("x", i+1) }

func each(count int, write func(int) string) (all []string) {
	for i := range count {
		all = append(all, write(i))
	}
	return all
}

func sum(count int, write func(int) string) string { return strings.Join(each(count, write), " + ") }

// A writer draws coefficients.
type writer struct{ *rand.PCG }

// dense returns a polynomial in the first n unknowns, with coefficients from −9 to 9.
func (w writer) dense(n, degree int) string {
	if n == 0 {
		return fmt.Sprintf("(%d)", int(w.Uint64()%19)-9)
	}
	return sum(degree+1, func(e int) string { return fmt.Sprintf("%s^%d*(%s)", x(n-1), e, w.dense(n-1, degree-e)) })
}
