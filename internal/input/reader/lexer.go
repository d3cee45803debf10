package reader

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/resolvent/resolvent/internal/input/glyph"
)

// A lexer holds one token. Copying it looks ahead.
type lexer struct {
	source
	token token
}

// newLexer reads the first token at or after an offset.
func newLexer(s source, at int) lexer {
	l := lexer{s, token{span: span{stop: at}}}
	l.advance()
	l.token.firstWord = true
	return l
}

func (l lexer) next() lexer {
	l.advance()
	return l
}

func (l *lexer) advance() {
	t := &l.token
	previous := t.stop
	at, firstWord := previous, false
	c := l.byteAt(at)
	if !startsToken[c] {
		at, firstWord = l.skipBlanks(at)
		c = l.byteAt(at)
	}
	t.at, t.spaced, t.firstWord = at, at > previous, firstWord
	switch {
	case glyph.IsASCIILetter(c), c == '_' && l.underscoreStartsName():
		l.scanName()
	case glyph.IsDigit(c) || c == '.' && glyph.IsDigit(l.byteAt(at+1)):
		l.scanNumber()
	case at == len(l.text):
		t.kind, t.at, t.stop, t.text = end, previous, previous, ""
	case c < utf8.RuneSelf:
		l.scanSymbol()
	default:
		l.scanTypeset()
	}
}

// underscoreStartsName is true of _a and __a, but not of a subscript, as in (x + y)_i or 1_000.
// The token still has the kind of the one before it.
func (l *lexer) underscoreStartsName() bool {
	t := &l.token
	attached := !t.spaced && (t.kind >= number && t.kind <= superscript || t.kind == closing)
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(l.text[t.at:min(len(l.text), t.at+window)], "_"))
	return !attached && glyph.IsLetter(first)
}

// skipBlanks passes spaces and comments, and says whether a line ended.
func (l *lexer) skipBlanks(i int) (at int, lineEnded bool) {
	for i < len(l.text) {
		switch c, d := l.text[i], l.byteAt(i+1); {
		case c == ' ' || c >= '\t' && c <= '\r':
			lineEnded = lineEnded || c == '\n'
			i++
		case startsToken[c]:
			return i, lineEnded
		case c == '#', c == '/' && d == '/' && (lineEnded || l.token.kind == unknown || l.token.kind.isSeparator()):
			i = l.lineEnd(i) // after an operand, "//" may be Python's or Julia's division
		case c == '\\' && d == '\n':
			if i > 0 && continuesWord(l.text[i-1]) && continuesWord(l.byteAt(i+2)) {
				l.fail(i, "this backslash splits a name or a number: join the two lines")
			}
			i += 2
		case d == '*' && (c == '/' || c == '('):
			stop := l.blockComment(i)
			lineEnded = lineEnded || strings.Contains(l.text[i:stop], "\n")
			i = stop
		default:
			r, size := utf8.DecodeRuneInString(l.text[i:])
			if c < utf8.RuneSelf || !glyph.IsSpace(r) {
				return i, lineEnded
			}
			i += size
		}
	}
	return i, lineEnded
}

// blockComment returns the end of the /* */ or (* *) at an offset.
func (l *lexer) blockComment(at int) int {
	closer := "*/"
	if l.text[at] == '(' {
		closer = "*)"
	}
	if strings.HasPrefix(l.text[at:], "(*)") {
		l.fail(at, `"(*)" may be a label or start a comment: remove it`)
	}
	length := strings.Index(l.text[at+2:], closer)
	if length < 0 {
		l.fail(at, "%s starts a comment that no %s ends", quote(l.text[at:at+2]), quote(closer))
	}
	return at + length + 4
}

func continuesWord(c byte) bool { return withinName[c] || c == '.' }

func (l *lexer) emit(k kind, stop int) {
	l.token.kind, l.token.stop, l.token.text = k, stop, l.text[l.token.at:stop]
}

func (l *lexer) scanNumber() {
	if l.scanHexadecimal() {
		return
	}
	i := l.skipDigits(l.token.at)
	if l.byteAt(i) == '.' {
		i = l.skipDigits(i + 1)
	}
	if l.byteAt(i)|0x20 != 'e' {
		l.emit(number, i)
		return
	}
	sign, size := utf8.DecodeRuneInString(l.text[i+1:])
	typeset := sign >= utf8.RuneSelf && glyph.PlainSymbol(sign) == "-"
	if sign != '+' && sign != '-' && !typeset {
		size = 0
	}
	if !glyph.IsDigit(l.byteAt(i + 1 + size)) {
		l.emit(number, i)
		return
	}
	if l.emit(number, l.skipDigits(i+1+size)); typeset {
		l.token.text = strings.Replace(l.token.text, string(sign), "-", 1)
	}
}

