package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/specialize"
	"github.com/resolvent/resolvent/internal/poly/numberfield"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// adjoinedFamily takes a system over an extension with the parameter b, and one number of the field. Singular must agree
// there with the formula or the eliminant, wherever that claims to hold, and with the branches and the limits.
func (t trial) adjoinedFamily(ctx context.Context, p problem) error {
	b := pick(t.rng, []string{"0", "1", "a", "-a", "a+1", "a^2+1"})
	if err := t.loadAdjoined(p, b); err != nil {
		return err
	}
	spec := p.spec()
	if t.rng.IntN(3) == 0 {
		spec.Command, spec.Keep = job.Eliminate, (&generator{t.rng, p}).polynomial(2, 2)
	} else {
		spec.Split = t.rng.IntN(6) == 0
	}
	generic, err := run(ctx, spec)
	if err == nil {
		err = t.formulaAt(p, generic)
	}
	switch {
	case err != nil || generic.Dimension != 0:
	case spec.Keep == "" && p.characteristic != 0 && t.rng.IntN(2) == 0:
		err = t.evaluated(ctx, generic, b)
	default:
		err = t.around(ctx, p, b, generic)
	}
	if err != nil {
		return fmt.Errorf("at b = %s, keeping %q: %w", b, spec.Keep, err)
	}
	return nil
}

// formulaAt takes the value that Singular has.
func (t trial) formulaAt(p problem, generic *result.Result) error {
	f, ring, product := generic.Formula, generic.Unfolded().Ring(), "number(1)"
	for _, a := range f.Validity.Nonzero {
		product += "*(" + ring.Format(a) + ")"
	}
	lines, err := t.oracle.ask(product + " != 0;")
	if err != nil || !slices.Equal(lines, []string{"1"}) || f.Validity.Unexpanded != nil || f.Twist != 0 {
		return err
	}
	t.note("formula over an extension", true)
	claims := []string{fmt.Sprint("dim(known) == ", generic.Dimension)}
	if generic.Dimension != 0 {
		return t.confirm(claims...)
	}
	claims = append(claims, fmt.Sprint("vdim(known) == ", generic.Degree))
	if generic.Keep != "" {
		t.note("eliminant over an extension", true)
		// The polynomial vanishes on the solutions, and no factor of it can be left out.
		_, err = t.oracle.ask(fmt.Sprintf(`poly minimal = %s; poly value = %s; ideal factors = factorize(minimal, 1); int needed = 1; int k;
for (k = 1; k <= ncols(factors); k++) { needed = needed && dim(std(known + subst(factors[k], x, value))) == 0; }`, inName(ring, f.Eliminant, "x"), generic.Keep))
		return cmp.Or(err, t.confirm(append(claims, "needed", "deg(gcd(minimal, diff(minimal, x))) == 0", fmt.Sprintf("reduce(reduce(subst(minimal, x, value), known)^%d, known) == 0", generic.Degree))...))
	}
	there := *generic
	there.Algebraic = &result.Algebraic{Form: f.Weights, Q: f.Q, V: f.V}
	for _, c := range f.Form {
		there.Algebraic.Form = append(there.Algebraic.Form, ring.Int(c))
	}
	claims, err = t.resolutionClaims(p, &there, claims)
	return cmp.Or(err, t.confirm(claims...))
}

// evaluated holds specialize against a fresh solve.
func (t trial) evaluated(ctx context.Context, generic *result.Result, b string) error {
	spec, err := specialize.Algebraic{Assignments: []string{"b=" + b}}.Job("formula", generic, job.Spec{Seed: t.rng.Uint64(), Split: t.rng.IntN(2) == 0})
	if err != nil {
		return err
	}
	got, errGot := run(ctx, spec)
	spec.Candidate = nil
	want, errWant := run(ctx, spec)
	if err := cmp.Or(errGot, errWant); err != nil {
		return err
	}
	t.note("formula evaluated in an extension", got.Checked != want.Checked)
	if got.Checked = want.Checked; !same(got, want) {
		return errors.New("the formula gives another answer than a fresh solve")
	}
	return nil
}

