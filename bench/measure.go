package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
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
	wall    time.Duration
	peak    int64 // bytes; 0 if the platform does not tell
	overran bool
	degree  int
}

// maxRuns bounds the repeats of the very shortest runs.
const maxRuns = 21

// measure gives up on a run that is longer than limit.
func (b *bench) measure(ctx context.Context, t trial, limit time.Duration) (measurement, error) {
	if m, ok := b.measured[t]; ok && (!m.overran || m.wall >= limit) {
		return m, nil
	}
	var runs []measurement
	for spent := time.Duration(0); len(runs) == 0 || spent < b.repeat && len(runs) < maxRuns; {
		m, err := b.runOnce(ctx, t, limit)
		if err != nil {
			return m, fmt.Errorf("%s on %s: %w", t.contender.label, t.system.name, err)
		}
		runs, spent = append(runs, m), spent+m.wall
	}
	slices.SortFunc(runs, func(x, y measurement) int { return int(x.wall - y.wall) })
	b.measured[t] = runs[len(runs)/2]
	return b.measured[t], nil
}

func (b *bench) runOnce(ctx context.Context, t trial, limit time.Duration) (m measurement, err error) {
	output := filepath.Join(b.dir, "answer")
	defer os.Remove(output)
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := b.command(limited, t, output)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	err = cmd.Run()
	m.wall = time.Since(start)
	if err != nil {
		if errors.Is(limited.Err(), context.DeadlineExceeded) {
			return measurement{wall: limit, overran: true}, nil
		}
		return m, fmt.Errorf("%w\n%s", err, stderr.Bytes())
	}
	m.peak = peakMemory(cmd.ProcessState)
	m.degree, err = b.check(ctx, t, output)
	return m, err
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
		if label == "" || m.wall < best.wall {
			best, label, limit = m, c.label, min(limit, m.wall+time.Second)
		}
	}
	return best, label, nil
}
