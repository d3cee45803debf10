package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// In a small characteristic most cells have no point in the prime field, where a parameter also
// equals its p-th root. So these answers are judged at points of an extension too.

var small = []uint64{2, 2, 2, 3, 3, 3, 5, 7, 13, 31}

func (p problem) isSmall() bool { return slices.Contains(small, p.characteristic) }

// smallCharacteristic writes a problem of any kind with parameters or cells. It favours p-th
// powers, and equations like x² + x + a modulo 2, whose roots differ by constants.
func (g *generator) smallCharacteristic() {
	g.command = pick(g.Rand, []job.Command{job.Solve, job.Cases, job.Factor, job.Decompose})
	parameters := g.IntN(2) + g.IntN(2)
	if g.command == job.Solve {
		parameters = 1 + g.IntN(2)
	}
	g.choose(small, 2+g.IntN(4)/3, parameters)
	// Sums of monomials, since the usual coefficients would mostly vanish.
	sum := func(degree, terms int) string {
		written := make([]string, terms)
		for i := range written {
			written[i] = pick(g.Rand, append([]string{"1", "1", "(-1)"}, g.parameters...))
			for range g.IntN(degree + 1) {
				written[i] += "*" + pick(g.Rand, g.variables)
			}
		}
		return "(" + strings.Join(written, "+") + ")"
	}
	special := func(own string) string {
		p, line := min(g.characteristic, 5-2*uint64(min(parameters, 1)*g.IntN(2))), "("+own+"+"+sum(1, 1)+")"
		return pick(g.Rand, []string{
			g.reducible(3),
			fmt.Sprintf("(%s^2+%s)", own, sum(3, 3)),
			fmt.Sprintf("(%s^%d+%s)", own, p, sum(g.IntN(2), 2)),
			fmt.Sprintf("(%s^%d-%[1]s+%[3]s)", own, p, sum(g.IntN(2), 2)),
			fmt.Sprintf("(%s^%d+%s*%s^%[2]d)", own, p, sum(0, 1), sum(1, 2)),
			fmt.Sprintf("(%s^2+%[1]s*%s+%s*%[2]s^2)", line, sum(1, 2), sum(0, 2)),
		})
	}
	switch {
	case g.command == job.Factor:
		g.equations = []string{pick(g.Rand, []string{g.reducible(4), special("x") + "*" + sum(2, 2), special("x") + "+" + special("y")})}
	case g.command == job.Decompose:
		for _, own := range g.variables[:1+g.IntN(len(g.variables)-parameters/2)] {
			g.equations = append(g.equations, special(own))
		}
	case g.IntN(3) == 0 || len(g.variables)+parameters > 4:
		g.variables = g.variables[:2]
		g.system(2)
	default:
		g.equations = []string{special("x"), special("y"), sum(1, 2) + "+z"}[:len(g.variables)]
	}
}

// A place is a value of the parameters in a field F_p(e), with the cell that holds it.
type place struct {
	problem
	field   *gf.Extension
	modulus []uint64
	ring    mpoly.Ring // of the partition, with the root u, the generator g, and an r before each parameter
	roots   [][]uint64 // what the parameters stand for in the answer
	values  [][]uint64
	answer  result.Answer
}

// overExtension judges a partition at a few points of each cell. If it is total, each point must lie in one.
func (t trial) overExtension(ctx context.Context, p problem, r *result.Result, total bool) error {
	base, degree := field.New(p.characteristic), 2
	if p.characteristic <= 3 {
		degree += t.rng.IntN(2)
	}
	modulus, err := gf.LeastIrreducible(ctx, base, degree)
	if err != nil {
		return err
	}
	at := place{problem: p, field: gf.NewExtension(base, modulus), modulus: modulus}
	at.ring = mpoly.Ring{Names: slices.Concat([]string{"u"}, p.variables, []string{"g"}), Characteristic: p.characteristic}
	for _, name := range p.parameters {
		at.ring.Names = append(at.ring.Names, "r"+name)
	}
	seen, met := map[string]bool{}, map[int]int{}
	for range gridPoints {
		at.values = at.randomPoint(t, len(p.parameters))
		whole := append(make([][]uint64, len(p.variables)+2), at.values...)
		cell, err := r.LocateBy(func(a mpoly.Poly) bool { return len(at.evaluate(a, whole)) == 0 })
		if err != nil && total {
			return fmt.Errorf("at %v modulo %v: %w", at.values, modulus, err)
		}
		if key := fmt.Sprint(at.values); err != nil || seen[key] || met[cell] == witnessesPerCell {
			continue
		}
		seen[fmt.Sprint(at.values)], met[cell] = true, met[cell]+1
		at.enter(r.Partition.Cells[cell].Answer)
		t.note("roots of parameters", at.answer.Twist != 0)
		if err := cmp.Or(t.bruteForce(ctx, at), t.bySingular(ctx, at)); err != nil {
			return fmt.Errorf("in cell %d, at %v modulo %v: %w", cell+1, at.values, modulus, err)
		}
	}
	t.note("judged over an extension", len(met) > 0)
	return nil
}

