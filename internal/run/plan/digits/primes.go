package digits

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/resolvent/resolvent/internal/arith/ntt"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/survey"
	"github.com/resolvent/resolvent/modular"
)

const (
	// maxPrimesPerTask keeps a task's arguments short.
	maxPrimesPerTask = 32 * modular.Lanes
	// maxOdd is how many solves in a row may disagree with the survey.
	maxOdd = 2
)

// errSetback stops a crew whose primes disagree with the survey. The next learns a new trace.
var errSetback = errors.New("the primes disagree with the survey")

// morePrimes adds one digit at each of several new primes.
func (m *miner) morePrimes(ctx context.Context) error {
	batches := max(1, m.taskDigits(m.costs.perPrime())/modular.Lanes)
	return m.replay(ctx, min(batches*modular.Lanes, maxPrimesPerTask))
}

// supply gets an image to lift. A replay gives several for the price of a few solves, which pays if
// they will be used. A miner that has used up many lifts will probably need as many again.
func (m *miner) supply(ctx context.Context) error {
	likely := min(m.digits/m.liftLimit(), modular.Lanes)
	if float64(likely)*m.costs.solve.Value() > m.costs.replay.Value() {
		return m.replay(ctx, modular.Lanes)
	}
	return m.solve(ctx)
}

// solve solves from scratch at a new prime.
func (m *miner) solve(ctx context.Context) error {
	const stage = "solving modulo more primes"
	if m.g.Deformer != nil {
		return m.deform(ctx)
	}
	p := m.run.Primes.Draw(m.g.order())
	if m.keeps(1) {
		c, err := keepingCall(m, kinds.KeepSolve, kinds.SolveArgs{Question: m.g.withForm(), Prime: p, Seed: m.run.Rand.Uint64()}, []uint64{p}, m.g.Input)
		if err == nil {
			err = perform(ctx, m, c, stage, 0)
		}
		if err != nil {
			return err
		}
		m.costs.solve.Record(c.Elapsed, 1)
		return m.deliverSolve(ctx, m.keptImages(c, p))
	}
	c, err := survey.SolveCall(m.run, m.g.withForm(), p, 1, false)
	if err == nil {
		c.Task.Unchecked = false // reconstruction exposes wrong digits
		err = perform(ctx, m, c, stage, 0)
	}
	if err != nil {
		return err
	}
	m.costs.solve.Record(c.Elapsed, 1)
	return m.deliverSolve(ctx, m.heldImages(c.Receipt(p), &c.Image.Residues))
}

// takeEarly waits for the solve that began during the survey.
func (m *miner) takeEarly(ctx context.Context) error {
	c, err := m.early.Wait(ctx)
	if err != nil {
		return err
	}
	m.last = c.Task.ID()
	m.costs.solve.Record(c.Elapsed, 1)
	return m.deliverSolve(ctx, m.heldImages(c.Receipt(m.early.Prime), &c.Image.Residues))
}

func (m *miner) deliverSolve(ctx context.Context, f find) error {
	m.deliver(ctx, f)
	m.odd++
	if f.digits > 0 {
		m.odd = 0
	}
	if m.odd > maxOdd {
		return errSetback
	}
	return nil
}

// heldImages makes a find of those images that agree with the survey.
func (m *miner) heldImages(receipt *call.Receipt, images ...*kinds.Residues) find {
	f := find{receipt: receipt}
	for _, residues := range images {
		if residues != nil && residues.SameShape(m.g.Shape()) {
			f.runs, f.digits = append(f.runs, m.weights.firstDigits(residues)...), f.digits+1
			m.shelve(residues)
		}
	}
	f.doubtful = 2*f.digits <= len(images)
	return f
}

// keptImages is heldImages for a task that kept its images at some of the given primes.
func (m *miner) keptImages(c *call.Call[kinds.Kept], primes ...uint64) find {
	f := find{receipt: c.Receipt(primes...), digits: len(c.Image.Primes)}
	for row, p := range c.Image.Primes {
		runs := m.keptRuns(c, row, 1, 0)
		f.runs = append(f.runs, runs...)
		m.shelveStart(start{prime: p, kept: &runs[0].span})
	}
	f.doubtful = 2*f.digits <= len(primes)
	return f
}

// replay repeats the steps of the trace at that many new primes, a multiple of modular.Lanes.
func (m *miner) replay(ctx context.Context, count int) error {
	if m.g.Deformer != nil {
		return m.deform(ctx)
	}
	if !m.replayFits() {
		return m.solve(ctx)
	}
	trace, err := m.awaitTrace(ctx)
	if err != nil {
		return err
	}
	primes := make([]uint64, count)
	for i := range primes {
		primes[i] = m.run.Primes.Draw(m.g.order())
	}
	replay := m.replayHeld
	if m.keeps(count) {
		replay = m.replayKept
	}
	f, err := replay(ctx, kinds.ReplayArgs{Question: m.g.Question, Primes: primes}, trace)
	if err != nil {
		return err
	}
	m.costs.replay.Record(time.Duration(f.receipt.Seconds*float64(time.Second)), float64(count/modular.Lanes))
	m.deliver(ctx, f)
	if f.doubtful { // most primes disagree with the trace, so it is the unlucky one
		return errSetback
	}
	return nil
}

