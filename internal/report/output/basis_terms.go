package output

import (
	"math/big"
	"strconv"
	"strings"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/poly/polylist"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A basisWriter writes the polynomials of a basis in one spelling. A basis may have many millions of
// terms, so each monomial is spelled once, and an element's text is made only when its chunk is written.
type basisWriter struct {
	*document
	spelling
	order     ordering.Order
	elements  *polylist.List
	monomials []string // each after a "*"
	keepOnes  bool     // whether a coefficient 1 is written
}

func orderOf(r *result.Result) ordering.Order { return r.Field.Below(ownOrder(r)) }

// ownOrder is that of a basis on its unknowns, without the generators of its field.
func ownOrder(r *result.Result) ordering.Order {
	order, _ := ordering.Parse(r.Basis.Order, own(r, r.Variables)) // whoever made the result has read it
	return order
}

func newBasisWriter(d *document, r *result.Result, s spelling) *basisWriter {
	w := &basisWriter{document: d, spelling: s, order: orderOf(r), elements: &r.Basis.Elements}
	w.monomials = make([]string, w.elements.MonomialCount())
	for i := range w.monomials {
		w.monomials[i] = s.monomial(w.elements.Monomial(int32(i)))
	}
	return w
}

// rowSize is about how many bytes an element takes.
func (w *basisWriter) rowSize(row polylist.Row) int {
	size := len(w.monomials[row.Monomials[0]]) + len(w.plus)
	if row.Integers != nil {
		size += digits(row.Integers[len(row.Integers)-1])
	} else {
		size += len(strconv.FormatUint(row.Residues[len(row.Residues)-1], 10))
	}
	return size * len(row.Monomials)
}

var printers = sync.Pool{New: func() any { return new(bigint.Printer) }}

// element writes one, in pieces of about a chunk.
func (w *basisWriter) element(row polylist.Row) {
	terms, size := len(row.Monomials), w.rowSize(row)
	step := max(terms*chunkSize/size, bigint.PrintWidth)
	for from := 0; from < terms; from += step {
		to := min(from+step, terms)
		w.rendered(size/terms*(to-from), func(text []byte) []byte { return w.appendTerms(text, row, from, to) })
	}
}

func (w *basisWriter) appendTerms(text []byte, row polylist.Row, from, to int) []byte {
	if row.Integers != nil {
		return w.appendIntegerTerms(text, row, from, to)
	}
	for i := from; i < to; i++ {
		if i > 0 {
			text = append(text, w.plus...)
		}
		if c, monomial := row.Residues[i], w.monomials[row.Monomials[i]]; c == 1 && monomial != "" && !w.keepOnes {
			text = append(text, monomial[1:]...)
		} else {
			text = append(strconv.AppendUint(text, c, 10), monomial...)
		}
	}
	return text
}

// appendIntegerTerms hands the coefficients to a printer together, and fills in the text between them.
func (w *basisWriter) appendIntegerTerms(text []byte, row polylist.Row, from, to int) []byte {
	isBare := func(i int) bool {
		return row.Integers[i].BitLen() == 1 && w.monomials[row.Monomials[i]] != "" && !w.keepOnes
	}
	values, magnitudes := make([]big.Int, to-from), make([]*big.Int, 0, to-from)
	for i := from; i < to; i++ {
		if !isBare(i) {
			magnitudes = append(magnitudes, values[i-from].SetBits(row.Integers[i].Bits()))
		}
	}
	next, pending := from, ""
	upToCoefficient := func(text []byte, _ int) []byte {
		for text, pending = append(text, pending...), ""; next < to; {
			i := next
			next++
			text = append(text, w.sign(row.Integers[i].Sign(), i == 0)...)
			if !isBare(i) {
				pending = w.monomials[row.Monomials[i]]
				break
			}
			text = append(text, w.monomials[row.Monomials[i]][1:]...)
		}
		return text
	}
	printer := printers.Get().(*bigint.Printer)
	defer printers.Put(printer)
	return upToCoefficient(printer.Append(text, magnitudes, upToCoefficient), 0)
}

// sign returns what stands before a term.
func (s spelling) sign(sign int, first bool) string {
	switch {
	case first && sign < 0:
		return strings.TrimSpace(s.minus)
	case first:
		return ""
	case sign < 0:
		return s.minus
	}
	return s.plus
}

// rationalPoly writes the likes of 20/7*x*y+7, in the order of the basis.
func (w *basisWriter) rationalPoly(a result.RationalPoly) {
	if a.Numerator.IsZero() {
		w.text("0")
	}
	terms := polylist.Descending(w.order, a.Numerator)
	for i, c := range terms.Coefficients {
		w.text(w.sign(c.Sign(), i == 0))
		magnitude, monomial := result.Fraction(new(big.Int).Abs(c), a.Denominator), w.monomial(terms.Monomial(i))
		if magnitude.IsInt() && magnitude.Num().BitLen() == 1 && monomial != "" && !w.keepOnes {
			w.text(monomial[1:])
			continue
		}
		w.rational(magnitude)
		w.text(monomial)
	}
}

// A BasisSpeller gives the polynomials of a basis one by one, as the JSON has them.
type BasisSpeller struct{ w *basisWriter }

// NewBasisSpeller takes a result that has a basis.
func NewBasisSpeller(r *result.Result) BasisSpeller {
	r = r.Unfolded()
	return BasisSpeller{newBasisWriter(new(document), r, compact(r.Variables))}
}

// Elements spells those of the basis.
func (s BasisSpeller) Elements() []string {
	return seq.Map(s.w.elements.Rows, func(row polylist.Row) string { return string(s.w.appendTerms(nil, row, 0, len(row.Monomials))) })
}

// Polynomials spells remainders or cofactors.
func (s BasisSpeller) Polynomials(all []result.RationalPoly) []string {
	var printer bigint.Printer
	return seq.Map(all, func(a result.RationalPoly) string {
		*s.w.document = document{}
		s.w.rationalPoly(a)
		var text []byte
		for _, c := range s.w.chunks {
			text = appendChunk(text, c, &printer)
		}
		return string(text)
	})
}
