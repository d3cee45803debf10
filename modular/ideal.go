package modular

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
)

// An extension adds variables and equations to a system before F4 runs. Inverses, Determinant and Probes
// serve to remove unwanted components of positive dimension, and put their variables first.
type extension struct {
	// Inverses adds z·g = 1 for each inequation g.
	Inverses bool `msgpack:"inverses"`
	// Determinant adds z·det J = 1, for the Jacobian J. If J has more rows than columns, it is first
	// replaced by a square matrix of random combinations of its rows, called a squaring.
	Determinant bool `msgpack:"determinant"`
	// Probes adds J·y = r for that many independent constant vectors r. A point where
	// J is invertible has one solution y, and any other has none or infinitely many.
	Probes int    `msgpack:"probes"`
	Seed   uint64 `msgpack:"seed"` // from which the r and the squaring are drawn
	// Form adds that linear form as the last variable.
	Form []int64 `msgpack:"form"`
}

// An ideal is the expanded equations of an extended system.
type ideal struct {
	variables   int
	coordinates []int // the variables of the original system
	equations   []system.Polynomial
	parts       [][]mpoly.Part // each equation as a polynomial in the variables, if there are parameters
}

func (e extension) ideal(ctx context.Context, s *system.System) (*ideal, error) {
	extended, err := e.apply(ctx, s)
	if err != nil {
		return nil, err
	}
	id := &ideal{variables: len(extended.Variables)}
	for k := range s.Variables {
		id.coordinates = append(id.coordinates, id.variables-min(len(e.Form), 1)-len(s.Variables)+k)
	}
	id.equations, err = extended.Expand(ctx, extended.Equations)
	for i := 0; i < len(id.equations) && len(s.Parameters) > 0; i++ {
		id.parts = append(id.parts, mpoly.Numerator(id.equations[i]).Parts(id.variables))
	}
	return id, err
}

// conditions returns the nodes that the extension inverts, and the entries of J if it has probes. They are
// nodes of source, which is the system with the steps that compute them appended.
func (e extension) conditions(ctx context.Context, s *system.System) (source *system.System, inverted, entries []system.Node, err error) {
	if e.Inverses {
		inverted = s.Inequations
	}
	switch {
	case e.Determinant:
		source, node, err := jacobianDeterminant(ctx, s, e.Seed)
		return source, append(slices.Clip(inverted), node), nil, err
	case e.Probes > 0:
		source, jacobian, err := squareJacobian(ctx, s, e.Seed)
		return source, inverted, slices.Concat(jacobian...), err
	}
	return s, inverted, nil, nil
}

// apply returns the extended system.
func (e extension) apply(ctx context.Context, s *system.System) (*system.System, error) {
	source, inverted, entries, err := e.conditions(ctx, s)
	n := len(s.Variables)
	leading := len(inverted) + e.Probes*n // variables before those of s
	if err != nil || leading == 0 && e.Form == nil {
		return s, err
	}
	b := s.Sibling(make([]string, leading+n+min(len(e.Form), 1)), s.Parameters)
	names := b.Variables()
	x := slices.Clone(names[leading:][:n])
	for k := range s.Parameters {
		x = append(x, b.Name(len(names)+k))
	}
	nodes, err := system.Evaluate(ctx, source, b, x, slices.Concat(s.Equations, inverted, entries))
	if err != nil {
		return nil, err
	}
	equations, nodes := slices.Clone(nodes[:len(s.Equations)]), nodes[len(s.Equations):]
	for i := range inverted {
		equations = append(equations, b.Sub(b.Mul(names[i], nodes[i]), b.Int(1)))
	}
	equations = append(equations, e.probes(b, nodes[len(inverted):], names[len(inverted):leading])...)
	if e.Form != nil {
		difference := names[leading+n]
		for k, c := range e.Form {
			difference = b.Sub(difference, b.Mul(b.Int(c), x[k]))
		}
		equations = append(equations, difference)
	}
	return b.WithEquations(equations)
}

// probes returns the equations J·y = r, given the entries of J and all the y.
// The r are the first columns of a triangular matrix with unit diagonal.
func (e extension) probes(b *system.Builder, jacobian, ys []system.Node) (equations []system.Node) {
	rng := rand.New(rand.NewPCG(e.Seed, 1))
	for probe := range e.Probes {
		n := len(ys) / e.Probes
		for i := range n {
			r := b.Int(0)
			if i == probe {
				r = b.Int(1)
			} else if i > probe {
				r = randomConstant(b, rng)
			}
			equations = append(equations, b.Sub(dot(b, jacobian[i*n:][:n], ys[probe*n:]), r))
		}
	}
	return equations
}

func randomConstant(b *system.Builder, rng *rand.Rand) system.Node {
	return b.Int(rng.Int64())
}

func dot(b *system.Builder, xs, ys []system.Node) system.Node {
	sum := b.Int(0)
	for i, x := range xs {
		sum = b.Add(sum, b.Mul(x, ys[i]))
	}
	return sum
}

// reduce returns the equations modulo a prime. Terms that vanish there are kept, since a trace needs the
// same monomials at every prime.
func (id *ideal) reduce(f *field.Field) []f4.Polynomial {
	input := make([]f4.Polynomial, len(id.equations))
	for i, equation := range id.equations {
		input[i] = f4.Polynomial{Exponents: equation.Exponents, Coefficients: make([]uint64, len(equation.Coefficients))}
		for j, c := range equation.Coefficients {
			input[i].Coefficients[j] = f.FromBig(c)
		}
	}
	return input
}
