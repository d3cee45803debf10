//go:build !amd64

package lanes

import "github.com/resolvent/resolvent/internal/arith/field"

func (m *Machine) run(p *Program) { m.runPortable(p) }

func swap(_ field.Path, a, b []cell, mask *Mask) { swapPortable(a, b, mask) }

func largest(_ field.Path, best *Reals, cells []cell, stride int, weights []Reals) {
	largestPortable(best, cells, stride, weights)
}
