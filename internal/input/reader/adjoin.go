package reader

import (
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
)

// A line "adjoin a^2 - 2" extends the field of the coefficients. Its new name, and each root such as sqrt(2), is a
// generator. A system has them as its last parameters, and their polynomials as its last equations: the roots first, since
// they are certain numbers, over which a declared polynomial must still be irreducible.

// atAdjoin tells the keyword from a name that is spelled like it.
func (y *layout) atAdjoin(l *lexer) bool {
	if l.token.text != "adjoin" || y.variables.has("adjoin") || y.parameters.has("adjoin") {
		return false
	}
	next := l.next().token
	return next.spaced && !next.firstWord && (next.kind == name || next.kind == number || next.kind == opening)
}

// noteAdjoin finds the one name of the line that has no meaning yet.
func (y *layout) noteAdjoin(l lexer) {
	head, before := l.token, len(y.adjoined.names)
	for l.advance(); !l.token.firstWord && l.token.kind != end && l.token.kind != semicolon; l.advance() {
		t := l.token
		if _, defined := y.defined[t.text]; t.kind != name || defined || y.adjoined.has(t.text) || l.atRoot() {
			continue
		}
		if len(y.adjoined.names) > before {
			y.fail(t.at, `"adjoin" takes a polynomial in one new name, and this one has %s and %s: adjoin them on lines of their own`, quote(y.adjoined.names[before]), quote(t.text))
		}
		y.adjoined.add(t)
	}
	if len(y.adjoined.names) == before {
		y.fail(head.at, `"adjoin" takes a polynomial in a new name, as in "adjoin a^2 - 2"`)
	}
	y.adjoinsAt = append(y.adjoinsAt, head.at)
}

// declareAdjoined puts the adjoined names after the parameters.
func (y *layout) declareAdjoined() {
	for _, name := range y.adjoined.names {
		if y.variables.has(name) || y.parameters.has(name) {
			y.fail(y.adjoined.at[name], "%s is adjoined, so it is neither an unknown nor a parameter: take it off that list", quote(name))
		}
		y.parameters.add(token{span: span{at: y.adjoined.at[name]}, text: name})
	}
}

// adjoin reads such a line, which may be an equation.
func (p *parser) adjoin() {
	head, outer := p.take(), p.needs
	p.needs, p.defining = needs{}, head.text
	minimal := p.sum(nil)
	if p.token.kind == equal {
		p.take()
		minimal = p.add(minimal, minus, p.sum(nil))
	}
	if len(p.needs.nonzero)+len(p.needs.lets) > 0 {
		p.fail(head.at, `"adjoin" takes a polynomial: multiply through by its denominators`)
	}
	p.endStatement(head, new(item))
	p.needs, p.defining, p.minimal = outer, "", append(p.minimal, minimal.numerator)
}

// withMinimal appends the polynomials of the generators to the equations.
func (p *parser) withMinimal(equations []system.Node) []system.Node {
	for _, r := range p.roots.all {
		equations = append(equations, r.minimal)
	}
	return append(equations, p.minimal...)
}

// withGenerators names the roots in a finished program, where they follow all other names.
func (p *parser) withGenerators(s *system.System) *system.System {
	declared, count := len(p.minimal), len(p.roots.all)
	if declared+count == 0 {
		return s
	}
	var names []string
	for _, r := range p.roots.all {
		name := r.Name()
		if r.IsImaginary() && !slices.Contains(s.Variables, "I") && !slices.Contains(s.Parameters, "I") && p.lets["I"] == nil {
			name = "I"
		}
		names, s.Adjoined = append(names, name), append(s.Adjoined, r.Generator)
	}
	s.Adjoined = append(s.Adjoined, make([]system.Generator, declared)...)
	end := s.Names()
	return s.Renamed(s.Variables, slices.Insert(slices.Clone(s.Parameters), len(s.Parameters)-declared, names...), func(name int) int {
		switch {
		case name >= end:
			return name - declared
		case name >= end-declared:
			return name + count
		}
		return name
	})
}
