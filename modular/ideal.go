package modular

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/f4"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/system"
)

// An extension names further variables and equations that take a positive-
// dimensional part away from a system's solutions. The new variables come first,
// so that the system's last variable stays last.
type extension struct {
	// Inverses adds z·g = 1 for each inequation g.
	Inverses bool `msgpack:"inverses"`
	// Probes adds J·y = r for that many independent constant vectors r, where J
	// is the Jacobian, squared up if it has more rows than columns. A point where
	// J is invertible has one solution y, and any other has none or infinitely many.
	Probes int    `msgpack:"probes"`
	Seed   uint64 `msgpack:"seed"` // of the r and the squaring
}

// An ideal is the expanded equations of an extended system.
type ideal struct {
	variables   int
	coordinates []int // the variables of the original system
	equations   []system.Polynomial
}

func (e extension) ideal(ctx context.Context, s *system.System) (*ideal, error) {
	extended, err := e.apply(ctx, s)
	if err != nil {
		return nil, err
	}
	id := &ideal{variables: len(extended.Variables)}
	for k := id.variables - len(s.Variables); k < id.variables; k++ {
		id.coordinates = append(id.coordinates, k)
	}
	id.equations, err = extended.Expand(ctx, extended.Equations)
	return id, err
}

func (e extension) apply(ctx context.Context, s *system.System) (*system.System, error) {
	if !e.Inverses && e.Probes == 0 {
		return s, nil
	}
	n, inequations := len(s.Variables), []system.Node(nil)
	if e.Inverses {
		inequations = s.Inequations
	}
	source, jacobian := s, [][]system.Node(nil)
	if e.Probes > 0 {
		var err error
		if source, jacobian, err = squareJacobian(ctx, s, e.Seed); err != nil {
			return nil, err
		}
	}
	added := len(inequations) + e.Probes*n
	b := system.NewBuilder(append(make([]string, added), s.Variables...), nil, s.Characteristic)
	names := make([]system.Node, added+n)
	for k := range names {
		names[k] = b.Name(k)
	}
	nodes, err := system.Evaluate(ctx, source, b, names[added:], slices.Concat(s.Equations, inequations, slices.Concat(jacobian...)))
	if err != nil {
		return nil, err
	}
	equations, nodes := slices.Clone(nodes[:len(s.Equations)]), nodes[len(s.Equations):]
	for i := range inequations {
		equations = append(equations, b.Sub(b.Mul(names[i], nodes[i]), b.Int(1)))
	}
	entries, rng := nodes[len(inequations):], rand.New(rand.NewPCG(e.Seed, 1))
	for probe := range e.Probes {
		y := names[len(inequations)+probe*n:][:n]
		for i := range n {
			// The r are the columns of a triangular matrix with unit diagonal.
			r := b.Int(0)
			if i == probe {
				r = b.Int(1)
			} else if i > probe {
				r = randomConstant(b, rng)
			}
			equations = append(equations, b.Sub(dot(b, entries[i*n:][:n], y), r))
		}
	}
	extended, err := b.System()
	if err == nil {
		extended.Equations = equations
	}
	return extended, err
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

// reduce returns the equations modulo a prime, on the support that they have
// over the integers.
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
