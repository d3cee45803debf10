package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/polylist"
	"github.com/resolvent/resolvent/internal/solve/bases"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// checkBasis computes the basis again in a prime field. The reduced basis is unique, so the two must be equal there.
func (t *trial) checkBasis(ctx context.Context) error {
	b := t.claim.Basis
	units, err := unitsOf(b)
	if err != nil {
		return err
	}
	if _, err := (bases.Question{Order: b.Order, Eliminated: b.Eliminated}).Read(bases.RingOf(t.system)); err != nil {
		return rejection(ctx, err)
	}
	spec := job.Spec{Command: job.Basis, Name: t.Input.Name, Source: t.Input.Source, Parameters: t.Input.Parameters, Seed: t.rng.Uint64(),
		MonomialOrder: b.Order, Eliminated: b.Eliminated, Leads: b.Leads, Hilbert: b.Hilbert != nil}
	for _, r := range b.Reductions {
		spec.Reduce = append(spec.Reduce, r.Expression)
	}
	if _, _, err := t.withExpressions(); err != nil {
		return err
	}
	ring, how := bases.RingOf(t.system), "computed again with fresh randomness"
	if ring.Characteristic == 0 {
		ring.Characteristic = t.field(units...).P
		spec.Modulo, how = ring.Characteristic, "computed again modulo a fresh random prime"
	}
	fresh := unwind.Must(t.Run(ctx, spec))
	if err := compareBases(ring, t.claim, fresh); err != nil {
		return err
	}
	if b.Leads {
		t.found("These are the leading monomials of the reduced Gröbner basis, and the dimension is right (%s).", how)
	} else {
		t.found("This is the reduced Gröbner basis, and the dimension is right (%s).", how)
	}
	if b.Hilbert != nil {
		t.found("The Hilbert series is right.")
	}
	if len(b.Reductions) > 0 {
		t.found("Each remainder is the normal form of its expression.")
	}
	return nil
}

// unitsOf returns the numbers by which reduction modulo a prime divides. It rejects an element that is not scaled as promised.
func unitsOf(b *result.ReducedBasis) (units []*big.Int, err error) {
	for i, row := range b.Elements.Rows {
		if row.Integers == nil {
			continue
		}
		if row.Integers[0].Sign() <= 0 || bigint.Content(row.Integers).BitLen() != 1 {
			return nil, reject("element %d is not primitive with a positive leading coefficient", i+1)
		}
		units = append(units, row.Integers[0])
	}
	for _, r := range b.Reductions {
		units = append(units, r.Remainder.Denominator)
	}
	return units, nil
}

// compareBases compares in a ring over a prime field.
func compareBases(ring mpoly.Ring, claim, fresh *result.Result) error {
	b, want := claim.Basis, fresh.Basis
	switch {
	case len(b.Elements.Rows) != len(want.Elements.Rows):
		return reject("the basis has %d elements, not %d", len(want.Elements.Rows), len(b.Elements.Rows))
	case claim.Dimension != fresh.Dimension:
		return reject("the dimension is %d, not %d", fresh.Dimension, claim.Dimension)
	case b.Degree != want.Degree:
		return reject("the degree is %q, not %q", want.Degree, b.Degree)
	case b.Hilbert != nil && !(slices.Equal(b.Hilbert.Numerator, want.Hilbert.Numerator) && slices.Equal(b.Hilbert.Denominator, want.Hilbert.Denominator)):
		return reject("the Hilbert series is wrong")
	}
	for i := range b.Elements.Rows {
		if !sameElement(ring, &b.Elements, &want.Elements, i) {
			return reject("element %d is wrong", i+1)
		}
	}
	for i, r := range b.Reductions {
		got := ring.FromTerms(r.Remainder.Numerator.Exponents, r.Remainder.Numerator.Coefficients)
		if !got.Equal(ring.Scale(want.Reductions[i].Remainder.Numerator, r.Remainder.Denominator)) {
			return reject("the normal form of %s is wrong", r.Expression)
		}
	}
	return nil
}

func sameElement(ring mpoly.Ring, claim, fresh *polylist.List, i int) bool {
	if ring.Wide != nil {
		return claim.Terms(i).Equal(fresh.Terms(i))
	}
	got, want := claim.Rows[i], fresh.Rows[i]
	residues := []uint64(got.Residues)
	if got.Integers != nil {
		f := field.New(ring.Characteristic)
		residues = bigint.Residues(f, got.Integers)
		f.ScaleVec(residues, residues, f.Inv(residues[0]))
	}
	return slices.Equal(residues, want.Residues) &&
		slices.EqualFunc(got.Monomials, want.Monomials, func(x, y int32) bool { return slices.Equal(claim.Monomial(x), fresh.Monomial(y)) })
}

// withExpressions returns the system, extended by the expressions that the basis reduces.
func (t *trial) withExpressions() (s *system.System, nodes []system.Node, err error) {
	s = t.system
	for _, r := range t.claim.Basis.Reductions {
		var node system.Node
		if s, node, err = reader.ParseExpression(s, "reduce", r.Expression); err != nil {
			return nil, nil, reject("its expression has no meaning for this system: %v", err)
		}
		nodes = append(nodes, node)
	}
	return s, nodes, nil
}

func (t *trial) checkCofactors(ctx context.Context) error {
	b := t.claim.Basis
	if b.Cofactors == nil && !slices.ContainsFunc(b.Reductions, func(r result.Reduction) bool { return r.Cofactors != nil }) {
		return nil
	}
	t.Report(task.Progress{Stage: "checking the cofactors"})
	s, nodes, err := t.withExpressions()
	if err != nil {
		return err
	}
	expressions, err := bases.Expand(ctx, s, nodes)
	if err != nil {
		return fmt.Errorf("expanding the expressions: %w", err)
	}
	cofactors := slices.Clone(b.Cofactors)
	for _, r := range b.Reductions {
		cofactors = append(cofactors, r.Cofactors)
	}
	err = bases.CheckCofactors(ctx, s, cofactors, bases.Members(bases.RingOf(s), b, expressions))
	if errors.Is(err, bases.ErrCofactors) {
		return Rejection{err}
	}
	t.found("The cofactors are right (multiplied out exactly).")
	return err
}
