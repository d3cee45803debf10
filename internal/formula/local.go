package formula

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/crt"
	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/line"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/prime"
	"github.com/resolvent/resolvent/internal/upoly"
)

// Polynomials that derive from known ones are interpolated too, in this process.
// The result does not depend on the random choices.

// A function gives, modulo a prime, a vector whose first entry is 1, or nil.
type function func(f *field.Field) func(point []uint64) []uint64

// evaluator returns the values of polynomials at any point, modulo one prime.
func evaluator(f *field.Field, polys []mpoly.Poly) func(point []uint64) []uint64 {
	residues := make([][]uint64, len(polys))
	degree := 0
	for i, a := range polys {
		residues[i], degree = bigint.Residues(f, a.Coefficients), max(degree, a.Degree())
	}
	return func(point []uint64) []uint64 {
		values, powers := make([]uint64, len(polys)), make([][]uint64, len(point))
		for j, x := range point {
			powers[j] = line.Powers(f, x, degree+1)
		}
		for i, a := range polys {
			for k, term := range residues[i] {
				for j, e := range a.Exponents[k*len(point):][:len(point)] {
					if e != 0 {
						term = f.Mul(term, powers[j][e])
					}
				}
				values[i] = f.Add(values[i], term)
			}
		}
		return values
	}
}

// Reduced divides polynomials, of which the first is not zero, by their greatest
// common divisor, and scales them as mpoly.Ring.Primitive does.
func Reduced(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) ([]mpoly.Poly, error) {
	if coprime(ring, polys) {
		return ring.Primitive(polys...), nil
	}
	return interpolate(ctx, ring, func(f *field.Field) func([]uint64) []uint64 {
		at := evaluator(f, polys)
		return func(point []uint64) []uint64 {
			values := at(point)
			if values[0] == 0 {
				return nil
			}
			f.ScaleVec(values, values, f.Inv(values[0]))
			return values
		}
	})
}

// coprime looks for a proof that there is no common factor: one would divide the
// polynomials on a line along which the first keeps its degree.
func coprime(ring mpoly.Ring, polys []mpoly.Poly) bool {
	if slices.ContainsFunc(polys, func(a mpoly.Poly) bool { return a.Degree() == 0 }) {
		return true
	}
	rng := rand.New(rand.NewPCG(0, 0))
	f := fieldOf(ring, rng)
	base, direction := line.Random(f, rng, len(ring.Names)), line.Random(f, rng, len(ring.Names))
	powers := make([][][]uint64, len(base))
	for j := range powers {
		powers[j] = [][]uint64{{1}, {base[j], direction[j]}}
	}
	var common []uint64
	for i, a := range polys {
		var sum []uint64
		for k, c := range bigint.Residues(f, a.Coefficients) {
			term := []uint64{c}
			for j, e := range a.Monomial(k) {
				for len(powers[j]) <= int(e) {
					powers[j] = append(powers[j], upoly.Mul(f, powers[j][len(powers[j])-1], powers[j][1]))
				}
				if e > 0 {
					term = upoly.Mul(f, term, powers[j][e])
				}
			}
			sum = upoly.Add(f, sum, term)
		}
		if i == 0 && upoly.Degree(sum) < a.Degree() {
			return false
		}
		if common = upoly.GCD(f, common, sum); len(common) == 1 {
			return true
		}
	}
	return false
}

func fieldOf(ring mpoly.Ring, rng *rand.Rand) *field.Field {
	if ring.Characteristic != 0 {
		return field.New(ring.Characteristic)
	}
	return field.New(prime.Random(rng, 2))
}

// interpolate returns the numerators of a function over their least denominator.
func interpolate(ctx context.Context, ring mpoly.Ring, fn function) (polys []mpoly.Poly, err error) {
	const attempts = 64 // in a small field, one may well fail
	rng := rand.New(rand.NewPCG(rand.Uint64(), 0))
	for range attempts {
		if polys, err = attempt(ctx, ring, fn, rng); !errors.Is(err, crt.ErrUnlucky) {
			break
		}
	}
	return polys, err
}

func attempt(ctx context.Context, ring mpoly.Ring, fn function, rng *rand.Rand) ([]mpoly.Poly, error) {
	var functions *crt.Functions
	var rationals *crt.Rationals
	for {
		f := fieldOf(ring, rng)
		next, err := crt.Interpolate(ctx, boxOf(f, fn(f), len(ring.Names), rng), functions, rng.Uint64())
		if err != nil {
			return nil, err
		}
		if functions = next; ring.Characteristic != 0 {
			return Polynomials(functions, Integers(functions.Coefficients)), nil
		}
		if rationals == nil {
			rationals = crt.NewRationals(len(functions.Coefficients), rng.Uint64())
		}
		if err := rationals.Add(f.P, [][]uint64{functions.Coefficients}); err != nil {
			return nil, err
		}
		if found, err := rationals.Reconstruct(ctx, 1); err != nil {
			return nil, err
		} else if len(found.Suspects) > 0 {
			return nil, crt.ErrUnlucky
		} else if found.Numerators != nil {
			return Polynomials(functions, found.Numerators), nil
		}
	}
}

func boxOf(f *field.Field, at func([]uint64) []uint64, names int, rng *rand.Rand) crt.Box {
	box := crt.Box{Prime: f.P, Base: line.Random(f, rng, names), PointCost: func(n, d int) float64 { return 1 / float64(n+d+2) }}
	box.Points = func(ctx context.Context, points [][]uint64) (vectors [][]uint64, err error) {
		for i := 0; i < len(points) && ctx.Err() == nil; i++ {
			vectors = append(vectors, at(points[i]))
		}
		return vectors, ctx.Err()
	}
	box.Lines = func(ctx context.Context, directions [][]uint64, numerator, denominator int) ([][][]uint64, error) {
		return line.Pencil{Field: f, Base: box.Base, Rand: rng, Threads: 1, Points: box.Points}.Sample(ctx, directions, line.Known(numerator, denominator))
	}
	return box
}

// Integers returns residues as integers.
func Integers(residues []uint64) []*big.Int {
	integers := bigint.NewVector(len(residues), 1)
	for i, c := range residues {
		integers[i].SetUint64(c)
	}
	return integers
}

// Polynomials gives the terms of functions other coefficients.
func Polynomials(support *crt.Functions, coefficients []*big.Int) []mpoly.Poly {
	polys := make([]mpoly.Poly, len(support.Terms))
	for i, terms := range support.Terms {
		for j, term := range terms {
			if coefficients[j].Sign() != 0 {
				polys[i].Exponents = append(polys[i].Exponents, support.Monomials[term]...)
				polys[i].Coefficients = append(polys[i].Coefficients, coefficients[j])
			}
		}
		coefficients = coefficients[len(terms):]
	}
	return polys
}

// testPoint returns a point at which different polynomials are likely to differ.
func testPoint(ring mpoly.Ring) (*field.Field, []uint64) {
	rng := rand.New(rand.NewPCG(0, 0))
	f := fieldOf(ring, rng)
	return f, line.Random(f, rng, len(ring.Names))
}
