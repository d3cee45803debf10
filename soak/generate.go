package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
)

// Topics and characteristics are repeated by their weights.
var (
	topics          = []string{"plain", "plain", "plain", "plain", "plain", "plain", "structured", "boxes", "boxes", "parametric", "parametric", "formulas", "cases", "factor", "decompose", "classify", "small", "small", "basis", "basis", "wide", "extension", "extension", "projective", "parts", "table", "sample"}
	characteristics = []uint64{0, 0, 0, 0, 0, 0, 2, 2, 3, 3, 5, 7, 251, 32003, 1<<31 - 1, 1<<50 - 27, 1<<64 - 59}
	// roomy are those in which values of parameters can be sampled.
	roomy = []uint64{0, 0, 0, 0, 0, 32003, 1<<28 - 57, 1<<64 - 59}
)

// A generator favours what generic systems lack: few terms, multiple points,
// symmetries, and components that all equations share.
type generator struct {
	*rand.Rand
	problem
}

// newProblem depends only on the seed, and on the topic if one is given.
func newProblem(seed uint64, topic string) problem {
	g := &generator{rand.New(rand.NewPCG(seed, 0)), problem{seed: seed, command: job.Solve, inequation: "1"}}
	switch topic = cmp.Or(topic, pick(g.Rand, topics)); topic {
	case "plain":
		g.choose(characteristics, 1+g.IntN(2)+g.IntN(3), 0)
		g.system(2 + min(4-len(g.variables), 1))
	case "boxes":
		g.awkward()
	case "structured":
		g.choose(characteristics, 2+g.IntN(4)/3, 0)
		pick(g.Rand, []func(){g.composed, g.symmetric, g.ramified})()
	case "parametric":
		g.choose(roomy, 1+g.IntN(2)+g.IntN(3)/2, 1+g.IntN(2))
		g.system(2)
	case "basis":
		g.command = job.Basis
		g.choose(characteristics, 2+g.IntN(3), 0)
		if g.system(3); g.IntN(3) == 0 { // for a higher dimension
			g.equations = g.equations[:max(len(g.equations)-1, 1)]
		}
	case "extension":
		g.extension()
	case "projective":
		g.homogeneous()
	case "parts":
		g.curve()
	case "sample":
		g.realSet()
	case "wide":
		g.widePrime()
	case "table":
		g.bifurcating()
	case "formulas":
		g.choose(roomy, 2+g.IntN(2), 3)
		g.nearlyLinear()
	case "cases":
		g.command = job.Cases
		g.choose(roomy, 1+g.IntN(2), g.IntN(2)+g.IntN(2)+g.IntN(2))
		g.system(2)
	case "classify":
		g.command = job.Classify
		g.choose([]uint64{0}, 1+g.IntN(2), 1+g.IntN(2))
		g.system(2)
	case "factor":
		g.command = job.Factor
		g.choose(roomy, 1+g.IntN(2)+g.IntN(2), g.IntN(3))
		g.equations = []string{g.reducible(4)}
	case "small":
		g.smallCharacteristic()
	case "decompose":
		g.command = job.Decompose
		g.choose(roomy, 2+g.IntN(2), g.IntN(3))
		for range 1 + g.IntN(len(g.variables)-len(g.parameters)/2) {
			g.equations = append(g.equations, g.reducible(3-min(len(g.equations)*len(g.parameters), 1)))
		}
	}
	return g.problem
}

func pick[T any](rng *rand.Rand, choices []T) T { return choices[rng.IntN(len(choices))] }

func (g *generator) choose(characteristics []uint64, variables, parameters int) {
	g.characteristic = pick(g.Rand, characteristics)
	g.variables, g.parameters = []string{"x", "y", "z", "w"}[:variables], []string{"a", "b", "c"}[:parameters]
}

// system writes about as many equations as there are variables.
func (g *generator) system(maxDegree int) {
	common := g.polynomial(1+g.IntN(2), 3)
	for i := range len(g.variables) - g.IntN(8)/7 {
		g.equations = append(g.equations, g.equation(i, 1+g.IntN(2)+g.IntN(maxDegree-1), common))
	}
	if len(g.equations) == 0 || g.IntN(6) == 0 {
		g.equations = append(g.equations, g.polynomial(2, 3))
	}
	if g.IntN(5) == 0 { // overdetermined, without losing solutions
		g.equations = append(g.equations, fmt.Sprintf("%s*(%s)+%s", g.polynomial(1, 2), g.equations[0], g.equations[len(g.equations)-1]))
	}
	if g.IntN(4) == 0 {
		g.inequation = pick(g.Rand, []string{common, g.polynomial(1, 2)})
	}
}

