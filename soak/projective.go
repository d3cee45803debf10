package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/formula"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// homogeneous writes a system for --projective. Its few terms put many solutions on the hyperplanes that are tried first.
func (g *generator) homogeneous() {
	g.projective, g.command = true, pick(g.Rand, []job.Command{job.Solve, job.Solve, job.Cases, job.Decompose})
	if parameters := g.IntN(3); parameters > 0 && (g.command != job.Solve || g.IntN(3) == 0) {
		g.choose(pick(g.Rand, [][]uint64{roomy, roomy, {2, 3, 5, 251}}), 2+g.IntN(2), parameters)
	} else {
		g.choose(characteristics, 2+g.IntN(3), 0)
	}
	for range len(g.variables) - 1 + g.IntN(6)/5 - g.IntN(6)/5 {
		g.equations = append(g.equations, pick(g.Rand, []string{g.form(2), g.form(2), g.form(1) + "*" + g.form(1), g.form(1) + "^2", g.form(1), g.form(1) + "*" + g.form(2-len(g.parameters)/2)}))
	}
	if len(g.equations) == 0 {
		g.equations = []string{g.form(3)}
	}
	if g.IntN(5) == 0 {
		g.inequation = g.form(1)
	}
}

func (g *generator) form(degree int) string {
	terms := make([]string, 1+g.IntN(4))
	for i := range terms {
		terms[i] = g.coefficient()
		for range degree {
			terms[i] += "*" + pick(g.Rand, g.variables)
		}
	}
	return "(" + strings.Join(terms, "+") + ")"
}

// countProjective adds up Singular's counts over the sets in which one coordinate is the last other than zero.
func (t trial) countProjective(p problem) (sum counts, err error) {
	sum.dimension = -1
	for i, last := range slices.Backward(p.variables) {
		// The later coordinates vanish to ever higher orders, until that adds no multiplicity.
		var c, before counts
		for order := 1; order == 1 || c.dimension == 0 && c.degree != before.degree; order++ {
			stratum := p
			stratum.equations = append(slices.Clip(p.equations), last+"-1")
			for _, later := range p.variables[i+1:] {
				stratum.equations = append(stratum.equations, fmt.Sprint(later, "^", order))
			}
			before = c
			if c, err = t.count(stratum); err != nil {
				return sum, err
			}
			if sum.dimension > 0 {
				break
			}
		}
		sum = counts{dimension: max(sum.dimension, c.dimension), degree: sum.degree + c.degree, distinct: sum.distinct + c.distinct}
	}
	return sum, nil
}

// judgeProjective compares the counts of an answer without parameters, and its resolution if it names its chart.
func (t trial) judgeProjective(ctx context.Context, p problem, answer *result.Result) error {
	want, err := t.countProjective(p)
	if err != nil {
		return err
	}
	if answer.Dimension != want.dimension || want.dimension == 0 && (answer.Degree != want.degree || answer.Distinct != want.distinct) {
		return fmt.Errorf("got dimension %d, degree %d and %d distinct solutions, and Singular %+v", answer.Dimension, answer.Degree, answer.Distinct, want)
	}
	if answer.Chart == nil {
		return nil
	}
	t.note("chart other than the last variable", slices.ContainsFunc(answer.Chart[:len(p.variables)-1], func(c int64) bool { return c != 0 }))
	chart := "-1"
	for i, c := range answer.Chart {
		chart += fmt.Sprintf("+(%d)*%s", c, p.variables[i])
	}
	p.equations, p.projective = append(slices.Clip(p.equations), chart), false
	if want, err = t.count(p); err != nil {
		return err
	}
	return t.judge(ctx, p, want, answer)
}

func (t trial) upToScaling(ctx context.Context, p problem) error {
	answer, err := runPartition(ctx, p.spec(), partitionPatience)
	if errors.Is(err, job.ErrInput) && strings.Contains(err.Error(), "no hyperplane") && p.characteristic > 0 && p.characteristic < 8 {
		t.note("no chart", true)
		return nil
	} else if err != nil {
		return err
	}
	t.note(string(p.command)+" --projective", true)
	switch {
	case answer.Partition != nil:
		err = t.projectiveCells(ctx, p, answer)
	case len(p.parameters) > 0:
		err = t.projectiveFormula(ctx, p, answer)
	default:
		err = t.judgeProjective(ctx, p, answer)
	}
	if err != nil {
		return err
	}
	return verified(ctx, p, answer)
}

// projectiveFormula judges it at small values, which are often special, if it claims to hold there.
func (t trial) projectiveFormula(ctx context.Context, p problem, generic *result.Result) error {
	for range 3 {
		values := make(point, len(p.parameters))
		for i := range values {
			values[i] = big.NewRat(t.rng.Int64N(5)-2, 1)
		}
		validity, elements := generic.Formula.Validity, values.in(p.characteristic)
		if _, conditions := generic.Ring().Substitute(elements, validity.Nonzero...); len(validity.Unexpanded) > 0 || generic.Formula.Weights != nil || slices.ContainsFunc(conditions, mpoly.Poly.IsZero) {
			continue
		}
		if err := t.judgeProjective(ctx, p.at(values), formula.At(generic, elements)); err != nil {
			return fmt.Errorf("at %v: %w", values, err)
		}
	}
	return nil
}

func (t trial) projectiveCells(ctx context.Context, p problem, answer *result.Result) error {
	if p.characteristic == 2 && len(p.parameters) > 0 { // witnesses may have halves, so this is left to verify
		return nil
	}
	witnesses, err := t.witnesses(ctx, p, answer)
	for i := 0; i < len(witnesses) && err == nil; i++ {
		w := witnesses[i]
		instance, claim := p.at(w.values), w.answer.Partition.Cells[w.cell].Answer
		instance.characteristic = w.characteristic
		if p.command == job.Cases {
			err = t.judgeProjective(ctx, instance, w.answer.CellFormula(claim))
		} else if want, failure := t.countProjective(instance); failure != nil {
			err = failure
		} else if got := w.answer.DimensionOf(claim); got != want.dimension {
			err = fmt.Errorf("got dimension %d, and Singular %d", got, want.dimension)
		}
		if err != nil {
			err = fmt.Errorf("in cell %d, at %v in characteristic %d: %w", w.cell+1, w.values, w.characteristic, err)
		}
	}
	return err
}
