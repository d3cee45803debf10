package system

import (
	"math"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// Int returns a constant.
func (b *Builder) Int(c int64) Node {
	if i := uint64(c + 1); i < uint64(len(b.tiny)) {
		if b.tiny[i] == 0 {
			b.tiny[i] = b.constant(ratio{c, 1}, nil) + 1
		}
		return b.tiny[i] - 1
	} else if c == math.MinInt64 {
		return b.Constant(new(big.Rat).SetInt64(c))
	}
	return b.constant(ratio{c, 1}, nil)
}

// Constant returns a constant, which the caller must not change afterwards.
func (b *Builder) Constant(c *big.Rat) Node {
	if height(c) > MaxConstantBits {
		return b.fail(ErrConstant)
	}
	if !b.charge(height(c)) {
		return b.fail(ErrProgramBits)
	}
	return b.constant(shorten(c), c)
}

func (b *Builder) constant(short ratio, long *big.Rat) Node {
	hash := hashConstant(short, long)
	n := b.constants.nodes.find(hash, func(n Node) bool { return b.constants.holds(b.Instruction(n).A, short, long) })
	if n == absent {
		n = b.push(Instruction{Constant, b.constants.add(short, long), 0}, 0)
		b.constants.nodes.add(hash, n)
	}
	return n
}

// IsConstant reports whether a node is a constant.
func (b *Builder) IsConstant(n Node) bool { return b.system.Program[n].Op == Constant }

// IsZero reports whether a node is the constant 0.
func (b *Builder) IsZero(n Node) bool { return b.IsConstant(n) && b.ratio(n) == ratio{0, 1} }

// Integer returns the value of a node, if that is an integer below 2^63 in size.
func (b *Builder) Integer(n Node) (value int64, ok bool) {
	if !b.IsConstant(n) {
		return 0, false
	}
	return b.ratio(n).num, b.ratio(n).den == 1
}

// Value returns the value of a constant node, and nil for any other.
func (b *Builder) Value(n Node) *big.Rat {
	if !b.IsConstant(n) {
		return nil
	}
	return b.constants.value(b.ratio(n))
}

func (b *Builder) ratio(constant Node) ratio {
	return b.constants.entries[b.system.Program[constant].A]
}

// Vanishing reports whether each part of a constant is zero in the field of the system.
func (b *Builder) Vanishing(constant Node) (numerator, denominator bool) {
	c, p := b.ratio(constant), b.system.Characteristic
	if p == 0 {
		return b.IsZero(constant), false
	} else if c.isShort() {
		return magnitude(c.num)%p == 0, magnitude(c.den)%p == 0
	}
	divisible := func(x *big.Int) bool { return new(big.Int).Rem(x, b.system.Modulus()).Sign() == 0 }
	return divisible(b.Value(constant).Num()), divisible(b.Value(constant).Denom())
}

// Inverse returns the inverse of a constant that is not zero.
func (b *Builder) Inverse(constant Node) Node {
	switch c := b.ratio(constant); {
	case !c.isShort():
		return b.Constant(new(big.Rat).Inv(b.Value(constant)))
	case c.num < 0:
		return b.constant(ratio{-c.den, -c.num}, nil)
	default:
		return b.constant(ratio{c.den, c.num}, nil)
	}
}

// fold applies Add, Sub or Mul to two constants.
func (b *Builder) fold(op Op, x, y Node) Node {
	var folded ratio
	switch c, d := b.ratio(x), b.ratio(y); {
	case !c.isShort() || !d.isShort():
	case op == Mul:
		folded = c.times(d)
	case op == Add:
		folded = c.plus(d)
	default:
		folded = c.plus(ratio{-d.num, d.den})
	}
	if folded.isShort() {
		return b.constant(folded, nil)
	}
	return b.foldLong(op, b.Value(x), b.Value(y))
}

func (b *Builder) foldLong(op Op, c, d *big.Rat) Node {
	if op == Mul && c.IsInt() && d.IsInt() && c.Num().BitLen()+d.Num().BitLen()-1 > MaxConstantBits {
		return b.fail(ErrConstant)
	}
	if !b.charge(max(height(c), height(d))) {
		return b.fail(ErrProgramBits)
	}
	if op == Mul {
		return b.Constant(rationalProduct(c, d))
	}
	return b.Constant(rationalSum(c, d, op == Sub))
}

// charge counts long constants against their common limit, which bounds both
// the memory and the time that folding takes.
func (b *Builder) charge(bits int) bool {
	if bits > 64 {
		b.bits += int64(bits)
	}
	return b.bits <= MaxProgramBits
}

func (b *Builder) foldPower(constant Node, exponent int64) Node {
	if c := b.ratio(constant); c.isShort() {
		if power := c.power(exponent); power.isShort() {
			return b.constant(power, nil)
		}
	}
	c := b.Value(constant)
	if max(log2(c.Num()), log2(c.Denom()))*float64(exponent) >= MaxConstantBits {
		return b.fail(ErrConstant)
	}
	return b.Constant(rationalPower(c, exponent))
}

// isResidue reports whether c lies in [0, p).
func (s *System) isResidue(c *big.Rat) bool {
	if s.Wide != nil {
		return c.IsInt() && c.Sign() >= 0 && c.Num().Cmp(s.Wide) < 0
	}
	return c.IsInt() && c.Num().IsUint64() && c.Num().Uint64() < s.Characteristic
}

// Residue returns a rational modulo a prime, or nil if that divides its denominator.
func Residue(c *big.Rat, p *big.Int) *big.Rat {
	residue := new(big.Int).Mod(c.Num(), p)
	if !c.IsInt() {
		inverse := new(big.Int).ModInverse(c.Denom(), p)
		if inverse == nil {
			return nil
		}
		residue.Mod(residue.Mul(residue, inverse), p)
	}
	return new(big.Rat).SetInt(residue)
}

// reduceConstants replaces each constant by its residue, unless the prime divides a denominator.
func (s *System) reduceConstants() (ok bool) {
	p := s.Modulus()
	reduce := func(c *big.Rat) *big.Rat { return Residue(c, p) }
	if s.Wide == nil {
		f := field.New(s.Characteristic)
		reduce = func(c *big.Rat) *big.Rat {
			if residue, ok := f.FromRat(c); ok {
				return new(big.Rat).SetUint64(residue)
			}
			return nil
		}
	}
	for i, c := range s.Constants {
		if s.isResidue(c) {
			continue
		}
		if s.Constants[i] = reduce(c); s.Constants[i] == nil {
			return false
		}
	}
	return true
}
