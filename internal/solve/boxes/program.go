// Package boxes proves all the solutions of a system over the rationals without its resolution.
//
// Their number D is known from primes. Floating point guesses them, by monodromy (find.go) or from a
// solved instance (track.go), and Krawczyk's test proves a ball about each guess (prove.go). D disjoint
// balls are then all the solutions, and Newton's iteration shrinks them at will (refine.go).
//
// Guesses decide nothing, but they too have the same bits on every processor: the code uses only
// the four operations and square roots, and lets none be fused.
package boxes

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// ErrUnproved says that the system, or one instance of it, needs the exact route.
var ErrUnproved = roots.ErrUndecided

// Limits on the systems that are tried.
const (
	maxUnknowns = 160     // after substitution
	maxProgram  = 1 << 17 // instructions
	maxSlots    = 1 << 19
)

// A Program is a system that is ready for tracking and proving. It is safe for concurrent use.
type Program struct {
	// Square is the system whose solutions are tracked and proved. It is the given one, unless that
	// has more equations than variables. Then it has more solutions, which must be counted too.
	Square *system.System

	given    *system.System
	order    substitution
	homotopy func() *homotopy // in the parameters
	test     *test
}

// Mixings is the number of ways in which Compile can make a system square.
const Mixings = 2

// Compile prepares a system, which may have parameters. If it has too many equations, mixing 0
// combines them so that the degrees stay low. Where that leaves a curve, mixing 1 does not.
func Compile(ctx context.Context, sys *system.System, mixing int) (*Program, error) {
	if sys.Characteristic != 0 || len(sys.Equations) < len(sys.Variables) || len(sys.Program) > maxProgram {
		return nil, ErrUnproved
	}
	square, err := squareUp(ctx, sys, mixing)
	if err != nil {
		return nil, err
	}
	p := &Program{Square: square, given: sys, order: substitute(square)}
	if p.order.free == 0 || len(p.order.unknowns) > maxUnknowns {
		return nil, ErrUnproved
	}
	if p.test, err = newTest(ctx, p, newFlattener(p, nil)); err != nil {
		return nil, err
	}
	p.homotopy = sync.OnceValue(func() *homotopy {
		f := newFlattener(p, nil)
		return newHomotopy(f, f.parameters, f.residuals())
	})
	return p, nil
}

// Unknowns returns the length of a Point of solutions.
func (p *Program) Unknowns() int { return len(p.order.unknowns) }

// Cost returns the length of the lanes.Program that one Newton step amounts to.
func (p *Program) Cost() int {
	h := p.homotopy()
	return h.evaluate.Length() + h.solver.Length() + h.spread.Length() + h.correct.Length()
}

// A Solver is the scratch space of one goroutine.
type Solver struct {
	program  *Program
	trackers map[*homotopy]*trackers
	machine  *lanes.Machine // for proofs

	iterations int // of all its paths so far, as if in doubles
}

// NewSolver returns a solver, which is worth keeping for many calls.
func (p *Program) NewSolver() *Solver {
	return &Solver{program: p, trackers: map[*homotopy]*trackers{}}
}

// instance returns the given system at values of its parameters.
func (p *Program) instance(values []*big.Rat) *system.System {
	if len(values) == 0 {
		return p.given
	}
	return p.given.With(slices.Clone(values))
}
