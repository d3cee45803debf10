package system

import "slices"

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
	system  System
	degrees []uint16
	slots   []Node // open addressing; a slot holds a node plus one
	small   map[int64]Node
	large   map[string]Node
	bits    int64
	err     error
}

// NewBuilder starts an empty program.
func NewBuilder(variables, parameters []string, characteristic uint64) *Builder {
	return (&System{Variables: variables, Parameters: parameters, Characteristic: characteristic}).Extend()
}

// Extend starts from a copy of the system, whose nodes keep their numbers.
func (s *System) Extend() *Builder {
	b := &Builder{system: *s, degrees: s.degrees(), small: map[int64]Node{}, large: map[string]Node{}}
	b.system.Program = slices.Clone(s.Program)
	b.system.Constants = slices.Clone(s.Constants)
	b.Grow(0)
	for n, in := range s.Program {
		if in.Op == Constant {
			b.remember(s.Constants[in.A], Node(n))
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
	s.expansions = newExpansions()
	return &s, s.reduceConstants()
}

// Instruction returns what computes a node.
func (b *Builder) Instruction(n Node) Instruction { return b.system.Program[n] }

// Name returns the i-th of the variables followed by the parameters.
func (b *Builder) Name(i int) Node { return b.intern(Instruction{Name, Node(i), 0}) }

// Add returns x + y.
func (b *Builder) Add(x, y Node) Node {
	switch c, d := b.Value(x), b.Value(y); {
	case isZero(c):
		return y
	case isZero(d):
		return x
	case c != nil && d != nil:
		return b.fold(Add, c, d)
	}
	return b.intern(Instruction{Add, min(x, y), max(x, y)})
}

// Sub returns x − y.
func (b *Builder) Sub(x, y Node) Node {
	switch c, d := b.Value(x), b.Value(y); {
	case x == y:
		return b.Int(0)
	case isZero(c):
		return b.Neg(y)
	case isZero(d):
		return x
	case c != nil && d != nil:
		return b.fold(Sub, c, d)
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
		c = b.fold(Mul, b.Value(c), b.Value(d))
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
		return b.fail(errDegree)
	}
	if c != absent {
		c = b.foldPower(b.Value(c), exponent)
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
	case in.Op == Mul && b.Value(in.A) != nil:
		return in.A, in.B
	}
	return absent, n
}

// scale is the inverse of split.
func (b *Builder) scale(constant, rest Node) Node {
	if constant == absent || rest == absent {
		return max(constant, rest)
	}
	if c, ok := smallInteger(b.Value(constant)); ok {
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

func (b *Builder) intern(in Instruction) Node {
	slot := b.find(in)
	if *slot != 0 {
		return *slot - 1
	}
	degree := in.degree(b.degrees)
	if degree > MaxDegree {
		return b.fail(errDegree)
	}
	n := b.push(in, uint16(degree))
	*slot = n + 1
	if 4*len(b.degrees) > 3*len(b.slots) {
		b.Grow(0)
	}
	return n
}

func (b *Builder) push(in Instruction, degree uint16) Node {
	b.system.Program = append(b.system.Program, in)
	b.degrees = append(b.degrees, degree)
	return Node(len(b.degrees) - 1)
}

// find returns the slot that holds an instruction, or the one where it belongs.
func (b *Builder) find(in Instruction) *Node {
	for i := mix(uint64(in.A)<<32 ^ uint64(in.B)<<3 ^ uint64(in.Op)); ; i++ {
		slot := &b.slots[i&uint64(len(b.slots)-1)]
		if *slot == 0 || b.system.Program[*slot-1] == in {
			return slot
		}
	}
}

// Grow makes room for that many more instructions, which spares a long program
// the copies and the garbage of growing step by step.
func (b *Builder) Grow(instructions int) {
	b.system.Program = slices.Grow(b.system.Program, instructions)
	b.degrees = slices.Grow(b.degrees, instructions)
	b.slots = make([]Node, tableSize(len(b.degrees)+instructions))
	for n, in := range b.system.Program {
		if in.Op != Constant {
			*b.find(in) = Node(n) + 1
		}
	}
}

// tableSize returns a power of two that the entries fill to at most two thirds.
func tableSize(entries int) int {
	size := 8
	for 2*size < 3*entries {
		size *= 2
	}
	return size
}

// mix is a bijection in which every bit of the result depends on every bit of x.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
