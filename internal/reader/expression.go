package reader

import (
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/system"
)

// The grammar of expressions:
//
//	sum     = product {("+" | "-") product}
//	product = factor {("*" | "/" | nothing) factor}
//	factor  = {"+" | "-"} operand [("^" | "**") {"+" | "-"} operand | superscript]
//	operand = number | name | "(" sum ")"

// sum reads an expression, whose first operand the caller may have read already.
func (p *parser) sum(operand *fraction) fraction {
	total := p.product(operand)
	for (p.token.kind == plus || p.token.kind == minus) && !p.lineBreaks() {
		operator := p.take()
		total = p.add(total, operator.kind, p.product(nil))
		p.check(operator)
	}
	return total
}

// check refuses the input at an operator that passed a limit.
func (p *parser) check(operator token) {
	if err := p.build.Err(); err != nil {
		p.fail(operator.at, "%v", err)
	}
}

// product keeps the constant factors apart until the end, so that no partial
// product is written both with and without them.
func (p *parser) product(operand *fraction) fraction {
	scalar, rest := p.whole(p.one), p.whole(p.one)
	include := func(f fraction, operator token) {
		if f.denominator == nil && p.build.Value(f.numerator) != nil {
			scalar = p.mul(scalar, f)
		} else {
			rest = p.mul(rest, f)
		}
		p.check(operator)
	}
	first := p.token
	include(p.factor(operand), first)
	for dividend := (token{}); !p.lineBreaks() || p.token.kind >= times && p.token.kind <= slash; {
		switch t, before := p.token, p.previous; t.kind {
		case times:
			dividend = token{}
			p.take()
			include(p.factor(nil), t)
		case slash:
			dividend = before
			p.take()
			include(p.invert(p.factor(nil), t), t)
		case number, name, opening:
			p.checkJuxtaposition(dividend)
			dividend = token{}
			include(p.factor(nil), t)
		default:
			return p.scaled(scalar, rest, first)
		}
	}
	return p.scaled(scalar, rest, first)
}

func (p *parser) scaled(scalar, rest fraction, at token) fraction {
	product := p.mul(scalar, rest)
	p.check(at)
	return product
}

// checkJuxtaposition refuses two operands in a row unless they are plainly a
// product. If the first is a divisor, dividend is the token before its slash.
func (p *parser) checkJuxtaposition(dividend token) {
	left, right := p.previous, p.token
	switch {
	case right.firstWord:
		p.fail(left.stop, "a comma is missing here; if the next line continues this one, end this one with an operator")
	case right.kind == number && left.kind == number:
		p.fail(right.at, `two numbers in a row: write a number without spaces or separators, and a product with "*"`)
	case right.kind == number:
		p.fail(right.at, `an operator is missing before this number: write "*" or "^"`)
	case left.kind == name && right.kind == opening:
		p.checkCall(left, right)
	case left.kind == name && right.kind == name && !p.declared && (p.isProse(left) || p.isProse(right)):
		p.fail(left.at, `this reads like text, not like a product: start a title or a comment with "#", or write "*"`)
	case left.kind == number && right.kind == name && !right.spaced && !p.declared:
		p.checkSuffix(left, right)
	}
	literal := dividend.kind == number && left.kind == number
	if dividend.kind != unknown && !(literal && (right.spaced || p.singular)) {
		p.fail(right.at, `it is unclear whether this factor is above or below the "/": write "*" before it, or put brackets round the denominator`)
	}
}

func (p *parser) isProse(t token) bool {
	return isWord(t.text) && p.lets[t.text] == nil && !p.parameters.has(t.text)
}

// checkCall refuses a name before a bracket if it may be a function. A declared
// name multiplies a bracket, except in the shapes y(x) and x[i].
func (p *parser) checkCall(function, bracket token) {
	known := p.declared || p.lets[function.text] != nil || p.parameters.has(function.text)
	argument := p.next()
	oneName := argument.token.kind == name && argument.next().token.kind == closing
	if !known && (!bracket.spaced || isWord(function.text)) || !bracket.spaced && (oneName || bracket.text != "(") {
		p.refuseCall(function)
	}
}

// checkSuffix refuses a new name that other languages read as part of the number it touches.
func (p *parser) checkSuffix(literal, suffix token) {
	switch text := suffix.text; {
	case p.parameters.has(text) || p.lets[text] != nil:
	case (text == "j" || text == "J") && !p.hasNeighbour(text), text == "im":
		p.fail(literal.at, "%s may be imaginary, but coefficients are rational; %s", quote(literal.text+text), p.wayOut())
	case text[0]|0x20 == 'd' && strings.Contains(literal.text, ".") && strings.Trim(text[1:], "0123456789") == "" &&
		(len(text) > 1 || strings.IndexByte("+-", p.byteAt(suffix.stop)) >= 0 && isDigit(p.byteAt(suffix.stop+1))):
		p.fail(suffix.at, `this may be Fortran's exponent: write "e" for a power of ten, or "*" for a product`)
	case literal.text == "0" && len(text) > 2 && text[0] == 'x' && strings.Trim(text[1:], "0123456789abcdefABCDEF") == "":
		p.fail(literal.at, "this may be a hexadecimal number: write it in decimal")
	}
}

