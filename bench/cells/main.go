// Cells times resolvent's cases, factor and decompose, beside Singular if that is on
// PATH, and prints Markdown. Where both answer, the answers must agree.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"time"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

func usage() {
	w := flag.CommandLine.Output()
	fmt.Fprint(w, `usage: go run ./bench/cells [flags] [COMMAND | PROBLEM | FILE]...

A COMMAND stands for all its problems, and the default is all three. The name of a FILE
starts with its command, as in cases-robot.txt.

Problems:
`)
	for _, p := range problems {
		fmt.Fprintf(w, "  %-30s %s\n", p.name, p.about)
	}
	fmt.Fprintln(w, "\nFlags:")
	flag.PrintDefaults()
}

func main() {
	var b bench
	flag.StringVar(&b.resolvent, "resolvent", "bin/resolvent", "the `program` to time")
	flag.StringVar(&b.singular, "singular", "Singular", "the `program` to compare with; empty for none")
	flag.IntVar(&b.threads, "threads", 2, "resolvent's threads")
	flag.DurationVar(&b.repeat, "repeat", time.Second, "repeat a run for this long, and take the median")
	flag.DurationVar(&b.timeout, "timeout", time.Minute, "give up on a run after this long")
	show := flag.Bool("print", false, "print the inputs, and time nothing")
	flag.Usage = usage
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	chosen, err := choose(flag.Args())
	switch {
	case err != nil:
	case *show:
		for _, p := range chosen {
			fmt.Print(p.text())
		}
	default:
		err = b.run(ctx, chosen)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, chosen []problem) (err error) {
	if _, err := exec.LookPath(b.resolvent); err != nil {
		return fmt.Errorf("%w (make build writes the program)", err)
	}
	if _, err := exec.LookPath(b.singular); err != nil {
		b.singular = ""
	}
	if b.dir, err = os.MkdirTemp("", "resolvent-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	fmt.Printf("- %s, %d cores; %d threads for resolvent, and one for Singular\n", timing.Processor(), runtime.NumCPU(), b.threads)
	fmt.Printf("- Wall time and peak memory of whole processes: the median of the runs started within %v\n\n", b.repeat)
	fmt.Println("| Problem | Answer | Time | Memory | Singular | Its time | Its memory | Ratio |\n|---|---|--:|--:|---|--:|--:|--:|")
	var rows []row
	for _, p := range chosen {
		r, err := b.compare(ctx, p)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		rows = append(rows, r)
		fmt.Println(r)
	}
	fmt.Print("\n", conclusion(rows))
	return nil
}
