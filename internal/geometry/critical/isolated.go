package critical

import (
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
)

// Isolating returns systems that have the sign conditions of s, and further ones which make a
// point of its set isolated. They say that a polynomial h, which the set keeps at or below zero, vanishes there with
// its gradient and has a positive definite Hessian: then h is positive all around the point.
//
// The systems come in a group for each equation and weak condition, and no point meets two of one group.
func Isolating(s *system.System) (groups [][]*system.System, err error) {
	for _, f := range s.Equations {
		below, err := strictMinimum(s, f, false)
		if err != nil {
			return nil, err
		}
		above, err := strictMinimum(s, f, true)
		if err != nil {
			return nil, err
		}
		groups = append(groups, []*system.System{below, above})
	}
	for _, g := range s.Signs {
		if !g.Strict {
			only, err := strictMinimum(s, g.Node, true)
			if err != nil {
				return nil, err
			}
			groups = append(groups, []*system.System{only})
		}
	}
	return groups, nil
}

// strictMinimum adds the conditions on h or −h. The Hessian is definite if its leading minors are positive.
func strictMinimum(s *system.System, h system.Node, negate bool) (*system.System, error) {
	b, n := s.Extend(), len(s.Variables)
	if negate {
		h = b.Neg(h)
	}
	signs, hessian := append(slices.Clone(s.Signs), system.Sign{Node: h}), make([][]system.Node, n)
	for i := range n {
		slope := b.Derivative(h, i)
		signs = append(signs, system.Sign{Node: slope}, system.Sign{Node: b.Neg(slope)})
		for j := range n {
			hessian[i] = append(hessian[i], b.Derivative(slope, j))
		}
	}
	for size := 1; size <= n; size++ {
		var corner [][]system.Node
		for _, row := range hessian[:size] {
			corner = append(corner, row[:size])
		}
		signs = append(signs, system.Sign{Node: b.Determinant(corner), Strict: true})
	}
	return b.Finish(nil, nil, signs, nil)
}
