package dialect

import "strings"

func bertini() *dialect {
	return &dialect{
		name:     "Bertini",
		marks:    []mark{marked(5*telltale, `\b(hom_)?variable_group\s+\w|^\s*(CONFIG|INPUT)\s*$`)},
		comments: []string{"%"}, nameMarks: "_", terminators: ";", callBracket: "(", indexBracket: "[", indexedName: "%s[%s]",
		operators: merge(arithmetic, map[string]operator{"=": right(assign, assignPower)}),
		constants: map[string]*value{"I": imaginary, "Pi": transcendental},
		functions: spelled(map[string]function{"sqrt": rootOf(2), "exp sin cos": irrational}),
		document:  bertiniDocument,
	}
}

// bertiniDocument reads the settings, the declarations and the definitions. The system is the
// declared functions; any other name that is defined is a constant or a subfunction.
func bertiniDocument(m *machine) {
	if m.accept("CONFIG") {
		bertiniSettings(m)
	}
	m.accept("INPUT")
	whole := &value{kind: idealKind, at: m.token().at, details: &details{}}
	var functions []token
	for m.token().kind != endToken && !m.accept("END") {
		switch t := m.token(); t.text {
		case "variable_group", "variable":
			whole.unknowns = append(whole.unknowns, bertiniSymbols(m)...)
		case "parameter":
			whole.parameters = append(whole.parameters, bertiniSymbols(m)...)
		case "function":
			functions = append(functions, bertiniNames(m)...)
		case "constant", "subfunction":
			bertiniNames(m)
		case "hom_variable_group":
			m.fail(t.at, "a homogeneous group asks for projective solutions: write variable_group, and use --projective or add an equation for a chart, such as z = 1")
		case "pathvariable", "random", "random_real", "definedSubfunction":
			m.fail(t.at, "%s leaves the system undetermined: write the one system that is to be solved", quote(t.text))
		default:
			if old := m.globals[t.text]; old != nil {
				m.fail(t.at, "%s is already declared or defined", quote(t.text))
			}
			_, assigned := m.assignment()
			if !assigned {
				m.fail(t.at, "expected a declaration or a definition")
			}
		}
		m.expect(";")
	}
	m.accept(";")
	if m.token().kind != endToken {
		m.unexpected("the end of the input")
	}
	for _, f := range functions {
		if m.globals[f.text] == nil {
			m.fail(f.at, "the function %s is declared, but not defined", quote(f.text))
		}
		whole.items = append(whole.items, m.globals[f.text])
	}
	m.ask(question{}, &call{at: whole.at, arguments: []*value{whole}})
	for _, x := range m.goal.census.symbols {
		if x.rank == 0 {
			m.fail(x.at, "the name %s is not defined", quote(x.text))
		}
	}
}

// bertiniSettings passes over the settings, which steer the tracking of paths, unless one makes the functions a homotopy.
func bertiniSettings(m *machine) {
	for !m.accept("END") {
		name := m.takeName()
		m.expect(":")
		m.accept("-")
		if m.token().kind != numberToken {
			m.unexpected("a number")
		}
		setting := m.take()
		if strings.EqualFold(name.text, "UserHomotopy") && setting.text != "0" {
			m.fail(name.at, "a homotopy is a family of systems: write the one that is to be solved")
		}
		m.expect(";")
	}
	m.accept(";")
}

func bertiniNames(m *machine) (names []token) {
	m.take()
	for more := true; more; more = m.accept(",") {
		names = append(names, m.takeName())
	}
	return names
}

func bertiniSymbols(m *machine) (symbols []*value) {
	for _, t := range bertiniNames(m) {
		if m.globals[t.text] != nil {
			m.fail(t.at, "%s is already declared or defined", quote(t.text))
		}
		symbols = append(symbols, m.declare(t.at, t.text))
		m.set(t.text, symbols[len(symbols)-1])
	}
	return symbols
}
