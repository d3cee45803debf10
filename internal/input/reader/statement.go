package reader

import (
	"slices"
	"strings"
)

// document reads every statement. The equations are either one bracketed or
// labelled list, or separate statements.
func (p *parser) document() {
	var last item
	for p.token.kind != end {
		head := p.token
		var h heading
		headed := p.format == general && p.mayStartHeading()
		if headed {
			if next, ok := p.skip[head.at]; ok {
				p.jump(next)
				continue
			}
			if slices.Contains(p.adjoinsAt, head.at) {
				p.adjoin()
				continue
			}
			h, headed = p.heading(p.lexer)
		}
		var current item
		switch {
		case !headed:
			current = p.item()
			p.settle(current)
		case h.kind >= listLabel:
			current = p.labelled(h)
		default:
			p.definition(head, h)
			continue
		}
		if last.read && (last.list || current.list) {
			p.fail(head.at, `a list of equations must be the whole system: merge the lists, and declare variables with "vars"`)
		}
		p.checkNeighbours(last, current)
		p.suspectWrapping(last, head, current)
		p.endStatement(head, &current)
		last = current
	}
}

// labelled reads the list after "F =", or all that follows "ideal i =".
func (p *parser) labelled(h heading) item {
	p.jump(h.rest.token)
	first := p.item()
	if h.kind == listLabel && !first.list {
		p.fail(h.name.at, "%s may name a list or be an unknown: use round brackets in an equation", quote(h.name.text))
	}
	p.settle(first)
	for h.kind == idealLabel && p.token.kind == comma {
		p.take()
		p.settle(p.item())
	}
	return item{read: true, list: true}
}

// definition reads the expression of a let.
func (p *parser) definition(head token, h heading) {
	name := strings.Clone(h.name.text)
	if _, ok := p.names[name]; ok || p.lets[name] != nil {
		p.fail(h.name.at, "the name %s is already in use", quote(name))
	}
	p.jump(h.rest.token)
	outer := p.needs
	p.needs, p.defining = needs{}, name
	let := &definition{name: name, at: h.name.at}
	if other := p.lets[p.token.text]; other != nil && other.matrix != nil || p.atMatrix() && !p.isTaken(p.token.text) {
		let.matrix = p.matrix()
	} else {
		let.value = p.sum(nil)
	}
	let.needs, let.divides = p.needs, len(p.needs.nonzero)+len(p.needs.lets) > 0
	p.lets[name], p.definitions = let, append(p.definitions, let)

	switch t, next := p.token, p.next().token; {
	case t.kind.isRelation() || t.kind == comma && !next.firstWord && next.kind != end:
		p.fail(t.at, "%s can name one expression, or a list of equations in brackets", quote(name))
	case (t.kind == plus || t.kind == minus) && (p.separated || h.kind == polyHeading) && !p.startsAfterLabel(t.at):
		p.fail(t.at, `this line may continue the definition of %s: if so, end the earlier line with the %s, and if not with ";"`, quote(name), quote(t.text))
	}
	p.endStatement(head, new(item))
	p.needs, p.defining = outer, ""
}

// endStatement reads the separator after a statement that started at head.
func (p *parser) endStatement(head token, current *item) {
	switch t := p.token; {
	case t.kind == comma && p.format == phcpack:
		p.fail(t.at, `a polynomial ends in ";" in PHCpack's format, and a decimal has a point`)
	case t.kind.isSeparator():
		p.separator(current)
	case t.kind == end:
	case p.terminalColon():
		p.take()
	case !p.lineBreaks():
		p.refuseAfterExpression()
	default:
		p.checkContinuation(head)
	}
}

// terminalColon recognises the colon with which Maple ends a statement.
func (p *parser) terminalColon() bool {
	if p.token.kind != colon {
		return false
	}
	next := p.next().token
	return next.kind == end || p.defining != "" && next.firstWord
}

// checkContinuation refuses a line that starts with an operator and is laid out
// as the rest of the line before.
func (p *parser) checkContinuation(head token) {
	t := p.token
	indent := func(t token) int { return t.at - p.lineStart(t.at) }
	switch {
	case t.kind >= times && t.kind <= caret || t.kind.isRelation():
		p.fail(t.at, "a line cannot start with %s: to continue a line, end it with the operator", quote(t.text))
	case t.kind != plus && t.kind != minus, p.startsAfterLabel(t.at):
	case len(p.starts) > 1 || p.next().token.spaced && (t.kind == plus && head.kind != plus || indent(t) > indent(head)) || indent(t) > indent(head)+1:
		p.fail(t.at, "this line may continue the one before or be a new equation: "+
			`to continue, end the earlier line with the %s; otherwise align the lines and drop a leading "+"`, quote(t.text))
	}
}

// suspectWrapping warns of a line that starts with a sign, where it or the one before looks
// like half an equation.
func (p *parser) suspectWrapping(last item, head token, current item) {
	if p.separated || !last.read || !head.firstWord || head.kind != plus && head.kind != minus || p.startsAfterLabel(head.at) {
		return
	}
	spacedSign := p.byteAt(head.stop) == ' '
	if last.bare() != current.bare() || current.bare() && (spacedSign || p.build.IsConstant(current.value.numerator)) {
		p.warn(head.at, "this line is read as a new equation: if it continues the one before, end that with the %s", quote(head.text))
	}
}
