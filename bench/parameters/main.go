// Parameters times resolvent on systems with parameters, beside Singular and msolve if
// those are on PATH, and prints Markdown. Every answer that it times is verified.
package main

import (
	"embed"
	"flag"
	"fmt"
	"os"
	"slices"
	"time"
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
