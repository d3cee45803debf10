package boxes

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/monoid"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A flattener writes the nodes of a square system on a tape, as functions of the unknowns.
type flattener struct {
	tape
	program    *Program
	uses       []int32
	unknowns   []slot
	parameters []slot
	names      []slot
	nodes      map[system.Node]slot
	links      []link
	family     *family // if set, it gives the parameters their values, and may replace factors
}

func newFlattener(p *Program, family *family) *flattener {
	sys := p.Square
	f := &flattener{tape: newTape(), program: p, uses: sys.Uses(sys.Equations), family: family,
		names: make([]slot, len(sys.Variables)), nodes: map[system.Node]slot{unity: oneSlot}}
	f.unknowns = f.inputs(len(p.order.unknowns))
	for k, variable := range p.order.unknowns {
		f.names[variable] = f.unknowns[k]
	}
	if family == nil {
		f.parameters = f.inputs(len(sys.Parameters))
		f.names = append(f.names, f.parameters...)
	} else {
		for _, value := range family.values {
			f.names = append(f.names, f.linear([]summand{{value, unity}}))
		}
	}
	for _, d := range p.order.definitions {
		if value := f.linear(d.value); d.linked {
			f.links = append(f.links, link{f.names[d.variable], value, len(f.rows)})
		} else {
			f.names[d.variable] = value
		}
	}
	return f
}

// A link is the equation of an unknown that a definition gives.
type link struct {
	unknown, value slot
	rows           int // how many precede the first that may read the unknown
}

// gap returns what the unknown lacks.
func (t *tape) gap(l link) slot { return t.sum([]term{{one, l.value}, {minusOne, l.unknown}}) }

// residuals returns the equations that are left.
func (f *flattener) residuals() (slots []slot) {
	for _, sum := range f.program.order.residuals {
		slots = append(slots, f.linear(balanced(sum)))
	}
	return slots
}

// balanced divides an equation by a power of two, if most of its factors are far from 1.
func balanced(sum []summand) []summand {
	var sizes []int
	for _, s := range sum {
		if s.node != unity {
			sizes = append(sizes, size(s.factor))
		}
	}
	if len(sizes) == 0 {
		return sum
	}
	slices.Sort(sizes)
	median := max(sizes[(len(sizes)-1)/2], min(0, sizes[len(sizes)/2]))
	if max(median, -median) <= tameBits/2 {
		return sum
	}
	scale := new(big.Rat).SetInt(new(big.Int).Lsh(one.Num(), uint(max(median, -median))))
	if median > 0 {
		scale.Inv(scale)
	}
	sum = slices.Clone(sum)
	for k := range sum {
		sum[k].factor = times(sum[k].factor, scale)
	}
	return sum
}

func (f *flattener) linear(sum []summand) slot {
	var terms []term
	var products []lanes.Product
	for _, s := range sum {
		if s.factor.Sign() == 0 {
			continue
		}
		if stand, ratio := f.family.standIn(&f.tape, s.factor); ratio != nil {
			terms = append(terms, term{ratio, f.product(stand, f.node(s.node))})
		} else if in, ok := f.privateProduct(s.node); ok && isOne(s.factor) {
			products = append(products, lanes.Product{f.node(in.A), f.node(in.B)})
		} else {
			terms = append(terms, term{s.factor, f.node(s.node)})
		}
	}
	return f.sum(terms, products...)
}

// privateProduct reports whether a node is a product that needs no slot of its own.
func (f *flattener) privateProduct(n system.Node) (in system.Instruction, ok bool) {
	if n == unity {
		return in, false
	}
	in = f.program.Square.Program[n]
	return in, in.Op == system.Mul && f.uses[n] == 1
}

func (f *flattener) node(n system.Node) slot {
	s, ok := f.nodes[n]
	if ok {
		return s
	}
	sys := f.program.Square
	isConstant := func(n system.Node) bool { return sys.Program[n].Op == system.Constant }
	switch in := sys.Program[n]; {
	case in.Op == system.Name:
		s = f.names[in.A]
	case in.Op == system.Pow:
		s = monoid.Power(f.node(in.A), uint64(in.B), f.product)
	case in.Op == system.Mul && !isConstant(in.A) && !isConstant(in.B):
		s = f.product(f.node(in.A), f.node(in.B))
	default:
		s = f.linear(summands(sys, f.uses, n))
	}
	f.nodes[n] = s
	return s
}

// conditions returns the slots of nodes that are no part of the square system.
func (f *flattener) conditions(nodes []system.Node) (slots []slot) {
	f.uses = f.program.Square.Uses(slices.Concat(f.program.Square.Equations, nodes))
	for _, n := range nodes {
		slots = append(slots, f.node(n))
	}
	return slots
}
