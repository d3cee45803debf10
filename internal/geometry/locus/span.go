package locus

import (
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/ideal"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// fibreOver returns that of the system. It specializes the basis over the linear span of
// the base if it can: common factors cancel there, so the traces come out far smaller, and
// all bases with one span share them.
func (p *Problem) fibreOver(l field) *fibre {
	if l.isPoint() && !l.suitsSubresultants() { // its own basis is monic, and its numbers are short
		return p.newFibre(l)
	}
	span := p.overSpan(l)
	if l.isLinear() {
		return span
	}
	space := l.over(span.variables()...)
	if span.dimension != 0 || l.isSmallFor(span.degree) || slices.ContainsFunc(span.corners, func(c corner) bool { return space.vanishes(c.coefficients...) }) {
		return span.on(l)
	}
	excluded, kept := span.excluded.within(space)
	if !kept {
		return span.on(l)
	}
	special := *span
	special.polynomials, special.origin, special.excluded = space, span, excluded
	// Components are found by factoring, which needs the shortest formulas.
	special.bySubresultants = p.command == job.Cases && span.degree <= l.prime.Degree() && l.suitsSubresultants()
	return &special
}

// span returns the least linear space around the base.
func (l field) span() *ideal.Ideal {
	return ideal.Known(l.baseRing(), slices.DeleteFunc(slices.Clone(l.prime.Elements), func(g mpoly.Poly) bool { return g.Degree() > 1 }))
}

// codimension is that of the base in its span.
func (l field) codimension() int { return l.span().Dimension() - l.prime.Dimension() }

func (p *Problem) overSpan(l field) *fibre {
	prime := l.span()
	i := slices.IndexFunc(p.spans, func(f *fibre) bool { return ideal.Compare(f.prime, prime) == 0 })
	if i < 0 {
		f := p.newFibre(l.at(prime))
		i, p.spans = len(p.spans), append(p.spans, f)
	}
	p.spans[i].ctx = l.ctx
	return p.spans[i]
}

// Bytes estimates the memory that the problem holds.
func (p *Problem) Bytes() int64 {
	bytes := bytesOf(p.equations...)
	for _, f := range p.spans {
		bytes += bytesOf(f.basis...)
		if f.algebra != nil {
			bytes += f.algebra.bytes
		}
	}
	if p.next != nil {
		bytes += p.next.Bytes()
	}
	return bytes
}

func bytesOf(all ...mpoly.Poly) (bytes int64) {
	const header = 40 // of an integer, and the pointer to it
	for _, f := range all {
		bytes += 2 * int64(len(f.Exponents))
		for _, c := range f.Coefficients {
			bytes += header + 8*int64(len(c.Bits()))
		}
	}
	return bytes
}
