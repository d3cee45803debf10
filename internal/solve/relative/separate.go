package relative

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

const (
	// MaxSeparated bounds the points that get a resolution over a larger field, which takes time in their square.
	MaxSeparated = 1 << 11
	// Up to fewPoints, a form is sought in the least fields that could have one. More start in a field
	// with an element for each pair of them, where most forms separate.
	fewPoints     = 32
	formsPerField = 4
)

// TooMany says why some solutions get no resolution over a larger field either.
func TooMany(why string) string {
	return fmt.Sprintf("%s, and an extension is tried for no more than %d", why, MaxSeparated)
}

// Separate gives an answer with the counts of some points of a system their resolution over a larger field, for
// when no form over their own separates them. Its components are still those over their own field.
func (p Points) Separate(ctx context.Context, s *system.System, split bool, answer *result.Result) error {
	n, own := int64(p.distinct()), p.Field.Exact
	if n > MaxSeparated {
		answer.NoResolution = TooMany(answer.NoResolution)
		return nil
	}
	if n > fewPoints {
		n = n * (n - 1) / 2
	}
	name := "w"
	for i := 2; slices.Contains(s.Variables, name) || slices.Contains(s.Parameters, name); i++ {
		name = fmt.Sprint("w", i)
	}
	for degree := 2; answer.Algebraic == nil; degree++ {
		// A polynomial over the prime field stays irreducible over an extension of a coprime degree.
		if bigint.WordGCD(degree, own.Degree()) > 1 || new(big.Int).Exp(own.Size(), big.NewInt(int64(degree)), nil).Cmp(big.NewInt(n)) < 0 {
			continue
		}
		above, err := p.extended(ctx, name, degree)
		if err != nil {
			return err
		}
		if answer.Algebraic, err = above.resolveAmong(ctx, generatedForms(above.Field, len(s.Variables)), split); err != nil {
			return err
		}
	}
	answer.NoResolution = ""
	return nil
}

// extended returns the points over the field with one more generator: a root of the least irreducible polynomial of a degree.
func (p Points) extended(ctx context.Context, name string, degree int) (above Points, err error) {
	k := p.Field
	minimal, err := gf.LeastIrreducible(ctx, k.Base(), degree)
	if err != nil {
		return above, err
	}
	below := k.Exact.Ring()
	ring := below.With(append(slices.Clip(below.Names), name))
	var generators result.Tower
	for _, g := range k.Exact.Tower {
		generators = append(generators, result.Generator{Name: g.Name, Minimal: ring.Import(below, g.Minimal)[0]})
	}
	generators = append(generators, result.Generator{Name: name, Minimal: ring.FromDense(bigint.FromWords(minimal), len(below.Names))})
	larger, err := tower.New(ctx, k.Base().P, generators)
	if err != nil {
		return above, err
	}
	above.Field = larger.Itself()
	embedded := func(a poly) (image poly) {
		for _, c := range a {
			image = append(image, above.Field.Value(ring.Import(below, k.Polynomial(c))[0]))
		}
		return image
	}
	for _, part := range p.Parts {
		moved := Part{Q: embedded(part.Q), Multiplicity: part.Multiplicity}
		for _, x := range part.X {
			moved.X = append(moved.X, embedded(x))
		}
		above.Parts = append(above.Parts, moved)
	}
	return above, nil
}

// generatedForms are the powers of the last generator, which separate the points of the field below if they are
// independent over it, and then a few with any coefficients.
func generatedForms(k *tower.Image, variables int) [][]Number {
	powers := gf.Powers(k.Field, k.Generators[len(k.Generators)-1], variables)
	slices.Reverse(powers)
	all, rng := [][]Number{powers}, rand.New(rand.NewPCG(0, 0))
	for len(all) < formsPerField {
		all = append(all, append(gf.RandomVector(k.Field, rng, variables-1), k.Int(1)))
	}
	return all
}

// Separate is Solve for a system over a prime field whose solutions no form over that separates.
func Separate(ctx context.Context, threads int, k *tower.Image, s *system.System, q Question) (*result.Result, error) {
	split := q.Split
	q.Split = true // since small parts are quick to resolve
	points, _, dimension, err := solutions(ctx, threads, k, s, q)
	answer := &result.Result{Dimension: dimension}
	if dimension != 0 || err != nil {
		return answer, err
	}
	points.Count(answer)
	if q.List {
		var rational []Point
		for _, part := range points.Parts {
			if len(part.Q) == 2 {
				rational = append(rational, Point{part.Multiplicity, part.only()})
			}
		}
		answer.Listing = ListResidues(rational)
	}
	return answer, points.Separate(ctx, s, split, answer)
}

// ListResidues is List for the prime field.
func ListResidues(points []Point) *result.Listing {
	list := new(result.Listing)
	for _, p := range points {
		list.Points = append(list.Points, result.Point{Multiplicity: p.Multiplicity, Values: make([]uint64, len(p.Values))})
		for i, x := range p.Values {
			copy(list.Points[len(list.Points)-1].Values[i:], x)
		}
	}
	slices.SortFunc(list.Points, func(a, b result.Point) int { return slices.Compare(a.Values, b.Values) })
	return list
}
