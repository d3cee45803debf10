package system

import (
	"fmt"
	"math/big"
)

// A Generator of the field of coefficients is the positive Index-th root of Radicand, or the imaginary unit if that is −1.
// Without a Radicand the text has declared it by its polynomial.
type Generator struct {
	Radicand *big.Int
	Index    int
	Degree   int // of a root, over the generators before it
}

// IsImaginary reports whether g is the imaginary unit.
func (g Generator) IsImaginary() bool { return g.Radicand != nil && g.Radicand.Sign() < 0 }

// Name returns a root as the reader takes it.
func (g Generator) Name() string {
	switch g.Index {
	case 2:
		return fmt.Sprintf("sqrt(%d)", g.Radicand)
	case 3:
		return fmt.Sprintf("cbrt(%d)", g.Radicand)
	}
	return fmt.Sprintf("root(%d,%d)", g.Radicand, g.Index)
}

// OwnParameters returns those that are no generators.
func (s *System) OwnParameters() []string {
	if len(s.Parameters) == len(s.Adjoined) {
		return nil
	}
	return s.Parameters[:len(s.Parameters)-len(s.Adjoined)]
}

// OwnEquations returns those that are no minimal polynomials of generators.
func (s *System) OwnEquations() []Node { return s.Equations[:len(s.Equations)-len(s.Adjoined)] }

// generators writes the lines that make the field, before any let has a name.
func (w *writer) generators() {
	for i, g := range w.Adjoined {
		if g.Radicand != nil {
			w.names[w.Names()-len(w.Adjoined)+i] = g.Name()
		} else {
			w.WriteString("adjoin (")
			w.line(w.Equations[len(w.OwnEquations())+i], ")")
		}
	}
}
