package coordinator

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/vault"
	"github.com/resolvent/resolvent/internal/cluster/backup"
	"github.com/resolvent/resolvent/internal/cluster/client"
	"github.com/resolvent/resolvent/internal/cluster/clustertest"
	"github.com/resolvent/resolvent/internal/cluster/rpc"
	"github.com/resolvent/resolvent/internal/cluster/runner"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/local"
	"github.com/resolvent/resolvent/internal/run/plan/plantest"
	"github.com/resolvent/resolvent/protocol"
)

var longSpec = plantest.Spec(plantest.Long, job.Padic)

var longAnswer = sync.OnceValues(func() ([]byte, error) {
	return runPlan(context.Background(), local.New(kinds.Execute, 2, nil), longSpec)
})

func (u *user) submitLong() string {
	u.t.Helper()
	id := client.JobID("")
	must(u.t, u.Submit(u.ctx, id, longSpec, 0))
	return id
}

// expectLong fetches the result, which must be in chunks, and compares it with a local run's.
func (u *user) expectLong(id string) {
	u.t.Helper()
	u.InChunks = true
	answer, err := u.Result(u.ctx, id, true, nil)
	if must(u.t, err); answer.Chunks() == nil {
		u.t.Fatal("the result is not in chunks")
	}
	answer, err = answer.Whole(u.ctx, 2)
	must(u.t, err)
	got, err := answer.MarshalBinary()
	must(u.t, err)
	want, err := longAnswer()
	if must(u.t, err); !bytes.Equal(got, want) {
		u.t.Fatal("the result differs from a local run's")
	}
}

// A shift is some workers that count their tasks, and can hold back those of one kind.
type shift struct {
	services []*service
	conns    []*rpc.Conn
	lifts    atomic.Int64
	holdBack task.Kind
	held     chan struct{} // closed once such a task has come
}

func (n *testNode) shift(name string, holdBack task.Kind, drain time.Duration) *shift {
	s := &shift{holdBack: holdBack, held: make(chan struct{})}
	reached, stopping := sync.OnceFunc(func() { close(s.held) }), make(chan struct{})
	stop := sync.OnceFunc(func() { close(stopping) })
	handler := func(ctx context.Context, env task.Env, t task.Task) ([]byte, error) {
		if t.Kind == s.holdBack {
			reached()
			select {
			case <-ctx.Done():
				return nil, ctx.Err()
			case <-stopping: // which is as good as giving it back
				return nil, t.Kind.Unknown()
			}
		}
		if strings.HasPrefix(string(t.Kind), "lift") {
			s.lifts.Add(1)
		}
		return kinds.Execute(ctx, env, t)
	}
	for i := range 2 {
		conn, err := rpc.Redial(n.t.Context(), clustertest.Patience, n.url, "", protocol.Worker, nil)
		must(n.t, err)
		s.conns = append(s.conns, conn)
		s.services = append(s.services, background(n.t, func(ctx context.Context) error {
			defer conn.Close()
			if drain > 0 {
				context.AfterFunc(ctx, stop)
			}
			c := runner.Config{Name: fmt.Sprint(name, i), Threads: 1, Handler: handler, Drain: drain, Log: zap.NewNop()}
			return runner.RunRemote(ctx, conn, c, n.config.shared)
		}))
	}
	return s
}

// stop ends the workers together. With no time to drain, what they kept goes with them.
func (s *shift) stop() {
	for _, w := range s.services {
		w.cancel()
	}
	for _, w := range s.services {
		w.wait()
	}
}

// realNode returns a coordinator of the real algebra, once workers may keep parcels.
func realNode(t *testing.T, c Config) (*testNode, *user) {
	c.algebra = realAlgebra
	var err error
	c.shared, err = vault.Shared(c.Store)
	must(t, err)
	n := startNode(t, c)
	u := n.user()
	u.untilCluster("a working store", func(c protocol.Cluster) bool { return len(c.Warnings) == 0 })
	return n, u
}

func TestLosingEveryWorkerCostsWhatWasNotWrittenBehind(t *testing.T) {
	for name, c := range map[string]struct {
		config Config
		drain  time.Duration
		lost   bool
	}{
		"killed":  {lost: true},
		"drained": {drain: clustertest.Patience},
		"shared":  {config: Config{Store: t.TempDir()}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.config.HTTP = "127.0.0.1:0"
			n, u := realNode(t, c.config)
			first := n.shift("first", "slice/1", c.drain)
			u.untilWorkers(2)
			id := u.submitLong()
			<-first.held
			if _, metrics := keyring("").get(t, n.page+"/metrics", "", ""); strings.Contains(metrics, "resolvent_parcels_unsecured 0\n") {
				t.Error("no parcel counts as unsecured")
			}
			second := n.shift("second", "slice/1", 0)
			u.untilWorkers(4)
			first.stop()
			third := n.shift("third", "", 0)
			u.untilWorkers(4)
			second.stop()
			u.expectLong(id)
			if again := second.lifts.Load() + third.lifts.Load(); (again > 0) != c.lost {
				t.Errorf("%d of %d steps were computed again", again, first.lifts.Load())
			}
			_, metrics := keyring("").get(t, n.page+"/metrics", "", "")
			if strings.Contains(metrics, "resolvent_parcels_recomputed_total 0\n") == c.lost || c.drain > 0 && strings.Contains(metrics, "resolvent_parcels_written_total 0\n") {
				t.Errorf("the metrics of parcels are wrong:\n%s", metrics)
			}
		})
	}
}

