// Package fibers samples the answer of a system with parameters modulo a prime: at
// points of the parameters by solving, and along lines of them by Newton's
// iteration in a series variable.
//
// The answer at a point is a vector of residues. It starts with 1, the leading
// coefficient of q. The other coefficients of q follow, then those of each v, and
// then, if multiplicities differ, the lower coefficients of each monic factor. For
// an elimination the minimal polynomial stands in for q, and is all.
package fibers

import (
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/rur"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/modular"
)

// A Question says which solutions count, and what is wanted of them.
type Question struct {
	Simple bool    `msgpack:"simple"`
	Form   []int64 `msgpack:"form"` // nil for the canonical one
	// Eliminate asks for the minimal polynomial of the node Keep.
	Eliminate bool        `msgpack:"eliminate"`
	Keep      system.Node `msgpack:"keep"`
}

// A Shape is what nearly all points have in common.
type Shape struct {
	Counts rur.Image `msgpack:"counts"` // with a form, and no prime or polynomial
	Values int       `msgpack:"values"` // the degree of the minimal polynomial, if there is one
}

// Equal reports whether two points agree in all but the coefficients. A minimal
// polynomial does not depend on the form.
func (s Shape) Equal(other Shape) bool {
	a, b := s.Counts, other.Counts
	return s.Values == other.Values && a.Dimension == b.Dimension && a.Degree == b.Degree && a.Distinct == b.Distinct &&
		(s.Values > 0 || slices.Equal(a.Form, b.Form)) && slices.EqualFunc(a.Factors, b.Factors, func(x, y rur.Factor) bool {
		return x.Multiplicity == y.Multiplicity && x.Count == y.Count
	})
}

// Width returns the length of a vector, and 0 if no form separates the solutions.
func (s Shape) Width() int {
	switch c := s.Counts; {
	case s.Values > 0:
		return 1 + s.Values
	case c.Form == nil:
		return 0
	case len(c.Factors) > 1:
		return 1 + c.Distinct*(2+len(c.Form))
	default:
		return 1 + c.Distinct*(1+len(c.Form))
	}
}

// Liftable reports whether all solutions are simple.
func (s Shape) Liftable() bool { return s.Counts.Degree == s.Counts.Distinct }

// Split cuts a vector of anything into its polynomials, with ascending coefficients.
// It ends q and the factors with the first entry, and keeps the leading zeros of v.
func Split[T any](s Shape, vector []T) (q []T, v, factors [][]T) {
	lead, rest := vector[0], vector[1:]
	take := func(n int) (part []T) {
		part, rest = rest[:n:n], rest[n:]
		return part
	}
	if s.Values > 0 {
		return append(take(s.Values), lead), nil, nil
	}
	q = append(take(s.Counts.Distinct), lead)
	for range s.Counts.Form {
		v = append(v, take(s.Counts.Distinct))
	}
	if len(s.Counts.Factors) == 1 {
		return q, v, [][]T{q}
	}
	for _, factor := range s.Counts.Factors {
		factors = append(factors, append(take(factor.Count), lead))
	}
	return q, v, factors
}

// Image returns the resolution that a vector stands for.
func (s Shape) Image(p uint64, vector []uint64) *rur.Image {
	image := s.Counts
	q, v, factors := Split(s, vector)
	image.Prime, image.Q, image.Factors = p, q, slices.Clone(image.Factors)
	for _, numerator := range v {
		image.V = append(image.V, numerator)
	}
	for i, factor := range factors {
		image.Factors[i].Monic = factor
	}
	return &image
}

// Describe returns the shape and the vector of a resolution, or of an image that
// has none.
func Describe(image *rur.Image) (Shape, []uint64) {
	shape := Shape{Counts: rur.Image{Dimension: image.Dimension, Degree: image.Degree, Distinct: image.Distinct, Form: image.Form}}
	for _, factor := range image.Factors {
		shape.Counts.Factors = append(shape.Counts.Factors, rur.Factor{Multiplicity: factor.Multiplicity, Count: factor.Count})
	}
	if image.Q == nil {
		return shape, nil
	}
	vector := append(append(make([]uint64, 0, shape.Width()), 1), image.Q[:image.Distinct]...)
	for _, v := range image.V {
		vector = append(vector, v...)
	}
	if len(image.Factors) > 1 {
		for _, factor := range image.Factors {
			vector = append(vector, factor.Monic[:factor.Count]...)
		}
	}
	return shape, vector
}

// Answer is Describe for the image at a point, or for its minimal polynomial.
func (q Question) Answer(ctx context.Context, s *system.System, point []uint64, image *rur.Image) (Shape, []uint64, error) {
	shape, vector := Describe(image)
	if !q.Eliminate || vector == nil {
		return shape, vector, nil
	}
	minimal, err := image.MinimalPolynomial(ctx, s.At(point), q.Keep)
	if err != nil {
		return shape, nil, err
	}
	shape.Values = len(minimal) - 1
	return shape, append([]uint64{1}, minimal[:shape.Values]...), nil
}

// A Family is a system whose generic shape is known. It is safe for concurrent use.
type Family struct {
	System   *system.System
	Question Question
	Shape    Shape
	Replayer *modular.Replayer // nil to solve each point from scratch
}

// Images returns the resolution at each point, and nil where its counts or its form
// are not the generic ones.
func (fam *Family) Images(ctx context.Context, p uint64, points [][]uint64) (images []*rur.Image, err error) {
	if images = make([]*rur.Image, len(points)); fam.Replayer != nil {
		images, err = fam.Replayer.Replay(ctx, modular.ReplayRequest{Primes: slices.Repeat([]uint64{p}, len(points)), Points: points})
		if err != nil {
			return nil, err
		}
	}
	for i, point := range points {
		if images[i] != nil {
			continue
		}
		// The fault may lie with the trace, and not with the point.
		solution, err := modular.Solve(ctx, modular.Request{System: fam.System, Prime: p, Point: point,
			Simple: fam.Question.Simple, Form: fam.Shape.Counts.Form, Seed: point[0]})
		if err != nil {
			return nil, err
		}
		if shape, _ := Describe(solution.Image); shape.Equal(Shape{Counts: fam.Shape.Counts}) {
			images[i] = solution.Image
		}
	}
	return images, nil
}

// Points returns the vector at each point, and nil at an unlucky one.
func (fam *Family) Points(ctx context.Context, p uint64, points [][]uint64) ([][]uint64, error) {
	images, err := fam.Images(ctx, p, points)
	vectors := make([][]uint64, len(images))
	for i := 0; i < len(images) && err == nil; i++ {
		vectors[i], err = fam.vector(ctx, points[i], images[i])
	}
	return vectors, err
}

func (fam *Family) vector(ctx context.Context, point []uint64, image *rur.Image) ([]uint64, error) {
	if image == nil {
		return nil, nil
	}
	shape, vector, err := fam.Question.Answer(ctx, fam.System, point, image)
	if errors.Is(err, rur.ErrWrong) || err == nil && !shape.Equal(fam.Shape) {
		return nil, nil
	}
	return vector, err
}
