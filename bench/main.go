// Bench times resolvent on classic systems, beside msolve if that is on PATH,
// and prints Markdown. Every answer that it times is checked.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

func usage() {
	w := flag.CommandLine.Output()
	fmt.Fprintf(w, `usage: go run ./bench [flags] [SUITE | all]... [SYSTEM]...

A SYSTEM is a file in msolve's format, or FAMILY-N or FAMILY-N-mod-P in N variables.
Any that are given replace the systems of the suites. The default suite is speed.

Families: %s

Suites:
`, strings.Join(slices.Sorted(maps.Keys(families)), ", "))
	for _, s := range suites {
		fmt.Fprintf(w, "  %-8s %s\n", s.name, s.title)
	}
	fmt.Fprintln(w, "\nFlags:")
	flag.PrintDefaults()
}

func main() {
	b := bench{measured: map[trial]measurement{}, verified: map[answer]bool{}}
	flag.StringVar(&b.resolvent, "resolvent", "bin/resolvent", "the `program` to time")
	flag.StringVar(&b.msolve, "msolve", "msolve", "the `program` to compare with; empty for none")
	flag.IntVar(&b.threads, "threads", 2, "threads for each program")
	flag.DurationVar(&b.repeat, "repeat", 3*time.Second, "repeat a run for this long, and take the median")
	flag.DurationVar(&b.timeout, "timeout", 30*time.Minute, "give up on a run after this long")
	show := flag.String("print", "", "print the `system` of this name, and time nothing")
	flag.Usage = usage
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var err error
	if *show == "" {
		err = b.run(ctx, os.Stdout, choose(flag.Args()))
	} else if text, _, ok := generate(*show); ok {
		fmt.Print(text)
	} else {
		err = fmt.Errorf("no family has a member %s: see -help", *show)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// choose turns the arguments into suites.
func choose(args []string) (chosen []suite) {
	var systems []string
	for _, arg := range args {
		if i := slices.IndexFunc(suites, func(s suite) bool { return s.name == arg }); i >= 0 {
			chosen = append(chosen, suites[i])
		} else if arg == "all" {
			chosen = append(chosen, suites...)
		} else {
			systems = append(systems, arg)
		}
	}
	if chosen == nil {
		chosen = append(chosen, suites[0])
	}
	if systems != nil {
		for i := range chosen {
			chosen[i].systems = systems
		}
	}
	return chosen
}

func (b *bench) run(ctx context.Context, w io.Writer, chosen []suite) (err error) {
	if b.dir, err = os.MkdirTemp("", "resolvent-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if err := b.describe(ctx, w); err != nil {
		return err
	}
	for _, s := range chosen {
		if err := b.table(ctx, w, s); err != nil {
			return err
		}
	}
	return nil
}

// describe names the hardware and the programs, and forgets an msolve that is not there.
func (b *bench) describe(ctx context.Context, w io.Writer) error {
	ours, err := exec.CommandContext(ctx, b.resolvent, "version").Output()
	if err != nil {
		return fmt.Errorf("%w (make build writes the program)", err)
	}
	theirs := "not found"
	if version, err := exec.CommandContext(ctx, b.msolve, "--version").Output(); err == nil {
		theirs = strings.TrimSpace(string(version))
	} else if _, err := exec.LookPath(b.msolve); err == nil {
		theirs = "of unknown version"
	} else {
		b.msolve = ""
	}
	fmt.Fprintf(w, "- %s, %d cores; %d threads for each program\n", timing.Processor(), runtime.NumCPU(), b.threads)
	fmt.Fprintf(w, "- %s\n- msolve %s\n", strings.ReplaceAll(strings.TrimSpace(string(ours)), "\n", ", "), theirs)
	fmt.Fprintf(w, "- Wall time and peak memory of whole processes: the median of the runs started within %v, after one to warm up. A longer run is timed once\n", b.repeat)
	return nil
}