// asPartition returns the one cell on which a formula claims to hold.
func asPartition(r *result.Result) *result.Result {
	with, f := *r, r.Formula
	with.Partition = &result.Partition{Command: job.Cases, Root: "u", Generator: "g"}
	ring := with.PartitionRing()
	inRoot := func(p result.Parametric) mpoly.Poly { return ring.Assemble(ring.Import(r.Ring(), p...), 0) }
	cell := result.Cell{Nonzero: ring.Import(r.Ring(), f.Validity.Nonzero...), Answer: result.Answer{Dimension: r.Dimension, Twist: f.Twist}}
	if r.Dimension == 0 {
		s := &result.Solutions{Form: f.Form, Weights: ring.Import(r.Ring(), f.Weights...), Q: inRoot(f.Q)}
		for _, v := range f.V {
			s.V = append(s.V, inRoot(v))
		}
		for i, m := range r.Multiplicities {
			s.Factors = append(s.Factors, result.FactorOfRoot{Multiplicity: m.Multiplicity, Polynomial: inRoot(f.Factors[i])})
		}
		cell.Answer.Solutions = s
	}
	with.Partition.Cells = []result.Cell{cell}
	return &with
}

func (at place) randomPoint(t trial, n int) (point [][]uint64) {
	for range n {
		point = append(point, at.field.Numbered(t.rng.Uint64()>>1))
	}
	return point
}

// enter takes the answer at the values. A p-th root is the last of the p-th powers before they repeat.
func (at *place) enter(answer result.Answer) {
	at.answer, at.roots = answer, slices.Clone(at.values)
	for order := 1; order < answer.Twist; order *= int(at.characteristic) {
		for i := range at.roots {
			for range at.field.Degree() - 1 {
				at.roots[i] = gf.Powers(at.field, at.roots[i], int(at.characteristic)+1)[at.characteristic]
			}
		}
	}
}

func (at place) evaluate(a mpoly.Poly, point [][]uint64) (sum []uint64) {
	for i, c := range a.Coefficients {
		term := at.field.Embed(c.Uint64())
		for j, e := range a.Monomial(i) {
			for range e {
				term = at.field.Mul(term, point[j])
			}
		}
		sum = at.field.Add(sum, term)
	}
	return sum
}

// inE writes an element of the field for Singular.
func inE(name string, a []uint64) string {
	return strings.ReplaceAll(inU(bigint.FromWords(a)), "u^", name+"^")
}

// load makes the problem at the place Singular's subject, over a field that is larger by a factor.
func (t trial) load(ctx context.Context, at place, factor int) error {
	modulus, err := gf.LeastIrreducible(ctx, at.field.Base(), factor*at.field.Degree())
	p, lets := at.problem, []string{"e = poly(ee)"}
	if factor > 1 {
		lets[0] = "e = rootOf(" + inE("u", at.modulus) + ")"
	}
	for i, name := range p.parameters {
		lets = append(lets, name+" = "+inE("e", at.values[i]), "r"+name+" = "+inE("e", at.roots[i]))
	}
	p.lets = append(lets, p.lets...)
	return cmp.Or(err, t.oracle.loadOver(p, ", t, u, g", strings.TrimPrefix(inE("ee", modulus), "poly(0)+")))
}

// splitting is the degree of an extension in which up to four conjugates of anything part.
const splitting = 12

func (t trial) bySingular(ctx context.Context, at place) error {
	if err := t.load(ctx, at, 1); err != nil {
		return err
	}
	text := func(a mpoly.Poly) string { return "poly(" + at.ring.Format(a) + ")" }
	texts := func(all []mpoly.Poly) (texts []string) {
		for _, a := range all {
			texts = append(texts, text(a))
		}
		return texts
	}
	answer, generator := at.answer, 1+len(at.variables)
	var checks, larger [][]string // each a procedure with its arguments
	irreducible := func(a, extension mpoly.Poly, name string) {
		conjugates := extension.DegreeIn(generator)
		checks = append(checks, []string{"checkExtension", text(extension), fmt.Sprint(conjugates)})
		if conjugates <= 4 {
			larger = append(larger, []string{"checkIrreducible", text(a), text(extension), name})
		}
	}
	var factors []string
	for _, f := range answer.Factors {
		factors = append(factors, list([]string{text(f.Polynomial), text(f.Extension), fmt.Sprint(f.Multiplicity)}))
		irreducible(f.Polynomial, f.Extension, "poly(0)")
	}
	for _, c := range answer.Components {
		t.note("form with polynomials", c.Point.Weights != nil)
		checks = append(checks, []string{"checkSheets", ideal(texts(c.Equations)), text(c.Extension), fmt.Sprint(c.Dimension), fmt.Sprint(c.Degree)})
		irreducible(c.Point.Minimal, c.Extension, "u")
	}
	switch s := answer.Solutions; {
	case len(factors) > 0:
		checks = append(checks, []string{"checkProduct", list(factors)})
	case s != nil:
		t.note("form with polynomials", len(s.Weights) > 0)
		var classes []string
		for _, f := range s.Factors {
			classes = append(classes, list([]string{text(f.Polynomial), fmt.Sprint(f.Multiplicity), fmt.Sprint(f.Polynomial.DegreeIn(0))}))
		}
		checks = append(checks, []string{"checkSolutions", text(at.extensionOf(s)), text(s.Point().Value(at.ring)), text(s.Q), list(texts(s.V)), list(classes)})
	case at.command != job.Factor && at.command != job.Decompose:
		checks = append(checks, []string{"checkDimension", fmt.Sprint(answer.Dimension)})
	}
	for i, check := range slices.Concat(checks, larger) {
		if i == len(checks) {
			if err := t.load(ctx, at, splitting); err != nil {
				return err
			}
		}
		if err := t.oracle.require(check[0], check[1:]...); err != nil {
			return err
		}
	}
	return nil
}

func (at place) extensionOf(s *result.Solutions) mpoly.Poly {
	if s.Extension.IsZero() {
		return at.ring.Name(1 + len(at.variables))
	}
	return s.Extension
}
