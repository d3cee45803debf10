package formula

import (
	"context"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/internal/upoly"
)

// Validity finds polynomials in the parameters outside whose zeros an answer holds.
//
// Where q keeps its degree and stays squarefree, the formula gives that many
// solutions of the equations. It remains to know that there are no others, and that
// the inequations hold: see leadingCoefficients.
func Validity(ctx context.Context, s *system.System, answer *result.Result) (v result.Validity, err error) {
	ring, q := answer.Ring(), answer.Formula.Q
	if answer.Keep != "" {
		q = answer.Formula.Eliminant
	}
	var conditions []mpoly.Poly
	if len(q) > 1 {
		conditions = append(conditions, q[len(q)-1])
	}
	if len(q) > 2 && !worthExpanding(ring, q) {
		v.Unexpanded = append(v.Unexpanded, result.Discriminant)
	} else if len(q) > 2 {
		fraction, err := interpolate(ctx, ring, discriminant(q))
		if err != nil {
			return v, err
		}
		conditions = append(conditions, fraction[1])
	}
	equations, variables, err := withInverses(ctx, s)
	if err != nil {
		return v, err
	}
	if answer.Keep == "" && len(s.Inequations) == 0 && reachesBezout(equations, variables, answer.Distinct) {
		v.Evidence.How = "the formula then gives as many solutions as Bézout's bound allows"
	} else {
		leads, ok := leadingCoefficients(ring, variables, equations)
		conditions, v.Evidence.How = append(conditions, leads...), "an exact Gröbner basis with the parameters last then keeps its leading terms"
		if !ok {
			v.Unexpanded = append(v.Unexpanded, result.Basis)
			v.Evidence.How = "by Kalkbrener's theorem, but the basis was not computed: specialize tests each value"
		}
		if answer.Simple && answer.Dimension == 0 {
			v.Unexpanded = append(v.Unexpanded, result.Jacobian)
		}
	}
	v.Nonzero, err = simplify(ctx, ring, conditions)
	return v, err
}

// withInverses expands the equations, with z·g = 1 for each inequation g. The z come
// first among the variables.
func withInverses(ctx context.Context, s *system.System) (equations []mpoly.Poly, variables int, err error) {
	expanded, err := s.Expand(ctx, slices.Concat(s.Equations, s.Inequations))
	added := len(s.Inequations)
	ring := mpoly.Ring{Names: make([]string, added+s.Names()), Characteristic: s.Characteristic}
	for i, p := range expanded {
		narrow, wide := mpoly.Numerator(p), mpoly.Poly{Coefficients: p.Coefficients}
		for k := range p.Coefficients {
			wide.Exponents = append(append(wide.Exponents, make([]uint16, added)...), narrow.Monomial(k)...)
		}
		if z := i - len(s.Equations); z >= 0 {
			wide = ring.Sub(ring.Mul(ring.Name(z), wide), ring.Int(1))
		}
		equations = append(equations, wide)
	}
	return equations, added + len(s.Variables), err
}

func reachesBezout(equations []mpoly.Poly, variables, solutions int) bool {
	bezout := 1
	for _, equation := range equations {
		degree := 0
		for i := range equation.Coefficients {
			degree = max(degree, mpoly.Degree(equation.Monomial(i)[:variables]))
		}
		bezout = min(bezout*degree, solutions+1)
	}
	return len(equations) == variables && solutions > 0 && bezout == solutions
}

// worthExpanding bounds the work of the discriminant: its possible terms, times the
// primes and the operations for each.
func worthExpanding(ring mpoly.Ring, q result.Parametric) bool {
	const allowance = 2e6
	factors, degree, bits, terms := 2*(len(q)-2), 0, 0, 0
	for _, c := range q {
		degree, bits, terms = max(degree, c.Degree()), max(bits, bigint.MaxBitLen(c.Coefficients)), terms+c.Len()
	}
	if !hasRoom(ring, factors*degree) {
		return false
	}
	simplex, box, used := 1.0, 1.0, 0
	for j := range ring.Names {
		each := 0
		for _, c := range q {
			each = max(each, c.DegreeIn(j))
		}
		if box *= float64(factors*each + 1); each > 0 {
			used++
			simplex *= float64(factors*degree+used) / float64(used)
		}
	}
	primes := 1.0
	if ring.Characteristic == 0 {
		primes = 3 + float64(factors*(bits+4))/field.WideBits
	}
	return math.Min(simplex, box)*primes*float64(terms+len(q)*len(q)+factors*degree) <= allowance
}

// hasRoom reports whether the field has points enough to interpolate in that degree.
func hasRoom(ring mpoly.Ring, degree int) bool {
	return ring.Characteristic == 0 || ring.Characteristic > uint64(8*degree)
}

// discriminant is that of the monic multiple of q, up to its sign, as an entry after 1.
func discriminant(q result.Parametric) function {
	return func(f *field.Field) func([]uint64) []uint64 {
		at := evaluator(f, q)
		return func(point []uint64) []uint64 {
			a := upoly.Monic(f, at(point))
			if len(a) < len(q) {
				return nil
			}
			return []uint64{1, resultant(f, a, upoly.Derivative(f, a))}
		}
	}
}

func resultant(f *field.Field, a, b []uint64) uint64 {
	product := uint64(1)
	for len(b) > 1 {
		_, rest := upoly.DivRem(f, a, b)
		if product = f.Mul(product, f.Pow(b[len(b)-1], uint64(len(a)-len(rest)))); len(a)%2 == 0 && len(b)%2 == 0 {
			product = f.Neg(product)
		}
		a, b = b, rest
	}
	if len(b) == 0 {
		return 0
	}
	return f.Mul(product, f.Pow(b[0], uint64(len(a)-1)))
}
