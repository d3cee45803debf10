package reader

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/resolvent/resolvent/internal/prime"
	"github.com/resolvent/resolvent/internal/system"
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
		if !l.token.isInteger() || l.token.firstWord {
			y.fail(head.at, `"char" takes 0 or a prime, written in digits`)
		}
		y.setCharacteristic(l.token)
		l.advance()
	case head.text == "ring" && !y.declared && l.next().token.kind == name:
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

func (y *layout) setCharacteristic(t token) {
	p, err := strconv.ParseUint(t.text, 10, 64)
	switch {
	case !t.isInteger():
		y.fail(t.at, "the characteristic must be 0 or a prime, written in digits")
	case err != nil:
		y.fail(t.at, "the characteristic is past the limit: it must be 0 or a prime below 2^64")
	case p != 0 && !prime.IsPrime(p):
		y.fail(t.at, "the characteristic must be 0 or a prime, and %d is not prime", p)
	case y.hasChar && p != y.characteristic:
		y.fail(t.at, "the characteristic is already %d", y.characteristic)
	}
	y.characteristic, y.hasChar = p, true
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

// A heading gives a name to what follows it: to an expression, as in
// "let f =", "poly f =" and "f :=", or as a mere label to the list of
// equations, as in "F = [" and "ideal i =".
type heading struct {
	name token
	kind headingKind
	rest lexer
}

type headingKind uint8

const (
	letHeading  headingKind = iota // ends with its line
	polyHeading                    // should end in a semicolon
	listLabel
	idealLabel // of a list that needs no brackets
)

// mayStartHeading is false for most tokens, and true wherever a heading or a declaration starts.
func (l *lexer) mayStartHeading() bool {
	if l.token.kind != name {
		return false
	}
	at, _ := l.skipBlanks(l.token.stop)
	c := l.byteAt(at)
	return l.token.mayBeKeyword() || c == '=' || c == ':' || c >= utf8.RuneSelf
}

func (y *layout) heading(l lexer) (heading, bool) {
	first, second := l.token, l.next()
	kind, typed := singularTypes[first.text]
	if first.keyword() == "let" || typed && second.token.kind == name {
		third := second.next()
		if second.token.kind != name || third.token.kind != equal && third.token.kind != assign {
			y.fail(first.at, "expected %s", quote(first.text+" NAME = ..."))
		}
		return heading{second.token, kind, third.next()}, true
	}
	if second.token.kind != assign && !second.token.is(equal, "=") {
		return heading{}, false
	}
	rest := second.next()
	if (rest.token.kind == opening && rest.token.text != "(" || rest.atWrapper()) && !y.variables.has(first.text) && !y.parameters.has(first.text) {
		return heading{first, listLabel, rest}, true
	}
	return heading{first, polyHeading, rest}, second.token.kind == assign
}

var singularTypes = map[string]headingKind{"poly": polyHeading, "ideal": idealLabel}

// atWrapper recognises the "ideal(" of Sage, Singular and Macaulay2.
func (l *lexer) atWrapper() bool {
	return len(l.token.text) == 5 && strings.EqualFold(l.token.text, "ideal") && l.next().token.is(opening, "(")
}
