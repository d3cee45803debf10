package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A field has the generator a.
type field struct {
	name           string
	characteristic int
	minimal        string
	random         func(*rand.Rand) string
}

var fields = []field{
	{"gf256", 2, "a^8+a^4+a^3+a+1", func(rng *rand.Rand) string {
		var terms []string
		for bits, e := 1+rng.IntN(255), 0; bits > 0; bits, e = bits/2, e+1 {
			if bits%2 == 1 {
				terms = append(terms, fmt.Sprint("a^", e))
			}
		}
		return strings.Join(terms, "+")
	}},
	{"sqrt2", 0, "a^2-2", func(rng *rand.Rand) string { return fmt.Sprintf("%d+%d*a", rng.IntN(19)-9, rng.IntN(10)) }},
}

// A problem is as many random quadrics as variables. A sparse one has the square of its own variable, and a quarter of the other terms.
type problem struct {
	field                field
	variables, equations []string
}

func newProblem(name string) (p problem, err error) {
	parts := append(strings.Split(name, "-"), "", "")
	i := slices.IndexFunc(fields, func(f field) bool { return f.name == parts[0] })
	n, _ := strconv.Atoi(parts[2])
	if i < 0 || parts[1] != "dense" && parts[1] != "sparse" || n < 1 {
		return p, fmt.Errorf("a problem is gf256 or sqrt2, dense or sparse, and a number of variables, as in %s", usual[0])
	}
	p.field = fields[i]
	for j := range n {
		p.variables = append(p.variables, fmt.Sprint("x", j))
	}
	rng, factors := rand.New(rand.NewPCG(uint64(n), 0)), append(slices.Clone(p.variables), "1")
	for own := range n {
		var terms []string
		for j := range factors {
			for k := range j + 1 {
				if parts[1] == "dense" || j == k && (j == own || j == n) || rng.IntN(4) == 0 {
					terms = append(terms, fmt.Sprintf("(%s)*%s*%s", p.field.random(rng), factors[k], factors[j]))
				}
			}
		}
		p.equations = append(p.equations, strings.Join(terms, "+"))
	}
	return p, nil
}

func (p problem) text() string {
	return fmt.Sprintf("char %d\nadjoin %s\nvars %s\n%s\n", p.field.characteristic, p.field.minimal, strings.Join(p.variables, ", "), strings.Join(p.equations, "\n"))
}

// script has Singular print the number of solutions.
func (p problem) script() string {
	return fmt.Sprintf("ring r = (%d, a), (%s), dp; minpoly = %s;\nideal i = %s;\nvdim(std(i)); quit;\n",
		p.field.characteristic, strings.Join(p.variables, ", "), p.field.minimal, strings.Join(p.equations, ",\n"))
}
