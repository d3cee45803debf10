package reader

import "strconv"

// The grammar of expressions:
//
//	sum     = product {("+" | "-") product}
//	product = factor {("*" | "/" | nothing) factor}
//	factor  = {"+" | "-"} operand [("^" | "**") {"+" | "-"} operand | superscript]
//	operand = number | name | "(" sum ")" | ("diff" | "det" | "sqrt" | "cbrt" | "root") "(" arguments ")"

// sum reads an expression, whose first operand the caller may have read already.
func (p *parser) sum(operand *fraction) fraction {
	total := p.product(operand)
	for (p.token.kind == plus || p.token.kind == minus) && !p.lineBreaks() {
		operator := p.take()
		total = p.add(total, operator.kind, p.product(nil))
		p.check(operator.at)
	}
	return total
}

// check refuses the input at an operator that passed a limit.
func (p *parser) check(at int) {
	if err := p.build.Err(); err != nil {
		p.fail(at, "%v", err)
	}
}

// product keeps the constant factors apart until the end, so that no partial
// product is written both with and without them.
func (p *parser) product(operand *fraction) fraction {
	first := p.token
	f := p.factor(operand)
	if !p.continuesProduct() {
		p.check(first.at)
		return f
	}
	scalar, rest := p.one, p.whole(p.one)
	include := func(f fraction, at int) {
		if f.denominator == nil && p.build.IsConstant(f.numerator) {
			scalar = p.mulNodes(scalar, f.numerator)
		} else {
			rest = p.mul(rest, f)
		}
		p.check(at)
	}
	include(f, first.at)
	for operator := times; p.continuesProduct(); {
		t := p.token
		if t.kind == times || t.kind == slash {
			p.take()
		} else {
			p.checkJuxtaposition(operator == slash, rest.numerator == p.one && rest.denominator == nil)
		}
		f := p.factor(nil)
		if operator = t.kind; operator == slash {
			if p.singular {
				p.doubtDivisor(f.numerator, t)
			}
			f = p.invert(f, t)
		}
		include(f, t.at)
	}
	product := p.mul(p.whole(scalar), rest)
	p.check(first.at)
	return product
}

func (p *parser) continuesProduct() bool {
	switch p.token.kind {
	case times, slash, number, name, opening:
		return !p.lineBreaks()
	}
	return false
}

// negation reads any signs, and reports whether they negate.
func (p *parser) negation() (negative bool) {
	for before := unknown; p.token.kind == plus || p.token.kind == minus; {
		if p.previous.kind == plus || p.previous.kind == minus {
			p.suspectSigns(before)
		}
		before = p.previous.kind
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
	index := int64(1)
	switch operator.kind {
	case superscript:
		var err error
		if exponent, err = strconv.ParseInt(p.take().text, 10, 63); err != nil && exponent == 0 {
			p.fail(operator.at, "the exponent must be an integer")
		}
	case caret:
		p.take()
		at := p.token.at
		if exponent, index = p.exponent(); index > 1 && !p.build.IsConstant(base.numerator) {
			p.fail(at, "the exponent must be an integer, unless the base is a rational number: name the root and add its equation, as in r^2 = x")
		}
		if p.previous.text == "1" && p.token.kind == slash && !p.token.spaced && p.next().token.kind == number {
			p.warn(operator.at, "the exponent is read as %d, and the power is then divided: for a root, put brackets round the fraction", exponent)
		}
	default:
		return base
	}
	if p.token.kind == caret || p.token.kind == superscript {
		p.fail(p.token.at, "systems disagree on a^b^c: write (a^b)^c or a^(b^c)")
	}
	if index > 1 {
		if c := p.build.Value(base.numerator); exponent < 0 && c != nil && c.Sign() > 0 { // which spares a denominator
			base, exponent = p.invert(base, operator), -exponent
		}
		base = p.root(base, index, operator.at)
	}
	power := p.power(base, exponent, operator)
	p.check(operator.at)
	return power
}

// exponent reads one as a fraction in lowest terms.
func (p *parser) exponent() (numerator, index int64) {
	outer, at := p.inExponent, p.token.at
	p.inExponent = true
	negative := p.negation()
	f := p.operand()
	p.inExponent = outer
	value, ok := p.build.Integer(f.numerator)
	index = 1
	if !ok && p.build.IsConstant(f.numerator) {
		c := p.build.Value(f.numerator)
		value, index, ok = c.Num().Int64(), c.Denom().Int64(), c.Num().IsInt64() && c.Denom().IsInt64()
	}
	switch {
	case !p.build.IsConstant(f.numerator) || f.denominator != nil:
		p.fail(at, "the exponent must be an integer, not an unknown")
	case !ok && !p.build.Value(f.numerator).IsInt():
		p.fail(at, "the exponent must be an integer: name the root and add its equation, as in r^2 = x")
	case !ok || max(value, -value) >= 1<<62:
		p.fail(at, "the exponent is past the limit: the degree is at most 65,535")
	case negative:
		return -value, index
	}
	return value, index
}

func (p *parser) operand() fraction {
	t := p.token
	switch {
	case t.firstWord && p.startsDeclaration() && p.previous.kind != unknown:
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
		p.uses[i]++
		return p.whole(p.build.Name(i))
	}
	let := p.lets[t.text]
	switch {
	case p.atCall() && !p.isTaken(t.text):
		return p.call()
	case let == nil && p.atRoot():
		return p.rootCall()
	case p.isImaginary(t.text):
		return p.whole(p.imaginaryUnit(p.take().at))
	case let == nil && p.singletonInFraction && !p.declared && singleton(t.text) != "":
		p.take()
		return p.whole(p.integer(singleton(t.text)))
	case let == nil && p.singular:
		return p.whole(p.shortMonomial())
	case let == nil:
		p.undeclared(t)
	case let.residue && p.inExponent:
		p.fail(t.at, "%s is known only modulo the characteristic: write the exponent in digits", quote(t.text))
	case let.matrix != nil:
		p.fail(t.at, "%s is a matrix, and only its determinant can be used: write det(%s)", quote(t.text), t.text)
	}
	p.useLet(let)
	return let.value
}

// useLet takes the name of a let.
func (p *parser) useLet(let *definition) {
	let.used = true
	if let.divides {
		p.needs.use(let)
	}
	p.take()
}

// isTaken reports whether the text gives a name a meaning of its own.
func (p *parser) isTaken(name string) bool {
	_, named := p.names[name]
	_, defined := p.defined[name]
	return named || defined || p.lets[name] != nil
}
