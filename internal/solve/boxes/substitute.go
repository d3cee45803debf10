package boxes

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/input/system"
)

// A summand is a factor times a node that is no sum, or times 1.
type summand struct {
	factor *big.Rat
	node   system.Node
}

const unity system.Node = -1

var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)

// summands writes a node as a linear combination. It does not open a sum that others use too.
func summands(sys *system.System, uses []int32, root system.Node) (sum []summand) {
	type pending struct {
		summand
		shared bool
	}
	places := map[system.Node]int{}
	for stack := []pending{{summand{one, root}, false}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		in, shared := sys.Program[top.node], top.shared || top.node != root && uses[top.node] > 1
		push := func(factor *big.Rat, node system.Node) { stack = append(stack, pending{summand{factor, node}, shared}) }
		constant := func(n system.Node) *big.Rat { return times(top.factor, sys.Constants[sys.Program[n].A]) }
		switch {
		case in.Op == system.Add && !shared:
			push(top.factor, in.B)
			push(top.factor, in.A)
		case in.Op == system.Sub && !shared:
			push(new(big.Rat).Neg(top.factor), in.B)
			push(top.factor, in.A)
		case in.Op == system.Neg:
			push(new(big.Rat).Neg(top.factor), in.A)
		case in.Op == system.Mul && sys.Program[in.A].Op == system.Constant:
			push(constant(in.A), in.B)
		case in.Op == system.Mul && sys.Program[in.B].Op == system.Constant:
			push(constant(in.B), in.A)
		default:
			if in.Op == system.Constant {
				top.summand = summand{constant(top.node), unity}
			}
			if k, seen := places[top.node]; seen {
				sum[k].factor = new(big.Rat).Add(sum[k].factor, top.factor)
			} else {
				places[top.node], sum = len(sum), append(sum, top.summand)
			}
		}
	}
	return slices.DeleteFunc(sum, func(s summand) bool { return s.factor.Sign() == 0 })
}

func times(a, b *big.Rat) *big.Rat {
	if a == one {
		return b
	}
	return new(big.Rat).Mul(a, b)
}

