package reader

import (
	"cmp"
	"errors"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/input/system"
)

// characteristicLine reads the integer expression that follows "char".
func (y *layout) characteristicLine(l *lexer, head token) {
	const takes = `"char" takes 0 or a prime, in digits or as an expression such as 2^255 - 19`
	first, last := l.token, l.token
	for ; !l.token.firstWord && isArithmetic(l.token.kind); l.advance() {
		last = l.token
	}
	if l.token == first {
		y.fail(head.at, takes)
	}
	if first == last {
		y.setCharacteristic(first)
		return
	}
	s, node, err := ParseExpression(new(system.System), "", y.text[first.at:last.stop])
	if refusal, ok := errors.AsType[*Error](err); ok {
		y.fail(first.at, "%s: %s", takes, refusal.Cause)
	}
	value := s.Extend().Value(node)
	if !value.IsInt() {
		y.fail(first.at, "%s, and this is a fraction", takes)
	}
	y.setModulus(first.at, value.Num())
}

func isArithmetic(k kind) bool {
	return k == number || k >= plus && k <= caret || k == superscript || k == opening || k == closing
}

// setCharacteristic takes one that is written in digits.
func (y *layout) setCharacteristic(t token) {
	if !t.isInteger() {
		y.fail(t.at, "the characteristic must be 0 or a prime, written in digits")
	}
	p, _ := bigint.ParseDecimal(t.text)
	y.setModulus(t.at, p)
}

func (y *layout) setModulus(at int, p *big.Int) {
	switch {
	case p.BitLen() > field.MaxWideBits:
		y.fail(at, "the characteristic is past the limit: it must be 0 or a prime of at most 4,096 bits")
	case !prime.IsCharacteristic(p):
		y.fail(at, "the characteristic must be 0 or a prime, and %d is not prime", p)
	case y.hasChar && p.Cmp(y.modulus()) != 0:
		y.fail(at, "the characteristic is already %d", y.modulus())
	}
	if y.hasChar = true; p.Sign() != 0 {
		y.characteristic = p
	}
}

func (y *layout) modulus() *big.Int { return cmp.Or(y.characteristic, new(big.Int)) }

// builder starts a program in the characteristic of the text.
func (y *layout) builder(variables, parameters []string) *system.Builder {
	return system.NewBuilderModulo(variables, parameters, y.modulus())
}
