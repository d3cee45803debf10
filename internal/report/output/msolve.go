package output

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

var (
	errMsolveEliminant = job.Refuse("msolve's layout has no place for an eliminant: choose another format")
	errMsolveNoRoots   = job.Refuse("the format msolve-real holds only the real solutions: leave out --roots none, or use --format msolve")
)

func admitMsolve(spec job.Spec) error {
	if spec.Resolution.LeavesOut() {
		return job.Refuse("msolve's layout needs a resolution: leave out --no-resolution, or choose another format")
	}
	if spec.Command == job.Eliminate {
		return errMsolveEliminant
	}
	if spec.Cofactors || spec.Hilbert {
		return errMsolveBasis
	}
	if spec.Split || spec.Shape {
		return job.Refuse("msolve's layout has no place for --split or --shape: choose another format")
	}
	return nil
}

func admitMsolveReal(spec job.Spec) error {
	if spec.Roots == job.NoRoots {
		return errMsolveNoRoots
	}
	return admitMsolve(spec)
}

// composeMsolve has the layout of msolve -P 1, or of -P 2 if no solution is listed.
func composeMsolve(d *document, r *result.Result) error { return d.msolve(r, true) }

// composeMsolveReal has the layout of msolve's default, which over the rationals
// leaves out the parametrization.
func composeMsolveReal(d *document, r *result.Result) error {
	return d.msolve(r, r.Characteristic != 0)
}

func (d *document) msolve(r *result.Result, parametrize bool) error {
	if err := admitFieldInMsolve(r); err != nil {
		return err
	}
	switch {
	case r.Basis != nil:
		return d.msolveBasis(r)
	case r.Keep != "":
		return errMsolveEliminant
	case r.Formula != nil:
		return job.Refuse("msolve's layout has no place for parameters: choose another format")
	case r.Wide != nil && r.Dimension == 0:
		return job.Refuse("msolve's layout of solutions is for primes of one word: choose another format")
	case r.Dimension < 0:
		d.text("[-1]:\n")
		return nil
	case r.Dimension > 0:
		d.printf("[1, %d, -1, []]:\n", len(r.Variables))
		return nil
	case r.Algebraic != nil:
		return job.Refuse("msolve's layout needs a resolution over the prime field, and no form over it separates the solutions: choose another format")
	case r.Resolution == nil:
		return job.Refuse("msolve's layout needs a resolution, and %s: choose another format", r.NoResolution)
	case !parametrize && r.Listing == nil:
		return errMsolveNoRoots
	}
	d.text("[0, ")
	if parametrize {
		d.msolveParametrization(r)
	}
	if r.Characteristic == 0 && r.Listing != nil {
		if parametrize {
			d.text(",")
		}
		d.msolveBoxes(r.Listing)
	}
	d.text("]:\n")
	return nil
}

// msolveParametrization writes the solutions in terms of the last variable. If
// that is not the form, one more is added, with the relation A − form = 0.
func (d *document) msolveParametrization(r *result.Result) {
	s := r.Resolution
	names, numerators, relation := r.Variables, len(s.Lengths()), seq.Map(s.Form, big.NewInt)
	last := len(names) - 1
	if last >= 0 && slices.Equal(s.Form, append(make([]int64, last), 1)) {
		numerators = last
	} else {
		names, relation = append(slices.Clip(names), r.FreshName("A")), append(negated(relation), big.NewInt(1))
	}
	d.printf("[%d, \n%d, \n%d, \n", r.Modulus(), len(names), r.Degree)
	list(d, names, func(name string) { d.text("'" + name + "'") })
	d.text(",\n")
	list(d, relation, d.integer)
	d.text(",\n[1,\n[")
	if r.Characteristic == 0 {
		d.msolveOverQ(s, numerators)
	} else {
		d.msolveOverField(field.New(r.Characteristic), s.Q, s.V[:numerators])
	}
	if numerators > 0 {
		d.text("\n")
	}
	d.text("]]]]")
}

