package dialect

import (
	"cmp"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/resolvent/resolvent/internal/input/glyph"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	stringToken
	symbolToken
	bulkToken // the first monomials of a long sum, before a list of the names in them
)

type token struct {
	text   string // a number in the project's spelling, and a string without its quotes
	at     int
	bulk   *bulk
	indent int32 // of the first token of a line
	kind   tokenKind
	spaced bool // a blank or a comment comes before it
	first  bool // of its line
}

// is reports whether the token is a given name or symbol.
func (t token) is(text string) bool { return t.text == text && t.kind != stringToken }

func (d *dialect) startsComment(text string) bool {
	for _, opener := range d.comments {
		if strings.HasPrefix(text, opener) {
			return true
		}
	}
	return false
}

func (m *machine) scanWith(text string) []token {
	if m.scanner != nil {
		return m.scanner(m, text)
	}
	return m.scan(text)
}

// scan cuts a text into tokens, of which the last is the end.
func (m *machine) scan(text string) (tokens []token) {
	t, margin, last := token{first: true}, m.margins[0], 0
	packer := packer{dialect: m.dialect}
	for at := 0; at < len(text); {
		if n := m.blankLength(text, at); n > 0 {
			at += n
			if text[at-1] == '\n' && (n == 1 || text[at-2] != '\\') {
				t.first, margin = true, at+m.margins[at]
			}
			t.spaced = true
			continue
		}
		t.at, t.indent = at, int32(at-margin)
		if digits, length := superscript(text[at:]); length > 0 && m.operators["^"].meaning == raise {
			tokens = append(tokens, token{kind: symbolToken, text: "^", at: at}, token{kind: numberToken, text: digits, at: at})
			t, at, last = token{}, at+length, at+length
			continue
		}
		at += m.scanToken(&t, text[at:], at > 0 && !t.spaced && endsOperand(text[at-1]))
		m.spend(t.at, 1)
		m.noteSign(tokens, t)
		if len(text) > bulkBytes {
			tokens = packer.before(tokens, t)
		}
		tokens, t, last = append(tokens, t), token{}, at
	}
	end := token{at: last, first: true, spaced: true}
	m.noteSign(tokens, end)
	return append(tokens, end)
}

// noteSign keeps looseSign up to date. It sees each token before that may be packed.
func (m *machine) noteSign(before []token, t token) {
	if len(before) == 0 {
		return
	}
	switch previous := &before[len(before)-1]; {
	case previous.is(";") || t.first && previous.is(","):
		m.looseSign = 0
	case t.first && (t.is("+") || t.is("-")):
		m.looseSign = t.at
	}
}

// superscript reads the raised digits at the start of a text.
func superscript(text string) (digits string, length int) {
	var plain []byte
	for _, r := range text {
		if !glyph.IsDigit(glyph.Lowered(r)) {
			break
		}
		plain, length = append(plain, glyph.Lowered(r)), length+utf8.RuneLen(r)
	}
	return string(plain), length
}

func endsOperand(c byte) bool {
	return c == ')' || c == ']' || c == '_' || glyph.IsDigit(c) || glyph.IsASCIILetter(c)
}

// blankLength measures the blank or the comment at an offset.
func (m *machine) blankLength(text string, at int) int {
	rest := text[at:]
	if r, size := utf8.DecodeRuneInString(rest); glyph.IsSpace(r) {
		return size
	}
	for _, ends := range m.blockComments {
		if strings.HasPrefix(rest, ends[0]) {
			inside, _, closed := strings.Cut(rest[len(ends[0]):], ends[1])
			if !closed {
				m.fail(at, "%s starts a comment that no %s ends", quote(ends[0]), quote(ends[1]))
			}
			return len(ends[0]) + len(inside) + len(ends[1])
		}
	}
	switch {
	case strings.HasPrefix(rest, "\\\n"):
		if at > 0 && len(rest) > 2 && (glyph.IsDigit(text[at-1]) || glyph.IsASCIILetter(text[at-1])) && (glyph.IsDigit(rest[2]) || glyph.IsASCIILetter(rest[2])) {
			m.fail(at, "this backslash splits a name or a number: join the two lines")
		}
		return 2
	case m.startsComment(rest):
		line, _, _ := strings.Cut(rest, "\n")
		return len(line)
	}
	return 0
}

