package system

import "slices"

// Conditions returns the nodes of the equations, inequations and signs.
func (s *System) Conditions() []Node {
	nodes := slices.Concat(s.Equations, s.Inequations)
	for _, sign := range s.Signs {
		nodes = append(nodes, sign.Node)
	}
	return nodes
}

// roots returns the nodes of the conditions and the lets.
func (s *System) roots() []Node {
	nodes := s.Conditions()
	for _, let := range s.Lets {
		nodes = append(nodes, let.Node)
	}
	return nodes
}

// Compact drops what no condition or let depends on, and renumbers the rest.
// It works in place, so it is for a system that has not been shared yet.
func (s *System) Compact() {
	uses := s.Uses(s.roots())
	moved := func(n *Node) { *n = Node(uses[*n]) } // a count, once read, gives way to the new number
	program, constants := s.Program[:0], s.Constants
	s.Constants = nil
	for n, in := range s.Program {
		if uses[n] == 0 {
			continue
		}
		if in.Op == Constant {
			s.Constants = append(s.Constants, constants[in.A])
			in.A = Node(len(s.Constants) - 1)
		}
		if in.Op.operands() > 0 {
			moved(&in.A)
		}
		if in.Op.operands() > 1 {
			moved(&in.B)
		}
		uses[n] = int32(len(program))
		program = append(program, in)
	}
	s.Program, s.expansions = program, newExpansions()
	for i := range s.Equations {
		moved(&s.Equations[i])
	}
	for i := range s.Inequations {
		moved(&s.Inequations[i])
	}
	for i := range s.Signs {
		moved(&s.Signs[i].Node)
	}
	for i := range s.Lets {
		moved(&s.Lets[i].Node)
	}
}
