package reader

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/system"
)

// maxDigits is a little more than a constant within the limit can have.
const maxDigits = system.MaxConstantBits * 30103 / 100000

// number returns the exact value of a decimal.
func (p *parser) number(t token) system.Node {
	mantissa, exponent := t.text, int64(0)
	if len(mantissa) <= 18 && t.isInteger() {
		small, _ := strconv.ParseInt(mantissa, 10, 64)
		return p.build.Int(small)
	}
	if i := strings.IndexAny(mantissa, "eE"); i >= 0 {
		p.checkScientific(t, i)
		exponent, _ = strconv.ParseInt(mantissa[i+1:], 10, 40) // saturates, and is then past the limit
		mantissa = mantissa[:i]
	}
	whole, decimals, _ := strings.Cut(mantissa, ".")
	decimals = strings.TrimRight(decimals, "0")
	exponent -= int64(len(decimals))
	digits := strings.TrimLeft(whole+decimals, "0")
	if digits == "" {
		return p.build.Int(0)
	}
	if int64(len(digits))+max(exponent, 0) > maxDigits+1 || -exponent > maxDigits {
		p.fail(t.at, "this constant is past the limit of 2^26 bits")
	}
	integer, _ := bigint.ParseDecimal(digits)
	n := p.build.Constant(new(big.Rat).SetInt(integer))
	if exponent > 0 {
		n = p.build.Mul(n, p.build.Pow(p.build.Int(10), exponent))
	} else if exponent < 0 {
		n = p.build.Mul(n, p.build.Pow(p.build.Constant(tenth), -exponent))
	}
	p.check(t)
	if p.divisible(p.build.Value(n).Denom()) {
		p.fail(t.at, "the denominator of this decimal is zero in characteristic %d", p.characteristic)
	}
	return n
}

var tenth = big.NewRat(1, 10)

// checkScientific refuses 2e-1 when e is a name, and 2e1 when e or e1 is.
func (p *parser) checkScientific(t token, e int) {
	word := t.text[e:]
	if next := p.token; next.kind == name && !next.spaced {
		word += next.text
	}
	for _, name := range []string{t.text[e : e+1], t.text[e:], word} {
		_, named := p.names[name]
		if _, defined := p.defined[name]; named || defined || p.lets[name] != nil {
			p.fail(t.at, `%s may be a power of ten or a product with the name %s: write "*%s" or "*10^"`, quote(t.text), quote(name), name)
		}
	}
}

// divisible reports whether an integer is zero in the field of the system.
func (p *parser) divisible(x *big.Int) bool {
	if p.characteristic == 0 {
		return x.Sign() == 0
	}
	return new(big.Int).Rem(x, new(big.Int).SetUint64(p.characteristic)).Sign() == 0
}