// replayFits is false if the bases of all the lanes may not fit in memory at once. The elements of one
// basis have up to a coefficient for each solution, and are about a third as many as those.
func (m *miner) replayFits() bool {
	degree := float64(m.g.Shape().Image.Degree)
	return (modular.Lanes+1)*8*degree*degree/3 < float64(m.memory)
}

const replayStage = "replaying at more primes"

func (m *miner) replayKept(ctx context.Context, args kinds.ReplayArgs, trace *task.Blob) (find, error) {
	c, err := keepingCall(m, kinds.KeepReplay, args, args.Primes, m.g.Input, trace)
	if err == nil {
		err = perform(ctx, m, c, replayStage, 0)
	}
	if err != nil {
		return find{}, err
	}
	return m.keptImages(c, args.Primes...), nil
}

func (m *miner) replayHeld(ctx context.Context, args kinds.ReplayArgs, trace *task.Blob) (find, error) {
	c, err := call.New(kinds.Replay, args, func(r kinds.Replayed) error {
		if len(r.Residues) != len(args.Primes) {
			return errors.New("it has the wrong number of primes")
		}
		var faults []error
		for i, residues := range r.Residues {
			if residues != nil {
				faults = append(faults, residues.WellFormed(args.Primes[i]))
			}
		}
		return errors.Join(faults...)
	}, m.g.Input, trace)
	if err == nil {
		err = perform(ctx, m, c, replayStage, 0)
	}
	if err != nil {
		return find{}, err
	}
	return m.heldImages(c.Receipt(args.Primes...), c.Image.Residues...), nil
}

// tracing is the one trace of a crew. The first miner that needs it has it learned.
type tracing struct {
	learn *call.Call[kinds.Solved] // nil if it was known from the start
	prime uint64
	once  sync.Once
	blob  *task.Blob
	err   error
}

func (c *crew) prepareTrace() (err error) {
	t := &c.trace
	if t.blob = c.g.Trace; t.blob == nil && c.g.Deformer == nil {
		run := c.g.Fork(c.g.Executor, ^c.seed)
		t.prime = run.Primes.Draw(c.g.order())
		t.learn, err = survey.SolveCall(run, c.g.withForm(), t.prime, 1, true)
	}
	return err
}

func (m *miner) awaitTrace(ctx context.Context) (*task.Blob, error) {
	t := &m.trace
	if t.learn == nil {
		return t.blob, nil
	}
	if err := m.admit(ctx, t.learn.Task); err != nil {
		return nil, err
	}
	t.once.Do(func() {
		if t.err = t.learn.Run(ctx, m.g.Executor); t.err != nil {
			return
		}
		// Which miner gets here depends on timing, so the image is not counted as its own.
		f := find{receipt: t.learn.Receipt(t.prime)}
		if residues := &t.learn.Image.Residues; residues.SameShape(m.g.Shape()) {
			t.blob = survey.TraceOf(t.learn)
			f.runs, f.digits, f.trace = m.weights.firstDigits(residues), 1, t.blob
		}
		m.inbox.put(ctx, f, false)
	})
	if t.err == nil && t.blob == nil {
		return nil, errSetback
	}
	return t.blob, t.err
}

// deform gets a further image from the deformer, in place of a replay or a solve.
func (m *miner) deform(ctx context.Context) error {
	deformer := *m.g.Deformer
	deformer.Run = m.run
	m.stage.Store(new("solving by " + string(deformer.Method)))
	descents, err := deformer.Descend(ctx, m.g.withForm(), []uint64{deformer.Order()}, 1)
	if err != nil {
		return err
	}
	d := descents[0]
	m.costs.solve.Record(d.Cost, 1)
	m.costs.replay.Record(d.Cost, 1.0/modular.Lanes)
	return m.deliverSolve(ctx, m.heldImages(nil, d.Residues))
}

// withForm is the survey's question, held to the form that the survey found.
func (g *gathering) withForm() kinds.Question {
	question := g.Question
	question.Form = g.Shape().Image.Form
	return question
}

// order is that of new primes: they must carry the transforms for products of polynomials
// of the full degree, and those that the lifts need.
func (g *gathering) order() uint64 {
	order := ntt.Order(2 * ntt.Size(g.Shape().Image.Degree))
	for _, p := range g.pieces {
		for step := order; p.program != nil && order%p.liftOrder() != 0; {
			order += step
		}
	}
	return order
}

func (p *Piece) liftOrder() uint64 { return ntt.Order(ntt.Size(p.Degree)) }
