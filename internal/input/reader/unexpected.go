package reader

import (
	"strings"
	"unicode/utf8"
)

// unexpected refuses the token, in whose place the grammar wants something else.
func (l *lexer) unexpected(wanted string) {
	t := l.token
	r, size := utf8.DecodeRuneInString(t.text)
	switch {
	case t.kind == end:
		l.fail(t.at, "expected %s, but the input ends", wanted)
	case strings.HasPrefix(l.text[t.at:], ".."):
		l.fail(t.at, "unexpected dots: write out every term, and a repeating decimal as a fraction")
	case t.kind == slash && strings.HasPrefix(l.text[max(t.at-1, 0):], "+/-"):
		l.fail(t.at, `unexpected "+/-": %s`, hints["±"])
	case t.kind != unknown:
		l.fail(t.at, "expected %s, but found %s", wanted, quote(l.text[t.at:t.stop]))
	case hints[t.text] != "":
		l.fail(t.at, "unexpected %s: %s", quote(t.text), hints[t.text])
	case r == utf8.RuneError && size == 1:
		l.fail(t.at, "the byte 0x%02X is not UTF-8, and its meaning depends on a code page: save the file as UTF-8", t.text[0])
	}
	l.fail(t.at, "unexpected character %s (%U)", quote(t.text), r)
}

const noPrimes = `a name has only letters, digits and "_", and a number has no separators; ` + noDerivatives

// hints say what to do about a symbol that the language lacks.
var hints = map[string]string{
	"//":   `write "/" to divide, or "#" to start a comment`,
	"%":    `start a comment with "#", and set a modulus with "char P"`,
	"->":   `write "=" for an equation`,
	"=>":   `write ">="`,
	"=<":   `write "<="`,
	"/=":   `write "!="`,
	"~":    `write "!=" for an inequation`,
	"!":    `write "!=" for an inequation; there are no factorials`,
	"|":    `there are no absolute values or alternatives: solve each case on its own`,
	".":    `write "*" for a product`,
	`"`:    `remove the quotes`,
	"'":    noPrimes,
	"′":    noPrimes,
	"’":    noPrimes,
	"∂":    `write a partial derivative as diff(f, x)`,
	"∈":    `real solutions are listed unasked, and "0 < x < 1" selects among them`,
	"≡":    `write "=", and "char P" on a line of its own to work modulo a prime P`,
	"≈":    `write "="; every number is taken as exact`,
	"…":    `write out every term`,
	"&":    `separate conditions with a comma`,
	"∨":    `for "a = 0 or b = 0" write a*b = 0`,
	"∓":    `name the sign and add its equation, as in s^2 = 1`,
	"_":    `a name has a letter before any digit, and a number has no separators`,
	`\`:    `put TeX between "$" and "$", or write plain notation`,
	"`":    `remove the precision mark, since every decimal is exact`,
	"√":    `write the function sqrt, as in sqrt(2)`,
	"±":    `name the sign and add its equation, as in s^2 = 1`,
	"½":    `write a fraction as 1/2`,
	"\x00": `this is not a text file`,
}
