package reader

import (
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/system"
)

// A parser reads the equations of a surveyed text into a program.
type parser struct {
	*layout
	lexer
	source // of both, which would otherwise be ambiguous

	build    *system.Builder
	ordered  []string       // the variables followed by the parameters
	names    map[string]int // their indices
	one      system.Node
	previous token
	depth    int // of brackets

	lets        map[string]*definition
	definitions []*definition
	defining    string // the let whose expression is being read
	inExponent  bool

	needs                  needs // of the conditions, or of the let being defined
	equations, inequations []system.Node
	signs                  []system.Sign
}

// A definition is the value of a let.
type definition struct {
	name    string
	value   fraction
	needs   needs
	divides bool // by a polynomial, so that it is not one itself
	residue bool // its constants are known only modulo the characteristic
}

// needs lists what must not vanish for some expressions to be defined.
type needs struct {
	nonzero []system.Node
	lets    map[*definition]bool // used lets, which bring their own needs
}

func (n *needs) use(let *definition) {
	if n.lets == nil {
		n.lets = map[*definition]bool{}
	}
	n.lets[let] = true
}

func (n *needs) merge(other needs) {
	n.nonzero = append(n.nonzero, other.nonzero...)
	for let := range other.lets {
		n.use(let)
	}
}

func newParser(y *layout, build *system.Builder, variables, parameters []string) *parser {
	p := &parser{layout: y, source: y.source, build: build, names: map[string]int{}, lets: map[string]*definition{}}
	p.lexer = newLexer(source{y.name, y.text[:y.end]}, y.start)
	p.one = build.Int(1)
	p.ordered = slices.Concat(variables, parameters)
	for i, name := range p.ordered {
		p.names[name] = i
	}
	return p
}

// take returns the token and moves on.
func (p *parser) take() token {
	p.previous = p.token
	p.advance()
	return p.previous
}

// jump moves to where another lexer stands.
func (p *parser) jump(l lexer) { p.previous, p.lexer = token{stop: l.token.at}, l }

// lineBreaks reports whether a line break before the token ends an expression.
func (p *parser) lineBreaks() bool {
	return p.token.firstWord && p.depth == 0 &&
		(!p.separated || p.defining != "" || p.format == general && p.startsDeclaration())
}

func (p *parser) startsDeclaration() bool {
	_, declares := p.skip[p.token.at]
	return declares || p.token.keyword() == "let"
}

// document reads every statement. The equations are either one bracketed or
// labelled list, or separate statements.
func (p *parser) document() {
	var last item
	for p.token.kind != end {
		head := p.token
		if stop, ok := p.skip[head.at]; ok {
			firstWord := strings.TrimSpace(p.text[p.lineStart(stop):stop]) == ""
			p.jump(newLexer(p.lexer.source, stop))
			p.token.firstWord = firstWord
			continue
		}
		h, headed := heading{}, false
		if p.format == general && head.kind == name {
			h, headed = p.heading(p.lexer)
		}
		if headed {
			p.jump(h.rest)
		}
		if headed && !h.label {
			p.definition(h.name)
			continue
		}
		current := p.statement(head.text == "ideal" && headed)
		if current.list = current.list || headed; last.read && (last.list || current.list) {
			p.fail(head.at, "a list of equations must be the whole system: merge the lists, and declare variables with \"vars\"")
		}
		p.checkComma(last, current)
		p.endStatement(head, &current)
		last = current
	}
}

// statement reads one item, or after "ideal i =" all up to the semicolon.
func (p *parser) statement(sequence bool) item {
	current := p.item()
	p.settle(current)
	for sequence && p.token.kind == comma {
		p.take()
		current = p.item()
		p.settle(current)
	}
	return current
}

// endStatement reads the separator after an equation that started at head.
func (p *parser) endStatement(head token, current *item) {
	switch t := p.token; {
	case t.kind.isSeparator():
		if p.format == phcpack && t.kind == comma {
			p.fail(t.at, `a polynomial ends in ";" in PHCpack's format, and a decimal has a point`)
		}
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
	return next.kind == end || next.firstWord && (p.previous.kind == closing || p.defining != "")
}

// checkContinuation refuses a line that starts with a sign and is laid out as
// the rest of the line before.
func (p *parser) checkContinuation(head token) {
	t := p.token
	if t.kind != plus && t.kind != minus {
		return
	}
	if strings.HasPrefix(p.text[t.at:], "-- ") {
		p.fail(t.at, `start a comment with "#"`)
	}
	indent := func(t token) int { return t.at - p.lineStart(t.at) }
	if p.next().token.spaced && (t.kind == plus && head.kind != plus || indent(t) > indent(head)) || indent(t) > indent(head)+1 {
		p.fail(t.at, "this line may continue the one before or be a new equation: "+
			"to continue, end the earlier line with the %s; otherwise align the lines and drop a leading \"+\"", quote(t.text))
	}
}

// definition reads the expression of a let.
func (p *parser) definition(t token) {
	if _, ok := p.names[t.text]; ok || p.lets[t.text] != nil {
		p.fail(t.at, "the name %s is already in use", quote(t.text))
	}
	outer := p.needs
	p.needs, p.defining = needs{}, t.text
	let := &definition{name: strings.Clone(t.text), value: p.sum(nil)}
	let.needs, let.divides = p.needs, len(p.needs.nonzero)+len(p.needs.lets) > 0
	p.lets[let.name], p.definitions = let, append(p.definitions, let)
	if next := p.next().token; p.token.kind.isRelation() || p.token.kind == comma && !next.firstWord && next.kind != end {
		p.fail(p.token.at, "%s can name one expression, or a list of equations in brackets", quote(t.text))
	}
	p.endStatement(token{at: p.lineStart(t.at) + p.indentation(t.at)}, new(item))
	p.needs, p.defining = outer, ""
}

func (s source) indentation(at int) int {
	line := s.text[s.lineStart(at):at]
	return len(line) - len(strings.TrimLeft(line, " \t"))
}
