package reader

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/glyph"
	"github.com/resolvent/resolvent/internal/input/system"
)

// maxDigits is a little more than a constant within the limit can have.
const maxDigits = system.MaxConstantBits * 30103 / 100000

// maxSmallDigits always fit in an int64.
const maxSmallDigits = 18

// number returns the exact value of a decimal.
func (p *parser) number(t token) system.Node {
	if p.isZeroTimesName(t) {
		return p.build.Int(0)
	}
	if small, ok := smallInteger(t.text); ok {
		return p.build.Int(small)
	}
	if i := exponentMark(t.text); i >= 0 && p.namesWithE {
		p.checkScientific(t, i)
	}
	digits, exponent := p.decimal(&t)
	if digits == "" {
		return p.build.Int(0)
	}
	if p.rounded == "" && looksRounded(digits, exponent) {
		p.rounded = strings.Clone(t.text[:min(len(t.text), window)])
	}
	n := p.integer(digits)
	if exponent > 0 {
		n = p.build.Mul(n, p.build.Pow(p.build.Int(10), exponent))
	} else if exponent < 0 {
		n = p.build.Mul(n, p.tenth(-exponent))
	}
	p.check(t.at)
	if _, undefined := p.build.Vanishing(n); undefined {
		p.fail(t.at, "the denominator of this decimal is zero in characteristic %d", p.characteristic)
	}
	return n
}

// looksRounded tells 0.87 and 1.4142 from 1.2, 0.001 and 0.375: digits·10^exponent has
// two places and two digits at least, and is not a whole number of sixteenths.
func looksRounded(digits string, exponent int64) bool {
	if exponent > -2 || len(digits) < 2 {
		return false
	}
	if exponent < -4 {
		return true
	}
	last, _ := smallInteger(digits[max(len(digits)-4, 0):])
	return 16*last%int64(math.Pow10(int(-exponent))) != 0
}

// exponentMark returns the offset of the e in a number, or −1.
func exponentMark(number string) int {
	return max(strings.IndexByte(number, 'e'), strings.IndexByte(number, 'E'))
}

// decimal writes a number as digits·10^exponent. Zero has no digits.
func (s *source) decimal(t *token) (digits string, exponent int64) {
	mantissa := t.text
	if i := exponentMark(mantissa); i >= 0 {
		exponent, _ = strconv.ParseInt(mantissa[i+1:], 10, 40) // saturates, and is then past the limit
		mantissa = mantissa[:i]
	}
	whole, decimals, _ := strings.Cut(mantissa, ".")
	decimals = strings.TrimRight(decimals, "0")
	exponent -= int64(len(decimals))
	digits = strings.TrimLeft(whole+decimals, "0")
	if digits != "" && (int64(len(digits))+max(exponent, 0) > maxDigits+1 || -exponent > maxDigits) {
		s.fail(t.at, "this constant is past the limit of 2^26 bits")
	}
	return digits, exponent
}

func (p *parser) integer(digits string) system.Node {
	if small, ok := smallInteger(digits); ok {
		return p.build.Int(small)
	}
	c := new(big.Rat)
	integer, _ := bigint.ParseDecimal(digits)
	c.Num().SetBits(integer.Bits())
	return p.build.Constant(c)
}

// smallInteger reads a text of a few digits and nothing else.
func smallInteger(text string) (value int64, ok bool) {
	if len(text) > maxSmallDigits {
		return 0, false
	}
	for _, c := range []byte(text) {
		if !glyph.IsDigit(c) {
			return 0, false
		}
		value = 10*value + int64(c-'0')
	}
	return value, true
}

// tenth returns a power of 1/10.
func (p *parser) tenth(exponent int64) system.Node {
	if exponent <= maxSmallDigits && p.tenths[exponent] != 0 {
		return p.tenths[exponent]
	}
	n := p.build.Pow(p.build.Constant(big.NewRat(1, 10)), exponent)
	if exponent <= maxSmallDigits {
		p.tenths[exponent] = n
	}
	return n
}

func startsWithE(name string) bool { return name != "" && name[0]|0x20 == 'e' }

// checkScientific refuses 2e-1 when e is a name, and 2e1 when e or e1 is.
func (p *parser) checkScientific(t token, e int) {
	word := t.text[e:]
	if next := p.token; next.kind == name && !next.spaced {
		word += next.text
	}
	for _, name := range []string{t.text[e : e+1], t.text[e:], word} {
		if p.isTaken(name) {
			p.fail(t.at, `%s may be a power of ten or a product with the name %s: write "*%s" or "*10^"`, quote(t.text), quote(name), name)
		}
	}
}
