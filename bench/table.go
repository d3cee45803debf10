package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

// table runs a suite, and prints each row as soon as it is measured.
func (b *bench) table(ctx context.Context, w io.Writer, s suite) error {
	fmt.Fprintf(w, "\n## %s (`%s`)\n\n", s.title, s.name)
	if s.baselines == nil {
		return b.growth(ctx, w, s)
	}
	return b.comparison(ctx, w, s)
}

// subject measures a suite's subject on one system.
func (b *bench) subject(ctx context.Context, s suite, name string) (system, measurement, error) {
	located, err := locate(name, b.dir)
	if err != nil {
		return located, measurement{}, err
	}
	m, err := b.measure(ctx, trial{located, s.subject}, b.timeout)
	if m.Overran {
		err = fmt.Errorf("%s took more than %v: see -timeout", name, b.timeout)
	}
	return located, m, err
}

func (b *bench) comparison(ctx context.Context, w io.Writer, s suite) error {
	fmt.Fprintln(w, "| System | Solutions | Time | Memory | Against | Its time | Its memory | Ratio |")
	fmt.Fprintln(w, "|---|--:|--:|--:|---|--:|--:|--:|")
	var ratios []float64
	for _, name := range s.systems {
		system, ours, err := b.subject(ctx, s, name)
		if err != nil {
			return err
		}
		theirs, label, err := b.fastest(ctx, system, s.baselines)
		if err != nil {
			return err
		}
		comparison := "– | – | – | –"
		if label != "" {
			ratio := theirs.Wall.Seconds() / ours.Wall.Seconds()
			ratios = append(ratios, ratio)
			comparison = fmt.Sprintf("%s | %s | %s%.2f×", label, theirs, theirs.Bound(), ratio)
		}
		fmt.Fprintf(w, "| %s | %d | %s | %s |\n", system.name, ours.degree, ours, comparison)
	}
	if len(ratios) > 1 {
		fmt.Fprintf(w, "\nGeometric mean of %d ratios: **%.2f×**. Lowest: %.2f×.\n", len(ratios), timing.GeometricMean(ratios), slices.Min(ratios))
	}
	return nil
}
