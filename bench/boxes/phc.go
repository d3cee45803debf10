package main

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"regexp"
	"strings"

	"github.com/resolvent/resolvent/bench/internal/timing"
	"github.com/resolvent/resolvent/internal/input/reader"
)

var regular = regexp.MustCompile(`Number of regular solutions\s*:\s*(\d+)`)

// timePHC returns the cells for the time of PHCpack's black box, and the regular solutions that it reports.
func (b bench) timePHC(ctx context.Context, file string) (string, error) {
	if b.phc == "" || !timing.Installed(b.phc) {
		return " | ", nil
	}
	text, err := phcInput(ctx, file)
	if err != nil {
		return "", err
	}
	input, err := b.Write("phc-input", text)
	if err != nil {
		return "", err
	}
	report := input + ".report"
	defer os.Remove(report) // it would ask before it wrote over one
	words := []string{b.phc, "-b", "-0", input, report}
	if b.Threads > 1 {
		words = append(words, fmt.Sprint("-t", b.Threads))
	}
	m, _, err := timing.Run(ctx, b.phcLimit, words)
	if err != nil {
		return "failed | ", ctx.Err()
	}
	found := ""
	if printed, err := os.ReadFile(report); err == nil && !m.Overran {
		for _, match := range regular.FindAllSubmatch(printed, -1) {
			found = string(match[1])
		}
	}
	return m.Time() + " | " + found, nil
}

// phcInput writes the equations expanded, with decimal coefficients and names that PHCpack cannot mistake.
func phcInput(ctx context.Context, file string) (string, error) {
	source, err := os.ReadFile(file)
	if err != nil {
		return "", err
	}
	sys, err := reader.Parse(file, source, reader.Options{})
	if err != nil {
		return "", err
	}
	polynomials, err := sys.Expand(ctx, sys.Equations)
	var text strings.Builder
	fmt.Fprintln(&text, len(polynomials))
	for _, p := range polynomials {
		for k, c := range p.Coefficients {
			value, _ := new(big.Rat).SetFrac(c, p.Denominator).Float64()
			fmt.Fprintf(&text, "\n %+.16E", value)
			for i, e := range p.Exponents[k*sys.Names():][:sys.Names()] {
				if e > 0 {
					fmt.Fprintf(&text, "*x%d^%d", i+1, e)
				}
			}
		}
		text.WriteString(";\n")
	}
	return text.String(), err
}
