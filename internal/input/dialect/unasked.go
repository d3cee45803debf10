package dialect

import (
	"slices"
	"strings"
)

// askUnasked finds the system of a text that calls no solver. It is the last ideal, or else the
// last list of polynomials, or else every equation or polynomial that no other one uses.
func (m *machine) askUnasked() {
	var ideals, lists, singles []binding
	last := map[string]int{}
	for i, b := range m.assigned {
		last[b.name] = i
	}
	for i, b := range m.assigned {
		if b.name != "" && (last[b.name] != i || m.globals[b.name] == nil) {
			continue
		}
		b.value = m.upToDate(b.value)
		isCondition := func(v *value) bool {
			return v.kind == relationKind || v.kind == refusedKind || v.variable && v.kind != symbolKind || m.short && b.name == "" && v.isExpression()
		}
		switch v := b.value; {
		case v.kind == idealKind:
			ideals = append(ideals, b)
		case v.kind == listKind && !(v.vector && isMatrix(v) && len(v.items) > 1 && len(v.items[0].items) > 1) && slices.ContainsFunc(m.flatten(v), isCondition):
			lists = append(lists, b)
		case isCondition(v):
			singles = append(singles, b)
		}
	}
	candidates := ideals
	if len(ideals) == 0 {
		candidates, lists = lists, nil
	}
	var chosen binding
	if n := len(candidates); n > 0 {
		chosen, candidates = candidates[n-1], candidates[:n-1]
	} else {
		chosen = m.gatherSingles(singles)
	}
	m.ask(question{assumes: true}, &call{at: chosen.at, arguments: []*value{chosen.value}})
	for i, b := range slices.Concat(candidates, lists, singles) {
		unused := slices.ContainsFunc(m.flatten(b.value), func(v *value) bool { return v.kind != numberKind && m.goal.census.uses[v] == 0 })
		if unused && (i < len(candidates) || b.name == "") {
			m.fail(b.at, "this is not part of the last system, and no call says which is meant: keep one, or call the solver on it")
		} else if unused && len(m.rebound) == 0 {
			m.warn(b.at, "%s is defined, but is no part of the system", quote(b.name))
		}
	}
}

func (m *machine) gatherSingles(singles []binding) binding {
	if len(singles) == 0 {
		m.fail(m.token().at, "the input has no equations: declarations and definitions alone ask nothing")
	}
	var parts []*value
	shown := map[*value]bool{}
	for _, b := range singles {
		shown[b.value] = shown[b.value] || b.name == ""
		parts = append(parts, b.value.items...)
	}
	uses, all := m.survey(parts...).uses, list(singles[0].at)
	// A Singular text may list its equations as statements. Then each counts, even if another uses it.
	listed := m.short && !slices.ContainsFunc(singles, func(b binding) bool { return uses[b.value] == 0 && !shown[b.value] })
	var names []string
	taken := map[*value]bool{}
	for _, b := range singles {
		switch {
		case taken[b.value]:
		case uses[b.value] == 0 || listed && shown[b.value]:
			taken[b.value], all.items = true, append(all.items, b.value)
			if b.name != "" {
				names = append(names, b.name)
			}
		case b.name == "":
			m.warn(b.at, "this is used in another polynomial, so it is not taken as an equation: list the equations if it is one")
		}
	}
	if names != nil {
		others := ""
		if len(names) < len(all.items) {
			others = " and what stands without a name"
		}
		m.warn(all.at, "no list or call names the system, so it is taken to be %.200s%s", strings.Join(names, ", "), others)
	}
	return binding{at: all.at, value: all}
}
