package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

type bench struct {
	resolvent string
	singular  string // empty if there is none
	threads   int
	repeat    time.Duration // a short run is repeated for this long
	timeout   time.Duration
	dir       string
}

// compare times both programs on a problem, and holds their answers against each other.
func (b *bench) compare(ctx context.Context, p problem) (r row, err error) {
	r.problem = p
	text := p.text()
	var ours answer
	if r.ours, ours, err = b.timeOurs(ctx, p.command(), text); err != nil {
		return r, err
	}
	r.answer = ours.headline()
	peer := peers[p.command()]
	script, sameJob, err := peer.script(ctx, p.name, text)
	if err != nil || !sameJob || b.singular == "" {
		return r, err
	}
	var theirs []string
	if r.theirs, theirs, err = b.timeSingular(ctx, script); err != nil {
		return r, fmt.Errorf("%s: %w", peer.procedure, err)
	}
	if r.peer = peer.procedure; !r.ours.Overran && !r.theirs.Overran && !slices.Equal(ours.facts(), theirs) {
		return r, fmt.Errorf("resolvent finds %q, but Singular %q", ours.facts(), theirs)
	}
	return r, nil
}

func (b *bench) timeOurs(ctx context.Context, command, text string) (m timing.Measurement, a answer, err error) {
	input, output := filepath.Join(b.dir, "problem"), filepath.Join(b.dir, "answer")
	if err := os.WriteFile(input, []byte(text), 0o644); err != nil {
		return m, a, err
	}
	m, err = timing.Median(b.repeat, func() (timing.Measurement, error) {
		return timing.Run(ctx, b.timeout, func(ctx context.Context) *exec.Cmd {
			cmd := exec.CommandContext(ctx, b.resolvent, command, input, "--threads", strconv.Itoa(b.threads), "--format", "json", "-o", output)
			cmd.Env = append(os.Environ(), "RESOLVENT_CLUSTER=")
			return cmd
		})
	})
	if err != nil || m.Overran {
		return m, a, err
	}
	a, err = readAnswer(command, output)
	return m, a, err
}

// timeSingular leaves out the time that the script spends on summing up its answer.
func (b *bench) timeSingular(ctx context.Context, script string) (m timing.Measurement, facts []string, err error) {
	input := filepath.Join(b.dir, "script")
	if err := os.WriteFile(input, []byte(script), 0o644); err != nil {
		return m, nil, err
	}
	m, err = timing.Median(b.repeat, func() (timing.Measurement, error) {
		var printed strings.Builder
		run, err := timing.Run(ctx, b.timeout, func(ctx context.Context) *exec.Cmd {
			cmd := exec.CommandContext(ctx, b.singular, "-q", "--no-rc", input)
			cmd.Stdout = &printed
			return cmd
		})
		if err != nil || run.Overran {
			return run, err
		}
		var summing time.Duration
		facts, summing, err = readFacts(printed.String())
		run.Wall -= summing
		return run, err
	})
	return m, facts, err
}
