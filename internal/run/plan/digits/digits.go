// Package digits takes an answer over the rationals from its first two images to its
// exact coefficients. A digit is about 50 more bits of every coefficient, and comes from
// one of two sources:
//
//   - a new prime, by a replay of F4's trace or by solving from scratch (primes.go);
//   - a lift, which takes an image from modulo p^k to modulo p^(k+1) (lift.go).
//
// Each slot has a miner, which asks for one task after another from the source that it has found
// cheaper (miner.go, costs.go). Miners never wait for each other. What they find goes to the pieces,
// on which gather.Loop looks for the denominator meanwhile (crew.go, piece.go). The digits of a long
// answer stay with the workers, which then recombine them in slices (slices.go).
// docs/lifting.md has the method.
package digits

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/gather"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/run/plan/survey"
)

// A Goal says what to gather.
type Goal struct {
	// Lifted is the system of which the pieces are resolutions, if they have numerators v.
	Lifted *system.System
	// InChunks allows a long answer of one piece to stay in chunks.
	InChunks bool
	// Check tests the reconstructed pieces at a fresh prime.
	Check func([]*Piece) (wrong, err error)
}

// A gathering is the plan's side of the work. Miners use only what does not change while they run.
type gathering struct {
	*ongoing.Run
	*survey.Survey
	pieces   []*Piece
	inChunks bool
	rng      *rand.Rand // for all draws, whose number depends on timing and so must not show in Run.Rand
	crewSeed uint64
	began    time.Time

	lifted      *system.System // the system to lift
	liftedInput *task.Blob     // the same for tasks; nil while compiling it would cost more than the job has

	crew     *crew // nil while no miners run
	crews    int   // so far
	setbacks int   // crews in a row whose primes disagreed with the survey

	receipts map[uint64]*call.Receipt // by the first prime of each, for all digits that were taken
	sliced   []*call.Receipt          // for the tasks of the latest recombinations
	dropped  sync.Map                 // the primes whose digits are not believed
	spot     spotCheck
}

// Gather gets digits until the pieces are reconstructed and pass the goal's check.
func Gather(ctx context.Context, r *ongoing.Run, s *survey.Survey, goal Goal) error {
	g, err := newGathering(ctx, r, s, goal)
	if err != nil {
		return err
	}
	defer g.dismiss()
	loop := gather.Loop{
		Threads: r.Threads(),
		More:    g.more,
		Check:   func(context.Context) (wrong, err error) { return goal.Check(g.pieces) },
		Trying:  g.reportAttempt,
		Dropped: g.distrust,
		Refuted: g.auditAll,
	}
	for _, p := range g.pieces {
		loop.Vectors = append(loop.Vectors, p.Vector)
	}
	return loop.Run(ctx)
}

// newGathering starts from the survey's images.
func newGathering(ctx context.Context, r *ongoing.Run, s *survey.Survey, goal Goal) (*gathering, error) {
	g := &gathering{Run: r, Survey: s, rng: rand.New(rand.NewPCG(r.Rand.Uint64(), 0)), crewSeed: r.Rand.Uint64(),
		began: time.Now(), receipts: map[uint64]*call.Receipt{}}
	g.inChunks = goal.InChunks && len(s.Shape().Pieces) == 1
	for _, image := range s.Shape().Pieces {
		degree := len(image.Q) - 1
		entries := degree
		if !s.Question.Eliminate {
			entries *= 1 + len(image.V)
		}
		g.pieces = append(g.pieces, g.newPiece(degree, entries))
	}
	g.lifted = goal.Lifted
	if s.Deformer != nil {
		g.lifted = s.Deformer.Shortest()
	}
	if r.Spec.Method == job.Padic { // whose warnings are due even if the survey's images suffice
		if err := g.prepareWhenDue(ctx); err != nil {
			return nil, err
		}
	}
	for _, receipt := range s.Receipts {
		g.file(receipt)
	}
	for _, residues := range s.Agreed {
		g.take(g.weights().firstDigits(residues))
	}
	return g, nil
}

// take gives runs of digits to their pieces.
func (g *gathering) take(runs []run) {
	for _, r := range runs {
		if !g.isDropped(r.prime) {
			g.Primes.Exclude(r.prime)
			g.pieces[r.piece].add(r)
		}
	}
}

// maxSetbacks bounds the crews in a row whose primes disagree with the survey.
const maxSetbacks = 6

// more waits until the miners have found enough for another attempt, and takes that.
func (g *gathering) more(ctx context.Context) (err error) {
	if g.setbacks > maxSetbacks {
		return errors.New("further primes keep disagreeing with the first two: run again with another --seed, and report the input if this repeats")
	}
	if err := g.prepareWhenDue(ctx); err != nil {
		return err
	}
	if g.crew != nil && !slices.Equal(g.crew.weights, g.weights()) {
		g.dismiss()
	}
	if g.crew == nil {
		g.crew, err = g.hire(ctx)
		if err != nil {
			return err
		}
	}
	if err := g.checkSpot(ctx); err != nil {
		return err
	}
	g.narrow()
	finds, stopped := g.crew.await(ctx, g.digits())
	for _, f := range finds {
		if err := g.accept(ctx, f); err != nil {
			return err
		}
	}
	if !errors.Is(stopped, errSetback) {
		return stopped
	}
	g.dismiss()
	g.Trace = nil
	g.setbacks++
	return nil
}

// accept takes what one task has found, and follows up any doubt about it.
func (g *gathering) accept(ctx context.Context, f find) error {
	g.take(f.runs)
	if len(f.runs) > 0 {
		g.setbacks = 0
	}
	if f.trace != nil {
		g.Trace = f.trace
	}
	if f.warning != "" {
		g.Unusable(job.Padic, f.warning)
	}
	if f.receipt == nil {
		return nil
	}
	receipt := g.file(f.receipt)
	switch {
	case f.unliftable:
		return g.distrust(ctx, receipt.Primes)
	case f.doubtful:
		_, err := g.audit(ctx, receipt)
		return err
	}
	return nil
}

// dismiss calls off the miners, if any run.
func (g *gathering) dismiss() {
	if g.crew != nil {
		g.crew.stop()
		g.crew = nil
	}
}

// digits is the most that any open piece has.
func (g *gathering) digits() int {
	most := 0
	for _, p := range g.pieces {
		if p.Open() {
			most = max(most, p.digits)
		}
	}
	return most
}

func (g *gathering) reportDigits(stage string) { g.Report(stage, g.digits()*field.WideBits, "bits") }

// reportAttempt is silent on a cluster whose workers go on meanwhile.
func (g *gathering) reportAttempt() {
	if g.Local() || g.crew == nil {
		g.reportDigits("reconstructing")
	}
}
