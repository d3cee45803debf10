package dyadic

import (
	"math/big"
	"math/bits"
)

// A Ball stands for one number, which lies within 2^Rad of Mid.
type Ball struct {
	Mid Complex
	Rad int
}

// Round returns the point m of the grid of spacing 2^level whose parts are
// ⌊x/2^level + θ⌋ for the parts x of the number; each is within 0.59 spacings of
// x. It fails if the ball is too wide to tell.
//
// θ = 0.4124… is the Thue–Morse constant. As it is transcendental, no algebraic
// number lies on the border between two points. So a small enough ball always
// succeeds, and the answer depends on the number alone, not on the ball.
func (b Ball) Round(level int) (m Complex, ok bool) {
	places := level - b.Rad
	if places < 2 {
		return Zero, false
	}
	// In units of the radius, cutting Mid and θ loses less than 1 each, so the
	// true sum lies in [sum − 1, sum + 3).
	theta, floor := thueMorse(places), b.Mid.Floor(b.Rad)
	part := func(x *big.Int) (*big.Int, bool) {
		if x.Sign() == 0 && places >= 3 { // θ is far from both 0 and 1
			return zero, true
		}
		low := new(big.Int).Add(x, theta)
		high := new(big.Int).Add(low, two)
		low.Rsh(low.Sub(low, one), uint(places))
		return low, low.Cmp(high.Rsh(high, uint(places))) == 0
	}
	re, okRe := part(floor.Re)
	im, okIm := part(floor.Im)
	return Complex{re, im, level}, okRe && okIm
}

var one, two = big.NewInt(1), big.NewInt(2)

// Scale returns the largest level at which the larger part of the number, in
// absolute value, does not Round to zero; the number exceeds 2^(scale−1) in
// modulus. It fails if the ball is too wide to tell.
func (b Ball) Scale() (scale int, ok bool) {
	size := b.Mid.Size()
	if b.Rad > size-8 {
		return 0, false
	}
	larger := b.Mid.Re
	if larger.CmpAbs(b.Mid.Im) < 0 {
		larger = b.Mid.Im
	}
	m, ok := Ball{Real(new(big.Int).Abs(larger), b.Mid.Exp), b.Rad}.Round(size)
	if m.IsZero() {
		size--
	}
	return size, ok
}

// thueMorse returns ⌊θ·2^places⌋. The k-th binary digit of θ is the parity of
// the number of ones in k.
func thueMorse(places int) *big.Int {
	digits := make([]byte, (places+7)/8)
	for k := range digits {
		digits[k] = 0b01101001
		if bits.OnesCount(uint(k))%2 == 1 {
			digits[k] = 0b10010110
		}
	}
	theta := new(big.Int).SetBytes(digits)
	return theta.Rsh(theta, uint(8*len(digits)-places))
}
