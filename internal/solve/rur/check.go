package rur

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// ErrWrong matches the errors of an image that is not what it claims to be.
var ErrWrong = errors.New("wrong resolution")

func wrong(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrWrong, fmt.Sprintf(format, args...))
}

// Check proves that the image, which must have a resolution, describes Distinct
// different solutions of the system modulo its prime, and that its factors and
// counts fit together. It cannot tell if one is missing or if a multiplicity is
// right. It fails with ErrWrong, ErrDenominator or the error of ctx.
func (im *Image) Check(ctx context.Context, s *system.System) error {
	f, part, err := im.part(s.Names())
	if err != nil {
		return err
	}
	return im.checkPart(ctx, f, part, s)
}

// checkPart is Check, given what part returns.
func (im *Image) checkPart(ctx context.Context, f *field.Field, part Part, s *system.System) error {
	if err := im.checkFactors(f); err != nil {
		return err
	}
	_, t := upoly.DivRem(f, []uint64{0, 1}, im.Q)
	if !slices.Equal(part.formValue(f, im.Form), t) {
		return wrong("the form does not take the value T")
	}
	values, err := part.values(ctx, f, s, slices.Concat(s.Equations, s.Inequations))
	if err != nil {
		return err
	}
	for i, value := range values[:len(s.Equations)] {
		if upoly.Degree(value) >= 0 {
			return wrong("equation %d does not hold", i+1)
		}
	}
	excluded := sharedRoots(f, im.Q, values[len(s.Equations):])
	for i, value := range values[len(s.Equations):] {
		if upoly.Degree(upoly.GCD(f, excluded, value)) > 0 {
			return wrong("inequation %d does not hold", i+1)
		}
	}
	return nil
}

// Solves reports whether the points satisfy the equations, and differ because T is the value of the form.
func (p Part) Solves(ctx context.Context, f *field.Field, s *system.System, form []int64) (bool, error) {
	values, err := p.values(ctx, f, s, s.Equations)
	vanish := !slices.ContainsFunc(values, func(value []uint64) bool { return upoly.Degree(value) >= 0 })
	return err == nil && vanish && isT(p.formValue(f, form)), err
}

func (im *Image) checkFactors(f *field.Field) error {
	var monics [][]uint64
	degree, previous := 0, 0
	for _, factor := range im.Factors {
		if factor.Multiplicity <= previous || factor.Count < 1 || !isMonic(factor.Monic, factor.Count, f.P) {
			return wrong("the factor of multiplicity %d is malformed", factor.Multiplicity)
		}
		monics, previous = append(monics, factor.Monic), factor.Multiplicity
		degree += factor.Count * factor.Multiplicity
	}
	if !slices.Equal(upoly.Product(f, monics), im.Q) {
		return wrong("the factors do not multiply to q")
	}
	if degree != im.Degree {
		return wrong("the multiplicities add up to %d, not %d", degree, im.Degree)
	}
	return nil
}

func isMonic(a []uint64, degree int, p uint64) bool {
	return len(a) == degree+1 && a[degree] == 1 && slices.Max(a) < p
}

// part returns the solutions with their coordinates as polynomials in T, after
// checking that the resolution is well formed. It ignores multiplicities.
func (im *Image) part(variables int) (*field.Field, Part, error) {
	if im.Dimension != 0 || im.Distinct < 1 || !isMonic(im.Q, im.Distinct, im.Prime) {
		return nil, Part{}, wrong("q is not monic of degree %d", im.Distinct)
	}
	if len(im.V) != variables || len(im.Form) != variables {
		return nil, Part{}, wrong("it is not in %d variables", variables)
	}
	f := field.New(im.Prime)
	modulus := upoly.NewModulus(f, im.Q)
	inverse, ok := modulus.Inverse(upoly.Derivative(f, im.Q))
	if !ok {
		return nil, Part{}, wrong("q is not squarefree")
	}
	part, factor := Part{Q: im.Q}, modulus.Prepare(inverse)
	for i, v := range im.V {
		if len(v) != im.Distinct || slices.Max(v) >= im.Prime {
			return nil, Part{}, wrong("numerator %d is not reduced", i+1)
		}
		part.X = append(part.X, modulus.MulPrepared(v, factor))
	}
	return f, part, nil
}
