package coordinator

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"

	"github.com/resolvent/resolvent/internal/cluster/ledger"
	"github.com/resolvent/resolvent/internal/cluster/link"
	"github.com/resolvent/resolvent/internal/cluster/store"
)

const (
	// outage is how long the store may be silent, as during its own elections,
	// before the leader goes on without it.
	outage = 15 * time.Second
	// unsavedBytes bounds the images that wait to be stored.
	unsavedBytes = 512 << 20
	// maxTransfers bounds the reads, and the writes, that are under way at once.
	maxTransfers  = 8
	sweepInterval = time.Minute
)

// endedJobs bounds what is kept of jobs that have ended, within Config.Retain.
var endedJobs = ledger.Limits{Jobs: 10_000, Bytes: 512 << 20}

// An archive is the object store, with the leader's patience and budgets.
type archive struct {
	*store.Store
	conn          *link.Conn
	unsaved       *semaphore.Weighted
	reads, writes *semaphore.Weighted
	silentSince   atomic.Pointer[time.Time]
	garbage       chan struct{} // asks for a sweep
	complained    bool          // only maintainStore uses it
}

func newArchive(s *store.Store, conn *link.Conn) *archive {
	return &archive{
		Store: s, conn: conn, unsaved: semaphore.NewWeighted(unsavedBytes), garbage: make(chan struct{}, 1),
		reads: semaphore.NewWeighted(maxTransfers), writes: semaphore.NewWeighted(maxTransfers),
	}
}

// recall reads an object. An error means that it must be computed again.
func (a *archive) recall(ctx context.Context, bucket store.Bucket, o ledger.Object) ([]byte, error) {
	if err := a.reads.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer a.reads.Release(1)
	for {
		data, err := store.Get(ctx, a.conn, bucket, o.Name, o.Content)
		if err == nil || errors.Is(err, store.ErrLost) {
			a.silentSince.Store(nil)
			return data, err
		}
		if ctx.Err() != nil {
			return nil, err
		}
		now := time.Now()
		a.silentSince.CompareAndSwap(nil, &now)
		if since := a.silentSince.Load(); since != nil && now.Sub(*since) > outage || link.Sleep(ctx, 100*time.Millisecond) != nil {
			return nil, err
		}
	}
}

// reserve makes room for an image that waits to be stored. A store that works
// holds the plan back to its own speed; one that does not gets the image or not,
// as there is room, and then reserve may return nil.
func (a *archive) reserve(ctx context.Context, size int) (release func()) {
	weight := int64(min(size+4096, unsavedBytes))
	for !a.unsaved.TryAcquire(weight) {
		if a.Trouble() != nil || link.Sleep(ctx, 20*time.Millisecond) != nil {
			return nil
		}
	}
	return func() { a.unsaved.Release(weight) }
}

// put stores an image, waiting out an election.
func (a *archive) put(ctx context.Context, job string, data []byte) (name string, err error) {
	for start := time.Now(); ; {
		if err := a.writes.Acquire(ctx, 1); err != nil {
			return "", err
		}
		name, err = a.Put(ctx, store.Work, job, data)
		a.writes.Release(1)
		if err == nil || time.Since(start) > 2*outage || link.Sleep(ctx, 500*time.Millisecond) != nil {
			return name, err
		}
	}
}

// putOnce stores an input for which tasks are waiting, or returns "".
func (a *archive) putOnce(ctx context.Context, job string, data []byte) string {
	const slowest = 20 << 20 // bytes per second
	ctx, cancel := context.WithTimeout(ctx, link.Timeout+time.Duration(len(data)/slowest)*time.Second)
	defer cancel()
	if name, err := a.Put(ctx, store.Work, job, data); err == nil {
		return name
	}
	return ""
}

// maintainStore keeps a replica of each stream for each voter.
func (l *leader) maintainStore(ctx context.Context) {
	voters := 0
	for _, m := range l.raft.Members() {
		if m.Voter {
			voters++
		}
	}
	if l.broker == nil {
		voters = 3 // or as many as the servers allow
	}
	err := l.archive.Maintain(ctx, min(voters, 5))
	if err != nil && !l.archive.complained && ctx.Err() == nil {
		l.Log.Warn("the object store is out of order; jobs go on without it", zap.Error(err))
	} else if err == nil && l.archive.complained {
		l.Log.Info("the object store works")
	}
	l.archive.complained = err != nil
}

// sweep forgets old jobs, and deletes the objects that no job needs.
func (l *leader) sweep(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, sweepInterval)
	defer cancel()
	if link.Sleep(ctx, time.Second) != nil { // gathers the jobs that end together
		return
	}
	expire := ledger.Expire{Before: time.Now().Add(-l.Retain).UnixMilli(), Limits: endedJobs}
	if l.raft.Ledger.Expiring(expire) && l.raft.Apply(ctx, ledger.Command{Expire: &expire}) != nil {
		return
	}
	err := l.archive.Sweep(ctx, l.raft.Verify, func(bucket store.Bucket, id string) bool {
		j, ok := l.raft.Ledger.Job(id)
		return ok && (bucket == store.Results || j.NeedsImages())
	})
	if err != nil {
		l.Log.Debug("sweep interrupted", zap.Error(err))
	}
}
