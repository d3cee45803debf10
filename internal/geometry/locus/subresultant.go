package locus

import (
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/unwind"
	"github.com/resolvent/resolvent/internal/poly/mfactor"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// On a base of high degree, Gröbner bases find short formulas slowly, and their
// denominators vanish at many points where nothing happens. Subresultants are determinants:
// they are computed without regard to the base, and vanish only where more roots meet.

// suitsSubresultants holds where the base is intricate, and its span not much larger.
func (l field) suitsSubresultants() bool {
	const intricate = 8
	return l.prime.Degree() >= intricate && l.codimension() <= 2+max(0, 1-l.prime.Dimension())
}

// A subresultant is a link in Collins's sequence of remainders of some f and f′.
type subresultant struct {
	remainder mpoly.Poly
	cofactor  mpoly.Poly // its product with f′ is the remainder, modulo f
	principal mpoly.Poly // the coefficient that vanishes unless the gcd has at most this degree
}

func (t line) chainOf(f mpoly.Poly) []subresultant {
	slope, unit := t.derivative(f), t.ring.Int(1)
	return []subresultant{{remainder: f, principal: unit}, {slope, unit, t.leadingCoefficient(slope)}}
}

// throughGCD returns the start of a chain, which it extends as needed, up to the first link
// that vanishes on the base. The one before has the gcd, and the last cofactor is f over it.
func (t line) throughGCD(chain *[]subresultant) []subresultant {
	for i := 2; ; i++ {
		if i == len(*chain) {
			*chain = append(*chain, t.nextLink(*chain))
		}
		if links := (*chain)[:i+1]; t.vanishes(links[i].remainder) && !t.vanishes(links[i-1].principal) {
			return links
		}
	}
}

func (t line) nextLink(chain []subresultant) (c subresultant) {
	ring, a, b := t.ring, chain[len(chain)-2], chain[len(chain)-1]
	if b.remainder.IsZero() {
		unwind.Fail(errors.New("a polynomial lost its degree on a base"))
	}
	gap, divisor := t.degree(a.remainder)-t.degree(b.remainder), ring.Int(1)
	if len(chain) > 2 {
		divisor = ring.Mul(t.leadingCoefficient(a.remainder), ring.Pow(a.principal, gap))
	}
	remainder, cofactor := t.euclidStep(a, b)
	c.remainder, c.cofactor = t.exactly(remainder, divisor), t.exactly(cofactor, divisor)
	if gap = t.degree(b.remainder) - t.degree(c.remainder); !c.remainder.IsZero() {
		c.principal = t.exactly(ring.Pow(t.leadingCoefficient(c.remainder), gap), ring.Pow(b.principal, gap-1))
	}
	return c
}

// euclidStep returns the pseudo-remainder of a by b, with its cofactor.
func (t line) euclidStep(a, b subresultant) (remainder, cofactor mpoly.Poly) {
	quotient, remainder := t.ring.PseudoDiv(a.remainder, b.remainder, 0)
	scale := t.ring.Pow(t.leadingCoefficient(b.remainder), t.divisionSteps(a.remainder, b.remainder))
	return remainder, t.ring.Sub(t.ring.Mul(scale, a.cofactor), t.ring.Mul(quotient, b.cofactor))
}

// divisionSteps is the power of g's leading coefficient that a pseudo-division scales f by.
func (t line) divisionSteps(f, g mpoly.Poly) int { return max(0, t.degree(f)-t.degree(g)+1) }

// bySubresultants returns the resolution on a base that inherits the spectrum.
func (s *spectrum) bySubresultants(t line) resolution {
	if s.chain == nil {
		s.chain = t.chainOf(s.chi)
	}
	known := len(s.chain)
	links := t.throughGCD(&s.chain)
	for _, link := range s.chain[known:] {
		s.keep(link.remainder, link.cofactor, link.principal)
	}
	gcd, last := links[len(links)-2], links[len(links)-1]
	d, sums := t.degree(last.cofactor), s.withSums()
	if s.unweighted[d] == nil {
		s.unweighted[d] = s.keep(t.unweighted(sums, last.cofactor, gcd.cofactor)...)
	}
	all := t.cancelled(s.unweighted[d]...)
	return resolution{line: t, candidate: candidate{form: s.form}, q: all[0], v: all[1:], gcd: gcd.remainder,
		limits: t.toBase(t.leadingCoefficient(sums[0]), gcd.principal)}
}

// unweighted does what removeMultiplicities does, given the last two cofactors of χ. The
// last is q. By the formula of Christoffel and Darboux, their Wronskian is a constant over
// m at a root of multiplicity m, so that it takes the weights out of Σ m·x/(T − t).
func (t line) unweighted(sums []mpoly.Poly, q, before mpoly.Poly) []mpoly.Poly {
	ring, chi := t.ring, sums[0]
	q, before = t.withoutContent(q)[0], t.withoutContent(before)[0]
	weight := ring.Sub(ring.Mul(t.derivative(q), before), ring.Mul(q, t.derivative(before)))
	_, weights := t.pseudoDivided(t.withoutContent(weight), chi)
	_, all := t.pseudoDivided(t.multiplied(t.withoutContent(weights...)[0], append([]mpoly.Poly{t.derivative(chi)}, sums[1:]...)), chi)
	all, _ = t.pseudoDivided(t.multiplied(q, t.withoutContent(all...)), chi)
	// The first is now a multiple of q′.
	scale := t.exactly(t.leadingCoefficient(all[0]), ring.Normal(t.leadingCoefficient(q)))
	all = t.multiplied(t.exactly(t.leadingCoefficient(t.derivative(q)), ring.Normal(t.leadingCoefficient(q))), all)
	all[0] = ring.Mul(scale, q)
	return t.withoutContent(all...)
}

// pseudoDivided divides polynomials by g, without regard to the base. They are all scaled by
// one power of its leading coefficient.
func (t line) pseudoDivided(all []mpoly.Poly, g mpoly.Poly) (quotients, remainders []mpoly.Poly) {
	most := 0
	for _, f := range all {
		most = max(most, t.divisionSteps(f, g))
	}
	for _, f := range all {
		quotient, remainder := t.ring.PseudoDiv(f, g, 0)
		scale := unwind.Must(t.ring.Pow(t.leadingCoefficient(g), most-t.divisionSteps(f, g)), t.ctx.Err())
		quotients, remainders = append(quotients, t.ring.Mul(quotient, scale)), append(remainders, t.ring.Mul(remainder, scale))
	}
	return quotients, remainders
}

// cancelled reduces polynomials, and divides them on the base by as much as they allow of
// the leading coefficient of the first. Unlike simplify, it gives that no new zeros.
func (p polynomials) cancelled(all ...mpoly.Poly) []mpoly.Poly {
	if p.isPoint() {
		return p.monic(all...)
	}
	for _, f := range slices.Backward(unwind.Must(mfactor.Factor(p.ctx, p.ring, p.leadingCoefficient(all[0])))) {
		for range f.Exponent {
			quotients, _, exact, err := p.modulus.Quotients(p.ctx, f.Base, all...)
			if !unwind.Must(exact, err) {
				break
			}
			all = quotients
		}
	}
	all, _ = p.reduce(all...)
	return p.withoutContent(all...)
}

// classes splits q by the multiplicities of its roots, given the gcd of χ and χ′.
func (t line) classes(q, gcd, poles mpoly.Poly) (factors []power) {
	for m := 1; t.degree(q) > 0; m++ {
		gcd = t.cancelled(t.withoutContent(gcd)...)[0]
		repeated := gcd // has each root of a multiplicity above m, once
		if t.degree(gcd) < 2 || t.distinctRoots(gcd) == t.degree(gcd) {
			gcd = t.ring.Int(1)
		} else {
			chain := t.chainOf(gcd)
			links := t.throughGCD(&chain)
			gcd, repeated = links[len(links)-2].remainder, t.cancelled(t.withoutContent(links[len(links)-1].cofactor)...)[0]
		}
		if t.degree(repeated) < t.degree(q) {
			factors = append(factors, power{t.longQuotient(q, repeated, poles), m})
		}
		q = repeated
	}
	return factors
}

// longQuotient returns f/g for a divisor g. Its leading coefficient is that of f, times
// that of g for each step that is not exact on the base.
func (t line) longQuotient(f, g, poles mpoly.Poly) mpoly.Poly {
	if t.degree(g) == 0 {
		return t.withoutContent(f)[0]
	}
	ring, dividend, divisor, lead := t.ring, f.Collect(0), g.Collect(0), t.leadingCoefficient(g)
	slices.Reverse(dividend)
	slices.Reverse(divisor)
	// The quotient so far is that of the dividend times unit.
	c, unit := dividend[:1:1], ring.Int(1)
	for j := 1; j <= len(dividend)-len(divisor); j++ {
		var taken mpoly.Poly
		for i := 1; i <= min(j, len(divisor)-1); i++ {
			taken = ring.Add(taken, ring.Mul(divisor[i], c[j-i]))
		}
		step := t.ratio(taken, lead, poles)
		scale, taken := step.denominator, step.numerator
		next := make([]mpoly.Poly, j+2)
		for i, x := range append(c, unit) {
			next[i] = ring.Mul(x, scale)
		}
		next[j], next[j+1] = ring.Sub(ring.Mul(next[j], dividend[j]), taken), next[j]
		next, _ = t.reduce(next...)
		next = ring.Primitive(next...)
		c, unit = next[:j+1], next[j+1]
	}
	return t.withoutContent(t.fromDescending(c))[0]
}

// ratio returns f/g on the base, over a low power of the poles if it can, and else over g.
func (p polynomials) ratio(f, g, poles mpoly.Poly) fraction {
	const powers = 8
	for k, scale := 0, p.ring.Int(1); k < powers && (k == 0 || !poles.IsConstant()); k, scale = k+1, p.ring.Mul(scale, poles) {
		if quotients, integer, exact, err := p.modulus.Quotients(p.ctx, g, p.ring.Mul(f, scale)); unwind.Must(exact, err) {
			return fraction{quotients[0], p.ring.Scale(scale, integer)}
		}
	}
	return fraction{f, g}
}
