package lifting

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/solve/circuit"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// A padic is the base Z_p. Once a digit is finished, that digit of each gate's F − m·q − z·R, taken over
// the integers, is a multiple of p. The quotient is the carry. It is computed modulo the two carry primes,
// where dividing by p is a multiplication, and then converted to a residue modulo p.
type padic struct {
	*Program
	residue *grid
	form    []int64

	domains [2]*carryDomain
	overL0  uint64 // 1/ℓ0 modulo ℓ1

	derivative, formCarry []int64
	overPWord             int64 // 1/p modulo 2^64

	carried carries
	limbs   [][]uint64 // scratch for extend, and a row of ones
}

// maxFormWeight keeps the carries of the form's equation in a word.
const maxFormWeight = 1 << 60

// suitsPadic reports whether a number is a prime above the carry primes that has the transforms.
func (p *Program) suitsPadic(n uint64) bool {
	return n > carryPrimes()[1] && p.hasGrid(n) && prime.IsPrime(n)
}

func (p *Program) admitPadic(image *rur.Image) error {
	if !p.suitsPadic(image.Prime) {
		return fmt.Errorf("%d is no prime for lifting %d solutions", image.Prime, p.degree)
	}
	if limit := maxFormWeight / int64(len(image.Form)); slices.Max(image.Form) > limit || slices.Min(image.Form) < -limit {
		return errors.New("the form is too large")
	}
	return nil
}

func (l *Lift) overPadics(ctx context.Context, image *rur.Image) error {
	reducer, err := newMontgomery(ctx, l.field, image.Q, l.size)
	if err != nil {
		return err
	}
	linear := l.padicTerms(l.field.P, reducer.top[0])
	l.ring = newRing(reducer, l.field, image.Q, l.size)
	l.residue = l.newDomain(reducer, l.field, linear)
	l.base = l.newPadic(reducer.grid, linear, image.Form)
	return nil
}

func (p *Program) newPadic(residue *grid, linear [][]linearTerm, form []int64) *padic {
	b := &padic{Program: p, residue: residue, form: form,
		derivative: make([]int64, p.degree), formCarry: make([]int64, p.degree),
		overPWord: int64(field.InverseModWord(residue.P)),
		carried:   carries{rows(len(p.gates), 2*p.size), field.Aligned(p.degree), field.Aligned(p.degree)},
		limbs:     append([][]uint64{filled(p.size, func(int) uint64 { return 1 })}, rows(4, p.size)...)}
	for k, l := range carryPrimes() {
		b.domains[k] = p.newCarryDomain(l, residue, linear)
	}
	b.overL0 = b.domains[1].field.Inv(carryPrimes()[0])
	return b
}

func (b *padic) absorb(digit [][]uint64) {
	for _, d := range b.domains {
		for s, coefficients := range digit {
			switch {
			case s >= b.q || b.circuit.Nodes[s].Kind == circuit.Input || b.circuit.Nodes[s].Kind == circuit.Gate:
				d.evaluate(d.values[s], coefficients)
			case b.circuit.Nodes[s].Kind == circuit.Sum:
				d.evaluateSum(s, b.circuit.Nodes[s])
			}
		}
		d.history.Push(d.values)
		d.history.AddLast(d.pending)
		for i, carry := range d.pending {
			d.addLinear(carry, i, 0, d.overP)
		}
		d.age()
	}
	b.absorbLinearIdentities(digit)
}

// absorbLinearIdentities finds the carries of h = q′ and of the form. They fit a
// word and the divisions by p are exact, so arithmetic modulo 2^64 gives them.
func (b *padic) absorbLinearIdentities(digit [][]uint64) {
	q, h := digit[b.q], digit[b.h]
	for j, c := range b.form {
		if c != 0 {
			for i, v := range digit[j][:b.degree] {
				b.formCarry[i] += c * int64(v)
			}
		}
	}
	for i := range b.degree {
		b.derivative[i] = (b.derivative[i] + int64(i+1)*int64(q[i+1]) - int64(h[i])) * b.overPWord
		b.formCarry[i] = (b.formCarry[i] + int64(b.degree-i)*int64(q[i])) * b.overPWord
	}
}

func (b *padic) carries() *carries {
	for i := range b.degree {
		b.carried.derivative[i] = uint64(b.derivative[i]) // between 0 and deg q
		b.carried.form[i] = b.residue.FromInt(b.formCarry[i])
	}
	for i, values := range b.carried.gates {
		b.extend(values, i)
	}
	return &b.carried
}

// extend converts a gate's carry, an integer polynomial X, from its values modulo the carry primes to its
// values on the grid modulo p.
//
// The two halves of a carry prime's grid give X modulo T^N − 1 and modulo T^N + 1. Chinese remaindering
// writes each coefficient as x + ℓ0·(y − ⌊ℓ1/2⌋), with x below ℓ0 and y below ℓ1. On a half of p's grid
// T^N is some σ, and there X is (1+σ)/2 times the first remainder plus (1−σ)/2 times the second.
func (b *padic) extend(values []uint64, gate int) {
	f, f1 := b.residue.Field, b.domains[1].field
	l0, middle := b.domains[0].field.P, f1.P/2
	ones := b.limbs[0]
	for half := range 2 {
		x, y := b.limbs[1+2*half], b.limbs[2+2*half]
		b.domains[0].interpolate(x, gate, half)
		b.domains[1].interpolate(y, gate, half)
		f1.Combine(y, [][]uint64{y, x, ones}, []uint64{b.overL0, f1.Neg(b.overL0), middle})
	}
	for half, transform := range b.residue.halves {
		plus := f.Mul(f.Add(1, b.residue.top[half]), f.P/2+1)
		minus := f.Sub(1, plus)
		scalars := []uint64{f.Neg(f.Mul(l0, middle)), plus, f.Mul(plus, l0), minus, f.Mul(minus, l0)}
		if minus == 0 {
			scalars = scalars[:3]
		}
		target := b.residue.half(values, half)
		f.Combine(target, b.limbs[:len(scalars)], scalars)
		transform.Forward(target, target)
	}
}

func (b *padic) release() {
	for _, d := range b.domains {
		d.history.Release()
	}
}
