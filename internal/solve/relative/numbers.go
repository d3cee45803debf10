package relative

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/crt"
	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// A Descent brings a resolution over the rationals, of the solutions for all conjugates, down to a number field.
type Descent struct {
	Field      *tower.Field
	Conjugates *result.Resolution // the generators are its first variables
	Threads    int
}

// Resolution returns that of the solutions at the roots of a factor of q. Its form is that of the conjugates, without the generators.
func (d Descent) Resolution(ctx context.Context, factor result.Polynomial) (q result.Parametric, v []result.Parametric, err error) {
	all, err := d.reconstruct(ctx, factor, func(k *tower.Image, r *resolution) ([]poly, error) {
		return append([]poly{r.q}, r.v...), nil
	})
	if err != nil {
		return nil, nil, err
	}
	return all[0], all[1:], nil
}

// Answer returns the whole resolution, with the factor of each multiplicity and the components, which stay irreducible.
func (d Descent) Answer(ctx context.Context, multiplicities []result.Multiplicity, components []result.Component) (a *result.Algebraic, err error) {
	defer unwind.Catch(&err)
	resolve := func(factor result.Polynomial) (result.Parametric, []result.Parametric) {
		if len(factor) == len(d.Conjugates.Q) && a.Q != nil {
			return a.Q, a.V
		}
		q, v, err := d.Resolution(ctx, factor)
		return q, unwind.Must(v, err)
	}
	a = &result.Algebraic{Over: d.Field.Tower}
	for _, c := range d.Conjugates.Form[len(a.Over):] {
		a.Form = append(a.Form, d.Field.Ring().Int(c))
	}
	a.Q, a.V = resolve(d.Conjugates.Q)
	for _, m := range multiplicities {
		q, _ := resolve(m.Factor)
		a.Factors = append(a.Factors, reversedCopy(d.Field.Ring().Primitive(reversedCopy(q)...)))
	}
	for _, c := range components {
		q, v := resolve(c.Resolution.Q)
		a.Split = append(a.Split, result.FormulaComponent{Multiplicity: c.Multiplicity, Q: q, V: v})
	}
	sortComponents(d.Field, a.Split)
	return a, nil
}

func reversedCopy(p result.Parametric) result.Parametric {
	p = slices.Clone(p)
	slices.Reverse(p)
	return p
}

