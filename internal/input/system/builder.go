package system

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
)

// A Builder writes a program. Equal instructions share a node, constants are
// folded, and a product keeps its constant factor outermost, so that
// polynomials share their monomials.
//
// Folding is over the rationals in every characteristic, which lets a constant
// serve as an exponent; System reduces the constants at the end.
//
// The first operation that passes a limit sets Err, and later results mean
// nothing.
type Builder struct {
	system    System // its Constants are in the pool
	constants pool
	degrees   []uint16
	bits      int64
	err       error

	partials map[partial]Node // the derivatives found so far
	steps    int              // spent on derivatives and determinants

	// Most instructions are the first to read their later operand, and are found through
	// it with no hashing: readers holds that first reader of each node, or zero. The others
	// are indexed by the page of that operand, so that a long input, whose neighbouring terms
	// read neighbouring nodes, works in small tables.
	readers []Node
	pages   []index

	// Short cuts to the commonest nodes.
	names []Node    // or absent
	tiny  [128]Node // the integers from −1 up; each node plus one
}

// NewBuilder starts an empty program.
func NewBuilder(variables, parameters []string, characteristic uint64) *Builder {
	return (&System{Variables: variables, Parameters: parameters, Characteristic: characteristic}).Extend()
}

// NewBuilderModulo is NewBuilder for a characteristic of any size.
func NewBuilderModulo(variables, parameters []string, p *big.Int) *Builder {
	s := &System{Variables: variables, Parameters: parameters}
	s.Characteristic, s.Wide = field.Characteristic(p)
	return s.Extend()
}

// Sibling starts an empty program in the characteristic of s.
func (s *System) Sibling(variables, parameters []string) *Builder {
	return NewBuilderModulo(variables, parameters, s.Modulus())
}

// Extend starts from a copy of the system, whose nodes keep their numbers.
func (s *System) Extend() *Builder {
	b := &Builder{system: *s, degrees: s.degrees(), readers: make([]Node, len(s.Program))}
	b.system.Program, b.system.Constants = slices.Clone(s.Program), nil
	for _, c := range s.Constants {
		b.constants.add(shorten(c), c)
	}
	for i, in := range slices.Backward(s.Program) { // of equal nodes, the last is found
		if n := Node(i); in.Op == Constant {
			c := s.Constants[in.A]
			b.constants.nodes.add(hashConstant(shorten(c), c), n)
		} else {
			b.remember(in, n)
		}
	}
	return b
}

// Err returns the first limit that was passed.
func (b *Builder) Err() error { return b.err }

// System returns the program, with the conditions and lets of the system that
// was extended. The caller may replace those before it shares the result, and
// must not use the Builder again.
func (b *Builder) System() (*System, error) {
	if b.err != nil {
		return nil, b.err
	}
	s := b.system
	s.Constants, s.expansions = b.constants.values(), newExpansions()
	if s.Characteristic != 0 && !s.reduceConstants() {
		return nil, job.Refuse("a constant has a denominator that is zero in characteristic %d: choose another prime, or clear the denominator", s.Modulus())
	}
	return &s, nil
}

// WithEquations is System with other equations. Unlike Finish, it keeps every node and its number.
func (b *Builder) WithEquations(equations []Node) (*System, error) {
	b.system.Equations = equations
	return b.System()
}

// Instruction returns what computes a node.
func (b *Builder) Instruction(n Node) Instruction { return b.system.Program[n] }

// Name returns the i-th of the variables followed by the parameters.
func (b *Builder) Name(i int) Node {
	for len(b.names) <= i {
		b.names = append(b.names, absent)
	}
	if b.names[i] == absent {
		b.names[i] = b.intern(Instruction{Name, Node(i), 0})
	}
	return b.names[i]
}

// Variables returns the node of each variable.
func (b *Builder) Variables() []Node {
	nodes := make([]Node, len(b.system.Variables))
	for i := range nodes {
		nodes[i] = b.Name(i)
	}
	return nodes
}

// Add returns x + y.
func (b *Builder) Add(x, y Node) Node {
	switch {
	case b.IsZero(x):
		return y
	case b.IsZero(y):
		return x
	case b.IsConstant(x) && b.IsConstant(y):
		return b.fold(Add, x, y)
	}
	return b.intern(Instruction{Add, min(x, y), max(x, y)})
}

// Sub returns x − y.
func (b *Builder) Sub(x, y Node) Node {
	switch {
	case x == y:
		return b.Int(0)
	case b.IsZero(x):
		return b.Neg(y)
	case b.IsZero(y):
		return x
	case b.IsConstant(x) && b.IsConstant(y):
		return b.fold(Sub, x, y)
	}
	return b.intern(Instruction{Sub, x, y})
}

// Neg returns −x.
func (b *Builder) Neg(x Node) Node { return b.Mul(b.Int(-1), x) }

// Mul returns x·y.
func (b *Builder) Mul(x, y Node) Node {
	c, x := b.split(x)
	d, y := b.split(y)
	switch {
	case c == absent:
		c = d
	case d != absent:
		c = b.fold(Mul, c, d)
	}
	switch {
	case x == absent || y == absent:
		return b.scale(c, max(x, y))
	case x == y:
		return b.scale(c, b.Pow(x, 2))
	}
	return b.scale(c, b.intern(Instruction{Mul, min(x, y), max(x, y)}))
}

// Pow returns x to a power that is not negative.
func (b *Builder) Pow(x Node, exponent int64) Node {
	switch exponent {
	case 0:
		return b.Int(1)
	case 1:
		return x
	}
	c, x := b.split(x)
	if x != absent && exponent > MaxDegree {
		return b.fail(ErrDegree)
	}
	if c != absent {
		c = b.foldPower(c, exponent)
	}
	if x != absent {
		x = b.intern(Instruction{Pow, x, Node(exponent)})
	}
	return b.scale(c, x)
}

// absent stands for a factor 1 that has no node.
const absent Node = -1

// split writes a node as a constant times the rest.
func (b *Builder) split(n Node) (constant, rest Node) {
	switch in := b.Instruction(n); {
	case in.Op == Constant:
		return n, absent
	case in.Op == Neg:
		return b.Int(-1), in.A
	case in.Op == Mul && b.IsConstant(in.A):
		return in.A, in.B
	}
	return absent, n
}

// scale is the inverse of split.
func (b *Builder) scale(constant, rest Node) Node {
	if constant == absent || rest == absent {
		return max(constant, rest)
	}
	if c, ok := b.Integer(constant); ok {
		switch c {
		case 0:
			return constant
		case 1:
			return rest
		case -1:
			return b.intern(Instruction{Neg, rest, 0})
		}
	}
	return b.intern(Instruction{Mul, constant, rest})
}

func (b *Builder) fail(err error) Node {
	if b.err == nil {
		b.err = err
	}
	return b.Int(1)
}
