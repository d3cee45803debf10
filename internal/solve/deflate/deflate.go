// Package deflate makes multiple solutions simple, so that Newton's iteration can lift them.
//
// Let the Jacobian J have rank r < n at the solutions, and let w₀, …, w_r be random integer vectors. Exactly one
// combination w_r + Σ λ_i·w_i then lies in the kernel of J. A stage adds the r unknowns λ, and the equations
// that say so. The solutions extend to the new system in one way, with a lower multiplicity
// (Leykin, Verschelde and Zhao, 2006). Stages follow each other until J has full rank.
//
// The ranks are read modulo a prime. If they are higher over the rationals, the new equations have no solution
// there. A lift checks all equations at every digit, so it then fails.
package deflate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// ErrUnsuitable matches the errors that say why some solutions are not deflated.
var ErrUnsuitable = errors.New("cannot deflate")

// maxStages bounds the growth of the system, which doubles at each.
const maxStages = 5

// Simple returns a system over the rationals of which the points of an image are simple solutions, and their
// image in it. Its first variables are those of s, and the form stays the same.
//
// It gives up before it would take more than about that many products modulo the image's q.
func Simple(ctx context.Context, s *system.System, image *rur.Image, products int) (*system.System, *rur.Image, error) {
	if !prime.IsPrime(image.Prime) {
		return nil, nil, fmt.Errorf("the modulus %d of the image is not prime", image.Prime)
	}
	all, err := image.Points(len(s.Variables))
	if err != nil {
		return nil, nil, err
	}
	f, points, rng := all.Field, all.Parts[0], rand.New(rand.NewPCG(0, 0))
	for stage := 0; ; stage++ {
		n := len(s.Variables)
		products -= n * (len(s.Program) + n*(n+len(s.Equations)))
		if products < 0 || n > system.MaxNames/2 {
			return nil, nil, fmt.Errorf("%w: that would cost more than it saves", ErrUnsuitable)
		}
		directions := randomMatrix(n, n, func() int64 { return 1 + rng.Int64N(1<<24) })
		weights, singular, err := kernel(ctx, f, s, points, directions)
		if err != nil {
			return nil, nil, err
		}
		if !singular {
			return s, image.WithCoordinates(f, points.X[len(image.V):]), nil
		}
		if stage == maxStages {
			return nil, nil, fmt.Errorf("%w: the solutions are still multiple after %d stages", ErrUnsuitable, stage)
		}
		s, err = withKernel(ctx, s, directions[:len(weights)+1])
		if err != nil {
			return nil, nil, err
		}
		points.X = append(points.X, weights...)
	}
}

func randomMatrix[T int64 | uint64](rows, columns int, entry func() T) [][]T {
	matrix := make([][]T, rows)
	for i := range matrix {
		for range columns {
			matrix[i] = append(matrix[i], entry())
		}
	}
	return matrix
}

// withKernel returns the equations of s, and their derivatives along the last direction plus unknown
// multiples of the others.
func withKernel(ctx context.Context, s *system.System, directions [][]int64) (*system.System, error) {
	n, rank := len(s.Variables), len(directions)-1
	b := system.NewBuilder(make([]string, n+rank), nil, 0)
	names, point := b.Variables(), make([]tangent, n)
	for k := range point {
		point[k] = tangent{names[k], b.Int(directions[rank][k])}
		for i, weight := range names[n:] {
			point[k].slope = b.Add(point[k].slope, b.Mul(b.Int(directions[i][k]), weight))
		}
	}
	values, err := system.Evaluate(ctx, s, tangents{b}, point, s.Equations)
	if err != nil {
		return nil, err
	}
	var equations []system.Node
	for _, v := range values {
		equations = append(equations, v.value, v.slope)
	}
	if b.Err() != nil {
		return nil, fmt.Errorf("%w: %v", ErrUnsuitable, b.Err())
	}
	return b.WithEquations(slices.DeleteFunc(equations, b.IsZero))
}

// A tangent is a node and its derivative along a direction.
type tangent struct{ value, slope system.Node }

// tangents is their ring.
type tangents struct{ b *system.Builder }

func (r tangents) Constant(c *big.Rat) tangent { return tangent{r.b.Constant(c), r.b.Int(0)} }
func (r tangents) Neg(x tangent) tangent       { return tangent{r.b.Neg(x.value), r.b.Neg(x.slope)} }

func (r tangents) Add(x, y tangent) tangent {
	return tangent{r.b.Add(x.value, y.value), r.b.Add(x.slope, y.slope)}
}

func (r tangents) Sub(x, y tangent) tangent {
	return tangent{r.b.Sub(x.value, y.value), r.b.Sub(x.slope, y.slope)}
}

func (r tangents) Mul(x, y tangent) tangent {
	return tangent{r.b.Mul(x.value, y.value), r.b.Add(r.b.Mul(x.slope, y.value), r.b.Mul(x.value, y.slope))}
}
