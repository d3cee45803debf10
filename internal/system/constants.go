package system

import (
	"math"
	"math/big"

	"github.com/resolvent/resolvent/internal/job"
)

// Int returns a constant.
func (b *Builder) Int(c int64) Node {
	if n, ok := b.small[c]; ok {
		return n
	}
	return b.pushConstant(new(big.Rat).SetInt64(c))
}

// Constant returns a constant, which the caller must not change afterwards.
func (b *Builder) Constant(c *big.Rat) Node {
	if small, ok := smallInteger(c); ok {
		return b.Int(small)
	}
	if height(c) > MaxConstantBits {
		return b.fail(errConstant)
	}
	if b.bits += int64(height(c)); b.bits > maxProgramBits {
		return b.fail(errProgramBits)
	}
	if n, ok := b.large[string(appendRational(nil, c))]; ok {
		return n
	}
	return b.pushConstant(c)
}

// Value returns the value of a constant node, and nil for any other.
func (b *Builder) Value(n Node) *big.Rat {
	if in := b.Instruction(n); in.Op == Constant {
		return b.system.Constants[in.A]
	}
	return nil
}

func (b *Builder) pushConstant(c *big.Rat) Node {
	n := b.push(Instruction{Constant, Node(len(b.system.Constants)), 0}, 0)
	b.system.Constants = append(b.system.Constants, c)
	b.remember(c, n)
	return n
}

func (b *Builder) remember(c *big.Rat, n Node) {
	if small, ok := smallInteger(c); ok {
		b.small[small] = n
	} else {
		b.large[string(appendRational(nil, c))] = n
	}
}

// fold applies Add, Sub or Mul to two constants.
func (b *Builder) fold(op Op, c, d *big.Rat) Node {
	switch {
	case op == Add:
		return b.Constant(new(big.Rat).Add(c, d))
	case op == Sub:
		return b.Constant(new(big.Rat).Sub(c, d))
	case c.Num().BitLen()+d.Num().BitLen()-1 > MaxConstantBits:
		return b.fail(errConstant)
	}
	return b.Constant(new(big.Rat).Mul(c, d))
}

func (b *Builder) foldPower(c *big.Rat, exponent int64) Node {
	if max(log2(c.Num()), log2(c.Denom()))*float64(exponent) >= MaxConstantBits {
		return b.fail(errConstant)
	}
	// Powers of coprime integers are coprime, so the parts are set in place.
	result := big.NewRat(1, 2)
	result.Num().Set(integerPower(c.Num(), exponent))
	result.Denom().Set(integerPower(c.Denom(), exponent))
	return b.Constant(result)
}

func integerPower(x *big.Int, exponent int64) *big.Int {
	twos := x.TrailingZeroBits()
	z := new(big.Int).Rsh(x, twos)
	return z.Lsh(z.Exp(z, big.NewInt(exponent), nil), twos*uint(exponent))
}

// reduceConstants replaces each constant by its residue in characteristic p.
func (s *System) reduceConstants() error {
	if s.Characteristic == 0 {
		return nil
	}
	p := new(big.Int).SetUint64(s.Characteristic)
	for i, c := range s.Constants {
		if isResidue(c, s.Characteristic) {
			continue
		}
		residue := new(big.Int).Mod(c.Denom(), p)
		if residue.ModInverse(residue, p) == nil {
			return job.Refuse("a constant has a denominator that is zero in characteristic %d", p)
		}
		s.Constants[i] = new(big.Rat).SetInt(residue.Mod(residue.Mul(residue, c.Num()), p))
	}
	return nil
}

func isResidue(c *big.Rat, p uint64) bool {
	return c.IsInt() && c.Num().IsUint64() && c.Num().Uint64() < p
}

func isZero(c *big.Rat) bool { return c != nil && c.Sign() == 0 }

func smallInteger(c *big.Rat) (int64, bool) {
	return c.Num().Int64(), c.IsInt() && c.Num().IsInt64()
}

func height(c *big.Rat) int { return max(c.Num().BitLen(), c.Denom().BitLen()) }

// log2 returns the logarithm of |x|, and zero for zero.
func log2(x *big.Int) float64 {
	if x.BitLen() <= 1 {
		return 0
	}
	if x.IsInt64() {
		return math.Log2(math.Abs(float64(x.Int64())))
	}
	shift := max(x.BitLen()-62, 0)
	return log2(new(big.Int).Rsh(x, uint(shift))) + float64(shift)
}