func TestParcelsAreWrittenBehindAndOutliveTheLeader(t *testing.T) {
	t.Parallel()
	n, u := realNode(t, Config{writeBehind: time.Millisecond})
	first := n.shift("first", "slice/1", 0)
	u.untilWorkers(2)
	id := u.submitLong()
	<-first.held
	settled, since := 0, time.Now()
	u.untilJob(id, func(j protocol.Job) bool { // the record has a parcel for most images
		if j.Tasks.Recorded != settled {
			settled, since = j.Tasks.Recorded, time.Now()
		}
		return j.Tasks.Recorded > j.Tasks.Done && time.Since(since) > 2*time.Second
	})
	first.stop()
	must(t, n.stop())
	n.config.lease = time.Second
	n, u = realNode(t, n.config)
	second := n.shift("second", "", 0)
	u.expectLong(id)
	if again := second.lifts.Load(); again > first.lifts.Load()/4 {
		t.Errorf("%d of %d steps were computed again", again, first.lifts.Load())
	}
}

func TestAResultInChunksOutlivesItsWorkersAndIsBackedUp(t *testing.T) {
	for name, store := range map[string]string{"object store": "", "directory": t.TempDir()} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			n, u := realNode(t, Config{Store: store})
			workers := n.shift("worker", "", clustertest.Patience)
			u.untilWorkers(2)
			id := u.submitLong()
			u.expectLong(id)
			workers.stop()
			u.expectLong(id)

			var file bytes.Buffer
			_, err := backup.Download(u.ctx, u.Conn, u.Patience, &file)
			must(t, err)
			_, restored := realNode(t, Config{})
			must(t, backup.Upload(u.ctx, restored.Conn, u.Patience, bytes.NewReader(file.Bytes())))
			restored.expectLong(id)

			_, err = u.Amend(u.ctx, protocol.Amendment{ID: id, Delete: true})
			must(t, err)
			u.until("the directory to be swept", func() bool {
				jobs, _ := n.config.shared.Jobs()
				return len(jobs) == 0
			})
		})
	}
}

func TestAChunkThatIsLostDuringTheDownloadIsComputedAgain(t *testing.T) {
	t.Parallel()
	n, u := realNode(t, Config{lease: time.Second})
	first := n.shift("first", "", 0)
	u.untilWorkers(2)
	id := u.submitLong()
	u.InChunks = true
	answer, err := u.Result(u.ctx, id, true, nil)
	must(t, err)
	for _, conn := range first.conns {
		conn.Close()
	}
	n.shift("second", "", 0)
	if _, err := answer.Whole(u.ctx, 2); err != nil {
		wantError(t, err, "run 'resolvent result") // if its record was lost too, the chunks may be cut elsewhere
	}
	u.expectLong(id)
}

func TestALostChunkIsComputedAgainThoughAllItsTasksAreRecorded(t *testing.T) {
	t.Parallel()
	n, u := realNode(t, Config{})
	first := n.shift("first", "roots.isolate/1", 0)
	u.untilWorkers(2)
	id, spec := client.JobID(""), plantest.Spec("vars w, x, u\n3*w = u^2 + 1\nx = 7^900*u\nu^256 = 5^4000", job.Padic)
	spec.Roots = job.RealRoots
	must(t, u.Submit(u.ctx, id, spec, 0))
	<-first.held
	u.untilJob(id, func(j protocol.Job) bool { return j.Tasks.Recorded >= j.Tasks.Done })
	second := n.shift("second", "", 0)
	u.untilWorkers(4)
	first.stop()
	_, err := u.ResultBytes(u.ctx, id, true, nil)
	must(t, err)
	second.stop()
	n.shift("third", "", 0)
	if _, err = u.Result(u.ctx, id, true, nil); err != nil {
		wantError(t, err, "run 'resolvent result") // if the chunks were cut elsewhere
		_, err = u.Result(u.ctx, id, true, nil)
	}
	must(t, err)
}

func TestWhoeverKeepsWrongNumbersIsNamed(t *testing.T) {
	for _, kind := range []task.Kind{"lift.keep/1", "slice/1"} {
		for _, named := range []bool{true, false} {
			t.Run(fmt.Sprint(kind, named), func(t *testing.T) {
				t.Parallel()
				n, u := realNode(t, Config{})
				// The liar is alone until it lies, since a job may never read the digits that come last.
				var lied atomic.Bool
				told := make(chan struct{})
				n.worker("liar", func(ctx context.Context, env task.Env, made task.Task) ([]byte, error) {
					if made.Kind == kind && !lied.Swap(true) {
						defer close(told)
						env.Vault = flipping{env.Vault, named}
					}
					return kinds.Execute(ctx, env, made)
				})
				u.untilWorkers(1)
				id := u.submitLong()
				<-told
				n.shift("honest", "", 0)
				u.expectLong(id)
				for _, w := range u.untilCluster("", func(protocol.Cluster) bool { return true }).Workers {
					if (w.Charges > 0) != (w.Name == "liar") {
						t.Errorf("%s has %d charges", w.Name, w.Charges)
					}
				}
			})
		}
	}
}

// flipping keeps wrong numbers under their own name, or else the right ones under a wrong name.
type flipping struct {
	task.Vault
	named bool
}

func (f flipping) Keep(data []byte) (task.Parcel, error) {
	if f.named {
		data[len(data)-64] ^= 1
		return f.Vault.Keep(data)
	}
	parcel, err := f.Vault.Keep(data)
	parcel.Digest[0] ^= 1
	return parcel, err
}