// nearlyLinear writes linear equations, of which one or two are replaced by products or quadrics.
func (g *generator) nearlyLinear() {
	for _, own := range g.variables {
		g.equations = append(g.equations, fmt.Sprintf("(%s*%s+%s)", g.coefficient(), own, g.polynomial(1, 1+g.IntN(3))))
	}
	for range g.IntN(3) {
		i := g.IntN(len(g.equations))
		g.equations[i] = fmt.Sprintf(pick(g.Rand, []string{"(%s*%s)", "(%s*%s)", "(%s*%s^2)", "(%s+%s^2)"}), g.equations[i], g.polynomial(1, 1+g.IntN(2)))
	}
	if g.IntN(4) == 0 {
		g.inequation = g.polynomial(1, 1+g.IntN(2))
	}
}

func (g *generator) equation(i, degree int, common string) string {
	switch own := g.variables[i]; g.IntN(8) {
	case 0:
		return fmt.Sprintf("%s^2*%s", g.polynomial(1, 2), g.polynomial(1, 2))
	case 1:
		return fmt.Sprintf("%s*%s", common, g.polynomial(1, 3))
	case 2:
		return fmt.Sprintf("%s^%d+%s*%[1]s^%[4]d", own, degree+1, g.coefficient(), g.IntN(degree+1))
	case 3:
		return fmt.Sprintf("%s^%d+%s", own, degree, g.polynomial(degree-1, 2))
	case 4:
		return fmt.Sprintf("%s+%s", g.powerSum(i+1), g.coefficient())
	default:
		return g.polynomial(degree, 2+g.IntN(5))
	}
}

func (g *generator) powerSum(k int) string {
	return fmt.Sprintf("%s^%d", strings.Join(g.variables, fmt.Sprintf("^%d+", k)), k)
}

// composed writes the equations in as many lets as there are variables.
func (g *generator) composed() {
	g.over(func(int) string { return g.polynomial(2, 3) })
}

func (g *generator) symmetric() {
	g.over(func(i int) string { return g.powerSum(i + 1) })
	for i := range g.equations { // the solver must find the inner map by itself
		for _, let := range g.lets {
			name, value, _ := strings.Cut(let, " = ")
			g.equations[i] = strings.ReplaceAll(g.equations[i], name, "("+value+")")
		}
	}
	g.lets = nil
}

func (g *generator) over(inner func(i int) string) {
	outer := generator{Rand: g.Rand}
	for i := range g.variables {
		outer.variables = append(outer.variables, fmt.Sprint("h", i+1))
		g.lets = append(g.lets, outer.variables[i]+" = "+inner(i))
	}
	for i, own := range outer.variables {
		degree := 1 + g.IntN(2)
		if len(g.variables) > 2 && i > 0 {
			degree = 1
		}
		g.equations = append(g.equations, fmt.Sprintf("%s^%d+%s", own, degree, outer.polynomial(degree, 3)))
	}
}

// ramified gives each equation a power of its own variable, above all other terms.
func (g *generator) ramified() {
	for _, own := range g.variables {
		degree := 2 + g.IntN(2)
		g.equations = append(g.equations, fmt.Sprintf("%s^%d+%s", own, degree, g.polynomial(degree-1, 1+g.IntN(4))))
	}
}

// reducible returns a polynomial of at most that degree which is likely to factor:
// over the field, over an extension, or for special values of the parameters.
func (g *generator) reducible(degree int) string {
	switch line := g.polynomial(1, 2+g.IntN(2)); g.IntN(6) {
	case 0:
		return fmt.Sprintf("(%s^2+%s*%s^2)", line, g.coefficient(), g.polynomial(1, 2))
	case 1:
		return fmt.Sprintf("(%s*%s+%s)", line, g.polynomial(min(degree-1, 2), 2), g.coefficient())
	case 2, 3:
		if degree > 2 {
			return line + "*" + pick(g.Rand, []string{g.reducible(degree - 1), line + "*" + g.polynomial(degree-2, 2)})
		}
	}
	return g.polynomial(min(degree, 3), 2+g.IntN(3))
}

func (g *generator) polynomial(degree, terms int) string {
	written := make([]string, terms)
	for i := range written {
		written[i] = g.coefficient()
		for range min(degree, g.IntN(degree+2)) {
			written[i] += "*" + pick(g.Rand, g.variables)
		}
	}
	return "(" + strings.Join(written, "+") + ")"
}

func (g *generator) coefficient() string {
	c := (1 + g.IntN(4)) * (1 - 2*g.IntN(2))
	if len(g.parameters) > 0 && g.IntN(4) == 0 {
		return fmt.Sprintf("(%d+%s)", c/2, pick(g.Rand, g.parameters))
	}
	return fmt.Sprintf("(%d)", c)
}