// negation reads any signs, and reports whether they negate.
func (p *parser) negation() (negative bool) {
	for p.token.kind == plus || p.token.kind == minus {
		negative = negative != (p.take().kind == minus)
	}
	return negative
}

func (p *parser) factor(operand *fraction) fraction {
	if operand != nil {
		return p.raise(*operand)
	}
	negative := p.negation()
	if p.singular {
		p.checkShortPower()
	}
	f := p.raise(p.operand())
	if negative {
		f.numerator = p.build.Neg(f.numerator)
	}
	return f
}

// raise reads the exponent of a base, if it has one.
func (p *parser) raise(base fraction) fraction {
	operator := p.token
	var exponent int64
	switch operator.kind {
	case superscript:
		var err error
		if exponent, err = strconv.ParseInt(p.take().text, 10, 63); err != nil && exponent == 0 {
			p.fail(operator.at, "the exponent must be an integer")
		}
	case caret:
		p.take()
		exponent = p.exponent()
	default:
		return base
	}
	if p.token.kind == caret || p.token.kind == superscript {
		p.fail(p.token.at, "systems disagree on a^b^c: write (a^b)^c or a^(b^c)")
	}
	power := p.power(base, exponent, operator)
	p.check(operator)
	return power
}

func (p *parser) exponent() int64 {
	outer, at := p.inExponent, p.token.at
	p.inExponent = true
	negative := p.negation()
	f := p.operand()
	p.inExponent = outer
	c := p.build.Value(f.numerator)
	switch {
	case c == nil || f.denominator != nil:
		p.fail(at, "the exponent must be an integer, not an unknown")
	case !c.IsInt():
		p.fail(at, "the exponent must be an integer: name the root and add its equation, as in r^2 = x")
	case c.Num().BitLen() > 62:
		p.fail(at, "the exponent is past the limit: the degree is at most 65,535")
	case negative:
		return -c.Num().Int64()
	}
	return c.Num().Int64()
}

func (p *parser) operand() fraction {
	t := p.token
	switch {
	case t.firstWord && p.format == general && p.startsDeclaration():
		p.fail(p.previous.at, "the line ends before the expression does")
	case t.kind == number:
		return p.whole(p.number(p.take()))
	case t.kind == name:
		return p.variable()
	case t.kind == opening:
		opener := p.open()
		f := p.sum(nil)
		p.close(opener)
		return f
	}
	p.unexpected("a number, a name or a bracket")
	return fraction{}
}

func (p *parser) variable() fraction {
	t := p.token
	if i, ok := p.names[t.text]; ok {
		p.take()
		return p.whole(p.build.Name(i))
	}
	let := p.lets[t.text]
	switch {
	case let == nil && p.singular:
		return p.whole(p.shortMonomial())
	case let == nil:
		p.undeclared(t)
	case let.residue && p.inExponent:
		p.fail(t.at, "%s is known only modulo the characteristic: write the exponent in digits", quote(t.text))
	case let.divides:
		p.needs.use(let)
	}
	p.take()
	return let.value
}

// shortMonomial reads Singular's x2y for x²y.
func (p *parser) shortMonomial() system.Node {
	t, monomial := p.token, p.one
	text := source{text: t.text}
	for i := 0; i < len(t.text); {
		index, ok := p.names[t.text[i:i+1]]
		if !ok {
			p.undeclared(t)
		}
		stop, exponent := text.skipDigits(i+1), int64(1)
		if stop > i+1 {
			exponent, _ = strconv.ParseInt(t.text[i+1:stop], 10, 63) // saturates, and is then past the limit
		}
		monomial, i = p.build.Mul(monomial, p.build.Pow(p.build.Name(index), exponent)), stop
	}
	p.check(p.take())
	return monomial
}

// checkShortPower refuses 2x^3 and xy^3, since Singular raises the whole monomial.
func (p *parser) checkShortPower() {
	t := p.token
	if t.kind != name || p.next().token.kind != caret || p.lets[t.text] != nil {
		return
	}
	if _, whole := p.names[t.text]; !whole || p.previous.kind == number && !t.spaced {
		p.fail(t.at, `Singular applies this exponent to the whole monomial: write "*" between the factors, or brackets round them`)
	}
}
