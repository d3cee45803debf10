// Package f4 is the fast engine for one kind of Gröbner basis: reduced, grevlex, and over a
// prime field. It runs Faugère's F4 algorithm, and replays such a computation at other primes.
// Only code that needs its traces or its packed bases calls it. All else asks package groebner.
//
// The elements that one round finds share most of their monomials, so they are
// kept in groups of up to 64 over one support. The rows that multiply one group
// by one monomial then form a dense block of the round's matrix: its monomials
// are hashed once, and it is applied to many rows at once as a small matrix
// product (see package cell).
//
// A round goes through these files:
//
//	pairs.go, hilbert.go     which rows to reduce, and how many can survive
//	store.go, matrix.go      their columns and their reducers
//	schedule.go              an order in which whole blocks of reducers apply
//	probe.go, pass.go        which combinations of the rows to reduce
//	solver.go, echelon.go    reducing them
//	share.go                 dividing that among the members of a team
//	regroup.go, gather.go    new groups from the result
//
// A replay (compile.go, replay.go) runs only the solver and the gathering. Over the fields of package wide
// (wide.go) all of a round is the same but for the cells.
package f4

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/cell"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4/monomial"
	"github.com/resolvent/resolvent/internal/solve/team"
)

// These limits keep every degree below 2^31.
const (
	MaxVariables = 1 << 13
	maxExponent  = math.MaxUint16
)

// Options tune a computation. None of them changes the basis.
type Options struct {
	Threads int          // at least one is used
	Seed    uint64       // for the random combinations of rows
	Learn   bool         // whether to record a Trace
	Team    *team.Member // that shares the large matrices, or nil

	ties func(a, b []uint16) int // see ComputeWide
}

// Compute returns the reduced Gröbner basis of the input, and its trace if
// options.Learn is set.
//
// Random combinations stand in for the rows of large matrices. Each time they
// do, the chance of missing an element is below 2^-63.
func Compute(ctx context.Context, f *field.Field, variables int, input []Polynomial, options Options) (*Basis, *Trace, error) {
	c, err := complete(ctx, cell.NewUnit(f), f.P, variables, input, options)
	if err != nil {
		return nil, nil, err
	}
	basis, err := c.solver.yield(ctx, c.ideal.layOut())
	return basis, c.trace, err
}

// complete runs F4 over the field of a unit, which has at least that many elements.
func complete(ctx context.Context, unit *cell.Unit, size uint64, variables int, input []Polynomial, options Options) (*computation, error) {
	if variables < 0 || variables > MaxVariables {
		return nil, job.Refuse("%d variables are outside the limit of %d", variables, MaxVariables)
	}
	c := &computation{
		ideal:  newIdeal(monomial.NewTable(variables)),
		solver: newSolver(unit, options.Threads),
		prober: newProber(size, options.Seed),
	}
	c.ideal.table.BreakTies(options.ties)
	c.matrix, c.solver.team = newMatrix(c.ideal), options.Team
	if err := c.read(ctx, input); err != nil {
		return nil, err
	}
	if options.Learn {
		c.trace = newTrace(c.ideal)
	}
	for !c.ideal.isUnit() && !c.queue.empty() {
		if err := cmp.Or(c.round(ctx), checkExponent(c.ideal.table.GreatestTied())); err != nil {
			return nil, err
		}
	}
	return c, cmp.Or(c.interreduce(ctx), checkExponent(c.ideal.table.GreatestTied()))
}

// A computation is one run of F4.
type computation struct {
	ideal   *ideal
	queue   queue
	hilbert hilbertBound
	matrix  *matrix
	prober  prober
	solver  *solver
	trace   *Trace // nil unless learning

	topDegree  uint32 // of any round so far
	lastDegree uint32
	untidy     bool // whether an element has been found that may reduce the tails of others
}

