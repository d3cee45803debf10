// Package criticaltest is what the tests, the soak and the benchmark of sample share: real sets whose
// components are known, and the dialogue with QEPCAD, which decides such sets by another method.
package criticaltest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/solve/result"
)

// A Planted set is Y² = p(X), or the region within, in coordinates X, Y, Z that a random polynomial map
// hides. The roots of p are 0, 1, 2, …, so its signs tell the components. Where p only touches zero
// from below there is an isolated point, and where from above, a pinch.
type Planted struct {
	Text       string
	Finite     bool
	components []component
}

// Coordinates are the expressions that Check needs shown.
var Coordinates = []string{"X", "Y", "Z"}

// A component has X in a closed interval. If y or z is not zero, that is the sign of Y or Z.
type component struct {
	lo, hi float64
	y, z   int
}

// Plant draws a set in the plane or in space.
func Plant(rng *rand.Rand) Planted {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	small := func() int { return rng.IntN(5) - 2 }
	p, positive := drawPolynomial(rng)
	relation, ys, zs := pick("=", "=", "=", "<=", "<"), []int{0}, []int{0}
	lines := []string{"vars x, y", fmt.Sprintf("let X = x + (%d)*y + (%d)/2", small(), small()),
		fmt.Sprintf("let Y = %s*(y + (%d)*X%s)", pick("1", "3", "1000"), small(), pick("", "", "^2")), "let Z = 0", "Y^2 " + relation + " " + p}
	if rng.IntN(2) == 0 {
		lines[0], lines[3] = "vars x, y, z", fmt.Sprintf("let Z = z + (%d)*x + (%d)*y", small(), small())
		switch kind := rng.IntN(4); {
		case kind == 0:
			lines, zs = append(lines, "Z^2 = 2 + X^2"), []int{-1, 1}
		case kind == 1 && relation == "=":
			lines[4] = "(Y^2 - " + p + ")^2 + Z^2 = 0"
		case kind == 2:
			lines = append(lines, "Z = X*y")
		default:
			lines[4] = "Z^2 + " + lines[4]
		}
	}
	rootsBelong := relation != "<"
	if rng.IntN(5) == 0 {
		lines, ys, rootsBelong = append(lines, pick("Y != 0", "Y^2 > 0")), []int{-1, 1}, false
	}
	planted := Planted{Text: strings.Join(lines, "\n") + "\n", Finite: !slices.Contains(positive, true)}
	for _, c := range intervals(positive, rootsBelong) {
		for _, c.y = range ys {
			for _, c.z = range zs {
				planted.components = append(planted.components, c)
			}
		}
	}
	return planted
}

// drawPolynomial returns p, and whether it is positive before each root and after the last.
func drawPolynomial(rng *rand.Rand) (p string, positive []bool) {
	var exponents []int
	onlyPoints := rng.IntN(4) == 0
	for degree := 2 + rng.IntN(3); degree > 0; degree -= exponents[len(exponents)-1] {
		if onlyPoints {
			exponents = append(exponents, 2)
		} else {
			exponents = append(exponents, 1+rng.IntN(6)/3+rng.IntN(6)/5)
		}
	}
	positive = []bool{!onlyPoints && rng.IntN(3) == 0}
	p = map[bool]string{true: "(1)", false: "(-1)"}[positive[0]]
	for root, e := range slices.Backward(exponents) {
		p += fmt.Sprintf("*(X - %d)^%d", root, e)
		positive = slices.Insert(positive, 0, positive[0] == (e%2 == 0))
	}
	return p, positive
}

// intervals returns the components of the set where p is positive, with or without its roots.
func intervals(positive []bool, rootsBelong bool) (all []component) {
	add := func(lo, hi float64) {
		if last := len(all) - 1; rootsBelong && last >= 0 && all[last].hi == lo {
			all[last].hi = hi
		} else {
			all = append(all, component{lo: lo, hi: hi})
		}
	}
	lo := math.Inf(-1)
	for root, belongs := range positive {
		hi := float64(root)
		if root == len(positive)-1 {
			hi = math.Inf(1)
		}
		if belongs {
			add(lo, hi)
		}
		if lo = hi; rootsBelong && !math.IsInf(hi, 0) {
			add(hi, hi)
		}
	}
	return all
}

// HasIsolatedPoint reports whether a component is one.
func (p Planted) HasIsolatedPoint() bool {
	return slices.ContainsFunc(p.components, func(c component) bool { return c.lo == c.hi })
}

// Check fails unless a result of sample, with the Coordinates shown, has a point on each component and no other.
func (p Planted) Check(r *result.Result) error {
	points := r.Listing.Real
	if r.Sample.Finite != p.Finite || p.Finite && len(points) != len(p.components) {
		return fmt.Errorf("got %d points and finite = %t, for %d components and finite = %t", len(points), r.Sample.Finite, len(p.components), p.Finite)
	}
	for _, c := range p.components {
		if !slices.ContainsFunc(points, c.holds) {
			return fmt.Errorf("no point is on the component %+v", c)
		}
	}
	for k, point := range points {
		if !slices.ContainsFunc(p.components, func(c component) bool { return c.holds(point) }) {
			return fmt.Errorf("point %d is on no component", k+1)
		}
	}
	return nil
}

func (c component) holds(point result.Solution) bool {
	x, _ := point.Shown[0].Re.Lo.Float64()
	return c.lo <= x && x <= c.hi && c.y*point.Shown[1].Re.Lo.Sign() == c.y*c.y && c.z*point.Shown[2].Re.Lo.Sign() == c.z*c.z
}
