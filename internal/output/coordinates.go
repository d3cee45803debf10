package output

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/mfactor"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/result"
)

// coordinates writes x[i] = V[i]/q′ at the roots of q = Minimal, in the shortest way that
// holds wherever q keeps its degree and is squarefree. It also returns the typesetter that
// calls the root as these lines do.
func (t typesetter) coordinates(p result.GenericPoint) (lines []string, _ typesetter) {
	q, variables := p.Minimal, t.ring.Names[1:t.generator]
	size := measure(convert(append([]mpoly.Poly{q}, p.V...), func(a mpoly.Poly) result.Polynomial { return a.Coefficients })...)
	if size.bytes > readable {
		return []string{fmt.Sprintf("a resolution of degree %d with %s, which --format json prints", q.DegreeIn(0), count(size.terms, "term"))}, t
	}
	itself := -1 // the variable that is the root, if any
	if q.DegreeIn(0) > 1 {
		form := t.polynomial(t.linear(p.Form))
		if itself = slices.Index(variables, form); itself >= 0 {
			t = t.calling(0, form)
			lines = append(lines, t.polynomial(t.upright(t.ring.Normal(q)))+" = 0")
		} else {
			lines = append(lines, fmt.Sprintf("%s = 0, where %s = %s", t.polynomial(t.upright(t.ring.Normal(q))), t.ring.Names[0], form))
		}
	}
	for i, name := range variables {
		if i != itself && !slices.Contains(p.Free, i) {
			lines = append(lines, name+" = "+t.coordinate(p.V[i], q))
		}
	}
	return lines, t
}

func (t typesetter) linear(form []int64) (sum mpoly.Poly) {
	for i, c := range form {
		sum = t.ring.Add(sum, t.ring.Scale(t.ring.Name(1+i), big.NewInt(c)))
	}
	return sum
}

// coordinate writes v/q′, or the polynomial of degree at most 1 in the root that has the
// same values, if there is one and it is not much longer.
func (t typesetter) coordinate(v, q mpoly.Poly) string {
	derivative := t.ring.Derivative(q, 0)
	top, bottom, _ := t.cancel(v, derivative)
	plain := t.fraction(top, bottom)
	if top, bottom, ok := t.affine(v, q, derivative); ok {
		if text := t.fraction(top, bottom); len(text) <= len(plain)*3/2 {
			return text
		}
	}
	return plain
}

// affine solves d·v = a·w + b·q′, where w = T·q′ − deg(q)·q is the numerator of T itself,
// and returns a·T + b and d. In lowest terms d divides every 2×2 minor of (w, q′), and
// these never all vanish, since T takes several values.
func (t typesetter) affine(v, q, derivative mpoly.Poly) (top, bottom mpoly.Poly, ok bool) {
	r, n := t.ring, q.DegreeIn(0)
	w := r.Sub(r.Mul(r.Name(0), derivative), r.Mul(r.Int(int64(n)), q))
	minor := func(x, y mpoly.Poly, i, j int) mpoly.Poly {
		xs, ys := append(x.Collect(0), make([]mpoly.Poly, n)...), append(y.Collect(0), make([]mpoly.Poly, n)...)
		return r.Sub(r.Mul(xs[i], ys[j]), r.Mul(xs[j], ys[i]))
	}
	for j := n - 2; j >= 0; j-- {
		if d := minor(w, derivative, n-1, j); !d.IsZero() {
			a, b := minor(v, derivative, n-1, j), minor(w, v, n-1, j)
			if !r.Mul(d, v).Equal(r.Add(r.Mul(a, w), r.Mul(b, derivative))) {
				break
			}
			return t.cancel(r.Add(r.Mul(a, r.Name(0)), b), d)
		}
	}
	return top, bottom, false
}

// cancel puts a fraction in lowest terms, and reports false if the field is too small for that.
func (t typesetter) cancel(top, bottom mpoly.Poly) (_, _ mpoly.Poly, lowest bool) {
	common, err := mfactor.GCD(context.Background(), t.ring, top, bottom) // of short polynomials
	if err != nil || bottom.IsZero() {
		return top, bottom, false
	}
	top, _ = t.ring.Div(top, common)
	bottom, _ = t.ring.Div(bottom, common)
	if t.ring.Characteristic != 0 && !bottom.IsConstant() {
		return top, bottom, true
	}
	both := t.ring.Primitive(bottom, top)
	return both[1], both[0], true
}
