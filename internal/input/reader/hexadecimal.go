package reader

import (
	"encoding/hex"
	"math/big"
	"strings"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/input/glyph"
	"github.com/resolvent/resolvent/internal/input/system"
)

// scanHexadecimal reads a word such as 0x1B, if one starts here. The token's text is its value in decimal.
func (l *lexer) scanHexadecimal() bool {
	at := l.token.at
	if l.text[at] != '0' || l.byteAt(at+1)|0x20 != 'x' {
		return false
	}
	stop := len(l.text) - len(strings.TrimLeft(l.text[at+2:], "0123456789abcdefABCDEF"))
	if next := l.byteAt(stop); stop == at+2 || glyph.IsASCIILetter(next) || next == '_' || next == '.' {
		return false
	}
	digits := l.text[at+2 : stop]
	if len(digits) > system.MaxConstantBits/4 {
		l.fail(at, "this constant is past the limit of 2^26 bits")
	}
	bytes, _ := hex.DecodeString("0"[:len(digits)%2] + digits)
	l.emit(number, stop)
	l.token.text = string(bigint.AppendDecimal(nil, new(big.Int).SetBytes(bytes)))
	return true
}

// isZeroTimesName reports whether a hexadecimal word is rather a term such as the first of 0x1 + 2x2.
func (p *parser) isZeroTimesName(t token) bool {
	if t.stop-t.at < 3 || p.text[t.at] != '0' || p.text[t.at+1]|0x20 != 'x' {
		return false
	}
	word := p.text[t.at+1 : t.stop]
	if p.isTaken(word) {
		p.warn(t.at, "this is read as 0 times %s, and not as a hexadecimal number", quote(word))
		return true
	}
	if x := word[:1]; len(word) == 2 && glyph.IsDigit(word[1]) && !p.declared && (p.knows(x+"1") || p.knows(x+"2")) {
		p.fail(t.at, `this may be a hexadecimal number or a product: write %s or "0*%s"`, quote(word[1:]), word)
	}
	return false
}
