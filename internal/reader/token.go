package reader

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind uint8

const (
	unknown kind = iota
	end
	number
	name
	superscript // an exponent, as in x²
	plus
	minus
	times
	slash
	caret
	opening
	closing
	comma
	semicolon
	colon
	assign
	equal // the relations come last
	unequal
	less
	lessOrEqual
	greater
	greaterOrEqual
)

func (k kind) isRelation() bool  { return k >= equal }
func (k kind) isSeparator() bool { return k == comma || k == semicolon }

// direction is −1 for < and <=, 1 for > and >=, and otherwise 0.
func (k kind) direction() int {
	switch k {
	case less, lessOrEqual:
		return -1
	case greater, greaterOrEqual:
		return 1
	}
	return 0
}

// A span is a range of byte offsets.
type span struct{ at, stop int }

type token struct {
	span
	kind      kind
	spaced    bool   // a blank, comment or line break comes before it
	firstWord bool   // it is the first token of its line
	text      string // in its plain spelling, if it has a typeset one
}

func (t token) is(k kind, text string) bool { return t.kind == k && t.text == text }

func (t *token) isInteger() bool { return t.kind == number && !strings.ContainsAny(t.text, ".eE") }

// mayBeKeyword spares most names the search among the words that start a statement.
func (t *token) mayBeKeyword() bool { return t.kind == name && len(t.text) >= 3 && len(t.text) <= 6 }

// keyword returns the lower-case keyword that a name spells, if any.
func (t *token) keyword() string {
	if t.mayBeKeyword() {
		for _, word := range [...]string{"vars", "params", "char", "let"} {
			if strings.EqualFold(t.text, word) {
				return word
			}
		}
	}
	return ""
}

var singleSymbols = [128]kind{
	'+': plus, '-': minus, '*': times, '/': slash, '^': caret,
	'(': opening, '[': opening, '{': opening, ')': closing, ']': closing, '}': closing,
	',': comma, ';': semicolon, ':': colon, '=': equal, '<': less, '>': greater,
}

var doubleSymbols = map[string]kind{
	"**": caret, "==": equal, "!=": unequal, "<>": unequal, "<=": lessOrEqual, ">=": greaterOrEqual, ":=": assign, "&&": comma,
	"->": unknown, "=>": unknown, "=<": unknown, "//": unknown, "/=": unknown,
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// plainSymbol returns the ASCII spelling of a typeset operator or bracket.
func plainSymbol(r rune) string {
	switch r {
	case '−', '˗', '➖':
		return "-"
	case '·', '×', '⋅', '∙', '∗', '•', '⨯', '✕', '\u2062':
		return "*"
	case '÷', '∕', '⁄':
		return "/"
	case 'ˆ':
		return "^"
	case '≠':
		return "!="
	case '≤', '⩽', '≦':
		return "<="
	case '≥', '⩾', '≧':
		return ">="
	case '⩵', '\uf431': // the latter is how Mathematica's notebooks write ==
		return "=="
	case '≔':
		return ":="
	}
	switch {
	case r >= '！' && r <= '～':
		return string(r - '！' + '!')
	case unicode.Is(unicode.Pd, r):
		return "-"
	}
	return ""
}

// lowered returns the plain form of a superscript digit or sign, and zero for anything else.
func lowered(r rune) byte {
	switch {
	case r == '⁰' || r >= '⁴' && r <= '⁹':
		return byte(r - '⁰' + '0')
	case r == '²' || r == '³':
		return byte(r - '²' + '2')
	case r == '¹':
		return '1'
	case r == '⁺':
		return '+'
	case r == '⁻':
		return '-'
	}
	return 0
}

var (
	withinName = byteSet(func(c byte) bool { return isASCIILetter(c) || isDigit(c) || c == '_' })
	// startsToken holds the bytes that cannot start a blank or a comment.
	startsToken = byteSet(func(c byte) bool { return c > ' ' && c < utf8.RuneSelf && !strings.ContainsRune(`#/(\`, rune(c)) })
)

func byteSet(holds func(c byte) bool) (set [256]bool) {
	for c := range set {
		set[c] = holds(byte(c))
	}
	return set
}

// isSpace includes the spaces of no width, and the marks of text direction that
// copying from a page leaves behind.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u2060' || r == '\u200e' || r == '\u200f'
}

// isLetter leaves out modifier letters, so that xⁿ is not a name.
func isLetter(r rune) bool {
	return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && r != 'ª' && r != 'º'
}

func continuesName(r rune) bool {
	return isGreek(r) || isSubscript(r) || isLetter(r) || unicode.Is(unicode.Mn, r)
}

func isGreek(r rune) bool     { return r >= 'α' && r <= 'ω' }
func isSubscript(r rune) bool { return r >= '₀' && r <= '₉' }

func isDigit(c byte) bool       { return c-'0' < 10 }
func isASCIILetter(c byte) bool { return (c|0x20)-'a' < 26 }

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
	".":    `write "*" for a product; of a program, keep only its list of polynomials`,
	`"`:    `remove the quotes; of a program, keep only its list of polynomials`,
	"'":    `a name has only letters, digits and "_"; of a program, keep only its list of polynomials`,
	"_":    `a name starts with a letter, and a number has no separators`,
	`\`:    `TeX commands are not read: write plain notation`,
	"`":    `remove the precision mark, since every decimal is exact`,
	"√":    `name the root and add its equation, as in r^2 = 2`,
	"±":    `name the sign and add its equation, as in s^2 = 1`,
	"½":    `write a fraction as 1/2`,
	"\x00": `this is not a text file`,
}
