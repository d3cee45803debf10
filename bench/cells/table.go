package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/resolvent/resolvent/bench/internal/timing"
)

type row struct {
	problem
	answer       string
	peer         string // empty if there is none
	ours, theirs timing.Measurement
}

func (r row) ratio() float64 { return r.theirs.Wall.Seconds() / r.ours.Wall.Seconds() }

// ratioText marks a ratio that rests on a time limit.
func (r row) ratioText() string {
	switch {
	case r.ours.Overran && r.theirs.Overran:
		return "–"
	case r.ours.Overran:
		return fmt.Sprintf("< %.2f×", r.ratio())
	}
	return fmt.Sprintf("%s%.2f×", r.theirs.Bound(), r.ratio())
}

func (r row) String() string {
	comparison := "– | – | – | –"
	if r.peer != "" {
		comparison = fmt.Sprintf("`%s` | %s | %s", r.peer, r.theirs, r.ratioText())
	}
	return fmt.Sprintf("| %s | %s | %s | %s |", r.name, r.answer, r.ours, comparison)
}

// conclusion gives the geometric means, of each command and of all, and the losses.
func conclusion(rows []row) string {
	ratios := map[string][]float64{}
	var losses []string
	var text strings.Builder
	capped := 0
	for _, r := range rows {
		if r.peer == "" {
			continue
		}
		ratios[r.command()], ratios["all"] = append(ratios[r.command()], r.ratio()), append(ratios["all"], r.ratio())
		if r.ratio() < 1 {
			losses = append(losses, fmt.Sprintf("%s (%s)", r.name, r.ratioText()))
		}
		if r.ours.Overran || r.theirs.Overran {
			capped++
		}
	}
	if len(ratios) == 0 {
		return ""
	}
	for _, group := range []string{"cases", "factor", "decompose", "all"} {
		if all := ratios[group]; all != nil {
			fmt.Fprintf(&text, "- Geometric mean of %s (%d): **%.2f×**\n", group, len(all), timing.GeometricMean(all))
		}
	}
	if capped > 0 {
		fmt.Fprintf(&text, "- Rows that count a run as taking the time limit, and so compare no answers: %d\n", capped)
	}
	fmt.Fprintf(&text, "- Losses: %s\n", cmp.Or(strings.Join(losses, ", "), "none"))
	return text.String()
}
