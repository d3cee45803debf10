package reader

import (
	"slices"
	"sync/atomic"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/system"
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
	lines    int // passed so far, not counting empty ones

	interruption atomic.Pointer[error] // set once the context has ended

	lets        map[string]*definition
	definitions []*definition
	defining    string // the let whose expression is being read
	inExponent  bool
	rounded     string                          // the first decimal that looks rounded
	runEnd      int                             // where the last search for names that share a relation stopped
	uses        []int                           // of each name
	leftSides   []token                         // the names that stand alone before an "=", at their first use
	clearing    int                             // steps spent on denominators
	tenths      [maxSmallDigits + 1]system.Node // the powers of 1/10 met so far, or zero

	needs                  needs // of the conditions, or of the let being defined
	equations, inequations []system.Node
	signs                  []system.Sign

	roots   *roots
	minimal []system.Node // the polynomial of each adjoined name

	// After a ring of Singular:
	inDivisors        map[system.Node]bool
	dividesByVariable bool
}

// A definition is the value of a let.
type definition struct {
	name    string
	at      int
	value   fraction
	matrix  matrix // in place of a value
	used    bool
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
	p := &parser{layout: y, source: y.source, build: build, names: map[string]int{}, lets: map[string]*definition{}, roots: new(roots)}
	p.lexer = newLexer(source{y.name, y.text[:y.end]}, y.start)
	p.ordered = slices.Concat(variables, parameters)
	build.Grow(y.instructions + y.instructions/64 + len(p.ordered) + 8)
	p.uses = make([]int, len(p.ordered))
	p.one = build.Int(1)
	for i, name := range p.ordered {
		p.names[name] = i
	}
	y.namesWithE = y.namesWithE || slices.ContainsFunc(p.ordered, startsWithE)
	return p
}

// take returns the token and moves on.
func (p *parser) take() token {
	if err := p.interruption.Load(); err != nil {
		unwind.Fail(*err)
	}
	p.previous = p.token
	if p.advance(); p.token.firstWord {
		p.lines++
	}
	return p.previous
}

// jump moves on to a later token.
func (p *parser) jump(t token) { p.previous, p.token = token{}, t }

// lineBreaks reports whether a line break before the token ends an expression.
func (p *parser) lineBreaks() bool {
	return p.token.firstWord && p.depth == 0 && (!p.separated || p.defining != "" || p.startsDeclaration() || p.startsAfterLabel(p.token.at))
}

func (p *parser) startsDeclaration() bool {
	if !p.token.mayBeKeyword() {
		return false
	}
	_, declares := p.skip[p.token.at]
	return declares || slices.Contains(p.adjoinsAt, p.token.at) || p.format == general && p.token.keyword() == "let"
}
