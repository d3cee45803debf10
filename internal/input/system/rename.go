package system

import "slices"

// Renamed returns the same program on other names: what was name i is name place(i). Nodes keep their numbers.
func (s *System) Renamed(variables, parameters []string, place func(name int) int) *System {
	renamed := *s
	renamed.Variables, renamed.Parameters, renamed.Program, renamed.expansions = variables, parameters, slices.Clone(s.Program), newExpansions()
	for n, in := range renamed.Program {
		if in.Op == Name {
			renamed.Program[n].A = Node(place(int(in.A)))
		}
	}
	return &renamed
}
