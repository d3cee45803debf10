package ramified

import (
	"context"
	"math/big"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
)

const (
	// maxWords bounds the coefficients of v and q as series, of which a few copies are held.
	maxWords = 1 << 26
	// maxExponent bounds the exponents of t in a part.
	maxExponent = 1 << 20
)

// Admit finds the faults that show in the layout of the parts, for a system in n variables.
func Admit(parts *result.Expansions, n int, simple bool) error {
	for i, part := range parts.Branches {
		switch {
		case skipped(part, simple):
			continue
		case part.Multiplicity > 1:
			return faultOf(i, "has multiplicity %d, and only simple branches can be lifted: leave out the others with --simple, or use --method auto", part.Multiplicity)
		case len(part.Coordinates) != n:
			return faultOf(i, "is wrong: it has %d expansions for %d variables", len(part.Coordinates), n)
		case part.Conjugates() < 1 || part.Ramification < 1:
			return faultOf(i, "is wrong: its ramification and the degree of its extension must be at least 1")
		case max(part.Ramification, part.Order, -part.Order) > maxExponent:
			return faultOf(i, "is past the limit of 2^20 on its ramification and order")
		}
		for _, terms := range part.Coordinates {
			least := -maxExponent
			for _, term := range terms {
				if term.Exponent < least || term.Exponent >= part.Order {
					return faultOf(i, "is wrong: its exponents must ascend, from −2^20 at the least, and stay below its order %d", part.Order)
				}
				least = term.Exponent + 1
			}
			if len(terms) > 0 && (part.Order-terms[0].Exponent)*part.Conjugates()*n > maxWords {
				return faultOf(i, "is past the limit of 2^26 coefficients: give fewer terms")
			}
		}
	}
	return nil
}

func skipped(part result.Branch, simple bool) bool { return simple && part.Multiplicity > 1 }

// Points returns how many solutions the parts stand for, at a generic value of the parameter.
func Points(parts *result.Expansions, simple bool) (points int) {
	for _, part := range parts.Branches {
		if !skipped(part, simple) {
			points += part.Ramification * part.Conjugates()
		}
	}
	return points
}

// Bounds are those of Bézout for a square system with one parameter. They are floats, which cannot overflow.
type Bounds struct {
	Points  float64 // the isolated solutions in a fiber, with their multiplicities
	Degree  float64 // of their resolution in the parameter
	Highest int     // the highest degree of an equation in the variables
}

// BoundsOf takes the variables and the parameter as two groups.
func BoundsOf(ctx context.Context, s *system.System) (Bounds, error) {
	names := make([]bidegree, s.Names())
	for i := range s.Variables {
		names[i].variables = 1
	}
	names[len(s.Variables)].parameter = 1
	degrees, err := system.Evaluate(ctx, s, bidegrees{}, names, s.Equations)
	b := Bounds{Points: 1}
	for _, d := range degrees {
		inVariables := max(d.variables, 1)
		b.Points, b.Degree = b.Points*float64(inVariables), b.Degree*float64(inVariables)+b.Points*float64(d.parameter)
		b.Highest = max(b.Highest, inVariables)
	}
	return b, err
}

type bidegree struct{ variables, parameter int }

// bidegrees is the ring in which a program bounds its degrees.
type bidegrees struct{}

func (bidegrees) Constant(*big.Rat) bidegree   { return bidegree{} }
func (bidegrees) Neg(a bidegree) bidegree      { return a }
func (r bidegrees) Sub(a, b bidegree) bidegree { return r.Add(a, b) }

func (bidegrees) Add(a, b bidegree) bidegree {
	return bidegree{max(a.variables, b.variables), max(a.parameter, b.parameter)}
}

func (bidegrees) Mul(a, b bidegree) bidegree {
	return bidegree{a.variables + b.variables, a.parameter + b.parameter}
}
