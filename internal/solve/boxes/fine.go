package boxes

import (
	"context"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A fineBall has passed the test in fixed point, where double-doubles left too wide a radius.
type fineBall struct {
	bits    int
	centre  []dyadic.Complex
	radii   []float64
	inverse []dyadic.Complex // Z, or nil for that of the box
}

// maxFineBits keeps a unit well within the range of doubles.
const maxFineBits = 896

// prove makes a guess into a box, or returns nil. The second try has a better matrix too.
func (r *refiner) prove(ctx context.Context, guess *box) (*box, error) {
	s := &solution{box: guess}
	for _, more := range []int{128, 448} {
		bits := min(guess.leastBits()+more, maxFineBits)
		if s.bits > 0 {
			if err := r.improveMatrix(ctx, s); err != nil {
				return nil, err
			}
		}
		if err := r.approach(ctx, s, bits); err != nil {
			return nil, err
		}
		radii, isReal, err := r.try(ctx, s)
		if err != nil {
			return nil, err
		}
		if radii != nil {
			guess.fine, guess.Real = &fineBall{bits, s.point, radii, s.matrix}, isReal
			return r.rounded(ctx, guess)
		}
	}
	return nil, nil
}

// try is that of a prover, at the point of a solution. It returns the radii that pass the test, or nil.
func (r *refiner) try(ctx context.Context, s *solution) (radii []float64, isReal bool, err error) {
	r.load(s, s.matrix, s.bits)
	if err := r.m.run(ctx, r.stepRows); err != nil {
		return nil, false, err
	}
	errors, offAxis, seemsReal := make([]float64, r.n), make([]float64, r.n), true // all in units
	for j, step := range r.steps {
		errors[j], offAxis[j] = r.m.bound(step), above(s.point[j].Im, 0)
		radii, seemsReal = append(radii, 5*errors[j]), seemsReal && offAxis[j] <= 0x1p20*errors[j]
	}
	for j := 0; seemsReal && j < r.n; j++ {
		radii[j] += float64(10 * offAxis[j])
	}
	unit := math.Ldexp(1, -s.bits)
	for range 8 {
		for j, x := range r.unknowns {
			r.m.values[x].radius = radii[j]
		}
		if err := r.m.run(ctx, r.contractionRows); err != nil {
			return nil, false, err
		}
		holds, isReal, isNotReal, wider := true, true, false, slices.Clone(radii)
		for i, radius := range radii {
			reach := 0.0
			for j, c := range r.contraction[i*r.n:][:r.n] {
				reach += float64(r.m.bound(c) * unit * radii[j])
			}
			holds, wider[i] = holds && 2*reach*lanes.Upward < radius && 4*errors[i] < radius, radius+float64(8*reach)
			isReal, isNotReal = isReal && 9*offAxis[i] < radius, isNotReal || offAxis[i] > 2*radius
		}
		if holds && (isReal || isNotReal) {
			for j := range radii {
				radii[j] *= unit
			}
			return radii, isReal, nil
		}
		radii = wider
	}
	return nil, false, nil
}

// rounded completes a box from its fine ball, on which the machine has just done the test.
func (r *refiner) rounded(ctx context.Context, b *box) (*box, error) {
	if err := r.m.run(ctx, r.outputRows); err != nil {
		return nil, err
	}
	around := func(slots []slot) (centres []Number, radii []float64) {
		for _, s := range slots {
			z := r.m.get(s)
			re, im := lanes.NumberOf(z.Rat()), lanes.NumberOf(z.ImagPart().Rat())
			centre := Number{Hi: complex(real(re.Hi), real(im.Hi)), Lo: complex(real(re.Lo), real(im.Lo))}
			radius := math.Ldexp(r.m.values[s].radius, -r.m.bits) + float64(0x1p-104*lanes.Norm(centre.Hi)) + lanes.Tiny
			centres, radii = append(centres, centre), append(radii, radius*lanes.Upward)
		}
		return centres, radii
	}
	b.Centre, b.Radii = around(r.unknowns)
	b.outputs, b.spreads = around(r.outputs)
	return r.admitted(b), nil
}
