package system

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
)

// UnmarshalBinary is the inverse of MarshalBinary. It accepts only a system
// that is within the limits and safe to evaluate.
func (s *System) UnmarshalBinary(data []byte) error {
	data, ok := bytes.CutPrefix(data, []byte(magic))
	if !ok || len(data) == 0 {
		return errors.New("the data is not an encoded system")
	}
	if data[0] != version {
		return fmt.Errorf("the system is encoded in version %d, and this build reads version %d: upgrade it", data[0], version)
	}
	d := decoder{data: data[1:]}
	d.system()
	if d.fault != "" {
		return fmt.Errorf("the encoded system is damaged: %s", d.fault)
	}
	*s = d.System
	return nil
}

// A decoder reads zeros after its first fault.
type decoder struct {
	System
	data    []byte
	degrees []uint16
	fault   string
}

func (d *decoder) system() {
	d.expansions = newExpansions()
	d.Variables = list(d, d.text)
	d.Parameters = list(d, d.text)
	d.require(d.Names() <= MaxNames, "it has too many names")
	d.Characteristic = d.number()
	if d.Characteristic == field.Beyond {
		d.Wide = d.integer(new(big.Int))
		d.require(!d.Wide.IsUint64(), "the characteristic is not prime")
	}
	d.require(prime.IsCharacteristic(d.Modulus()), "the characteristic is not prime")
	d.Constants = list(d, d.constant)
	d.Program = list(d, d.instruction)
	d.Lets = list(d, func() Let { return Let{d.text(), d.node()} })
	d.Equations = list(d, d.node)
	d.Inequations = list(d, d.node)
	d.Signs = list(d, func() Sign {
		n := d.number()
		return Sign{d.below(n/2, len(d.Program)), n%2 == 1}
	})
	d.require(len(d.data) == 0, "bytes follow its end")
}

func (d *decoder) require(holds bool, fault string) bool {
	if !holds && d.fault == "" {
		d.fault, d.data = fault, nil
	}
	return d.fault == ""
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.data)
	if !d.require(size > 0, "it is cut short") {
		return 0
	}
	d.data = d.data[size:]
	return n
}

func (d *decoder) below(n uint64, bound int) Node {
	if !d.require(n < uint64(bound), "an index is out of range") {
		return 0
	}
	return Node(n)
}

func (d *decoder) node() Node { return d.below(d.number(), len(d.Program)) }

func (d *decoder) bytes(size uint64) (taken []byte) {
	if d.require(size <= uint64(len(d.data)), "it is cut short") {
		taken, d.data = d.data[:size], d.data[size:]
	}
	return taken
}

func (d *decoder) text() string { return string(d.bytes(d.number())) }

// list takes a length on trust only if there is a byte for each item.
func list[T any](d *decoder, item func() T) (items []T) {
	n := d.number()
	if n > 0 && d.require(n <= uint64(len(d.data)), "it is cut short") {
		items = make([]T, 0, n)
	}
	for ; n > 0 && d.fault == ""; n-- {
		items = append(items, item())
	}
	return items
}

func (d *decoder) integer(x *big.Int) *big.Int {
	n := d.number()
	x.SetBytes(d.bytes(n / 2))
	d.require(x.BitLen() <= MaxConstantBits, "a constant is too large")
	if n%2 == 1 {
		x.Neg(x)
	}
	return x
}

func (d *decoder) constant() *big.Rat {
	c := new(big.Rat)
	d.integer(c.Num())
	if rest, whole := bytes.CutPrefix(d.data, []byte{0}); whole {
		d.data = rest
	} else if denominator := d.integer(new(big.Int)); denominator.Sign() != 0 {
		d.require(denominator.Sign() > 0, "a denominator is negative")
		c = LowestTerms(c.Num(), denominator.Abs(denominator))
	}
	d.require(d.Characteristic == 0 || d.isResidue(c), "a constant is not reduced")
	return c
}

func (d *decoder) instruction() Instruction {
	at := len(d.degrees)
	operand := func(distance uint64) Node { return d.below(uint64(at)-distance, at) }
	head := d.number()
	in, a := Instruction{Op: Op(head % (1 << opBits))}, head>>opBits
	switch in.Op {
	case Constant:
		in.A = d.below(a, len(d.Constants))
	case Name:
		in.A = d.below(a, d.Names())
	case Add, Sub, Mul:
		in.A, in.B = operand(a), operand(d.number())
	case Neg:
		in.A = operand(a)
	case Pow:
		in.A, in.B = operand(a), d.below(d.number(), MaxDegree+1)
		d.require(in.B >= 2, "an exponent is below 2")
	default:
		d.require(false, "an instruction is unknown")
	}
	if d.fault == "" {
		degree := in.degree(d.degrees)
		d.require(degree <= MaxDegree, "a degree is too large")
		d.require(degree > 0 || in.Op != Mul && in.Op != Pow, "a product of constants is not folded") // it could be of any size
		d.degrees = append(d.degrees, uint16(degree))
	}
	return in
}
