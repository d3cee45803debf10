package roots

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// An evaluator holds what the nodes of a program need to be evaluated at the solutions.
type evaluator struct {
	*denominator
	sys    *system.System
	s      result.Resolution
	wanted []int // the roots at which exact coordinates are sought

	// These are set for the variables that some node has needed.
	numerators []result.Polynomial
	known      []*variable
}

func newEvaluator(d *denominator, sys *system.System, s result.Resolution, wanted []int) *evaluator {
	n := len(s.Lengths())
	return &evaluator{d, sys, s, wanted, make([]result.Polynomial, n), make([]*variable, n)}
}

// VariablesOf returns the indices of those that the nodes read.
func VariablesOf(sys *system.System, nodes ...system.Node) (used []int) {
	for n, uses := range sys.Uses(nodes) {
		if in := sys.Program[n]; uses > 0 && in.Op == system.Name {
			used = append(used, int(in.A))
		}
	}
	return used
}

// variables is VariablesOf, and evaluates them.
func (g *evaluator) variables(ctx context.Context, nodes ...system.Node) (used []int, err error) {
	used = VariablesOf(g.sys, nodes...)
	for _, i := range used {
		if g.known[i] != nil {
			continue
		}
		g.numerators[i], err = g.s.Numerator(ctx, g.set.Threads, i)
		if err == nil {
			g.known[i], err = g.variable(ctx, g.set.Threads, g.numerators[i], g.wanted)
		}
		if err != nil {
			return nil, err
		}
	}
	return used, nil
}

// keepFor lets go of the variables from chunks that the remaining nodes do not read.
func (g *evaluator) keepFor(nodes []system.Node) {
	if g.s.Chunks == nil {
		return
	}
	needed := VariablesOf(g.sys, nodes...)
	for i := range g.known {
		if !slices.Contains(needed, i) {
			g.numerators[i], g.known[i] = nil, nil
		}
	}
}

// maxNumeratorBits bounds the polynomial of an exact test.
const maxNumeratorBits = 1 << 33

// substitute puts the resolution into nodes whose variables are known. The subject is what a refusal calls them.
func (g *evaluator) substitute(ctx context.Context, subject string, nodes ...system.Node) ([]fraction, error) {
	ring, names := fractionRing{g.set.Derivative()}, make([]fraction, len(g.known))
	height := bigint.MaxBitLen(ring.derivative)
	for _, i := range VariablesOf(g.sys, nodes...) {
		v := g.numerators[i]
		names[i], height = fraction{v, one, 1}, max(height, bigint.MaxBitLen(v))
	}
	for _, degree := range g.sys.Degrees(nodes) {
		if float64(degree)*float64(degree)*float64(height*len(ring.derivative)) > maxNumeratorBits {
			return nil, job.Refuse("%s of degree %d seems to have an exact value at a solution, and proving that would pass the limit of 2^33 bits: "+
				"name its powers as variables, with equations of their own", subject, degree)
		}
	}
	return system.Evaluate(ctx, g.sys, ring, names, nodes)
}

// zeros returns those of the given roots where a node vanishes.
func (g *evaluator) zeros(ctx context.Context, subject string, node system.Node, which []int) ([]int, error) {
	if g.census != nil {
		return g.census.zeros(ctx, g.sys, node, which)
	}
	values, err := g.substitute(ctx, subject, node)
	if err != nil {
		return nil, err
	}
	return zerosOf(ctx, g.set, values[0].numerator, which)
}
