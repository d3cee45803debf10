package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/resolvent/resolvent/internal/cluster/client"
	"github.com/resolvent/resolvent/internal/cluster/link"
	"github.com/resolvent/resolvent/internal/cluster/rig"
	"github.com/resolvent/resolvent/internal/cluster/runner"
	"github.com/resolvent/resolvent/internal/compute"
	"github.com/resolvent/resolvent/internal/task"
	"github.com/resolvent/resolvent/protocol"
)

const maxPasses = 4

// simulate runs the job on each number of one-thread workers: first to record the
// images that the plan asks for, and then with workers that only wait.
func (b *bench) simulate(ctx context.Context, sizes []string) error {
	serial, err := b.solve("--threads", "1")
	if err != nil {
		return err
	}
	fmt.Printf("Simulated: %s with --roots none takes %.2f s locally on one thread, printing included.\n\n", b.system, serial.Seconds())
	fmt.Println("| Cores | Seconds | Speed-up | Serial fraction | Tasks | Tasks/s | Seconds with a task running | Coordinator's peak memory |\n|---|---|---|---|---|---|---|---|")
	for _, size := range sizes {
		cores, err := strconv.Atoi(size)
		if err != nil || cores < 2 {
			return fmt.Errorf("cannot simulate %q workers", size)
		}
		if err := b.simulateCores(ctx, cores, serial); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) simulateCores(ctx context.Context, cores int, serial time.Duration) error {
	s := &simulation{cores: cores, cache: task.NewCache(1 << 30)}
	for range maxPasses {
		s.misses.Store(0)
		s.busy = 0
		elapsed, err := b.onCluster(ctx, 1, 0, func(ctx context.Context, cluster *rig.Cluster, c *client.Client) (time.Duration, error) {
			return s.run(ctx, b, cluster, c)
		})
		if err != nil {
			return err
		}
		if s.misses.Load() == 0 {
			speedUp, n := serial.Seconds()/elapsed.Seconds(), float64(cores)
			fmt.Printf("| %d | %.2f | %.1f | %.2f | %d | %.0f | %.2f | %s |\n", cores, elapsed.Seconds(), speedUp,
				(1/speedUp-1/n)/(1-1/n), s.tasks, float64(s.tasks)/elapsed.Seconds(), s.busy.Seconds(), s.memory) // Karp and Flatt's measure
			return nil
		}
	}
	return errors.New("the plan keeps asking for tasks that were not recorded")
}

type simulation struct {
	cores     int
	recorded  sync.Map   // of task.Digest to func() (task.Outcome, error)
	computing sync.Mutex // one at a time, so that the times are true
	cache     *task.Cache
	misses    atomic.Int64

	mu      sync.Mutex
	waiting int
	since   time.Time
	busy    time.Duration // while any worker had a task

	tasks  int
	memory string
}

func (s *simulation) run(ctx context.Context, b *bench, cluster *rig.Cluster, c *client.Client) (time.Duration, error) {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	for i := range s.cores {
		conn, err := link.Dial(cluster.URL, "", protocol.Worker)
		if err != nil {
			return 0, err
		}
		config := runner.Config{Session: link.NewID(), Name: fmt.Sprint("simulated", i), Threads: 1, Handler: s.replay, Log: zap.NewNop()}
		leader, err := runner.Remote(conn, config.Session)
		if err != nil {
			return 0, err
		}
		workers.Go(func() {
			defer conn.Close()
			_ = runner.Run(ctx, punctual{leader, s}, config) // a worker that fails is missed below
		})
	}
	if err := rig.Until(ctx, "the workers", func() bool { d, _ := c.Describe(ctx); return d.WorkerCount == s.cores }); err != nil {
		return 0, err
	}
	elapsed, err := b.solveOn(ctx, cluster, c)
	if err != nil {
		return 0, err
	}
	jobs, err := c.Jobs(ctx)
	if err == nil {
		s.tasks, s.memory = jobs[0].Tasks.Done, peakMemory(cluster.Coordinators[0].PID())
	}
	return elapsed, err
}

// replay answers with the recorded image, after as long as it took to compute.
func (s *simulation) replay(ctx context.Context, env task.Env, t task.Task) ([]byte, error) {
	record, _ := s.recorded.LoadOrStore(t.ID(), sync.OnceValues(func() (task.Outcome, error) {
		s.misses.Add(1)
		s.computing.Lock()
		defer s.computing.Unlock()
		start := time.Now()
		image, err := compute.Execute(context.Background(), task.Env{Threads: env.Threads, Cache: s.cache}, t)
		return task.Outcome{Image: image, Elapsed: time.Since(start)}, err
	}))
	outcome, err := record.(func() (task.Outcome, error))()
	if err != nil || s.misses.Load() > 0 {
		return outcome.Image, err
	}
	s.count(+1)
	defer s.count(-1)
	return outcome.Image, link.Sleep(ctx, outcome.Elapsed)
}

func (s *simulation) count(change int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.waiting > 0 {
		s.busy += time.Since(s.since)
	}
	s.waiting, s.since = s.waiting+change, time.Now()
}

// punctual reports the recorded times, so that the plan chooses alike in every pass.
type punctual struct {
	runner.Leader
	s *simulation
}

func (p punctual) Report(ctx context.Context, o protocol.Outcome, image []byte) error {
	if record, ok := p.s.recorded.Load(task.Digest(o.ID.Task)); ok {
		outcome, _ := record.(func() (task.Outcome, error))()
		o.Elapsed = outcome.Elapsed
	}
	return p.Leader.Report(ctx, o, image)
}

func peakMemory(pid int) string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return "unknown"
	}
	kilobytes, _ := strconv.Atoi(string(match[1]))
	return fmt.Sprint(kilobytes>>10, " MB")
}