// msolveOverQ writes a primitive w, then w′, then v and c for each x = −v / (c·w′).
func (d *document) msolveOverQ(s *result.Resolution, numerators int) {
	scale := bigint.Content(s.Q)
	w := divided(s.Q, scale)
	d.msolvePolynomial(w, len(w), ", ")
	d.text(",\n")
	d.msolvePolynomial(zpoly.Derivative(w), len(w)-1, ", ")
	d.text(",\n[\n")
	write := func(v result.Polynomial) {
		common := bigint.Content(append([]*big.Int{scale}, v...))
		d.text("[")
		d.msolvePolynomial(negated(divided(v, common)), len(s.Q)-1, ", ")
		d.text(",\n")
		d.integer(bigint.Div(new(big.Int), scale, common))
		d.text("]")
	}
	for i := range numerators {
		if i > 0 {
			d.text(",\n")
		}
		d.numerator(s, i, write)
	}
}

// msolveOverField writes q, then the denominator 1, then v for each x = −v.
func (d *document) msolveOverField(f *field.Field, q result.Polynomial, numerators []result.Polynomial) {
	residues := bigint.Residues(f, q)
	modulus := upoly.NewModulus(f, residues)
	factor, _ := modulus.Inverse(upoly.Scale(f, upoly.Derivative(f, residues), f.Neg(1))) // q is squarefree
	d.msolvePolynomial(q, len(q), ",\n")
	d.text(",\n[0,\n[1]],\n[\n")
	join(d, numerators, ",\n", func(v result.Polynomial) {
		x := seq.Map(modulus.Mul(bigint.Residues(f, v), factor), func(c uint64) *big.Int { return new(big.Int).SetUint64(c) })
		d.text("[")
		d.msolvePolynomial(x, len(q)-1, ",\n")
		d.text("]")
	})
}

// msolvePolynomial writes the degree and the coefficients, padded to a length.
func (d *document) msolvePolynomial(p []*big.Int, length int, separator string) {
	d.printf("[%d%s", length-1, separator)
	list(d, slices.Concat(p, slices.Repeat([]*big.Int{new(big.Int)}, length-len(p))), d.integer)
	d.text("]")
}

// msolveBoxes widens an exact fraction to dyadic ends, by less than half the
// least gap that two ends can have.
func (d *document) msolveBoxes(l *result.Listing) {
	bits := l.Precision
	for _, s := range l.Real {
		for _, x := range s.Re {
			bits = max(bits, 2*x.Lo.Denom().BitLen()+1, 2*x.Hi.Denom().BitLen()+1)
		}
	}
	d.text("[1,\n")
	list(d, l.Real, func(s result.Solution) {
		list(d, s.Re, func(x result.Interval) {
			list(d, []*big.Rat{floorAt(x.Lo, bits), new(big.Rat).Neg(floorAt(x.Neg().Lo, bits))}, d.msolveDyadic)
		})
	})
	d.text("\n]")
}

// floorAt rounds down to a multiple of 2^−bits.
func floorAt(x *big.Rat, bits int) *big.Rat {
	scaled := new(big.Int).Lsh(x.Num(), uint(bits))
	return result.Fraction(bigint.Div(scaled, scaled, x.Denom()), new(big.Int).Lsh(big.NewInt(1), uint(bits)))
}

func (d *document) msolveDyadic(x *big.Rat) {
	d.integer(x.Num())
	if !x.IsInt() {
		d.printf(" / 2^%d", x.Denom().BitLen()-1)
	}
}

func negated(p []*big.Int) []*big.Int {
	return seq.Map(p, func(c *big.Int) *big.Int { return new(big.Int).Neg(c) })
}

func divided(p []*big.Int, divisor *big.Int) []*big.Int {
	return seq.Map(p, func(c *big.Int) *big.Int { return bigint.Div(new(big.Int), c, divisor) })
}
