package reader

import "github.com/resolvent/resolvent/internal/input/system"

// relations reads the rest of "left = right", or of a chain such as 0 < x <= 1. The sharers
// stand in the same relation as the left side.
func (p *parser) relations(it *item, sharers []fraction) {
	left, first, line := it.value, p.token, p.lines
	it.related, it.relation = true, first.kind
	for chained := false; p.token.kind.isRelation(); chained = true {
		sameLine := p.lines == line
		relation := p.take()
		switch {
		case !chained:
		case !sameLine:
			p.fail(relation.at, "a second %s in one equation: a comma is missing at the end of an earlier line", quote(relation.text))
		case relation.kind.direction() == 0 || relation.kind.direction() != first.kind.direction():
			p.fail(relation.at, "a second %s in one equation: write each on its own line, or separate them with a comma", quote(relation.text))
		}
		start := p.token
		if relation.text == "<" && start.kind == minus && !start.spaced && p.next().token.spaced {
			p.warn(relation.at, `"<-" is read as "less than minus": name an expression with "let"`)
		}
		right := p.sum(nil)
		if len(sharers) > 0 && relation.kind == equal && !p.build.IsZero(right.numerator) {
			p.fail(it.first.at, `this name may be zero or share the "=" after it: give each name an equation of its own`)
		}
		for _, f := range sharers {
			p.relate(f, relation, right)
		}
		p.relate(left, relation, right)
		it.bound = !chained && relation.kind.direction() != 0 && p.build.IsConstant(left.numerator) && start.kind == name && start.at == p.previous.at
		left, sharers = right, nil
	}
}

func (p *parser) relate(left fraction, relation token, right fraction) {
	if relation.kind.direction() < 0 {
		left, right = right, left
	}
	difference := p.add(left, minus, right)
	switch relation.kind {
	case equal:
		p.equations = append(p.equations, difference.numerator)
	case unequal:
		p.inequations = append(p.inequations, difference.numerator)
	default:
		if p.characteristic != nil {
			p.fail(relation.at, "a sign condition needs the rationals: the field with %d elements has no order", p.characteristic)
		}
		p.signs = append(p.signs, system.Sign{Node: p.withSign(difference), Strict: relation.kind == less || relation.kind == greater})
	}
	p.check(relation.at)
}
