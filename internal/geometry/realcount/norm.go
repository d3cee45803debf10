package realcount

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/crt"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/geometry/fibers"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ratfunc"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/modular"
)

// A NormRequest names one of a problem's norms.
type NormRequest struct {
	// Index is 0 for the norm that vanishes where solutions meet, and i for that of the i-th sign condition.
	Index     int          `msgpack:"index"`
	Shape     fibers.Shape `msgpack:"shape"` // of the generic solutions, of which there are some
	Staircase [][]uint16   `msgpack:"staircase"`
}

// Norms is their number.
func (p *Problem) Norms() int { return 1 + len(p.solutions.signs) }

// A Norm is a rational function of the parameters, with no pole off the walls.
//
// That of a sign condition is the product of its values at the solutions, but for those at which it
// always vanishes. That of the meetings is the product of the Jacobians, if the system is square and its
// solutions are simple, and otherwise the determinant of Hermite's form. The discriminant of the
// resolution would do, but most of it only says that the separating form fails.
type Norm struct {
	family  fibers.Family
	program *system.System // its equations are the expression, or the monomials of Hermite's form
	hermite bool
}

// Norm prepares one.
func (p *Problem) Norm(request NormRequest) (_ *Norm, err error) {
	s, counts := p.solutions, request.Shape.Counts
	n := &Norm{family: fibers.Family{System: p.system, Shape: request.Shape}}
	b := system.NewBuilder(p.system.Variables, p.system.Parameters, 0)
	names := make([]system.Node, len(s.ring.Names))
	for j := range names {
		names[j] = b.Name(j)
	}
	var nodes []system.Node
	switch {
	case request.Index > 0:
		nodes = append(nodes, s.signs[request.Index-1].Build(b, names))
	case p.isSquare() && counts.Degree == counts.Distinct:
		rows := make([][]system.Node, p.unknowns)
		for i, equation := range s.zero {
			for j := range p.unknowns {
				rows[i] = append(rows[i], s.ring.Derivative(equation, j).Build(b, names))
			}
		}
		nodes = append(nodes, b.Determinant(rows))
	default:
		// A power of the inequations clears their inverses, and is a unit off the walls.
		n.hermite = true
		factors, highest := slices.Clone(names[:p.unknowns]), make([]int64, len(s.nonzero)+p.unknowns)
		for i, g := range s.nonzero {
			factors = slices.Insert(factors, i, g.Build(b, names))
			for _, m := range request.Staircase {
				highest[i] = max(highest[i], int64(m[i]))
			}
		}
		for _, m := range request.Staircase {
			product := b.Int(1)
			for j, e := range m {
				exponent := int64(e)
				if j < len(s.nonzero) {
					exponent = highest[j] - exponent
				}
				product = b.Mul(product, b.Pow(factors[j], exponent))
			}
			nodes = append(nodes, product)
		}
	}
	n.program, err = b.Finish(nodes, nil, nil, nil)
	return n, err
}

// Interpolate returns the denominator and the numerator modulo a prime, as crt.Interpolate does.
func (n Norm) Interpolate(ctx context.Context, threads int, f *field.Field, like *crt.Functions, rng *rand.Rand) (*crt.Functions, error) {
	s := n.family.System
	pencil := ratfunc.Pencil{Field: f, Base: ratfunc.Random(f, rng, len(s.Parameters)), Rand: rng, Threads: threads}
	first, err := modular.Solve(ctx, modular.Request{System: s, Prime: f.P, Point: pencil.Base, Form: n.family.Shape.Counts.Form, Seed: rng.Uint64(), Learn: true})
	if err == nil && first.Trace != nil {
		n.family.Replayer, err = modular.NewReplayer(ctx, modular.ReplayerRequest{System: s, Trace: first.Trace})
	}
	if err != nil {
		return nil, err
	}
	pencil.Points = func(ctx context.Context, points [][]uint64) ([][]uint64, error) { return n.At(ctx, threads, f, points) }
	box := crt.Box{Prime: f.P, Base: pencil.Base, Points: pencil.Points,
		Lines: func(ctx context.Context, directions [][]uint64, numerator, denominator int) ([][][]uint64, error) {
			return pencil.Sample(ctx, directions, ratfunc.Known(numerator, denominator))
		},
		PointCost: func(numerator, denominator int) float64 { return 1 / float64(numerator+denominator+2) }}
	return crt.Interpolate(ctx, box, like, rng.Uint64())
}

