package groebner

import (
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
)

// A replayer runs the trace of a solver at further primes, as far as the elements that
// are still open need it.
type replayer struct {
	*solver
	primes     *supply
	generators []mpoly.Poly
	basis      []polynomial
	stride     int
	open       int    // how many elements were open when the trace was last pruned
	wanted     []bool // the vectors that those depend on
	lanes      *lanes
}

// Replays serve one prime each up to fewPrimes, and then eight if there is a vector unit.
const fewPrimes = 3

// snapshot reads the basis from an image. An element may have been cut short of its vector.
func (r *replayer) snapshot(im *image) snapshot {
	s := snapshot{im.Field, make([][]uint64, len(r.basis))}
	for i, a := range r.basis {
		s.elements[i] = im.vectors[a.vector][:len(a.terms)/r.stride]
	}
	return s
}

// replay overwrites the solver's first image.
func (r *replayer) replay(open []int, primes int) (snapshots []snapshot, err error) {
	if r.open != len(open) {
		r.keep(open)
	}
	if primes < fewPrimes || r.images[0].Path() == field.Portable {
		snapshots = r.atOnePrime()
	} else {
		snapshots = r.inLanes(open)
	}
	r.look()
	return snapshots, r.err
}

// keep prunes the trace down to what some elements need.
func (r *replayer) keep(open []int) {
	r.open, r.wanted = len(open), make([]bool, len(r.images[0].vectors))
	for _, i := range open {
		r.wanted[r.basis[i].vector] = true
	}
	r.trace.prune(r.wanted)
}

func (r *replayer) atOnePrime() []snapshot {
	im := &r.images[0]
	im.Field = r.primes.next(r.ctx)
	for i, a := range r.generators {
		if r.wanted[i] {
			setResidues(im.Field, im.vectors[i], a.Coefficients)
		}
	}
	if !r.trace.replay(&r.clock, im) {
		return nil
	}
	return []snapshot{r.snapshot(im)}
}

func (r *replayer) inLanes(open []int) (snapshots []snapshot) {
	if r.lanes == nil {
		r.lanes = newLanes(&r.trace, len(r.wanted))
	}
	fields := make([]*field.Field, cell.Lanes)
	for lane := range fields {
		fields[lane] = r.primes.next(r.ctx)
	}
	for i, a := range r.generators {
		if r.wanted[i] {
			r.lanes.set(int32(i), fields, a.Coefficients)
		}
	}
	if !r.lanes.replay(&r.clock, fields) {
		return nil
	}
	for lane, f := range fields {
		s := snapshot{f, make([][]uint64, len(r.basis))}
		for _, i := range open {
			s.elements[i] = r.lanes.residues(r.basis[i].vector, lane)[:len(r.basis[i].terms)/r.stride]
		}
		snapshots = append(snapshots, s)
	}
	return snapshots
}
