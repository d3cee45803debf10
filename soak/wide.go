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
	"github.com/resolvent/resolvent/internal/solve/tower"
)

// Singular stops at 2^31. So modulo a wide prime a system either has planted solutions, or has small coefficients and
// so the counts that it has over the rationals. PARI/GP substitutes each resolution, and finds its roots. The same
// serves extensions, and with planted solutions also the large ones of small primes (wide_extension.go).

// widePrime chooses a random prime past 2^64, mostly of a few words.
func (g *generator) widePrime() {
	bits := pick(g.Rand, []int{65, 65, 104, 128, 156, 200, 208, 254, 255, 260, 261, 381, 521, 1024})
	g.wide = g.long(bits)
	for g.wide.SetBit(g.wide, bits-1, 1); !g.wide.ProbablyPrime(0); {
		g.wide.Add(g.wide, big.NewInt(1))
	}
	g.choose([]uint64{0}, 1+g.IntN(2)+g.IntN(3), 0)
	field, way := g.coefficientField(), g.IntN(5)
	generators := len(field.Tower) // which are written as the first parameters
	switch {
	case way < 2 || field.Wide == nil:
		g.plantPoints(field)
		return
	case way == 2:
		g.choose([]uint64{0}, 1+g.IntN(2), max(1+g.IntN(2), 1+generators))
		g.system(2)
	default:
		g.choose([]uint64{0}, len(g.variables), generators)
		g.system(2 + min(4-len(g.variables), 1))
	}
	g.parameters = g.parameters[generators:]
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
func (g *generator) plantPoints(field *tower.Field) {
	type planted struct {
		multiplicity int
		values       []tower.Element
	}
	all := []planted{{multiplicity: 1}}
	removed := g.IntN(3) == 0
	for k, name := range g.variables {
		var factors []string
		var points []planted
		for i := range 1 + g.IntN(3) {
			form, exponent := make([]tower.Element, k+1), 1+g.IntN(3)/2*g.IntN(3-k/2)
			form[k] = g.element(field, g.wide.BitLen()+8)
			text := name + "-" + spelled(field, form[k])
			for j := range k {
				form[j] = g.element(field, g.IntN(2)*70) // zeros leave variables that do not separate
				text += "-" + spelled(field, form[j]) + "*" + g.variables[j]
			}
			if factors = append(factors, fmt.Sprintf("(%s)^%d", text, exponent)); removed && k == 0 && i == 1 {
				g.inequation = text
				continue
			}
			for _, p := range all {
				x := form[k]
				for j, y := range p.values {
					x = field.Add(x, field.Mul(form[j], y))
				}
				points = append(points, planted{p.multiplicity * exponent, append(slices.Clone(p.values), x)})
			}
		}
		equation := strings.Join(factors, "*")
		if k > 0 && g.IntN(2) == 0 {
			equation += fmt.Sprintf("+%d*(%s)", g.long(80), pick(g.Rand, g.equations))
		}
		g.equations, all = append(g.equations, equation), points
	}
	for _, p := range all {
		g.points = append(g.points, numberedPoint(field, p.multiplicity, p.values))
	}
	slices.SortFunc(g.points, func(a, b result.Point) int { return slices.CompareFunc(a.Long, b.Long, (*big.Int).Cmp) })
}

func (t trial) moduloWide(ctx context.Context, p problem) error {
	t.note("wide prime", true)
	t.note("wide extension", p.adjoined != "")
	spec := p.spec()
	spec.Simple = p.points == nil && t.rng.IntN(4) == 0
	got, err := run(ctx, spec)
	if err != nil {
		return err
	}
	if p.points != nil {
		t.note("wide prime, planted points", true)
		listing, err := numberedListing(ctx, got)
		if err != nil {
			return err
		}
		if got.Distinct != len(p.points) || !same(&result.Result{Listing: listing}, &result.Result{Listing: &result.Listing{Points: p.points}}) {
			return errors.New("the points are not those that were planted")
		}
	} else if err := sameCountsOverRationals(ctx, p, spec, got); err != nil {
		return err
	}
	if _, err := exec.LookPath("gp"); err == nil && (got.Resolution != nil || got.Algebraic != nil) {
		t.note("wide prime, by PARI/GP", true)
		if err := checkByPari(ctx, p, got); err != nil {
			return err
		}
	}
	return verified(ctx, p, got)
}

func sameCountsOverRationals(ctx context.Context, p problem, spec job.Spec, got *result.Result) error {
	if p.adjoined != "" { // whose root is as generic as this number
		p.lets = slices.Concat([]string{"a = 1000003"}, p.lets)
	}
	p.wide, p.adjoined = nil, ""
	spec.Source, spec.Roots = []byte(p.text()), job.NoRoots
	want, err := run(ctx, spec)
	if err == nil && (got.Dimension != want.Dimension || !result.SameCounts(got.Multiplicities, want.Multiplicities)) {
		return fmt.Errorf("the counts differ from those over the rationals, simple %t", spec.Simple)
	}
	return err
}

func checkByPari(ctx context.Context, p problem, answer *result.Result) error {
	script, listed := []string{fmt.Sprint("P=", p.wide), "U=Mod(1,P)"}, 0
	var coefficients []string // of q, and then of each numerator
	if a := answer.Algebraic; a != nil {
		script, listed = append(script, "M=U*("+p.adjoined+")", "a=if(polisirreducible(M),ffgen(M,'a),error())", "U=a^0"), len(answer.FieldPoints.Points)
		for _, polynomial := range slices.Concat([]result.Parametric{a.Q}, a.V) {
			var terms []string
			for _, c := range polynomial {
				terms = append(terms, answer.Ring().With([]string{"a"}).Format(c))
			}
			coefficients = append(coefficients, "["+strings.Join(terms, ",")+"]")
		}
	} else {
		listed = len(answer.Listing.Points)
		for _, polynomial := range slices.Concat([]result.Polynomial{answer.Resolution.Q}, answer.Resolution.V) {
			coefficients = append(coefficients, strings.ReplaceAll(fmt.Sprint(polynomial), " ", ","))
		}
	}
	script = append(script, "Q=Polrev(U*"+coefficients[0]+",'T)", "D=1/Mod(Q',Q)")
	for i, v := range coefficients[1:] {
		script = append(script, fmt.Sprintf("%s=Polrev(U*%s,'T)*D", p.variables[i], v))
	}
	script = append(append(script, p.lets...), fmt.Sprintf("print([%s]==vector(%d),poldegree(gcd(lift(D*(%s)),Q))==0,#polrootsmod(Q))",
		strings.Join(p.equations, ","), len(p.equations), p.inequation))
	gp := exec.CommandContext(ctx, "gp", "-q", "-f", "-s", "256M")
	gp.Stdin = strings.NewReader(strings.Join(script, ";\n") + "\n")
	printed, err := gp.CombinedOutput()
	if want := fmt.Sprint("11", listed); err == nil && strings.TrimSpace(string(printed)) != want {
		return fmt.Errorf("PARI/GP printed %.200q for the equations, the inequation and the roots, and not %s", printed, want)
	}
	return err
}
