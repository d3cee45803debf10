package reader

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/input/glyph"
	"github.com/resolvent/resolvent/internal/input/system"
)

const (
	tooManyNames    = "the system is past the limit of 1,024 names"
	absentParameter = "the parameter %s does not occur in the system"
)

// A nameList holds distinct names in order of appearance.
type nameList struct {
	names []string
	at    map[string]int
}

func (list *nameList) has(name string) bool {
	_, ok := list.at[name]
	return ok
}

func (list *nameList) add(t token) {
	if list.at == nil {
		list.at = map[string]int{}
	}
	name := strings.Clone(t.text) // a system must not keep its whole source alive
	list.names, list.at[name] = append(list.names, name), t.at
}

func (list *nameList) pastLimit() bool { return len(list.names) > system.MaxNames }

// resolveNames settles the variables and the parameters, given the names that
// the caller wants among the latter.
func (y *layout) resolveNames(chosen []string) (variables, parameters []string) {
	for _, text := range chosen {
		y.chooseParameter(text)
	}
	y.declareAdjoined()
	y.checkRates()
	variables = slices.Clone(y.variables.names)
	if !y.declared {
		y.settleSingletons()
		variables = slices.DeleteFunc(slices.Clone(y.used.names), func(name string) bool {
			_, defined := y.defined[name]
			return defined
		})
		slices.SortFunc(variables, glyph.NaturalOrder)
		y.checkVariableCount(len(variables))
	}
	variables = slices.DeleteFunc(variables, y.parameters.has)
	switch {
	case !y.declared && y.used.pastLimit():
		y.fail(y.used.at[y.used.names[system.MaxNames]], tooManyNames)
	case len(variables)+len(y.parameters.names) > system.MaxNames:
		y.fail(0, tooManyNames)
	case len(variables) == 0:
		y.fail(y.start, "the system has no unknowns")
	case !y.declared:
		y.checkGuessedNames()
	}
	return variables, y.parameters.names
}

func (y *layout) chooseParameter(text string) {
	l := newLexer(source{"the parameters", text}, 0)
	if l.token.kind != name || l.next().token.kind != end {
		l.fail(0, "%s is not a name", quote(text))
	}
	name := l.token.text
	if y.parameters.has(name) {
		return
	}
	if !y.variables.has(name) && !y.occurs(name) {
		y.fail(0, absentParameter, quote(name))
	}
	y.parameters.add(token{text: name})
}

// PlainName returns a name as a system has it: x1 for x₁, and a[1,2] for a[1, 2]. Any
// other text is returned unchanged.
func PlainName(text string) string {
	if plain, ok := plainName(text); ok {
		return plain
	}
	return text
}

func plainName(text string) (plain string, ok bool) {
	var notAName error
	defer unwind.Catch(&notAName)
	t := newLexer(source{text: text}, 0).token
	return t.text, t.kind == name && t.span == span{0, len(text)}
}

// CutOutside cuts at the first separator that is in neither quotes nor brackets, as that of a[1,2] is.
func CutOutside(line string, separator rune) (before, after string, found bool) {
	quoted, depth := false, 0
	for i, r := range line {
		switch {
		case r == '"':
			quoted = !quoted
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case quoted || depth > 0:
		case r == separator || separator == ' ' && unicode.IsSpace(r):
			return line[:i], line[i+len(string(r)):], true
		}
	}
	return line, "", false
}

func (y *layout) occurs(text string) bool {
	l := newLexer(source{y.name, y.text[:y.end]}, y.start)
	for l.token.kind != end && !l.token.is(name, text) {
		l.advance()
	}
	return l.token.kind != end
}

// checkVariableCount holds PHCpack's first line to the number of variables, if it gives one.
func (y *layout) checkVariableCount(found int) {
	if y.format != phcpack || y.used.pastLimit() {
		return
	}
	if t := newLexer(y.source, 0).next().token; t.at < y.start && t.text != strconv.Itoa(found) {
		y.fail(t.at, "this line announces %s variables, but the polynomials have %d", t.text, found)
	}
}

// stem returns a name without its indices.
func stem(name string) string {
	if i := strings.IndexAny(name, "[("); i >= 0 {
		return name[:i]
	}
	return name
}
