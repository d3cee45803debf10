package output

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A spelling is how a language writes a polynomial in several names.
type spelling struct {
	names       []string
	plus, minus string
	firstPowers bool // x is written x^1
}

func compact(names []string) spelling { return spelling{names: names, plus: "+", minus: "-"} }
func spaced(names []string) spelling  { return spelling{names: names, plus: " + ", minus: " - "} }

// monomial writes the powers of the names, each after a "*".
func (s spelling) monomial(exponents []uint16) string {
	return string(s.appendMonomial(nil, exponents))
}

func (s spelling) appendMonomial(text []byte, exponents []uint16) []byte {
	for j, e := range exponents {
		if e > 0 {
			text = append(append(text, '*'), s.names[j]...)
		}
		if e > 1 || e == 1 && s.firstPowers {
			text = strconv.AppendUint(append(text, '^'), uint64(e), 10)
		}
	}
	return text
}

// terms writes a polynomial times a suffix such as "*T^2". Unless it is the first
// thing in its sum it starts with a sign.
func (d *document) terms(s spelling, a mpoly.Poly, suffix string, first bool) {
	if a.IsZero() && first {
		d.text("0")
	}
	for i := 0; i < a.Len(); i++ {
		if run := plainRun(a.Coefficients[i:]); run >= minRun {
			d.run(s, a, i, i+run, suffix, first)
			i += run - 1
			continue
		}
		c := a.Coefficients[i]
		sign, powers := s.sign(c.Sign(), first && i == 0), s.monomial(a.Monomial(i))+suffix
		if c.BitLen() == 1 && powers != "" {
			d.text(sign + powers[1:])
			continue
		}
		d.text(sign)
		d.integer(new(big.Int).SetBits(c.Bits()))
		d.text(powers)
	}
}

// For terms of up to maxRunBits the pieces would cost more than the digits, so a run of them is one piece.
const minRun, maxRun, maxRunBits = 16, 512, 4096

// plainRun counts the first coefficients that are that short, and are not ±1.
func plainRun(coefficients []*big.Int) (n int) {
	for n < min(len(coefficients), maxRun) && coefficients[n].BitLen() > 1 && coefficients[n].BitLen() <= maxRunBits {
		n++
	}
	return n
}

// run is terms for a range of such terms.
func (d *document) run(s spelling, a mpoly.Poly, from, to int, suffix string, first bool) {
	coefficients := a.Coefficients[from:to]
	render := func(text []byte) []byte {
		magnitudes, values := make([]*big.Int, len(coefficients)), make([]big.Int, len(coefficients))
		for i, c := range coefficients {
			magnitudes[i] = values[i].SetBits(c.Bits())
		}
		printer := printers.Get().(*bigint.Printer)
		defer printers.Put(printer)
		text = printer.Append(text, magnitudes, func(text []byte, i int) []byte {
			if i > 0 {
				text = append(s.appendMonomial(text, a.Monomial(from+i-1)), suffix...)
			}
			return append(text, s.sign(coefficients[i].Sign(), first && from+i == 0)...)
		})
		return append(s.appendMonomial(text, a.Monomial(to-1)), suffix...)
	}
	d.rendered(len(coefficients)*(termBytes+bigint.Digits(bigint.MaxBitLen(coefficients))), render)
}

// parametric writes a polynomial in t, such as (a + 1)*T^2 - b*T + a - b.
func (d *document) parametric(s spelling, p result.Parametric, t string) {
	if len(p) == 0 {
		d.text("0")
	}
	for e := len(p) - 1; e >= 0; e-- {
		power, first := strings.TrimSuffix("*"+raised(t, e), "*"), e == len(p)-1
		if p[e].Len() < 2 || e == 0 {
			d.terms(s, p[e], power, first)
			continue
		}
		if !first {
			d.text(s.plus)
		}
		d.text("(")
		d.terms(s, p[e], "", true)
		d.text(")" + power)
	}
}

// polynomial writes one without parameters, such as 3*T^2 - T + 1.
func (d *document) polynomial(p result.Polynomial, t string) {
	d.parametric(spaced(nil), asParametric(p), t)
}

// asParametric takes each coefficient as a polynomial in no parameters.
func asParametric(p result.Polynomial) result.Parametric {
	return seq.Map(zpoly.Trim(p), mpoly.Ring{}.Constant)
}

// extent measures polynomials as they would be printed.
type extent struct {
	terms   int
	bytes   int
	largest *big.Int // in absolute value; nil if there is no term
	longest int      // its digits, where it is not at hand
}

// termBytes is about what a term takes besides its coefficient.
const termBytes = len(" + *T^10")

func measure(polynomials ...result.Polynomial) (x extent) {
	for _, p := range polynomials {
		for _, c := range p {
			if c.Sign() == 0 {
				continue
			}
			x.terms++
			x.bytes += digits(c) + termBytes
			if x.largest == nil || c.CmpAbs(x.largest) > 0 {
				x.largest = c
			}
		}
	}
	return x
}

// measureParametric is measure for polynomials with parameters, with their highest degree in those.
func measureParametric(polynomials ...result.Parametric) (x extent, degree int) {
	var coefficients []result.Polynomial
	for _, p := range polynomials {
		for _, c := range p {
			coefficients, degree = append(coefficients, c.Coefficients), max(degree, c.Degree())
		}
	}
	return measure(coefficients...), degree
}
