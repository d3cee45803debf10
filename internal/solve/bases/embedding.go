package bases

import (
	"fmt"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/solve/groebner"
)

// An Embedding turns any order into one that the engines know. It lines up the variables as the
// order does, and puts x^w for a variable x of weight w. That keeps divisibility and least common
// multiples, so it takes a reduced basis to a reduced basis.
type Embedding struct {
	Ring       mpoly.Ring
	Order      groebner.Order
	Eliminated int // the names of the first block, if it is to go

	places, weights []int // of each variable of the outer ring
}

// NewEmbedding returns the one for an order. A first block has so many new names, and then the
// variables that the order leaves out.
func NewEmbedding(outer mpoly.Ring, order ordering.Order, newNames int) *Embedding {
	n, ordered := len(outer.Names), order.Names()
	e := &Embedding{Ring: outer.With(nil), Eliminated: newNames, places: make([]int, n), weights: make([]int, n)}
	for i := range newNames + n {
		e.Ring.Names = append(e.Ring.Names, fmt.Sprint("x", i))
	}
	for name := range n {
		if !slices.Contains(ordered, name) {
			e.places[name], e.weights[name] = e.Eliminated, 1
			e.Eliminated++
		}
	}
	next := e.Eliminated
	if next > 0 {
		e.Order.Blocks = []int{next}
	}
	for _, b := range order {
		switch {
		case b.Kind == ordering.Lex:
			e.Order.Blocks = append(e.Order.Blocks, slices.Repeat([]int{1}, len(b.Names))...)
		case b.Kind == ordering.Deglex && len(b.Names) > 2: // in fewer names it is grevlex
			e.Order.Lexical = append(e.Order.Lexical, next)
			fallthrough
		default:
			e.Order.Blocks = append(e.Order.Blocks, len(b.Names))
		}
		for i, name := range b.Names {
			e.places[name], e.weights[name] = next, b.Weights[i]
			next++
		}
	}
	return e
}

func (e *Embedding) unweighted() *Embedding {
	flat := *e
	flat.weights = slices.Repeat([]int{1}, len(e.weights))
	return &flat
}

// Ordering returns the embedding's order in the form that compares monomials.
func (e *Embedding) Ordering() (order ordering.Order) {
	name := 0
	for _, size := range e.Order.Blocks {
		b := ordering.Block{Kind: ordering.Grevlex, Weights: slices.Repeat([]int{1}, size)}
		if slices.Contains(e.Order.Lexical, name) {
			b.Kind = ordering.Deglex
		}
		for ; len(b.Names) < size; name++ {
			b.Names = append(b.Names, name)
		}
		order = append(order, b)
	}
	return order
}

func (e *Embedding) isGrevlex() bool { return len(e.Order.Blocks) == 1 && e.Order.Lexical == nil }

// Push returns the image of a polynomial of the outer ring. Its terms may come in any order.
func (e *Embedding) Push(a mpoly.Poly) (mpoly.Poly, error) {
	n := len(e.Ring.Names)
	exponents := make([]uint16, a.Len()*n)
	for i := range a.Len() {
		degree := 0
		for name, exponent := range a.Monomial(i) {
			exponents[i*n+e.places[name]] = exponent * uint16(e.weights[name])
			degree += int(exponent) * e.weights[name]
		}
		if degree > system.MaxDegree {
			return a, job.Refuse("a weighted degree of %d is past the limit of 65,535: choose smaller weights", degree)
		}
	}
	return e.Ring.FromTerms(exponents, a.Coefficients), nil
}

// PushAll is Push for several polynomials.
func (e *Embedding) PushAll(all []mpoly.Poly) (pushed []mpoly.Poly, err error) {
	pushed = make([]mpoly.Poly, len(all))
	for i := 0; i < len(all) && err == nil; i++ {
		pushed[i], err = e.Push(all[i])
	}
	return pushed, err
}

// pull undoes Push for the exponents of some terms.
func (e *Embedding) pull(exponents []uint16) []uint16 {
	pulled := make([]uint16, 0, len(exponents)/len(e.Ring.Names)*len(e.places))
	for m := range slices.Chunk(exponents, len(e.Ring.Names)) {
		for name, place := range e.places {
			pulled = append(pulled, m[place]/uint16(e.weights[name]))
		}
	}
	return pulled
}

// placed returns an order of the outer ring in terms of the places of its variables.
func (e *Embedding) placed(order ordering.Order) ordering.Order {
	order = slices.Clone(order)
	for i, b := range order {
		order[i].Names = nil
		for _, name := range b.Names {
			order[i].Names = append(order[i].Names, e.places[name])
		}
	}
	return order
}
