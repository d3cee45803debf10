// Package job describes what a user asked for, completely enough that any
// process can compute the answer.
package job

import (
	"time"
)

// Command selects the plan.
type Command string

const (
	Solve     Command = "solve"
	Eliminate Command = "eliminate"
	Branches  Command = "branches"
	Cases     Command = "cases"
	Factor    Command = "factor"
	Decompose Command = "decompose"
	Basis     Command = "basis"
	Sample    Command = "sample"
	Classify  Command = "classify"
)

// Partitions reports whether the command answers for every value of the parameters.
func (c Command) Partitions() bool { return c == Cases || c == Factor || c == Decompose }

// Roots says which solutions are listed beside the resolution.
type Roots string

const (
	DefaultRoots Roots = ""
	NoRoots      Roots = "none"
	RealRoots    Roots = "real"
	ComplexRoots Roots = "complex"
	FieldRoots   Roots = "field" // those whose coordinates lie in the field of the coefficients
)

// Method says where images come from, or how those over the rationals gain precision.
type Method string

const (
	Auto   Method = "auto"
	Primes Method = "primes"
	Padic  Method = "padic"

	Homotopy Method = "homotopy"
	Compose  Method = "compose"
	Ramified Method = "ramified"
)

// Deforms reports whether the method follows paths instead of computing a Gröbner basis.
func (m Method) Deforms() bool { return m == Homotopy || m == Compose || m == Ramified }

// DefaultOrder is that of an expansion unless one is asked for.
const DefaultOrder = 4

// A Spec is stored with the job: fields may be added, and the zero value of
// each means its default.
type Spec struct {
	Command    Command  `msgpack:"command"`
	Name       string   `msgpack:"name"`   // of the input, for messages
	Source     []byte   `msgpack:"source"` // the input as the user saved it
	Parameters []string `msgpack:"parameters,omitempty"`
	Seed       uint64   `msgpack:"seed"` // the source of all randomness in the job

	Method    Method  `msgpack:"method,omitempty"`
	Form      []int64 `msgpack:"form,omitempty"`
	Simple    bool    `msgpack:"simple,omitempty"`
	Roots     Roots   `msgpack:"roots,omitempty"`
	Precision int     `msgpack:"precision,omitempty"`
	Split     bool    `msgpack:"split,omitempty"`
	Shape     bool    `msgpack:"shape,omitempty"`
	Certify   bool    `msgpack:"certify,omitempty"`
	Keep      string  `msgpack:"keep,omitempty"` // the expression of Eliminate

	// InField solves over a finite field as if x^q = x were given for each variable.
	InField bool `msgpack:"in_field,omitempty"`

	// Resolution says whether Solve must give one.
	Resolution Need `msgpack:"resolution,omitempty"`

	// Show has the rational expressions to list beside each solution.
	Show []string `msgpack:"show,omitempty"`

	// Projective takes the solutions of a homogeneous system up to scaling.
	Projective bool `msgpack:"projective,omitempty"`
	// From has the singular parts that the method Ramified lifts, in the JSON of Branches.
	From []byte `msgpack:"from,omitempty"`
	// Inner has the expressions of the inner map for the method Compose.
	Inner []string `msgpack:"inner,omitempty"`

	// Candidate is an encoded formula.Candidate for the answer. It is adopted if it agrees
	// with the system modulo random primes, and otherwise ignored.
	Candidate []byte `msgpack:"candidate,omitempty"`
	// Limit asks for the bounded limits of the solutions as the only parameter tends
	// to this rational number.
	Limit string `msgpack:"limit,omitempty"`

	// Branches expands around the rational number At, up to that Order.
	At    string `msgpack:"at,omitempty"`
	Order int    `msgpack:"order,omitempty"`

	// Basis takes a MonomialOrder as package ordering spells it, and leaves out the Eliminated
	// variables. It adds the normal form of each expression of Reduce, and the Cofactors and
	// the Hilbert series if those are set. Leads cuts each element down to its leading monomial.
	MonomialOrder string   `msgpack:"monomial_order,omitempty"`
	Eliminated    []string `msgpack:"eliminated,omitempty"`
	Reduce        []string `msgpack:"reduce,omitempty"`
	Cofactors     bool     `msgpack:"cofactors,omitempty"`
	Hilbert       bool     `msgpack:"hilbert,omitempty"`
	Leads         bool     `msgpack:"leads,omitempty"`

	// Claim is a relation. Sample then looks for the real solutions at which it is false.
	Claim string `msgpack:"claim,omitempty"`

	// A job is given up when it takes longer than Timeout, and a partition when it needs
	// more than MaxCells cells. Zero means no limit.
	MaxCells int           `msgpack:"max_cells,omitempty"`
	Timeout  time.Duration `msgpack:"timeout,omitempty"`

	// Table has the rows of Tabulate.
	Table *Table `msgpack:"table,omitempty"`

	// Modulo, if set, is a prime by which a system over the rationals is reduced first.
	Modulo uint64 `msgpack:"modulo,omitempty"`
}