// scanToken reads the token at the start of a text, and returns its length.
func (m *machine) scanToken(t *token, text string, afterOperand bool) int {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case glyph.IsDigit(text[0]) || r == '.' && !afterOperand && len(text) > 1 && glyph.IsDigit(text[1]):
		return m.scanNumber(t, text)
	case glyph.IsLetter(r) || r == '_' && strings.Contains(m.nameMarks, "_"):
		return m.scanName(t, text)
	case strings.ContainsRune(m.quotes, r):
		ends := text[:1]
		if triple := ends + ends + ends; strings.HasPrefix(text, triple) {
			ends = triple
		}
		inside, _, closed := strings.Cut(text[len(ends):], ends)
		if !closed || strings.HasSuffix(inside, `\`) {
			m.fail(t.at, "this string is not closed, or holds its own quote")
		}
		t.kind, t.text = stringToken, inside
		return len(inside) + 2*len(ends)
	case strings.HasPrefix(text, `\[`): // Mathematica's names of characters
		word, _, _ := strings.Cut(text[2:min(len(text), 20)], "]")
		if plain, ok := namedCharacters[word]; ok && len(text) > len(word)+2 {
			m.scanToken(t, plain, false)
			return len(word) + 3
		}
	}
	t.kind, t.text = symbolToken, cmp.Or(glyph.PlainSymbol(r), arrows[r], text[:size])
	for n := min(3, len(text)); n > 1 && size == 1; n-- {
		if _, ok := m.operators[text[:n]]; ok || m.postfixes[text[:n]] != 0 {
			t.text = text[:n]
			return n
		}
	}
	return size
}

func (m *machine) scanName(t *token, text string) int {
	n := len(text)
	for i, r := range text {
		within := glyph.ContinuesName(r) || r >= '0' && r <= '9' || strings.ContainsRune(m.nameMarks, r)
		if !within || strings.HasPrefix(text[i:], "!=") {
			n = i
			break
		}
	}
	t.kind, t.text, m.namesWithE = nameToken, text[:n], m.namesWithE || text[0]|0x20 == 'e'
	return n
}

func (m *machine) scanNumber(t *token, text string) int {
	at := func(i int) byte {
		if i < len(text) {
			return text[i]
		}
		return 0
	}
	digits := func(i int) int {
		for glyph.IsDigit(at(i)) || at(i) == '_' && m.groupsDigits && glyph.IsDigit(at(i+1)) {
			i++
		}
		return i
	}
	t.kind = numberToken
	if at(0) == '0' && at(1) == 'x' && m.juxtaposition == coefficient {
		m.fail(t.at, "this is a hexadecimal number: write it in decimal")
	}
	if at(0) == '0' && at(1)|0x20 == 'x' && (m.juxtaposition == nothing || m.juxtaposition == application) {
		n := len(text) - len(strings.TrimLeft(text[2:], "0123456789abcdefABCDEF_"))
		if value, ok := new(big.Int).SetString(text[:n], 0); ok && value.BitLen() <= maxKnownBits {
			t.text = value.String()
			return n
		}
	}
	n := digits(0)
	point := at(n) == '.' && at(n+1) != '.'
	if point {
		n = digits(n + 1)
	}
	t.text = strings.ReplaceAll(text[:n], "_", "")
	if at(n) == '`' { // Mathematica's precision
		n = len(text) - len(strings.TrimLeft(text[n:], "`0123456789."))
	}
	if m.exponentMark != "" && at(n)|0x20 == 'e' && (glyph.IsDigit(at(n+1)) || at(n+1) == '-' && glyph.IsDigit(at(n+2))) {
		m.fail(t.at, `this is a product with a name here: write %s for a power of ten, or "*"`, quote(m.exponentMark))
	}
	mark := 0
	if m.exponentMark != "" && strings.HasPrefix(text[n:], m.exponentMark) {
		mark = len(m.exponentMark)
	} else if m.exponentMark == "" && (point || !m.short || !m.namesWithE && m.globals["e"] == nil) && (at(n)|0x20 == 'e' || at(n) == 'f' && m.rows) {
		mark = 1
	}
	from := n + mark
	if at(from) == '+' || at(from) == '-' {
		from++
	}
	if mark == 0 || !glyph.IsDigit(at(from)) {
		return n
	}
	stop := digits(from)
	t.text += "e" + text[n+mark:stop]
	return stop
}

var arrows = map[rune]string{'→': "->", '\uf522': "->"}

// greek holds the names of the small letters, in the order of Unicode.
var greek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega")

var namedCharacters = func() map[string]string {
	characters := map[string]string{"Equal": "==", "NotEqual": "!=", "LessEqual": "<=", "GreaterEqual": ">=", "Rule": "->", "And": "&&", "Element": "∈"}
	for i, name := range greek {
		title := strings.ToUpper(name[:1]) + name[1:]
		characters[title], characters["Capital"+title] = string('α'+rune(i)), string(unicode.ToUpper('α'+rune(i)))
	}
	return characters
}()
