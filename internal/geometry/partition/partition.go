// Package partition cuts the whole space of parameters into disjoint cells that a person can
// read. It solves nothing: it takes the overlapping answers that package locus found, carves
// them into disjoint pieces, merges the pieces that one answer fits, and writes their conditions.
package partition

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/geometry/locus"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A Stratum is a locus with its complete finding. Strata are stored.
type Stratum struct {
	Locus   locus.Locus   `msgpack:"locus"`
	Finding locus.Finding `msgpack:"finding"`
}

// A space is parameter space, with the ring in which answers are written.
type space struct {
	ctx    context.Context
	ring   mpoly.Ring // of the parameters
	output mpoly.Ring // laid out as result.Result.PartitionRing
}

// A piece is a cell in the making.
type piece struct {
	zero    *ideal.Ideal   // that of its closure
	nonzero []mpoly.Poly   // irreducible
	rim     []*ideal.Ideal // varieties in the closure that the piece does not meet
	answer  result.Answer
	loci    []locus.Locus // the closures of the irreducible pieces that were merged into it
}

// A Cut is a finished cell, with the irreducible sets that make it up. The cell is dense in
// each of them, so they are where a check finds its points. Cuts are stored.
type Cut struct {
	Cell result.Cell   `msgpack:"cell"`
	Loci []locus.Locus `msgpack:"loci"`
}

// Cells returns the partition. The strata must begin with all that is to be cut, come by
// falling dimension, and include each other's holes. The last names of the output ring
// are the parameters.
func Cells(ctx context.Context, output mpoly.Ring, parameters int, strata []Stratum) (all []Cut, err error) {
	defer unwind.Catch(&err)
	s := space{ctx, mpoly.Ring{Names: output.Names[len(output.Names)-parameters:], Characteristic: output.Characteristic}, output}
	for _, p := range s.merged(s.carve(strata)) {
		all = append(all, Cut{s.written(p), p.loci})
	}
	return all, nil
}

func (s space) empty(zero, nonzero []mpoly.Poly) bool {
	return unwind.Must(ideal.Empty(s.ctx, s.ring, zero, nonzero))
}

// meet returns the components of the set where some polynomials vanish on a variety.
func (s space) meet(prime *ideal.Ideal, more ...mpoly.Poly) []*ideal.Ideal {
	return unwind.Must(ideal.Components(s.ctx, s.ring, slices.Concat(prime.Elements, more), max(prime.Dimension()-len(more), 0)))
}

func (s space) within(prime *ideal.Ideal, others ...*ideal.Ideal) bool {
	return unwind.Must(prime.Within(s.ctx, others...))
}

func (s space) vanishesOn(prime *ideal.Ideal, some ...mpoly.Poly) bool {
	return unwind.Must(prime.HasAny(s.ctx, some...))
}
