package boxes

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"
)

// An Instance is a program with values for its parameters. It is safe for concurrent use.
type Instance struct {
	program  *Program
	values   []*big.Rat
	families [kinds]func() *family
	solvers  sync.Pool
}

// At returns the instance for some values.
func (p *Program) At(values []*big.Rat) *Instance {
	in := &Instance{program: p, values: values, solvers: sync.Pool{New: func() any { return p.NewSolver() }}}
	for k := range in.families {
		in.families[k] = sync.OnceValue(func() *family { return newFamily(p, values, Kind(k)) })
	}
	return in
}

// Program returns the one that it is an instance of.
func (in *Instance) Program() *Program { return in.program }

// An Errand is a share of the work of Find: paths in a family of the instance.
type Errand struct {
	Kind Kind `msgpack:"kind"`
	Leg  Leg  `msgpack:"leg"`
	// Home says that the leg ends at the instance itself, where the ends are to be proved.
	Home bool `msgpack:"home"`
}

// An Outcome has a ball for each path of an errand. It has no Centre if the path or its proof
// failed, and Radii only at home.
type Outcome struct {
	Ends       []Ball `msgpack:"ends"`
	Iterations int    `msgpack:"iterations"` // Newton steps, as if in doubles
}

// Do does an errand. The end of a path does not depend on the other paths.
func (in *Instance) Do(ctx context.Context, e Errand) (o Outcome, err error) {
	if e.Kind >= kinds {
		return o, errors.New("there is no such family")
	}
	s := in.solvers.Get().(*Solver)
	defer in.solvers.Put(s)
	s.iterations = 0
	ends, err := s.track(ctx, in.families[e.Kind]().homotopy, []Leg{e.Leg})
	if err != nil {
		return o, err
	}
	o = Outcome{make([]Ball, len(ends[0])), s.iterations}
	if !e.Home {
		for k, end := range ends[0] {
			o.Ends[k].Centre = end
		}
		return o, nil
	}
	boxes, err := s.prove(ctx, in.values, ends[0])
	for k, b := range boxes {
		if b != nil {
			o.Ends[k] = b.Ball
		}
	}
	return o, err
}

// Fits reports whether an outcome has the sizes that an errand calls for.
func (e Errand) Fits(o Outcome) bool {
	return len(o.Ends) == len(e.Leg.Starts) && o.Iterations >= 0 && !slices.ContainsFunc(o.Ends, func(b Ball) bool {
		n := len(e.Leg.Starts[0])
		return b.Centre != nil && (len(b.Centre) != n || e.Home && len(b.Radii) != n || !b.Centre.isFinite())
	})
}

// A Runner does errands, in any order or side by side.
type Runner func(context.Context, []Errand) ([]Outcome, error)

// InTurn is the Runner that does them one by one.
func (in *Instance) InTurn(ctx context.Context, errands []Errand) (outcomes []Outcome, err error) {
	outcomes = make([]Outcome, len(errands))
	for i := 0; i < len(errands) && err == nil; i++ {
		outcomes[i], err = in.Do(ctx, errands[i])
	}
	return outcomes, err
}
