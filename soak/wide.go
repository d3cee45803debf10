package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// Singular stops at 2^31. So modulo a wide prime a system either has planted solutions, or has small coefficients and
// so the counts that it has over the rationals. PARI/GP substitutes each resolution, and finds its roots.

// widePrime chooses a random prime past 2^64, mostly of a few words.
func (g *generator) widePrime() {
	bits := pick(g.Rand, []int{65, 65, 104, 128, 156, 200, 208, 254, 255, 260, 261, 381, 521, 1024})
	g.wide = g.long(bits)
	for g.wide.SetBit(g.wide, bits-1, 1); !g.wide.ProbablyPrime(0); {
		g.wide.Add(g.wide, big.NewInt(1))
	}
	g.choose([]uint64{0}, 1+g.IntN(2)+g.IntN(3), 0)
	switch g.IntN(5) {
	case 0, 1:
		g.plantPoints()
	case 2:
		g.choose([]uint64{0}, 1+g.IntN(2), 1+g.IntN(2))
		g.system(2)
	default:
		g.system(2 + min(4-len(g.variables), 1))
	}
}

// long returns a random number below 2^bits.
func (g *generator) long(bits int) *big.Int {
	x := new(big.Int)
	for range bits {
		x.Add(x.Lsh(x, 1), big.NewInt(g.Int64N(2)))
	}
	return x
}

// plantPoints makes equation k a product of powers of x_k − (an affine form in the earlier variables), so that each choice
// of one factor from every equation is a solution. Multiples of earlier equations then hide that.
func (g *generator) plantPoints() {
	g.points = []result.Point{{Multiplicity: 1}}
	removed := g.IntN(3) == 0
	for k, name := range g.variables {
		var factors []string
		var points []result.Point
		for i := range 1 + g.IntN(3) {
			form, exponent := make([]*big.Int, k+1), 1+g.IntN(3)/2*g.IntN(3-k/2)
			form[k] = g.long(g.wide.BitLen() - 1)
			text := fmt.Sprintf("%s-%d", name, form[k])
			for j := range k {
				form[j] = g.long(g.IntN(2) * 70) // zeros leave variables that do not separate
				text += fmt.Sprintf("-%d*%s", form[j], g.variables[j])
			}
			if factors = append(factors, fmt.Sprintf("(%s)^%d", text, exponent)); removed && k == 0 && i == 1 {
				g.inequation = text
				continue
			}
			for _, p := range g.points {
				x := new(big.Int).Set(form[k])
				for j, y := range p.Long {
					x.Add(x, new(big.Int).Mul(form[j], y))
				}
				points = append(points, result.Point{Multiplicity: p.Multiplicity * exponent, Long: append(slices.Clone(p.Long), x.Mod(x, g.wide))})
			}
		}
		equation := strings.Join(factors, "*")
		if k > 0 && g.IntN(2) == 0 {
			equation += fmt.Sprintf("+%d*(%s)", g.long(80), pick(g.Rand, g.equations))
		}
		g.equations, g.points = append(g.equations, equation), points
	}
	slices.SortFunc(g.points, func(a, b result.Point) int { return slices.CompareFunc(a.Long, b.Long, (*big.Int).Cmp) })
}

func (t trial) moduloWide(ctx context.Context, p problem) error {
	t.note("wide prime", true)
	spec := p.spec()
	spec.Simple = p.points == nil && t.rng.IntN(4) == 0
	got, err := run(ctx, spec)
	if err != nil {
		return err
	}
	if p.points != nil {
		t.note("wide prime, planted points", true)
		if got.Distinct != len(p.points) || !same(&result.Result{Listing: got.Listing}, &result.Result{Listing: &result.Listing{Points: p.points}}) {
			return errors.New("the points are not those that were planted")
		}
	} else if err := sameCountsOverRationals(ctx, p, spec, got); err != nil {
		return err
	}
	if _, err := exec.LookPath("gp"); err == nil && got.Resolution != nil {
		t.note("wide prime, by PARI/GP", true)
		if err := checkByPari(ctx, p, got); err != nil {
			return err
		}
	}
	return verified(ctx, p, got)
}

func sameCountsOverRationals(ctx context.Context, p problem, spec job.Spec, got *result.Result) error {
	p.wide = nil
	spec.Source, spec.Roots = []byte(p.text()), job.NoRoots
	want, err := run(ctx, spec)
	sameCount := func(a, b result.Multiplicity) bool { return a.Multiplicity == b.Multiplicity && a.Count == b.Count }
	if err == nil && (got.Dimension != want.Dimension || !slices.EqualFunc(got.Multiplicities, want.Multiplicities, sameCount)) {
		return fmt.Errorf("the counts differ from those over the rationals, simple %t", spec.Simple)
	}
	return err
}

func checkByPari(ctx context.Context, p problem, answer *result.Result) error {
	polynomial := func(a result.Polynomial) string {
		return "Mod(1,P)*Polrev(" + strings.ReplaceAll(fmt.Sprint(a), " ", ",") + ",'T)"
	}
	script := []string{fmt.Sprint("P=", p.wide), "Q=" + polynomial(answer.Resolution.Q), "D=1/Mod(Q',Q)"}
	for i, v := range answer.Resolution.V {
		script = append(script, fmt.Sprintf("%s=%s*D", p.variables[i], polynomial(v)))
	}
	script = append(append(script, p.lets...), fmt.Sprintf("print([%s]==vector(%d),poldegree(gcd(lift(D*(%s)),Q))==0,#polrootsmod(Q))",
		strings.Join(p.equations, ","), len(p.equations), p.inequation))
	gp := exec.CommandContext(ctx, "gp", "-q", "-f", "-s", "256M")
	gp.Stdin = strings.NewReader(strings.Join(script, ";\n") + "\n")
	printed, err := gp.CombinedOutput()
	if want := fmt.Sprint("11", len(answer.Listing.Points)); err == nil && strings.TrimSpace(string(printed)) != want {
		return fmt.Errorf("PARI/GP printed %.200q for the equations, the inequation and the roots, and not %s", printed, want)
	}
	return err
}
