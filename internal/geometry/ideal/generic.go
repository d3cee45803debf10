package ideal

import (
	"context"

	"github.com/resolvent/resolvent/internal/poly/staircase"
)

// reduceDimension finishes a branch, given its ideal in the ring of the names that occur.
// It decomposes the part that lies over the generic point of some independent names,
// and then explores what is left.
func (s *search) reduceDimension(ctx context.Context, b branch, a *Ideal, unmixed bool) error {
	if a.dimension == 0 && a.degree >= minManyPoints {
		if done, err := s.emitPoints(ctx, b, a.Ring, a.Elements); done || err != nil {
			return err
		}
	}
	f := s.newFibration(a.Ring, staircase.FirstIndependent(len(a.Ring.Names), a.leads))
	part, err := f.dominant(ctx, a, unmixed)
	if err != nil {
		return err
	}
	var primes []*Ideal
	if !s.tooLarge(b, a.codimension()) {
		if primes, err = f.primes(ctx, part); err != nil {
			return err
		}
	}
	for _, p := range primes {
		if err := s.emit(ctx, b, p.in(s.ring)); err != nil {
			return err
		}
	}
	if part.degree == a.degree && b.maxCodimension == a.codimension() {
		return nil
	}
	return s.peel(ctx, b, a.in(s.ring), part.in(s.ring))
}

// peel explores the components of a outside the variety of a larger ideal that is done.
// On each of them some element of that ideal is the first not to vanish. Saturating by
// it, unlike cutting by denominators, leaves nothing of what is done.
func (s *search) peel(ctx context.Context, b branch, a, done *Ideal) error {
	for _, g := range done.Elements {
		if inside, err := a.has(ctx, g); err != nil {
			return err
		} else if inside {
			continue
		}
		rest, err := Saturate(ctx, s.ring, a.Elements, g)
		if err != nil {
			return err
		}
		b.zero = rest.Elements
		if err := s.examine(ctx, b, rest); err != nil {
			return err
		}
		if a, err = New(ctx, s.ring, plus(a.Elements, g)...); err != nil {
			return err
		}
		if idle, err := s.needless(ctx, b, a); idle || err != nil {
			return err
		}
	}
	return nil
}
