package lifting

import (
	"context"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// seriesBudget bounds the integer weights in a gate's products. Nothing carries here, so any bound would
// be right. This one lets a spread for a prime of 31 bits work with one auxiliary prime fewer.
const (
	seriesBudgetBits = 20
	seriesBudget     = 1 << seriesBudgetBits
)

// A series is the base F_p[[t]], where nothing carries.
type series struct{ none carries }

func (l *Lift) overSeries(ctx context.Context, image *rur.Image, path [][]uint64) (err error) {
	var base reducer
	if l.hasGrid(l.field.P) {
		if base, err = newMontgomery(ctx, l.field, image.Q, l.size); err != nil {
			return err
		}
	} else {
		base = l.newSpread(l.field, image.Q)
	}
	l.ring = newRing(base, l.field, image.Q, l.size)
	linear := make([][]linearTerm, len(l.gates))
	for i, g := range l.gates {
		for _, t := range g.Linear {
			linear[i] = append(linear[i], linearTerm{int(t.Wire), []coefficientDigit{l.ring.timesRadix(t.Coefficient)}})
		}
	}
	for i, parameter := range path {
		term := linearTerm{series: l.h}
		for _, c := range parameter {
			term.digits = append(term.digits, l.ring.timesRadix(new(big.Int).SetUint64(c)))
		}
		linear[i] = append(linear[i], term)
	}
	l.residue = l.newDomain(base, l.field, linear)
	l.base = &series{carries{rows(len(l.gates), base.width()), field.Aligned(l.degree), field.Aligned(l.degree)}}
	return nil
}

func (*series) absorb([][]uint64) {}
func (*series) release()          {}

func (s *series) carries() *carries {
	for _, values := range s.none.gates {
		clear(values)
	}
	return &s.none
}
