// Parameters times resolvent on systems with parameters, beside Singular and msolve if
// those are on PATH, and prints Markdown. Every answer that it times is verified.
package main

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/resolvent/resolvent/internal/reader"
)

//go:embed systems
var systems embed.FS

// A row is a system with its generic number of solutions and what it is held against.
type row struct {
	name, file, header string
	solutions          int
	peer               peer
}

var rows = []row{
	{"birkhoff-3", "birkhoff-3", "", 34, singular},
	{"implicit-surface", "implicit-surface", "", 9, singular},
	{"katsura-6-one-parameter", "katsura-6-one-parameter", "", 32, singular},
	{"hawes-mod-p", "hawes", fmt.Sprintln("char", onePrime), 120, msolve},
	{"hawes", "hawes", "", 120, msolve},
}

var (
	resolvent = flag.String("resolvent", "bin/resolvent", "the `program` to time")
	threads   = flag.String("threads", "2", "resolvent's threads")
	repeat    = flag.Duration("repeat", time.Second, "repeat a run for this long, and take the median")
	timeout   = flag.Duration("timeout", time.Minute, "give up on a peer after this long")
)

func main() {
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// run times the named rows, or all.
func run(names []string) error {
	dir, err := os.MkdirTemp("", "resolvent-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	fmt.Println("| System | Solutions | Time | Against | Its time | Ratio |\n|---|--:|--:|---|--:|--:|")
	for _, r := range rows {
		if len(names) > 0 && !slices.Contains(names, r.name) {
			continue
		}
		text, _ := systems.ReadFile("systems/" + r.file + ".txt")
		text = append([]byte(r.header), text...)
		ours, err := r.timeOurs(dir, text)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		comparison, err := r.compare(dir, text, ours)
		if err != nil {
			return fmt.Errorf("%s on %s: %w", r.peer.label, r.name, err)
		}
		fmt.Printf("| %s | %d | %.3g s | %s | %s |\n", r.name, r.solutions, ours, r.peer.label, comparison)
	}
	return nil
}

func (r row) timeOurs(dir string, text []byte) (seconds float64, err error) {
	input, output := filepath.Join(dir, "system"), filepath.Join(dir, "result")
	if err := os.WriteFile(input, text, 0o644); err != nil {
		return 0, err
	}
	if seconds, _, err = median(time.Hour, *resolvent, "solve", input, "--threads", *threads, "--format", "json", "-o", output); err != nil {
		return 0, err
	}
	if reason, err := exec.Command(*resolvent, "verify", input, output).CombinedOutput(); err != nil {
		return 0, fmt.Errorf("verify: %w\n%s", err, reason)
	}
	var counts struct{ Degree int }
	data, err := os.ReadFile(output)
	if err = errors.Join(err, json.Unmarshal(data, &counts)); err == nil && counts.Degree != r.solutions {
		err = fmt.Errorf("%d solutions, but there are %d", counts.Degree, r.solutions)
	}
	return seconds, err
}

// compare returns the cells for the peer's time and the ratio.
func (r row) compare(dir string, text []byte, ours float64) (string, error) {
	if _, err := exec.LookPath(r.peer.command[0]); err != nil {
		return "– | –", nil
	}
	s, err := reader.Parse(r.name, text, reader.Options{})
	if err != nil {
		return "", err
	}
	script, err := r.peer.script(s)
	input := filepath.Join(dir, "peer")
	if err := errors.Join(err, os.WriteFile(input, []byte(script), 0o644)); err != nil {
		return "", err
	}
	theirs, output, err := median(*timeout, append(slices.Clip(r.peer.command), input)...)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("> %.3g s | > %s", theirs, r.peer.ratio(ours, theirs)), nil
	case err == nil && !strings.Contains(output, fmt.Sprintf(r.peer.count, r.solutions)):
		err = fmt.Errorf("it did not find %d solutions: %.200s", r.solutions, output)
	}
	return fmt.Sprintf("%.3g s | %s", theirs, r.peer.ratio(ours, theirs)), err
}

// median times a whole process, and returns what it printed.
func median(limit time.Duration, words ...string) (seconds float64, output string, err error) {
	var times []float64
	for first := time.Now(); times == nil || time.Since(first) < *repeat; {
		ctx, cancel := context.WithTimeout(context.Background(), limit)
		cmd, start := exec.CommandContext(ctx, words[0], words[1:]...), time.Now()
		cmd.Env = append(os.Environ(), "RESOLVENT_CLUSTER=")
		printed, err := cmd.Output()
		err = errors.Join(err, ctx.Err())
		if cancel(); err != nil {
			return limit.Seconds(), "", err
		}
		times, output = append(times, time.Since(start).Seconds()), string(printed)
	}
	slices.Sort(times)
	return times[len(times)/2], output, nil
}
