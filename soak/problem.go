package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
)

// A problem is a small random system, written so that both programs can read it.
type problem struct {
	seed           uint64
	characteristic uint64
	variables      []string
	equations      []string
	inequation     string // "1" if there is none
	unlucky        bool   // its first prime sees another system
}

// largestForSingular is the largest characteristic that Singular factors in. In a
// larger one, a system with small coefficients has the counts that it has over Q.
const largestForSingular = 1 << 29

var characteristics = []uint64{0, 0, 0, 0, 0, 0, 2, 2, 3, 3, 5, 7, 251, 32003, 1<<31 - 1, 1<<50 - 27, 1<<64 - 59}

type generator struct {
	*rand.Rand
	variables []string
}

func newProblem(ctx context.Context, seed uint64) (problem, error) {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.variables = []string{"x", "y", "z", "w"}[:1+g.IntN(2)+g.IntN(3)]
	p := problem{seed: seed, characteristic: characteristics[g.IntN(len(characteristics))], variables: g.variables, inequation: "1"}
	common := g.polynomial(1+g.IntN(2), 3)
	for i := range len(g.variables) + []int{0, 0, 0, 0, 0, 0, 0, -1}[g.IntN(8)] {
		p.equations = append(p.equations, g.equation(i, common))
	}
	if len(p.equations) == 0 || g.IntN(6) == 0 {
		p.equations = append(p.equations, g.polynomial(2, 3))
	}
	if g.IntN(5) == 0 { // overdetermined, without losing solutions
		p.equations = append(p.equations, fmt.Sprintf("%s*(%s)+%s", g.polynomial(1, 2), p.equations[0], p.equations[len(p.equations)-1]))
	}
	if g.IntN(4) == 0 {
		p.inequation = []string{common, g.polynomial(1, 2)}[g.IntN(2)]
	}
	if p.characteristic == 0 && len(g.variables) < 4 && g.IntN(4) == 0 {
		prime, err := p.firstPrime(ctx)
		if err != nil {
			return p, err
		}
		p.equations[g.IntN(len(p.equations))] += fmt.Sprintf("+%d*%s", prime, g.polynomial(2, 1))
		p.unlucky = true
	}
	return p, nil
}

// equation favours what generic systems lack: multiple points, symmetries, and
// components that all equations share.
func (g generator) equation(i int, common string) string {
	degree := 1 + g.IntN(2)
	if len(g.variables) < 4 {
		degree += g.IntN(2)
	}
	switch own := g.variables[i]; g.IntN(8) {
	case 0:
		return fmt.Sprintf("%s^2*%s", g.polynomial(1, 2), g.polynomial(1, 2))
	case 1:
		return fmt.Sprintf("%s*%s", common, g.polynomial(1, 3))
	case 2:
		return fmt.Sprintf("%s^%d+(%d)*%[1]s^%[4]d", own, degree+1, g.IntN(5)-2, g.IntN(degree+1))
	case 3:
		return fmt.Sprintf("%s^%d+%s", own, degree, g.polynomial(degree-1, 2))
	case 4:
		return fmt.Sprintf("%s^%d+(%d)", strings.Join(g.variables, fmt.Sprintf("^%d+", i+1)), i+1, g.IntN(7)-3)
	default:
		return g.polynomial(degree, 2+g.IntN(5))
	}
}

func (g generator) polynomial(degree, terms int) string {
	written := make([]string, terms)
	for i := range written {
		written[i] = fmt.Sprintf("(%d)", (1+g.IntN(4))*(1-2*g.IntN(2)))
		for range min(degree, g.IntN(degree+2)) {
			written[i] += "*" + g.variables[g.IntN(len(g.variables))]
		}
	}
	return "(" + strings.Join(written, "+") + ")"
}

func (p problem) text() string {
	text := fmt.Sprintf("char %d\nvars %s\n%s\n", p.characteristic, strings.Join(p.variables, ", "), strings.Join(p.equations, "\n"))
	if p.inequation != "1" {
		text += p.inequation + " != 0\n"
	}
	return text
}

// kinds names what the problem exercises, for the summary.
func (p problem) kinds(e expectation) (kinds []string) {
	for kind, holds := range map[string]bool{
		"no solution":                 e.dimension < 0,
		"positive dimension":          e.dimension > 0,
		"simple solutions by a curve": e.dimension > 0 && e.simple > 0,
		"multiple solutions":          e.dimension == 0 && e.distinct < e.degree,
		"overdetermined":              len(p.equations) > len(p.variables),
		"inequation":                  p.inequation != "1",
		"planted unlucky prime":       p.unlucky,
		"characteristic below 8":      p.characteristic > 0 && p.characteristic < 8,
		"characteristic of 64 bits":   p.characteristic >= 1<<63,
	} {
		if holds {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}