// around has Singular count the limits, and substitute each branch. The bounded ones must add up to the limits.
func (t trial) around(ctx context.Context, p problem, b string, generic *result.Result) error {
	spec := p.spec()
	spec.Limit, spec.Roots = b, job.NoRoots
	limits, err := run(ctx, spec)
	if err != nil {
		return err
	}
	t.note("limits over an extension", true)
	_, err = t.oracle.ask(fmt.Sprintf(`kill subject; ring subject = (%d, a), (s, t, u, w, b, %s), dp; minpoly = %s; ideal eqs = %s;
ideal closure = eliminate(eqs + ideal(s*(b-(%s))-1), s); ideal modulus; ideal values; map along;`,
		p.characteristic, strings.Join(p.variables, ", "), p.adjoined, strings.Join(p.equations, ", "), b))
	claim := fmt.Sprintf("vdim(std(closure + ideal(s, t, u, w, b-(%s)))) == %d", b, limits.Degree)
	if err = cmp.Or(err, t.confirm(claim)); err != nil {
		return err
	}
	spec = p.spec()
	spec.Command, spec.At, spec.Order = job.Branches, b, 2
	expanded, err := run(ctx, spec)
	if err != nil && p.characteristic != 0 && strings.Contains(err.Error(), "Puiseux series") { // the ramification is wild
		return nil
	} else if err != nil {
		return err
	}
	t.note("branches over an extension", true)
	all, bounded := 0, 0
	for _, branch := range expanded.Expansions.Branches {
		count := branch.Multiplicity * branch.Ramification * branch.Conjugates()
		if all += count; slices.ContainsFunc(branch.Coordinates, func(x result.Laurent) bool { return len(x) > 0 && x[0].Exponent < 0 }) {
			continue
		}
		if bounded += count; err == nil {
			err = t.substituteBranch(branch, b)
		}
	}
	if all != generic.Degree || bounded != limits.Degree {
		return fmt.Errorf("the branches stand for %d solutions and %d limits, not %d and %d", all, bounded, generic.Degree, limits.Degree)
	}
	return cmp.Or(err, t.liftedOver(ctx, p, expanded))
}

// substituteBranch takes one without a pole.
func (t trial) substituteBranch(branch result.Branch, at string) error {
	number := func(x numberfield.Element) string {
		text, d := "poly(0)", branch.Over.Degree()
		for i, c := range x.Numerators {
			text += fmt.Sprintf("+number(%d)/number(%d)*a^%d*w^%d", c, x.Denominator, i%d, i/d)
		}
		return "(" + text + ")"
	}
	values := fmt.Sprintf("s, t, u, w, %s+%s*t^%d", at, number(branch.Scale), branch.Ramification)
	for _, series := range branch.Coordinates {
		values += ", poly(0)"
		for _, term := range series {
			values += fmt.Sprintf("+%s*t^%d", number(term.Coefficient), term.Exponent)
		}
	}
	extension := number(numberfield.Element{Numerators: branch.Extension, Denominator: big.NewInt(1)})
	_, err := t.oracle.ask(fmt.Sprintf("modulus = %s, t^%d; along = subject, %s; values = along(eqs);", extension, branch.Order, values))
	return cmp.Or(err, t.confirm("size(reduce(values, std(modulus))) == 0", "size(factorize(modulus[1], 1)) == 1"))
}

// liftedOver recovers the formula of a square system over a number field from its simple branches.
func (t trial) liftedOver(ctx context.Context, p problem, expanded *result.Result) error {
	if p.characteristic != 0 || len(p.equations) != len(p.variables) || expanded.Degree != expanded.Distinct {
		return nil
	}
	want, errWant := run(ctx, p.spec())
	got, errGot := liftParts(ctx, p.spec(), expanded)
	if errGot != nil && strings.Contains(errGot.Error(), "too short") {
		return nil
	} else if err := cmp.Or(errWant, errGot); err != nil {
		return err
	}
	t.note("parts over an extension", true)
	if got.Checked = want.Checked; !same(got, want) {
		return errors.New("the parts give another formula")
	}
	return nil
}
