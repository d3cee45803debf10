// Soak compares the solver with Singular on seeded random systems, for a given
// time. It prints every system on which they disagree, and fails if there is one.
package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"
)

// batch is how many systems one Singular process answers.
const batch = 50

func main() {
	duration := flag.Duration("time", time.Minute, "how long to go on")
	count := flag.Int("count", 0, "stop after this many systems instead")
	first := flag.Uint64("seed", uint64(time.Now().Unix()), "the seed of the first system; the next ones count up")
	flag.Parse()
	fmt.Println("seed", *first)

	var total tally
	for start := time.Now(); total.systems < *count || *count == 0 && time.Since(start) < *duration; {
		size := batch
		if *count > 0 {
			size = min(size, *count-total.systems)
		}
		if err := total.run(context.Background(), *first+uint64(total.systems), size); err != nil {
			fmt.Fprintln(os.Stderr, "soak:", err)
			os.Exit(2)
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(total.kinds)) {
		fmt.Printf("%7d  %s\n", total.kinds[kind], kind)
	}
	fmt.Printf("%d systems, %d too slow for Singular, %d disagreements\n", total.systems, total.skipped, total.failed)
	if total.failed > 0 {
		os.Exit(1)
	}
}

type tally struct {
	systems, skipped, failed int
	kinds                    map[string]int
}

func (t *tally) run(ctx context.Context, seed uint64, size int) error {
	problems := make([]problem, size)
	for i := range problems {
		var err error
		if problems[i], err = newProblem(ctx, seed+uint64(i)); err != nil {
			return err
		}
	}
	expected, err := askSingular(ctx, problems)
	if err != nil {
		return err
	}
	if t.kinds == nil {
		t.kinds = map[string]int{}
	}
	for i, p := range problems {
		t.systems++
		if expected[i] == nil {
			t.skipped++
			continue
		}
		for _, kind := range p.kinds(*expected[i]) {
			t.kinds[kind]++
		}
		if err := p.compare(ctx, *expected[i]); err != nil {
			t.failed++
			fmt.Printf("--- seed %d: %v\n%s\n", p.seed, err, p.text())
		}
	}
	return nil
}
