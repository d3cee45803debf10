package certify

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rewrite"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Substitute checks a result over the rationals modulo one prime. It fails at
// finitely many primes even if the result is right.
func Substitute(ctx context.Context, f *field.Field, s *system.System, answer *result.Result) error {
	image, err := imageOf(ctx, f, answer)
	if err != nil {
		return err
	}
	if err := image.Check(ctx, s); err != nil {
		return err
	}
	return rewrite.Check(ctx, f, answer)
}

// Simple proves that solutions are simple, by the rank of the Jacobian in f. Over the
// rationals one prime is enough, since a minor that is not zero modulo a prime is not
// zero. It fails at finitely many primes even if the result is right.
func Simple(ctx context.Context, f *field.Field, s *system.System, answer *result.Result) error {
	image, err := imageOf(ctx, f, answer)
	if err != nil {
		return err
	}
	return image.CheckSimple(ctx, s)
}

func imageOf(ctx context.Context, f *field.Field, answer *result.Result) (*rur.Image, error) {
	if f.FromBig(answer.Resolution.Q[answer.Distinct]) == 0 {
		return nil, errors.New("q loses its degree")
	}
	return verify.Reduce(ctx, 1, answer, f)
}

// Height returns a number of bits such that, if Substitute passes at distinct
// primes whose product has more, the result describes that many distinct
// solutions, and its components and shape describe the same ones. The factors
// must be the irreducible ones of q, in the order of the components.
//
// One prime shows that q is squarefree and that no inequation vanishes. Every
// other claim says that an integer polynomial F vanishes at the roots of a
// factor g, of degree m. If g divides F modulo p, then p^m divides their
// resultant, which is at most ‖F‖₁^m·‖g‖₂^(deg F). So once the product of the
// primes passes ‖F‖₁·‖g‖₂^(deg F/m), the resultant is zero, and g divides F.
func Height(ctx context.Context, s *system.System, answer *result.Result, factors []result.Polynomial) (int, error) {
	if err := checkFactors(answer, factors); err != nil {
		return 0, err
	}
	equations, err := s.Expand(ctx, s.Equations)
	if err != nil {
		return 0, err
	}
	r, degree := answer.Resolution, float64(answer.Distinct)
	root := 0.0 // the largest log‖g‖₂/m: what each degree of F costs
	for _, g := range factors {
		root = max(root, logNorm(g)/float64(len(g)-1))
	}
	fraction := resolutionNorm(r) + degree*root // the cost of a factor v or q′ in F

	bits := fraction + root + 64 + math.Log2(float64(len(r.Form)+1)) // F = Σ form·v − T·q′
	for _, f := range equations {
		others, own := degrees(f, s.Names(), r.FormVariable())
		bits = max(bits, logNorm(f.Coefficients)+others*fraction+own*root)
	}
	for _, c := range answer.Split { // F = w·q′ − v·g′
		bits = max(bits, 1+fraction+resolutionNorm(&c.Resolution)+float64(len(c.Resolution.Q))*root)
	}
	if shape := answer.Shape; shape != nil { // F = numerator·q′ − denominator·v
		bits = max(bits, 1+fraction+logNorm(slices.Concat(append([]result.Polynomial{shape.Denominators}, shape.Numerators...)...))+degree*root)
	}
	return int(bits*(1+1e-9)) + 2, nil
}

// degrees returns the total degree of f in all variables but one, and in that
// one. A variable that is the form equals T, and needs no denominator q′.
func degrees(f system.Polynomial, names, form int) (others, own float64) {
	for monomial := range slices.Chunk(f.Exponents, names) {
		degree := float64(mpoly.Degree(monomial))
		if form >= 0 {
			own, degree = max(own, float64(monomial[form])), degree-float64(monomial[form])
		}
		others = max(others, degree)
	}
	return others, own
}

// logNorm bounds the logarithm of the sum of the absolute values.
func logNorm(a []*big.Int) float64 {
	return float64(bigint.MaxBitLen(a)) + math.Log2(float64(len(a)+1))
}

// resolutionNorm is the largest logNorm of q′ and the numerators.
func resolutionNorm(r *result.Resolution) float64 {
	norm := logNorm(r.Q) + math.Log2(float64(len(r.Q)))
	for _, v := range r.V {
		norm = max(norm, logNorm(v))
	}
	return norm
}

// checkFactors holds every copy of q and of its factors against the irreducible ones, exactly.
func checkFactors(answer *result.Result, factors []result.Polynomial) error {
	same := func(a, b []*big.Int) bool {
		return slices.EqualFunc(zpoly.Primitive(a), zpoly.Primitive(b), func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
	}
	ok := answer.Shape == nil || same(answer.Shape.Q, answer.Resolution.Q)
	ok = ok && (answer.Split == nil || slices.EqualFunc(answer.Split, factors, func(c result.Component, g result.Polynomial) bool { return same(c.Resolution.Q, g) }))
	var parts [][]*big.Int
	for _, m := range answer.Multiplicities {
		var own [][]*big.Int
		for degree := 0; degree < m.Count && len(factors) > 0; factors = factors[1:] {
			own, degree = append(own, factors[0]), degree+len(factors[0])-1
		}
		ok, parts = ok && same(zpoly.Product(own), m.Factor), append(parts, m.Factor)
	}
	if !ok || !same(zpoly.Product(parts), answer.Resolution.Q) {
		return errors.New("the factors of q do not multiply to it")
	}
	return nil
}
