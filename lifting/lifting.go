// Package lifting takes a resolution modulo a prime p to one modulo p^k, or to one over F_p[t]/(t^k) along
// a path of the parameters. Programs in other modules call [Prime] and [New], and then [Lift.Next].
// [Prepare] and [Program.Start] take the solver's internal types.
//
// A resolution gives the solutions as x = v(T)/q′(T) at the roots of q. Its k-th digit is the coefficient
// of p^k, or of t^k, in every coefficient of q and v. The global Newton–Hensel iteration finds the digits,
// provided that the Jacobian has full rank at each solution.
//
// The iteration is relaxed: it finds one digit at a time and never revisits one, so it can stop after any.
// The Jacobian is then needed only modulo p, where it is inverted once. All other work goes into
// evaluating the equations modulo q.
//
// To avoid dividing by h = q′, the equations are made homogeneous and evaluated at (v, h). They are
// compiled to a circuit of gates, each a quadratic form in the values of earlier ones. If that form has
// the value F, the gate's own value z is defined by
//
//	F = m·q + z·R,  R = T^N − c,  deg m < N,  deg z < deg q ≤ N.
//
// So z = F/R modulo q, which is Montgomery's reduction, and homogeneity makes the factor 1/R harmless.
// This identity is linear in the newest digits of its terms. Each step therefore evaluates the circuit
// with the unknown digits at zero, solves for them, and evaluates it again.
//
// Below, a series is any polynomial in T that is found digit by digit: q, h, a v, or a gate's z or m.
package lifting

import (
	"context"
	"errors"
	"fmt"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/ntt"
	"github.com/resolvent/resolvent/internal/arith/relaxed"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/circuit"
	"github.com/resolvent/resolvent/internal/solve/liftcost"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// ErrUnliftable matches the errors that say that a system or an image cannot be
// lifted. For an image of simple solutions over the rationals, the prime was
// unlucky.
var ErrUnliftable = errors.New("cannot lift")

// A Program is a system made ready to lift a given number of its solutions, at
// any prime. It is safe for concurrent use.
type Program struct {
	circuit *circuit.Circuit
	degree  int // of q
	size    int // N, the least length of a transform that is at least the degree
	layout
	costs
}

// maxSolutions is the greatest N for which the carry primes are sure to have roots of unity of order 2N.
const maxSolutions = 1 << 29

// Prepare compiles a system, for lifting resolutions with that many solutions.
func Prepare(ctx context.Context, s *system.System, solutions int) (*Program, error) {
	if ctx == nil || s == nil {
		return nil, fmt.Errorf("%w: the context or the system is nil", ErrUnliftable)
	}
	if solutions < 1 {
		return nil, fmt.Errorf("%w: there is no solution to start from", ErrUnliftable)
	}
	if solutions > maxSolutions {
		return nil, fmt.Errorf("%w: a lift has at most %d solutions", ErrUnliftable, maxSolutions)
	}
	size := ntt.Size(solutions)
	budget := carryBudget(size)
	if len(s.Parameters) > 0 {
		budget = seriesBudget
	}
	c, err := circuit.Compile(ctx, s, budget)
	if errors.Is(err, circuit.ErrUnsuitable) {
		return nil, fmt.Errorf("%w: %w", ErrUnliftable, err)
	} else if err != nil {
		return nil, err
	}
	p := &Program{c, solutions, size, newLayout(c), costs{}}
	p.costs = liftcost.Carry(p.count())
	return p, nil
}

// prepared is false for a nil or zero Program.
func (p *Program) prepared() bool { return p != nil && p.circuit != nil }

// A Lift produces the successive digits of one resolution. It belongs to one
// goroutine at a time.
type Lift struct {
	*Program
	base    base
	field   *field.Field
	ring    *ring
	residue *domain  // the digits modulo p
	history products // multiplies the earlier digits in residue; nil once the lift has ended
	digits  int      // found so far

	coefficients [][]uint64 // the current digit of each series
	slopeOf      []slope    // by gate
	newton       newton
	scratch      []uint64
}

// Start begins at an image.
//
// Without parameters the path is nil and the lift is p-adic. The prime must then
// lie between 2^50 − 2^46 and 2^50 and be 1 modulo N, as those from [Prime] are.
//
// With parameters the digits are the terms of a series in t, and any prime will
// do. path[i] is parameter i as a polynomial in t, and the image is that at t = 0.
func (p *Program) Start(ctx context.Context, image *rur.Image, path [][]uint64) (*Lift, error) {
	if ctx == nil || !p.prepared() {
		return nil, fmt.Errorf("%w: it takes a context, and a Program from Prepare", ErrUnliftable)
	}
	if err := p.admit(image, path); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnliftable, err)
	}
	l := &Lift{Program: p, field: field.New(image.Prime), coefficients: rows(p.series, p.size+1)}
	var err error
	if p.parameters == 0 {
		err = l.overPadics(ctx, image)
	} else {
		err = l.overSeries(ctx, image, path)
	}
	if err != nil {
		return nil, err
	}
	l.history = l.ring.newProducts(p.quadraticParts(l.field))
	l.scratch = field.Aligned(l.ring.width())
	if err := l.evaluateFirst(ctx, image); err != nil {
		return nil, err
	}
	l.finishDigit()
	l.linearize()
	if err := l.prepareNewton(ctx, image.Form); err != nil {
		return nil, err
	}
	return l, nil
}

// Next returns the next digit, starting with the image itself. For d solutions it holds d coefficients of
// q, all but the leading 1, and then d of each v, each in ascending order. That is a row for
// crt.Rationals.Add.
//
// A lift has at most 1024 digits. An error ends it, even that of a cancelled context.
func (l *Lift) Next(ctx context.Context) ([]uint64, error) {
	if ctx == nil || l == nil || l.history == nil || !l.prepared() {
		return nil, fmt.Errorf("%w: it takes a context, and a Lift that was started and has not ended", ErrUnliftable)
	}
	if l.digits == relaxed.MaxDigits {
		return nil, fmt.Errorf("%w: a lift has at most %d digits", ErrUnliftable, relaxed.MaxDigits)
	}
	if l.digits > 0 {
		if err := l.step(ctx); err != nil {
			l.Close() // half a step cannot be taken up again
			return nil, err
		}
	}
	l.digits++
	digit := make([]uint64, 0, (l.circuit.Variables+1)*l.degree)
	digit = append(digit, l.coefficients[l.q][:l.degree]...)
	for _, v := range l.coefficients[:l.circuit.Variables] {
		digit = append(digit, v[:l.degree]...)
	}
	return digit, nil
}

// Close ends the lift, and lets the next one reuse its memory.
func (l *Lift) Close() {
	if l != nil && l.history != nil {
		l.history.Release()
		l.base.release()
		l.history = nil
	}
}
