// Package system holds a polynomial system as a straight-line program, which
// can be evaluated in any ring or expanded into monomials.
package system

import (
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A Node is the index of an instruction in a program, and stands for its value.
type Node int32

// Op is what an instruction computes. There is no division: the reader clears
// polynomial denominators and folds constant ones into the constants.
type Op uint8

const (
	Constant Op = iota // Constants[A]
	Name               // the A-th of Variables followed by Parameters
	Add                // A + B
	Sub                // A − B
	Mul                // A · B
	Neg                // −A
	Pow                // A to the power B, where B ≥ 2 is a number and not a node
)

// An Instruction refers only to nodes before it.
type Instruction struct {
	Op   Op
	A, B Node
}

// operands returns how many of A and B are nodes.
func (op Op) operands() int {
	switch op {
	case Add, Sub, Mul:
		return 2
	case Neg, Pow:
		return 1
	}
	return 0
}

// A Let is a node that the input named.
type Let struct {
	Name string
	Node Node
}

// A Sign is the condition Node > 0, or Node ≥ 0 if it is not strict.
type Sign struct {
	Node   Node
	Strict bool
}

// A System is immutable once built, and safe for concurrent use.
type System struct {
	Variables      []string
	Parameters     []string
	Characteristic uint64   // 0, a prime, or field.Beyond
	Wide           *big.Int // the prime, if it is past 2^64

	Program   []Instruction
	Constants []*big.Rat // integers in [0, p) in characteristic p
	Lets      []Let

	Equations   []Node // must vanish
	Inequations []Node // must not vanish
	Signs       []Sign // select among the real solutions

	// Adjoined describes the last parameters, which are algebraic numbers. The last equations are their
	// minimal polynomials. Only a reader that was asked for such numbers sets it, and it is not encoded.
	Adjoined []Generator

	// Order is the monomial order that the text states, or that its program would take, as package
	// ordering spells it; "" for none. No solution depends on it, so it is left out like Reading.
	Order   string
	Reading Reading

	expansions *expansions // nil in a literal, which then caches nothing
}

// A Reading tells how a text was understood. It is no part of the system's meaning, so
// the digest, the encoding and Text all leave it out.
type Reading struct {
	Format   string   // such as "plain", "msolve" or "PHCpack"
	Declared bool     // the text lists the unknowns; otherwise they are the names found in it
	Rounded  string   // the first decimal that looks rounded, as it was written, or ""
	Implied  int      // how many of the inequations, at their end, come from denominators
	Warnings []string // each starts with the file, line and column
}

// Names returns the number of variables and parameters together.
func (s *System) Names() int { return len(s.Variables) + len(s.Parameters) }

// Modulus returns the characteristic, whatever its size.
func (s *System) Modulus() *big.Int { return field.Modulus(s.Characteristic, s.Wide) }

// A Polynomial is a sum of distinct monomials in the variables followed by the
// parameters, with non-zero integer coefficients, in descending degree reverse
// lexicographic order. Its value is that sum divided by Denominator.
//
// Package mpoly lies in the layer above, and its Numerator takes the sum without a copy.
type Polynomial struct {
	Exponents    []uint16 // one row for each term, one column for each name
	Coefficients []*big.Int
	Denominator  *big.Int // positive; 1 in characteristic p
}
