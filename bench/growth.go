package main

import (
	"context"
	"fmt"
	"io"
)

// growth sets time and memory against the size of the answer, which is that of its JSON.
func (b *bench) growth(ctx context.Context, w io.Writer, s suite) error {
	fmt.Fprintln(w, "| System | Solutions | Answer | Time | Memory | Time per MB of answer | Memory over answer |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|")
	var last, before measurement
	for _, name := range s.systems {
		system, m, err := b.subject(ctx, s, name)
		if err != nil {
			return err
		}
		megabytes := float64(m.bytes) / 1e6
		fmt.Fprintf(w, "| %s | %d | %.1f MB | %s | %.0f ms | %.1f× |\n",
			system.name, m.degree, megabytes, m, 1e3*m.Wall.Seconds()/megabytes, float64(m.Peak)/float64(m.bytes))
		last, before = m, last
	}
	if before.bytes > 0 && before.Peak > 0 {
		fmt.Fprintf(w, "\nIn the last step the answer grows %.1f×, the time %.1f× and the memory %.1f×.\n",
			float64(last.bytes)/float64(before.bytes), float64(last.Wall)/float64(before.Wall), float64(last.Peak)/float64(before.Peak))
	}
	return nil
}