// read makes each polynomial a group of its own, and queues it as a row to reduce.
func (c *computation) read(ctx context.Context, input []Polynomial) error {
	table := c.ideal.table
	var degrees []uint32
	for i, p := range input {
		support, err := supportOf(table, c.solver.unit, p)
		if err != nil {
			return fmt.Errorf("polynomial %d: %w", i+1, err)
		}
		c.ideal.addInput(support)
		c.solver.blocks = append(c.solver.blocks, cell.Block{Words: p.Coefficients, Stride: 1})
		if len(support) > 0 {
			c.queue.waiting = append(c.queue.waiting, int32(i))
			degrees = append(degrees, table.Degree(support[0]))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	c.hilbert = newHilbertBound(table.Variables(), degrees)
	return nil
}

// round reduces the pairs of least degree, and adds what is left of them to the ideal.
func (c *computation) round(ctx context.Context) error {
	degree := c.queue.leastDegree(c.ideal)
	c.ideal.table.Reserve(degree)
	c.sweep()
	earlierTop := c.topDegree
	if c.topDegree = max(c.topDegree, degree); degree > earlierTop {
		// Reducible tails would lead the largest matrix so far to yet more reducers.
		if err := c.interreduce(ctx); err != nil {
			return err
		}
	}
	groups, err := c.reduce(ctx, degree)
	if err != nil {
		return err
	}
	for _, e := range c.ideal.addGroups(groups) {
		c.untidy = c.untidy || degree <= earlierTop || c.ideal.table.Degree(c.ideal.lead(e)) < degree
		if err := ctx.Err(); err != nil {
			return err
		}
		if c.ideal.isRedundant(e) {
			c.queue.waiting = append(c.queue.waiting, e)
		} else {
			c.queue.addPairs(c.ideal, e)
			c.ideal.activate(e)
		}
	}
	return nil
}

// A round of heavyRound products takes so long that one more, small round costs little beside it.
// It is a variable so that tests can lower it.
var heavyRound = 2_000_000_000

// reduce takes the work of the least degree from the queue, and returns the
// reduced echelon form of its remainders.
func (c *computation) reduce(ctx context.Context, degree uint32) ([]*group, error) {
	limit := c.hilbert.newElements(c.ideal, degree, c.matrix.peakColumns)
	if limit == 0 {
		c.queue.take(c.ideal, degree)
		return nil, ctx.Err()
	}
	// Elements of a smaller degree than their round make most of it needless, and the pairs of least
	// lcm tend to give them. So a heavy round at the top degree, where they arise, begins with those.
	peek := limit == unbounded && degree == c.topDegree && degree != c.lastDegree && c.prober.heaviest >= heavyRound
	c.lastDegree = degree
	rows, err := c.queue.rows(ctx, c.ideal, degree, peek)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	probes, err := c.prober.span(ctx, c.matrix, c.solver, rows, limit)
	if err != nil {
		return nil, err
	}
	if err := c.solver.backSubstitute(ctx, &c.matrix.program); err != nil {
		return nil, err
	}
	return c.harvest(ctx, probes)
}

// interreduce reduces the tails of the active elements.
func (c *computation) interreduce(ctx context.Context) error {
	if !c.untidy {
		return nil
	}
	c.untidy = false
	rows := c.ideal.unreduced()
	if len(rows) == 0 {
		return nil
	}
	c.matrix.tailsOnly = true
	if err := c.matrix.include(ctx, rows); err != nil {
		return err
	}
	p := probe{rows: rows}
	for _, r := range rows {
		p.leads = append(p.leads, c.ideal.elements[r.element].lead)
	}
	passes := c.matrix.passes(&p, cell.MaxWidth)
	if err := c.solver.run(ctx, &c.matrix.program, passes); err != nil {
		return err
	}
	groups, err := c.harvest(ctx, []probe{p})
	if err != nil {
		return err
	}
	return c.ideal.replaceTails(groups)
}

// harvest turns the solver's reduced rows, which the probes gave, into groups,
// and empties the matrix and the solver for their next use.
func (c *computation) harvest(ctx context.Context, probes []probe) ([]*group, error) {
	defer c.matrix.reset()
	defer c.solver.reset()
	if len(probes) == 0 {
		return nil, nil
	}
	groups, err := c.solver.regroup(ctx, c.matrix, probes)
	if err != nil {
		return nil, err
	}
	for _, g := range groups {
		if err := c.ideal.checkExponents(g); err != nil {
			return nil, err
		}
	}
	if c.trace != nil {
		c.trace.rounds = append(c.trace.rounds, tracedRound{c.matrix.tailsOnly, probes, groups})
	}
	return groups, nil
}

// sweep frees the monomials that only the matrices' store knew, once that has been emptied.
func (c *computation) sweep() {
	if !c.matrix.emptied {
		return
	}
	live := make([]bool, c.ideal.table.Len())
	keep := func(ms ...monomial.ID) {
		for _, m := range ms {
			live[m] = true
		}
	}
	keep(c.matrix.monomials...)
	keep(c.hilbert.staircase...)
	for _, b := range c.matrix.blocks {
		keep(b.multiplier)
	}
	for _, g := range c.ideal.groups {
		keep(g.support...)
	}
	if c.trace != nil {
		c.trace.eachMultiplier(func(m monomial.ID) { keep(m) })
	}
	c.ideal.table.Sweep(live)
	clear(c.ideal.choices)
	c.matrix.emptied = false
}
