package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

// A bench times whole processes, and remembers what it has timed and checked.
type bench struct {
	resolvent string
	msolve    string // empty if there is none
	threads   int
	repeat    time.Duration // a short run is repeated for this long
	timeout   time.Duration
	dir       string

	measured map[trial]measurement
	verified map[answer]bool
}

type trial struct {
	system    system
	contender contender
}

// A measurement is the median of some runs, or else a time limit that the first overran.
type measurement struct {
	timing.Measurement
	degree int
	bytes  int64 // of the output
}

// measure gives up on a run that is longer than limit.
func (b *bench) measure(ctx context.Context, t trial, limit time.Duration) (m measurement, err error) {
	if m, ok := b.measured[t]; ok && (!m.Overran || m.Wall >= limit) {
		return m, nil
	}
	output := filepath.Join(b.dir, "answer")
	once := func() (timing.Measurement, error) {
		defer os.Remove(output)
		run, err := timing.Run(ctx, limit, func(ctx context.Context) *exec.Cmd { return b.command(ctx, t, output) })
		if err != nil || run.Overran {
			return run, err
		}
		written, err := os.Stat(output)
		if err == nil {
			m.bytes = written.Size()
			m.degree, err = b.check(ctx, t, output)
		}
		return run, err
	}
	// The first of several runs does not count. It meets cold caches, and so would the
	// second after the long check of a new answer, which would favour later contenders.
	if m.Measurement, err = once(); err == nil && !m.Overran && m.Wall < b.repeat {
		m.Measurement, err = timing.Median(b.repeat, once)
	}
	if err != nil {
		return m, fmt.Errorf("%s on %s: %w", t.contender.label, t.system.name, err)
	}
	b.measured[t] = m
	return m, nil
}

func (b *bench) command(ctx context.Context, t trial, output string) *exec.Cmd {
	threads := strconv.Itoa(b.threads)
	if t.contender.serial {
		threads = "1"
	}
	program, args := b.resolvent, []string{"solve", t.system.path, "--threads", threads, "--format", "json", "-o", output}
	if t.contender.msolve {
		program, args = b.msolve, []string{"-f", t.system.path, "-t", threads, "-o", output}
	}
	cmd := exec.CommandContext(ctx, program, append(args, strings.Fields(t.contender.flags)...)...)
	cmd.Env = append(os.Environ(), "RESOLVENT_CLUSTER=", "GODEBUG="+t.contender.godebug)
	return cmd
}

// fastest measures the baselines that can run, and returns the best with its
// label, which is empty if there is none. Each gets little more time than the
// best before it, since it no longer matters after that.
func (b *bench) fastest(ctx context.Context, s system, baselines []contender) (best measurement, label string, err error) {
	limit := b.timeout
	for _, c := range baselines {
		if c.msolve && b.msolve == "" {
			continue
		}
		m, err := b.measure(ctx, trial{s, c}, limit)
		if err != nil && c.msolve && ctx.Err() == nil {
			fmt.Fprintln(os.Stderr, "left out:", err)
			continue
		}
		if err != nil {
			return best, "", err
		}
		if label == "" || m.Wall < best.Wall {
			best, label, limit = m, c.label, min(limit, m.Wall+time.Second)
		}
	}
	return best, label, nil
}
