package critical

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// A Candidates is a system whose solutions, less some further unknowns, lie on a stratum.
type Candidates struct {
	System *system.System
	Places []int   // of the stratum's variables among those of the system
	Form   []int64 // in those places alone; nil if any form will do
}

// Listed returns the system of a finite stratum.
func (v Stratum) Listed(ring mpoly.Ring) (Candidates, error) {
	b := system.NewBuilder(ring.Names, nil, 0)
	s, err := b.Finish(build(b, v.Equations), build(b, v.Walls), nil, nil)
	return Candidates{System: s}, err
}

// Fenced returns the stratum with its edges and its minor as further walls.
func (v Stratum) Fenced(ctx context.Context, ring mpoly.Ring) (fenced Stratum, err error) {
	walls := append(slices.Clone(v.Walls), v.Minor)
	for _, e := range v.Edges {
		walls = append(walls, e.Polynomial)
	}
	v.Crowded = false
	v.Walls, err = opencad.Factors(ctx, ring, walls...)
	return v, err
}

// Lagrange returns the system of the critical points on a stratum that is not finite. Each attempt
// has another function and another form, from a fixed sequence of ever larger numbers.
func (v Stratum) Lagrange(ring mpoly.Ring, attempt int) (c Candidates, err error) {
	larger, equations, places := v.lagrange(ring, attempt)
	c = Candidates{Places: places, Form: make([]int64, len(larger.Names))}
	_, form := v.choices(attempt)
	for k, i := range v.Free {
		c.Form[places[i]] = form[k]
	}
	c.System, err = larger.System(equations)
	return c, err
}

// lagrange returns the equations in their ring, and the place of each variable there.
//
// The unknowns are a multiplier for each polynomial of the chart, the inverse of each wall, and the
// variables. A wall in one variable needs no inverse: the equation of that variable is multiplied
// by the wall, and cannot hold on it, because the wall is squarefree.
func (v Stratum) lagrange(ring mpoly.Ring, attempt int) (larger mpoly.Ring, equations []mpoly.Poly, places []int) {
	own, others := make([][]mpoly.Poly, len(ring.Names)), []mpoly.Poly(nil)
	for _, w := range v.Walls {
		if name, alone := onlyName(w); alone {
			own[name] = append(own[name], w)
		} else {
			others = append(others, w)
		}
	}
	pulling := slices.Concat(v.Chart, others)
	larger, places = v.layOut(len(ring.Names), len(pulling))
	for _, g := range v.Equations {
		equations = append(equations, larger.Move(g, places))
	}
	for k, w := range others {
		equations = append(equations, larger.Sub(larger.Mul(larger.Name(len(v.Chart)+k), larger.Move(w, places)), larger.Int(1)))
	}
	centre, _ := v.choices(attempt)
	for k, i := range v.Free {
		row := larger.Sub(larger.Name(places[i]), larger.Int(centre[k]))
		if v.Slopes[i] != 0 {
			row = larger.Int(int64(v.Slopes[i]) * max(centre[k], -centre[k]))
		}
		for j, g := range pulling {
			row = larger.Sub(row, larger.Mul(larger.Name(j), larger.Move(ring.Derivative(g, i), places)))
		}
		w := larger.Move(ring.Product(own[i]...), places)
		equations = append(equations, larger.Sub(larger.Mul(row, w), larger.Derivative(w, places[i])))
	}
	return larger, equations, places
}

// layOut returns a ring with the further unknowns first and the free variables last, and the place of each variable.
func (v Stratum) layOut(variables, further int) (larger mpoly.Ring, places []int) {
	for i := range further + variables {
		larger.Names = append(larger.Names, fmt.Sprint("u", i))
	}
	next := further
	for i := range variables {
		if k := slices.Index(v.Free, i); k >= 0 {
			places = append(places, len(larger.Names)-len(v.Free)+k)
		} else {
			places, next = append(places, next), next+1
		}
	}
	return larger, places
}

// choices returns the vector a of the function and the form, with an entry for each free variable. The
// first ones are small, since their size shows in the coefficients of the answer. No entry of a is zero.
func (v Stratum) choices(attempt int) (centre, form []int64) {
	source := rand.NewPCG(uint64(attempt), 0)
	draw := func() int64 { return int64(1 + source.Uint64()%(uint64(len(v.Free))<<(attempt+1))) }
	for k := range v.Free {
		a, c := int64(k+1), int64(0)
		if attempt > 0 {
			a, c = draw(), draw()
		}
		centre, form = append(centre, a*int64(1-k%2*2)), append(form, c)
	}
	form[len(form)-1] = 1
	return centre, form
}
