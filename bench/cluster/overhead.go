package main

import (
	"context"
	"fmt"
	"time"
)

// overhead compares a local run with clusters of two workers and of one.
func (b *bench) overhead(ctx context.Context) error {
	local, err := median(func() (time.Duration, error) { return b.compute("--threads", "2") })
	if err != nil {
		return err
	}
	fmt.Printf("`%s`, %.1f MB of JSON; the median of %d runs\n\n| What | Seconds | Ratio |\n|---|---|---|\n", b, float64(b.answer.Size)/1e6, *runs)
	fmt.Printf("| Local, two threads | %.2f | |\n", local)
	two, err := b.through(ctx, 1, 2, b.computeOn)
	if err != nil {
		return err
	}
	fmt.Printf("| `up` and two one-thread workers | %.2f | %.2f× the local time |\n", two, two/local)
	one, err := b.through(ctx, 1, 1, b.computeOn)
	if err == nil {
		fmt.Printf("| `up` and one one-thread worker | %.2f | two are %.2f× as fast |\n\n", one, one/two)
	}
	return err
}