// size is about the binary logarithm of a number that is not zero.
func size(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// A substitution uses the equations that give a variable explicitly, as c·x + g = 0 does for a constant c.
// Of a differential model and its derivatives, about as many variables stay free as it has rates.
//
// If g is linear, x is replaced. Otherwise x stays an unknown, linked to g: nesting many such
// polynomials would ruin both Newton's iteration and the radii of balls. A link still
// keeps x out of the dense part of the tracker's linear systems.
type substitution struct {
	unknowns    []int // the free variables, and then the linked ones
	free        int
	definitions []definition // each reads only free variables and earlier definitions
	residuals   [][]summand  // the other equations, as many as the free variables
}

type definition struct {
	variable int
	value    []summand
	linked   bool
}

// An equation is one that substitute has not used yet.
type equation struct {
	sum      []summand
	open     []int       // its variables that are neither free nor defined yet
	explicit map[int]int // the variables that it gives, with their places in the sum
}

// substitute takes an equation as a definition once it has one open variable. If none has, it
// makes a variable free.
func substitute(sys *system.System) (s substitution) {
	equations, n := equationsOf(sys), len(sys.Variables)
	degrees := make([]int, sys.Names()) // in the unknowns
	settled := make([]bool, n)
	for range n {
		variable := -1
		for i, e := range equations {
			if len(e.open) != 1 {
				continue
			}
			if d, ok := e.define(e.open[0]); ok {
				degree := degreeOf(sys, degrees, d.value)
				variable, degrees[d.variable], d.linked = d.variable, min(degree, 1), degree > 1
				s.definitions, equations = append(s.definitions, d), slices.Delete(equations, i, i+1)
				break
			}
		}
		if variable < 0 {
			variable = mostEntangled(equations, settled)
			s.unknowns, degrees[variable] = append(s.unknowns, variable), 1
		}
		settled[variable] = true
		for _, e := range equations {
			e.open = slices.DeleteFunc(e.open, func(v int) bool { return v == variable })
		}
	}
	for _, e := range equations {
		s.residuals = append(s.residuals, e.sum)
	}
	slices.Sort(s.unknowns)
	s.free = len(s.unknowns)
	for _, d := range s.definitions {
		if d.linked {
			s.unknowns = append(s.unknowns, d.variable)
		}
	}
	return s
}

func equationsOf(sys *system.System) (equations []*equation) {
	uses, n := sys.Uses(sys.Equations), len(sys.Variables)
	reads := make([]*big.Int, len(sys.Program)) // the variables of each node, as bits
	for i, in := range sys.Program {
		switch {
		case uses[i] == 0:
		case in.Op == system.Name && int(in.A) < n:
			reads[i] = new(big.Int).SetBit(new(big.Int), int(in.A), 1)
		case in.Op == system.Name || in.Op == system.Constant:
			reads[i] = new(big.Int)
		case in.Op == system.Neg || in.Op == system.Pow:
			reads[i] = reads[in.A]
		default:
			reads[i] = new(big.Int).Or(reads[in.A], reads[in.B])
		}
	}
	for _, node := range sys.Equations {
		e, buried := &equation{sum: summands(sys, uses, node), explicit: map[int]int{}}, new(big.Int)
		for k, s := range e.sum {
			if s.node == unity {
				continue
			}
			if in := sys.Program[s.node]; in.Op == system.Name {
				e.explicit[int(in.A)] = k
			} else {
				buried.Or(buried, reads[s.node])
			}
		}
		for v := range n {
			if buried.Bit(v) == 1 {
				delete(e.explicit, v)
			}
			if _, explicit := e.explicit[v]; explicit || buried.Bit(v) == 1 {
				e.open = append(e.open, v)
			}
		}
		equations = append(equations, e)
	}
	return equations
}

// define solves the equation for a variable, if it gives that explicitly.
func (e *equation) define(variable int) (d definition, ok bool) {
	place, ok := e.explicit[variable]
	if !ok {
		return d, false
	}
	scale := new(big.Rat).Inv(e.sum[place].factor)
	scale.Neg(scale)
	for k, s := range e.sum {
		if k != place {
			d.value = append(d.value, summand{times(s.factor, scale), s.node})
		}
	}
	d.variable = variable
	return d, true
}

// degreeOf bounds that of a sum, given those of the names.
func degreeOf(sys *system.System, names []int, sum []summand) (degree int) {
	known := map[system.Node]int{unity: 0}
	var of func(system.Node) int
	of = func(n system.Node) (d int) {
		if d, ok := known[n]; ok {
			return d
		}
		switch in := sys.Program[n]; in.Op {
		case system.Name:
			d = names[in.A]
		case system.Add, system.Sub:
			d = max(of(in.A), of(in.B))
		case system.Mul:
			d = of(in.A) + of(in.B)
		case system.Neg:
			d = of(in.A)
		case system.Pow:
			d = of(in.A) * int(in.B)
		}
		known[n] = d
		return d
	}
	for _, s := range sum {
		degree = max(degree, of(s.node))
	}
	return degree
}

// mostEntangled picks the next free variable: one that no equation gives, or else the one that brings
// the equations nearest to giving another.
func mostEntangled(equations []*equation, settled []bool) (best int) {
	scores, given := make([]int, len(settled)), make([]bool, len(settled))
	for _, e := range equations {
		for _, v := range e.open {
			_, explicit := e.explicit[v]
			given[v] = given[v] || explicit
			if explicit {
				scores[v] += 1 << 10 / (len(e.open) * len(e.open))
			} else {
				scores[v] += 1 << 12 / len(e.open)
			}
		}
	}
	best = slices.Index(settled, false)
	for v := range settled {
		if !settled[v] && !given[v] {
			return v
		}
		if scores[v] > scores[best] {
			best = v
		}
	}
	return best
}
