package system

import (
	"fmt"
	"slices"
	"strings"
)

// A node that is shared and longer than maxRepeated instructions, or that is nested
// maxNested deep, gets a let of its own.
const (
	maxRepeated = 12
	maxNested   = 200
)

// Text returns the system in the reader's own format, with its lets, in a size that
// follows that of the program.
func (s *System) Text() string {
	w := &writer{System: s, names: slices.Concat(s.Variables, s.Parameters), called: map[Node]string{}}
	if s.Characteristic != 0 {
		fmt.Fprintf(w, "char %d\n", s.Modulus())
	}
	w.generators()
	if own := s.OwnParameters(); len(own) > 0 {
		fmt.Fprintf(w, "params %s\n", strings.Join(own, ", "))
	}
	fmt.Fprintf(w, "vars %s\n", strings.Join(s.Variables, ", "))
	if slices.ContainsFunc(w.names, isKeyword) { // which other formats allow, and no line may start with
		w.outermost = atom + 1
	}
	w.lets()
	for _, n := range s.OwnEquations() {
		w.line(n, " = 0")
	}
	for _, n := range s.Inequations {
		w.line(n, " != 0")
	}
	for _, sign := range s.Signs {
		w.line(sign.Node, map[bool]string{true: " > 0", false: " >= 0"}[sign.Strict])
	}
	return w.String()
}

func isKeyword(name string) bool {
	return slices.Contains([]string{"vars", "params", "char", "let", "adjoin"}, strings.ToLower(name))
}

type writer struct {
	*System
	strings.Builder
	names  []string
	called map[Node]string

	outermost int  // the least level that a whole line may have
	depth     int  // of the instructions being written
	abridged  bool // what is long or deep is left out
}

func (w *writer) lets() {
	wanted, named, taken := w.Conditions(), map[Node][]string{}, slices.Clone(w.names)
	for _, let := range w.Lets {
		wanted, named[let.Node], taken = append(wanted, let.Node), append(named[let.Node], let.Name), append(taken, let.Name)
	}
	prefix := "part"
	for slices.ContainsFunc(taken, func(name string) bool { return strings.HasPrefix(name, prefix) }) {
		prefix += "_"
	}
	size, depth := make([]int, len(w.Program)), make([]int, len(w.Program))
	for i, uses := range w.Uses(wanted) {
		n, in := Node(i), w.Program[i]
		for k, operand := range []Node{in.A, in.B}[:in.Op.operands()] {
			size[n], depth[n] = size[n]+size[operand], max(depth[n], depth[operand])
			if w.level(operand) < in.Op.demands()[k] {
				depth[n] = max(depth[n], depth[operand]+1)
			}
		}
		if size[n]++; uses > 0 && named[n] == nil && (uses > 1 && size[n] > maxRepeated || depth[n] >= maxNested) {
			named[n] = []string{fmt.Sprint(prefix, len(w.called)+1)}
		}
		for _, name := range named[n] {
			w.WriteString("let " + name + " = ")
			w.line(n, "")
			w.called[n], size[n], depth[n] = name, 1, 0
		}
	}
}

func (w *writer) line(n Node, end string) {
	w.write(n, w.outermost)
	w.WriteString(end + "\n")
}

var symbols = [...]string{Add: " + ", Sub: " - ", Mul: "*"}

// The levels of precedence.
const (
	sum = iota
	product
	raised
	atom
)

// demands returns the least level at which each operand needs no brackets.
func (op Op) demands() [2]int {
	switch op {
	case Add, Sub:
		return [2]int{sum, product}
	case Mul, Neg:
		return [2]int{product, product}
	}
	return [2]int{atom}
}

func (w *writer) level(n Node) int {
	switch in := w.Program[n]; {
	case w.called[n] != "" || in.Op == Name:
		return atom
	case in.Op == Constant && w.Constants[in.A].IsInt() && w.Constants[in.A].Sign() >= 0:
		return atom
	case in.Op == Pow:
		return raised
	case in.Op == Mul:
		return product
	}
	return sum
}

func (w *writer) write(n Node, least int) {
	if w.abridged && w.leavesOut(n) {
		return
	}
	w.depth++
	defer func() { w.depth-- }()
	if w.level(n) < least {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	switch in := w.Program[n]; {
	case w.called[n] != "":
		w.WriteString(w.called[n])
	case in.Op == Name:
		w.WriteString(w.names[in.A])
	case in.Op == Constant:
		w.WriteString(w.Constants[in.A].RatString())
	case in.Op == Neg:
		w.WriteByte('-')
		w.write(in.A, product)
	case in.Op == Pow:
		w.write(in.A, atom)
		fmt.Fprintf(w, "^%d", in.B)
	case w.abridged:
		w.abridgedOperation(in)
	default:
		w.chain(n)
	}
}

// chain writes a sum or a product. Its first operand may be another, as deep as the program
// is long, so those are followed in a loop.
func (w *writer) chain(n Node) {
	links := []Instruction{w.Program[n]}
	for {
		last := links[len(links)-1]
		next := w.Program[last.A]
		if next.Op.operands() != 2 || w.called[last.A] != "" || w.level(last.A) < last.Op.demands()[0] {
			w.write(last.A, last.Op.demands()[0])
			break
		}
		links = append(links, next)
	}
	for _, in := range slices.Backward(links) {
		w.WriteString(symbols[in.Op])
		w.write(in.B, product)
	}
}