// Eliminant returns the minimal polynomial of the only let of the folded system.
func (d Descent) Eliminant(ctx context.Context, s *system.System) (result.Parametric, error) {
	all, err := d.reconstruct(ctx, d.Conjugates.Q, func(k *tower.Image, r *resolution) ([]poly, error) {
		part, ok := r.part(k)
		if !ok || slices.ContainsFunc(s.Constants, func(c *big.Rat) bool { return k.Base().FromBig(c.Denom()) == 0 }) {
			return nil, nil
		}
		minimal, err := Points{Field: k, Parts: []Part{part}}.minimalPolynomial(ctx, s, s.Lets[0].Node, rand.New(rand.NewPCG(k.Base().P, 0)))
		return []poly{minimal}, err
	})
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// reconstruct recovers some polynomials from their images, of which the first is monic. A prime is unlucky if it gives
// none, or shorter ones than another.
func (d Descent) reconstruct(ctx context.Context, factor result.Polynomial, wanted func(*tower.Image, *resolution) ([]poly, error)) ([]result.Parametric, error) {
	var digits *crt.Rationals
	var shape []poly
	for used := 0; ; {
		primes := make([]*field.Field, max(d.Threads, 2, used/8))
		images, rows := make([][]poly, len(primes)), make([][]uint64, len(primes))
		err := parallel.For(ctx, d.Threads, len(primes), func(_, i int) (err error) {
			primes[i] = gf.Large(used + i)
			k, r := d.modulo(primes[i], factor)
			if r != nil {
				images[i], err = wanted(k, r)
			}
			for _, c := range slices.Concat(images[i]...) {
				rows[i] = append(rows[i], k.InTower(c)...)
			}
			return err
		})
		for i, image := range images {
			if image != nil && (shape == nil || len(image[0]) > len(shape[0])) {
				digits, shape = crt.NewRationals(len(rows[i]), 0), image
			}
			if image != nil && len(image[0]) == len(shape[0]) && err == nil {
				err = digits.Add(primes[i].P, rows[i:i+1])
			}
		}
		var found crt.Reconstruction
		if used += len(primes); digits != nil && err == nil {
			found, err = digits.Reconstruct(ctx, d.Threads)
		}
		if err != nil || found.Numerators != nil {
			return d.cut(found.Numerators, shape), err
		}
		for _, p := range found.Suspects {
			digits.Remove(p)
		}
	}
}

// cut writes a vector of coordinates as polynomials of those lengths.
func (d Descent) cut(coordinates []*big.Int, shape []poly) (all []result.Parametric) {
	for i := 0; i < len(shape) && coordinates != nil; i++ {
		var p result.Parametric
		for range shape[i] {
			p, coordinates = append(p, d.Field.Polynomial(coordinates[:d.Field.Degree()])), coordinates[d.Field.Degree():]
		}
		all = append(all, p.Trimmed())
	}
	return all
}

// modulo returns the image of a Resolution, or nil at an unlucky prime.
func (d Descent) modulo(f *field.Field, factor result.Polynomial) (*tower.Image, *resolution) {
	k, ok := d.Field.Modulo(f)
	q := upoly.Monic(f, bigint.Residues(f, factor))
	if !ok || len(q) != len(factor) {
		return nil, nil
	}
	modulus := upoly.NewModulus(f, q)
	inverse, ok := modulus.Inverse(upoly.Derivative(f, bigint.Residues(f, d.Conjugates.Q)))
	if !ok {
		return nil, nil
	}
	part := rur.Part{Q: q}
	for _, v := range d.Conjugates.V {
		part.X = append(part.X, modulus.Mul(bigint.Residues(f, v), inverse))
	}
	r := byTraces(k, modulus, part)
	var shift Number // the form of the conjugates, less that of the solutions
	for i, g := range k.Generators {
		shift = k.Add(shift, k.Mul(k.Int(d.Conjugates.Form[i]), g))
	}
	if !k.IsZero(shift) {
		r.q = translated(k, r.q, shift)
		for i, v := range r.v {
			r.v[i] = translated(k, v, shift)
		}
	}
	return k, r
}

// byTraces is descend for a large prime, in fast arithmetic over the prime field. With m the minimal polynomial of θ, the
// function m(Z)/((Z − θ)·m′(θ)) = Σ dual[j]·Z^j is 1 at θ and 0 at its conjugates. So a sum over the points of the field
// itself is that combination of sums over all the points. The power sums of U give q by Newton's identities.
func byTraces(k *tower.Image, modulus *upoly.Modulus, p rur.Part) *resolution {
	f, d := k.Base(), k.Degree()
	n, minimal := p.Count()/d, gf.Embedded(k.Field, k.Minimal)
	dual, _ := gf.DivRem(k.Field, minimal, poly{k.Neg(k.Theta()), k.Int(1)})
	dual = gf.Scale(k.Field, dual, k.Inv(upoly.Derivative(f, k.Minimal)))
	weights, value := [][]uint64{upoly.Derivative(f, p.Q)}, theta(k, p.X)
	for len(weights) < d {
		weights = append(weights, modulus.Mul(weights[len(weights)-1], value))
	}
	reciprocal := upoly.InverseSeries(f, upoly.Reversed(p.Q, len(p.Q)), n)
	sums := func(x []uint64) []Number { // of x·U^i
		rows := make([][]Number, d)
		for j, w := range weights {
			top := upoly.Reversed(modulus.Mul(w, x), p.Count())[:n]
			rows[j] = gf.Embedded(k.Field, upoly.Resized(upoly.Mul(f, top, reciprocal), n))
		}
		combined := make([]Number, n)
		k.Combine(combined, rows, dual)
		return combined
	}
	powerSums, q, inverses := sums([]uint64{0, 1}), make(poly, n+1), naturals(f, n)
	gf.InvertAll(gf.Over(f), inverses)
	q[n] = k.Int(1)
	for i := 1; i <= n; i++ {
		q[n-i] = k.Mul(k.Dot(q[n-i+1:], powerSums), k.Embed(f.Neg(inverses[i-1])))
	}
	var sequences [][]Number
	for _, x := range p.X[len(k.Generators):] {
		sequences = append(sequences, sums(x))
	}
	return withNumerators(k, q, sequences)
}

// naturals returns 1, …, n.
func naturals(f *field.Field, n int) []uint64 {
	all := make([]uint64, n)
	for i := range all {
		all[i] = f.Reduce(uint64(i + 1))
	}
	return all
}

// translated returns a(T + c) by one product, for a prime above the degree.
func translated(k *tower.Image, a poly, c Number) poly {
	f, n := k.Base(), len(a)
	factorials := []uint64{1}
	for i, next := range naturals(f, n-1) {
		factorials = append(factorials, f.Mul(factorials[i], next))
	}
	up := gf.Embedded(k.Field, factorials)
	gf.InvertAll(gf.Over(f), factorials)
	down, scaled, exponential := gf.Embedded(k.Field, factorials), make(poly, n), gf.Powers(k.Field, c, n)
	k.MulVec(scaled, a, up)
	k.MulVec(exponential, exponential, down)
	k.MulVec(scaled, reversed(mulSeries(k, reversed(scaled, n), exponential, n), n), down)
	return scaled
}
