package reader

import (
	"strings"

	"github.com/resolvent/resolvent/internal/input/glyph"
)

// checkJuxtaposition refuses two operands in a row unless they are plainly a
// product, given whether the first is a divisor and whether all so far is constant.
func (p *parser) checkJuxtaposition(divisor, constant bool) {
	left, right := p.previous, p.token
	switch {
	case right.firstWord:
		p.fail(left.stop, "a comma is missing here; if the next line continues this one, end this one with an operator")
	case right.kind == number && left.kind == number:
		p.fail(right.at, `two numbers in a row: write a number without spaces or separators, and a product with "*"`)
	case right.kind == number:
		p.fail(right.at, `an operator is missing before this number: write "*" or "^"`)
	case left.kind == number && right.text == "(" && !right.spaced && strings.Contains(left.text, ".") && p.enclosed().isInteger():
		p.fail(right.at, `this may be a repeating decimal, an uncertainty or a factor: write a fraction, or "*" for a product`)
	case right.kind == opening && right.spaced && !p.declared && p.enclosed().kind == name && p.isProse(*p.enclosed()):
		p.fail(right.at, `this reads like a remark, not like a factor: start a comment with "#", or write "*"`)
	case left.kind == name && right.spaced && !p.declared && conjunctions[left.text] && p.lets[left.text] == nil && !p.parameters.has(left.text):
		p.fail(left.at, `this reads like text, not like a product: separate conditions with a comma, or write "*"`)
	case left.kind == name && right.kind == opening:
		p.checkCall(left, right)
	case left.kind == name && right.kind == name && !p.declared && (p.isProse(left) || p.isProse(right)):
		p.fail(left.at, `this reads like text, not like a product: start a title or a comment with "#", or write "*"`)
	case left.kind == number && right.kind == name && !right.spaced && !p.declared:
		p.checkSuffix(left, right)
	}
	if coefficient := constant && left.kind == number && (right.spaced || p.singular); divisor && !coefficient {
		p.fail(right.at, `it is unclear whether this factor is above or below the "/": write "*" before it, or put brackets round the denominator`)
	}
	if right.spaced {
		p.suspectProduct(left, right)
	}
}

// enclosed returns the token after an opening bracket if it is all that the bracket holds,
// and otherwise one of no kind.
func (p *parser) enclosed() *token {
	inside := p.next()
	if inside.next().token.kind != closing {
		return new(token)
	}
	return &inside.token
}

func (p *parser) isProse(t token) bool {
	return isWord(t.text) && p.lets[t.text] == nil && !p.parameters.has(t.text)
}

// checkCall refuses a name before a bracket if it may be a function. A declared
// name multiplies a bracket, except in the shapes y(x) and x[i].
func (p *parser) checkCall(function, bracket token) {
	known := (p.declared || p.parameters.has(function.text)) && p.lets[function.text] == nil
	argument := p.next()
	oneName := argument.token.kind == name && argument.next().token.kind == closing
	if !known && (!bracket.spaced || p.isProse(function)) || !bracket.spaced && (oneName || bracket.text != "(") {
		p.refuseCall(function)
	}
}

// checkSuffix refuses a new name that other languages read as part of the number it touches.
func (p *parser) checkSuffix(literal, suffix token) {
	switch text := suffix.text; {
	case p.parameters.has(text) || p.lets[text] != nil:
	case (text == "j" || text == "J") && !p.hasNeighbour(text), text == "im":
		p.fail(literal.at, "%s may be imaginary: for that write a product with sqrt(-1); %s", quote(literal.text+text), p.wayOut())
	case text[0]|0x20 == 'd' && strings.Contains(literal.text, ".") && strings.Trim(text[1:], "0123456789") == "" &&
		(len(text) > 1 || strings.IndexByte("+-", p.byteAt(suffix.stop)) >= 0 && glyph.IsDigit(p.byteAt(suffix.stop+1))):
		p.fail(suffix.at, `this may be Fortran's exponent: write "e" for a power of ten, or "*" for a product`)
	case text == "x10" && p.next().token.kind == caret && !p.knows("x9") && !p.knows("x1"):
		p.fail(suffix.at, `this may be a power of ten: write "*10^", or "*x10" for a product`)
	case text == "f0" && strings.Contains(literal.text, ".") && !p.knows("f1"):
		p.warn(suffix.at, `"f0" is read as an unknown, and not as Julia's exponent`)
	case literal.text == "0" && len(text) > 2 && text[0] == 'x' && strings.Trim(text[1:], "0123456789abcdefABCDEF_") == "" && text[1] != '_':
		p.fail(literal.at, "this may be a hexadecimal number: write it without separators or a point")
	}
}
