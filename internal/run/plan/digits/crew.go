package digits

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/survey"
)

// A crew is the miners that work for one set of open pieces. Its fields are fixed before they start,
// from the seed and from pins.
type crew struct {
	g       *gathering
	seed    uint64
	slots   int   // when it was hired
	memory  int64 // for the tasks of one thread
	weights weighing
	lifts   int // the piece that it may lift, or −1
	table   kinds.Table
	// allowance is the bytes of digits that each miner may send to the plan. It keeps any more.
	allowance int64
	trace     tracing
	recalls   func(task.Task) bool // nil if the executor keeps no record

	seats   seats
	inbox   inbox
	stage   atomic.Pointer[string] // of the latest task
	hired   time.Time
	resumed bool // the record may hold enough, so that no new task should start yet

	mu      sync.Mutex
	miners  int
	running sync.WaitGroup
	cancel  context.CancelFunc
}

// leaderDigits is the bytes of digits up to which a cluster's leader recombines them itself.
const leaderDigits = 1 << 20

// hire starts a crew. The first gets the early solves of the survey, and the first to lift each piece its images.
func (g *gathering) hire(ctx context.Context) (c *crew, err error) {
	c = &crew{g: g, seed: g.crewSeed + uint64(g.crews)<<32, weights: g.weights(), lifts: g.toLift(), hired: time.Now()}
	c.inbox.wake, c.seats.changed = make(chan struct{}, 1), make(chan struct{})
	c.seats.wake, c.recalls = c.inbox.wake, g.Executor.Capacity().Recalls
	c.resumed = g.Resumed || c.recalls != nil && g.Deformer != nil // whose survey cannot tell
	c.slots, err = g.Slots(ctx)
	if err != nil {
		return nil, err
	}
	if err := c.fitMemory(ctx); err != nil {
		return nil, err
	}
	if err := c.prepareTrace(); err != nil {
		return nil, err
	}
	var images []*kinds.Residues
	var early []*survey.Early
	if g.crews == 0 {
		images, early = g.Agreed, g.Early
	}
	if c.lifts >= 0 && !g.pieces[c.lifts].started {
		images, g.pieces[c.lifts].started = g.Agreed, true
	}
	g.crews++

	ctx, c.cancel = context.WithCancel(ctx)
	supplied := min(len(images), c.slots)
	miners := make([]*miner, supplied+len(early)+1)
	for i := range miners {
		miners[i] = c.newMiner(i)
	}
	for i, residues := range images {
		miners[i%supplied].shelve(residues)
	}
	for i, solve := range early {
		miners[supplied+i].early = solve
	}
	c.miners, c.seats.taken = len(miners), len(miners)-1
	if !c.resumed {
		c.seats.resize(max(c.seats.taken, min(c.slots, 2)))
	}
	for i, m := range miners {
		m.seated = i < len(miners)-1
		c.start(ctx, m)
	}
	return c, nil
}

// fitMemory decides how large tasks may be, and from when they keep their digits.
func (c *crew) fitMemory(ctx context.Context) (err error) {
	g := c.g
	c.memory, err = g.Memory(ctx)
	if err != nil {
		return err
	}
	c.table.Shape = g.Shape().Shape()
	for _, w := range c.weights {
		var columns kinds.Columns
		if w != nil {
			columns = kinds.Columns{Entries: len(w.Of), Seed: w.Seed}
		}
		c.table.Pieces = append(c.table.Pieces, columns)
	}
	keeps, err := g.Keeps(ctx)
	switch {
	case !keeps || g.Question.Eliminate: // an eliminant goes to the plan whole in any case
		c.allowance = math.MaxInt64
	case g.Local():
		c.allowance = c.memory / 16
	default:
		c.allowance = leaderDigits / int64(c.slots)
	}
	return err
}

func (c *crew) start(ctx context.Context, m *miner) {
	c.running.Go(func() {
		var err error
		defer func() { c.inbox.fail(err) }()
		defer unwind.Contain(&err)
		m.recruit = sync.OnceFunc(func() { c.recruit(ctx, m.index+1) })
		err = m.work(ctx)
	})
}

// recruit starts the miner with that index, unless it has started. Each that gets to its first task
// recruits the next. So one always waits for a seat, and a resumed plan finds all that have a record.
func (c *crew) recruit(ctx context.Context, index int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.miners == index {
		c.miners++
		c.start(ctx, c.newMiner(index))
	}
}

func (c *crew) stop() {
	c.cancel()
	c.running.Wait()
	c.g.StopEarly()
}

const (
	// A job that is done this soon would gain nothing from more miners.
	localPatience, clusterPatience = 2 * time.Millisecond, 50 * time.Millisecond
	// recallTime is how long workers may wait for a resumed plan to read its record.
	recallTime = time.Second
	// The number of seats follows the workers at this interval.
	reviewInterval = 200 * time.Millisecond
	// attemptGrowth is the share of the digits so far that is worth another attempt.
	attemptGrowth = 0.025
)

// await returns what the miners have found, once that is worth an attempt on top of so many digits,
// or once a miner has stopped with an error.
func (c *crew) await(ctx context.Context, have int) ([]find, error) {
	for reported := false; ; reported = true {
		want := max(1, int(attemptGrowth*float64(have)))
		exhausted := c.resumed && (c.allWait() || time.Since(c.hired) > recallTime)
		if exhausted {
			want = 1
		}
		finds, err := c.inbox.collect(want)
		if finds == nil && exhausted {
			c.resumed = false
		}
		pause := c.review(have)
		if finds != nil || err != nil {
			return finds, err
		}
		if stage := c.stage.Load(); stage != nil && (!reported || !c.g.Local()) {
			c.g.reportDigits(*stage)
		}
		select {
		case <-c.inbox.wake:
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *crew) allWait() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.seats.waiting() >= c.miners
}

// review gives each slot a seat, but no more than the digits so far suggest are of use, since a
// miner's first digit costs a whole solve. It returns when to look again.
func (c *crew) review(have int) time.Duration {
	patience, useful := clusterPatience, max(64, have)
	if c.g.Local() {
		patience, useful = localPatience, max(16, have/4)
	}
	if c.resumed {
		return reviewInterval
	}
	if early := patience - time.Since(c.hired); early > 0 && c.seats.size() > 0 {
		return early
	}
	c.seats.resize(min(c.g.Executor.Capacity().Slots, useful))
	return reviewInterval
}