func (l *lexer) scanName() {
	i, plain := l.token.at, true
	c := l.byteAt(i)
	for ; ; c = l.byteAt(i) {
		if withinName[c] {
			i++
		} else if c < utf8.RuneSelf {
			break
		} else if r, size := utf8.DecodeRuneInString(l.text[i:]); glyph.ContinuesName(r) {
			i, plain = i+size, plain && glyph.IsGreek(r)
		} else {
			break
		}
	}
	if l.emit(name, i); !plain {
		l.token.text = normalName(l.token.text)
	}
	for (c == '[' || c == '(') && l.scanIndex() {
	}
}

// normalName reads 𝑥₁ as x1. Subscripts are common, and far quicker to do apart. A name
// whose normal form is no name, as that of ŀ is l·, stays as it is.
func normalName(name string) string {
	normal := norm.NFKC.String(strings.Map(func(r rune) rune {
		if glyph.IsSubscript(r) {
			return r - '₀' + '0'
		}
		return r
	}, name))
	for i, r := range normal {
		if !glyph.IsLetter(r) && r != '_' && (i == 0 || !glyph.ContinuesName(r) && (r >= utf8.RuneSelf || !withinName[r])) {
			return name
		}
	}
	return normal
}

// scanIndex extends a name by integers in brackets: x[1], x[1,2], x[[1]] or
// Singular's x(1). The name loses any blanks and doubled brackets.
func (l *lexer) scanIndex() bool {
	i, open, shut := l.token.stop, "[", "]"
	switch c := l.byteAt(i); {
	case c == '(':
		open, shut = "(", ")"
	case c != '[' || len(l.token.text) > window:
		return false
	case l.byteAt(i+1) == '[':
		open, shut = "[[", "]]"
	}
	i += len(open)
	length := strings.IndexFunc(l.text[i:min(len(l.text), i+window)], func(r rune) bool { return r != ' ' && r != ',' && (r < '0' || r > '9') })
	if length < 0 || len(l.token.text) > window || !strings.HasPrefix(l.text[i+length:], shut) {
		return false
	}
	inside := l.text[i : i+length]
	for index := range strings.SplitSeq(inside, ",") {
		if index = strings.TrimSpace(index); index == "" || strings.Contains(index, " ") {
			return false
		}
	}
	l.token.text += open[:1] + strings.ReplaceAll(inside, " ", "") + shut[:1]
	l.token.stop = i + length + len(shut)
	return true
}

func (l *lexer) scanSymbol() {
	at := l.token.at
	switch l.byteAt(at + 1) {
	case '*', '=', '>', '<', '&', '/':
		if k, ok := doubleSymbols[l.text[at:at+2]]; ok {
			l.emit(k, at+2)
			return
		}
	}
	l.emit(singleSymbols[l.text[at]], at+1)
}

func (l *lexer) scanTypeset() {
	at := l.token.at
	r, size := utf8.DecodeRuneInString(l.text[at:])
	if glyph.IsGreek(r) {
		l.scanName()
		return
	}
	switch plain := glyph.PlainSymbol(r); {
	case len(plain) == 1 && singleSymbols[plain[0]] != unknown:
		l.emit(singleSymbols[plain[0]], at+size)
		l.token.text = plain
	case len(plain) == 2:
		l.emit(doubleSymbols[plain], at+size)
		l.token.text = plain
	case glyph.Lowered(r) != 0:
		digits := make([]byte, 0, 8)
		for ; glyph.Lowered(r) != 0; r, size = utf8.DecodeRuneInString(l.text[at:]) {
			digits, at = append(digits, glyph.Lowered(r)), at+size
		}
		l.emit(superscript, at)
		l.token.text = string(digits)
	case glyph.IsLetter(r):
		l.scanName()
	default:
		l.emit(unknown, at+size)
	}
}

var (
	withinName = byteSet(func(c byte) bool { return glyph.IsASCIILetter(c) || glyph.IsDigit(c) || c == '_' })
	// startsToken holds the bytes that cannot start a blank or a comment.
	startsToken = byteSet(func(c byte) bool { return c > ' ' && c < utf8.RuneSelf && !strings.ContainsRune(`#/(\`, rune(c)) })
)

func byteSet(holds func(c byte) bool) (set [256]bool) {
	for c := range set {
		set[c] = holds(byte(c))
	}
	return set
}
