// Cluster times one system through real clusters on loopback, and prints
// Markdown. With -simulate it drives a real coordinator with many workers that
// replay recorded images. Every answer is compared with a local run's.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/resolvent/resolvent/internal/cluster/client"
	"github.com/resolvent/resolvent/internal/cluster/rig"
	"github.com/resolvent/resolvent/protocol"
)

var (
	binary   = flag.String("resolvent", "bin/resolvent", "the `program` to time")
	runs     = flag.Int("runs", 3, "take the median of this many runs")
	simulate = flag.String("simulate", "", "simulate these `numbers` of workers, as in 10,100,1000")
	upFlags  = flag.String("up", "", "further `flags` of the coordinators")
)

type bench struct {
	dir, system string
	answer      []byte // of the first run
}

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	if flag.NArg() != 1 || *runs < 1 {
		return errors.New("usage: go run ./bench/cluster [flags] FILE")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	dir, err := os.MkdirTemp("", "resolvent-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{dir: dir, system: flag.Arg(0)}
	if *simulate != "" {
		return b.simulate(ctx, strings.Split(*simulate, ","))
	}
	return b.measure(ctx)
}

func (b *bench) measure(ctx context.Context) error {
	fmt.Printf("%s with --roots none --format json; the median of %d runs\n\n| What | Seconds | Ratio |\n|---|---|---|\n", b.system, *runs)
	local, err := median(func() (time.Duration, error) { return b.solve("--threads", "2") })
	if err != nil {
		return err
	}
	fmt.Printf("| Local, two threads | %.2f | |\n", local)
	two, err := b.through(ctx, 1, 2, b.solveOn)
	if err != nil {
		return err
	}
	fmt.Printf("| `up` and two one-thread workers | %.2f | %.2f× the local time |\n", two, two/local)
	one, err := b.through(ctx, 1, 1, b.solveOn)
	if err != nil {
		return err
	}
	fmt.Printf("| `up` and one one-thread worker | %.2f | two are %.2f× as fast |\n", one, one/two)
	resume, err := b.through(ctx, 3, 2, b.failOver)
	if err == nil {
		fmt.Printf("| From the leader's death until its successor leases a task | %.2f | |\n", resume)
	}
	return err
}

func median(measure func() (time.Duration, error)) (float64, error) {
	times := make([]time.Duration, *runs)
	for i := range times {
		var err error
		if times[i], err = measure(); err != nil {
			return 0, err
		}
	}
	slices.Sort(times)
	return times[len(times)/2].Seconds(), nil
}

type experiment func(context.Context, *rig.Cluster, *client.Client) (time.Duration, error)

func (b *bench) through(ctx context.Context, coordinators, workers int, e experiment) (float64, error) {
	return median(func() (time.Duration, error) { return b.onCluster(ctx, coordinators, workers, e) })
}

// onCluster runs an experiment on a new cluster.
func (b *bench) onCluster(ctx context.Context, coordinators, workers int, e experiment) (time.Duration, error) {
	cluster := &rig.Cluster{Binary: *binary, Dir: filepath.Join(b.dir, "cluster")}
	defer os.RemoveAll(cluster.Dir)
	defer cluster.Close()
	err := errors.Join(os.Mkdir(cluster.Dir, 0o700), cluster.Coordinate(rig.Loopback(coordinators), strings.Fields(*upFlags)...))
	for range workers {
		err = errors.Join(err, cluster.AddWorker(nil))
	}
	if err != nil {
		return 0, err
	}
	c, err := cluster.Dial(ctx)
	if err != nil {
		return 0, err
	}
	defer c.Close()
	if _, err := cluster.Settle(ctx, c); err != nil {
		return 0, err
	}
	return e(ctx, cluster, c)
}

var question = []string{"--roots", "none", "--seed", "1"}

// print times a command that prints the answer, and checks it.
func (b *bench) print(args ...string) (time.Duration, error) {
	output, start := filepath.Join(b.dir, "answer.json"), time.Now()
	if _, err := rig.Output(slices.Concat([]string{*binary}, args, []string{"--format", "json", "-o", output})...); err != nil {
		return 0, err
	}
	elapsed := time.Since(start)
	defer os.Remove(output)
	answer, err := os.ReadFile(output)
	if b.answer == nil {
		b.answer = answer
	} else if err == nil && !bytes.Equal(answer, b.answer) {
		err = fmt.Errorf("%v gave another answer", args)
	}
	return elapsed, err
}

func (b *bench) solve(flags ...string) (time.Duration, error) {
	return b.print(slices.Concat([]string{"solve", b.system}, question, flags)...)
}

func (b *bench) solveOn(_ context.Context, cluster *rig.Cluster, _ *client.Client) (time.Duration, error) {
	return b.solve("--cluster", cluster.URL)
}

func (b *bench) submit(cluster *rig.Cluster) (string, error) {
	id, err := rig.Output(slices.Concat([]string{*binary, "submit", b.system, "--cluster", cluster.URL}, question)...)
	return strings.TrimSpace(string(id)), err
}

// failOver kills the leader once the job has images, and waits for work to resume.
func (b *bench) failOver(ctx context.Context, cluster *rig.Cluster, c *client.Client) (time.Duration, error) {
	id, err := b.submit(cluster)
	if err != nil {
		return 0, err
	}
	var j protocol.Job
	await := func(what string, holds func() bool) error {
		err := rig.Until(ctx, what, func() bool {
			j, _ = c.Status(ctx, id)
			return holds() || j.State.Ended()
		})
		if j.State.Ended() {
			return fmt.Errorf("the job ended before %s: choose a larger system", what)
		}
		return err
	}
	if err := await("it had recorded images", func() bool { return j.Tasks.Recorded >= 3 }); err != nil {
		return 0, err
	}
	leader, err := cluster.Settle(ctx, c)
	if err != nil {
		return 0, err
	}
	start := time.Now()
	rig.Kill(leader)
	if err := await("work resumed", func() bool { return j.Tasks.Running > 0 }); err != nil {
		return 0, err
	}
	elapsed := time.Since(start)
	_, err = b.print("result", id, "--wait", "--cluster", cluster.URL)
	return elapsed, err
}