// At returns 1 and the value at each point, and nil where the solutions are not the generic ones.
func (n Norm) At(ctx context.Context, threads int, f *field.Field, points [][]uint64) ([][]uint64, error) {
	const batch = 8 * modular.Lanes
	vectors := make([][]uint64, len(points))
	return vectors, parallel.For(ctx, threads, (len(points)+batch-1)/batch, func(_, b int) error {
		from := b * batch
		images, err := n.family.Images(ctx, f.P, points[from:min(from+batch, len(points))])
		for i := 0; i < len(images) && err == nil; i++ {
			if images[i] != nil {
				vectors[from+i] = []uint64{1, 0}
				vectors[from+i][1], err = n.over(ctx, f, images[i], points[from+i])
			}
		}
		return err
	})
}

// over returns the value, given the solutions at a point.
func (n Norm) over(ctx context.Context, f *field.Field, image *rur.Image, point []uint64) (uint64, error) {
	q, slope := image.Q, upoly.Derivative(f, image.Q)
	modulus := upoly.NewModulus(f, q)
	inverse, _ := modulus.Inverse(slope) // q is squarefree
	var names [][]uint64
	for _, v := range image.V {
		names = append(names, modulus.Mul(v, inverse))
	}
	for _, u := range point {
		names = append(names, upoly.Trim([]uint64{u}))
	}
	values, err := system.Evaluate(ctx, n.program, modulus.Ring(), names, n.program.Equations)
	if err != nil {
		return 0, err
	}
	if n.hermite { // on the powers of the root, the determinant is the discriminant
		change := firstMinor(f, values, len(q)-1)
		return f.Mul(f.Mul(change, change), productAtRoots(f, q, slope)), nil
	}
	product := productAtRoots(f, q, values[0])
	if product == 0 {
		q, _ = upoly.DivRem(f, q, upoly.GCD(f, q, values[0]))
		product = productAtRoots(f, q, values[0])
	}
	return product, nil
}

// productAtRoots returns that of the values of g at the roots of a monic q, by Euclid's algorithm.
func productAtRoots(f *field.Field, q, g []uint64) uint64 {
	product := uint64(1)
	for len(q) > 1 {
		if _, g = upoly.DivRem(f, g, q); len(g) == 0 {
			return 0
		}
		m, n := len(q)-1, len(g)-1
		if product = f.Mul(product, f.Pow(g[n], uint64(m))); m*n%2 == 1 {
			product = f.Neg(product)
		}
		q, g = upoly.Monic(f, g), q
	}
	return product
}

// firstMinor returns, up to its sign, the determinant of the first d independent rows of that length.
func firstMinor(f *field.Field, rows [][]uint64, d int) uint64 {
	pivots, minor, rank := make([][]uint64, d), uint64(1), 0
	for i := 0; i < len(rows) && rank < d; i++ {
		row := upoly.Resized(rows[i], d)
		for j := range row {
			if row[j] != 0 && pivots[j] != nil {
				f.AddScaledVec(row, pivots[j], f.Neg(row[j]))
			} else if row[j] != 0 {
				minor, pivots[j], rank = f.Mul(minor, row[j]), row, rank+1
				f.ScaleVec(row, row, f.Inv(row[j]))
				break
			}
		}
	}
	if rank < d {
		return 0
	}
	return minor
}

// Agrees reports whether a denominator and a numerator give the norm at a random point.
func (n Norm) Agrees(ctx context.Context, f *field.Field, fraction []mpoly.Poly, rng *rand.Rand) (bool, error) {
	point := ratfunc.Random(f, rng, len(n.family.System.Parameters))
	vectors, err := n.At(ctx, 1, f, [][]uint64{point})
	if err != nil || vectors[0] == nil {
		return false, err
	}
	denominator := fraction[0].At(f, point)
	return denominator != 0 && f.Mul(denominator, vectors[0][1]) == fraction[1].At(f, point), nil
}
