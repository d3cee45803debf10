package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
)

// table runs a suite, and prints each row as soon as it is measured.
func (b *bench) table(ctx context.Context, w io.Writer, s suite) error {
	fmt.Fprintf(w, "\n### %s (`%s`)\n\n", s.title, s.name)
	fmt.Fprintln(w, "| System | Solutions | Time | Memory | Against | Its time | Its memory | Ratio |")
	fmt.Fprintln(w, "|---|--:|--:|--:|---|--:|--:|--:|")
	var ratios []float64
	for _, name := range s.systems {
		system, err := locate(name, b.dir)
		if err != nil {
			return err
		}
		ours, err := b.measure(ctx, trial{system, s.subject}, b.timeout)
		if err != nil {
			return err
		}
		if ours.overran {
			return fmt.Errorf("%s took more than %v: see -timeout", name, b.timeout)
		}
		theirs, label, err := b.fastest(ctx, system, s.baselines)
		if err != nil {
			return err
		}
		comparison := "– | – | – | –"
		if label != "" {
			ratio := theirs.wall.Seconds() / ours.wall.Seconds()
			ratios = append(ratios, ratio)
			comparison = fmt.Sprintf("%s | %s | %s%.2f×", label, theirs, theirs.bound(), ratio)
		}
		fmt.Fprintf(w, "| %s | %d | %s | %s |\n", system.name, ours.degree, ours, comparison)
	}
	if len(ratios) > 1 {
		fmt.Fprintf(w, "\nGeometric mean of %d ratios: **%.2f×**. Lowest: %.2f×.\n", len(ratios), geometricMean(ratios), slices.Min(ratios))
	}
	return nil
}

// String gives the cells for time and memory.
func (m measurement) String() string {
	memory := "–"
	if m.peak > 0 {
		memory = fmt.Sprintf("%.0f MB", float64(m.peak)/1e6)
	}
	decimals := min(max(2-int(math.Floor(math.Log10(m.wall.Seconds()))), 0), 3)
	return fmt.Sprintf("%s%.*f s | %s", m.bound(), decimals, m.wall.Seconds(), memory)
}

func (m measurement) bound() string {
	if m.overran {
		return "> "
	}
	return ""
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}
