package reader

import (
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/input/system"
)

// declaration reads a vars, params, char or ring statement, if one starts here.
func (y *layout) declaration(l *lexer) bool {
	head := l.token
	switch keyword := head.keyword(); {
	case keyword == "vars":
		y.declared = true
		y.nameLine(l, &y.variables)
	case keyword == "params":
		y.nameLine(l, &y.parameters)
	case keyword == "char":
		skipKeyword(l)
		y.characteristicLine(l, head)
	case y.rings && head.text == "ring" && !y.declared && l.next().token.kind == name:
		y.ring(l)
	default:
		return false
	}
	if l.token.kind == semicolon {
		l.advance()
	} else if !l.token.firstWord && l.token.kind != end {
		l.unexpected("the end of the " + quote(head.text) + " line")
	}
	return true
}

func skipKeyword(l *lexer) {
	if l.advance(); l.token.kind == colon || l.token.kind == equal || l.token.kind == assign {
		l.advance()
	}
}

// nameLine reads names up to the end of the line, which a comma continues.
func (y *layout) nameLine(l *lexer, list *nameList) {
	head := l.token
	skipKeyword(l)
	if l.token.kind == opening && !l.token.firstWord {
		y.namesUpTo(l, closers[l.token.text], list)
		return
	}
	if l.token.kind != name || l.token.firstWord {
		y.fail(head.at, "%s takes a list of names on the same line", quote(head.text))
	}
	for more := true; more; {
		y.declare(list, l.token)
		l.advance()
		more = l.token.kind == name && !l.token.firstWord
		if l.token.kind == comma {
			l.advance()
			more = l.token.kind == name && (!l.token.firstWord || onlyNames(*l))
		}
	}
}

// onlyNames reports whether a line holds nothing but names and commas.
func onlyNames(l lexer) bool {
	if l.token.keyword() != "" {
		return false
	}
	for l.advance(); !l.token.firstWord && l.token.kind != end; l.advance() {
		if l.token.kind != name && l.token.kind != comma {
			return false
		}
	}
	return true
}

// namesUpTo reads the names between the current token and a closing bracket.
func (y *layout) namesUpTo(l *lexer, closer string, list *nameList) {
	for l.advance(); !l.token.is(closing, closer); l.advance() {
		if l.token.kind == name {
			y.declareRange(l, list)
		} else if l.token.kind != comma {
			l.unexpected("a name")
		}
	}
	l.advance()
}

func (y *layout) declare(list *nameList, t token) {
	if y.variables.has(t.text) || y.parameters.has(t.text) {
		y.fail(t.at, "the name %s is declared twice", quote(t.text))
	}
	list.add(t)
	if len(y.variables.names)+len(y.parameters.names) > system.MaxNames {
		y.fail(t.at, tooManyNames)
	}
}

// declareRange declares one name, or with Singular's x(1..3) several.
func (y *layout) declareRange(l *lexer, list *nameList) {
	t := l.token
	inside, _, closed := strings.Cut(l.text[t.stop:min(len(l.text), t.stop+window)], ")")
	from, to, _ := strings.Cut(inside, "..")
	low, errLow := strconv.Atoi(strings.TrimPrefix(from, "("))
	high, errHigh := strconv.Atoi(to)
	if !closed || !strings.HasPrefix(from, "(") || errLow != nil || errHigh != nil || low < 0 || low > high {
		y.declare(list, t)
		return
	}
	for i := range min(high-low, system.MaxNames) + 1 {
		y.declare(list, token{span: t.span, text: t.text + "(" + strconv.Itoa(low+i) + ")"})
	}
	l.token.stop += len(inside) + 1
}
