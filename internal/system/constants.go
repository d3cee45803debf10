package system

import (
	"math"
	"math/big"

	"github.com/resolvent/resolvent/internal/bigint"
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
	if !b.charge(height(c)) {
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
	if op == Mul && c.IsInt() && d.IsInt() && c.Num().BitLen()+d.Num().BitLen()-1 > MaxConstantBits {
		return b.fail(errConstant)
	}
	if !b.charge(max(height(c), height(d))) {
		return b.fail(errProgramBits)
	}
	product := func(x, y *big.Int) *big.Int { return bigint.Mul(new(big.Int), x, y) }
	var numerator *big.Int
	switch op {
	case Mul:
		numerator = product(c.Num(), d.Num())
	case Add:
		numerator = product(c.Num(), d.Denom())
		numerator.Add(numerator, product(d.Num(), c.Denom()))
	case Sub:
		numerator = product(c.Num(), d.Denom())
		numerator.Sub(numerator, product(d.Num(), c.Denom()))
	}
	if c.IsInt() && d.IsInt() {
		return b.Constant(new(big.Rat).SetInt(numerator))
	}
	return b.Constant(lowestTerms(numerator, product(c.Denom(), d.Denom())))
}

// charge counts long constants against their common limit, which bounds both
// the memory and the time that folding takes.
func (b *Builder) charge(bits int) bool {
	if bits > 64 {
		b.bits += int64(bits)
	}
	return b.bits <= maxProgramBits
}

func (b *Builder) foldPower(c *big.Rat, exponent int64) Node {
	if max(log2(c.Num()), log2(c.Denom()))*float64(exponent) >= MaxConstantBits {
		return b.fail(errConstant)
	}
	return b.Constant(rationalPower(c, exponent))
}

func rationalPower(c *big.Rat, exponent int64) *big.Rat {
	power := func(x *big.Int) *big.Int {
		if x.BitLen() <= 1 {
			return new(big.Int).Exp(x, big.NewInt(exponent), nil)
		}
		twos := x.TrailingZeroBits()
		return new(big.Int).Lsh(bigint.Pow(new(big.Int).Rsh(x, twos), uint(exponent)), twos*uint(exponent))
	}
	return coprimeRatio(power(c.Num()), power(c.Denom()))
}

// lowestTerms is big.Rat.SetFrac, for a positive denominator, in quasi-linear
// time. It changes its operands.
func lowestTerms(numerator, denominator *big.Int) *big.Rat {
	common := bigint.GCD(numerator, denominator)
	return coprimeRatio(bigint.Div(numerator, numerator, common), bigint.Div(denominator, denominator, common))
}

func coprimeRatio(numerator, denominator *big.Int) *big.Rat {
	c := big.NewRat(1, 2) // any fraction whose parts can be set in place
	c.Num().Set(numerator)
	c.Denom().Set(denominator)
	return c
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
			return job.Refuse("a constant has a denominator that is zero in characteristic %d: choose another prime, or clear the denominator", p)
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

func height(c *big.Rat) int {
	if c.IsInt() {
		return c.Num().BitLen()
	}
	return max(c.Num().BitLen(), c.Denom().BitLen())
}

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
