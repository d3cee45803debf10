package output

import (
	"fmt"
	"math/big"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// gpStatement bounds the bytes of one statement. GP evaluates it on a stack of
// 8 MB, which a file cannot enlarge while it is being read.
const gpStatement = 256 << 10

type gpWriter struct {
	*document
	dialect  dialect
	spelling spelling // of the indeterminate and the parameters
	unit     string   // what takes an integer into the field
}

// composeGP writes a file for PARI/GP's read.
func composeGP(d *document, r *result.Result) error {
	r = r.Unfolded()
	e := newExport(r)
	w := gpWriter{document: d, spelling: compact(e.indeterminates())}
	if r.Characteristic != 0 {
		w.unit = fmt.Sprintf(" * Mod(1, %d)", r.Modulus())
	}
	w.dialect = dialect{open: "[", close: "]", number: d.rational,
		polynomial: func(p result.Polynomial) {
			// A long sum would nest too deeply for the parser.
			d.text("Polrev(")
			list(d, p, d.integer)
			d.printf(", '%s)%s", e.t, w.unit)
		},
		parametric: func(p result.Parametric) { w.sum(termsOf(p)) },
		rational: func(a result.RationalPoly) {
			w.sum(termsIn(a.Numerator))
			d.over(" / ", a.Denominator, "")
		}}
	d.text("\\\\ Written by resolvent. Load it with read(\"FILE\").\n")
	for i, name := range e.parameters {
		w.spelling.names[len(w.spelling.names)-len(e.parameters)+i] = "'" + name
	}
	if r.Formula != nil {
		d.printf("%s = varhigher(\"%[1]s\");\n", e.t)
	}
	d.printf("%scharacteristic = %d;\n", e.prefix, r.Modulus())
	for _, def := range e.definitions {
		d.printf("\\\\ %s\n", def.meaning)
		w.assign(def.name, def.value, e.t)
	}
	return nil
}

// assign builds a long value in several statements.
func (w gpWriter) assign(target string, v value, t string) {
	if v.kind == numeratorKind {
		w.numerator(v.resolution, v.count, func(p result.Polynomial) { w.assign(target, polynomialValue(p), t) })
		return
	}
	switch long := v.size() > gpStatement; {
	case long && v.kind == listKind:
		w.printf("%s = vector(%d);\n", target, len(v.items))
		for i, item := range v.items {
			w.assign(fmt.Sprintf("%s[%d]", target, i+1), item, t)
		}
	case long && v.kind == parametricKind:
		w.assignTerms(target, termsOf(v.parametric), v.size())
	case long && v.kind == rationalKind:
		w.assignTerms(target, termsIn(v.rational.Numerator), v.size())
		w.over(target+" /= ", v.rational.Denominator, ";\n")
	case long && v.kind == polynomialKind:
		w.printf("%s = 0;\n", target)
		step := max(len(v.polynomial)*gpStatement/v.size(), 1)
		for from := 0; from < len(v.polynomial); from += step {
			w.printf("%s += '%s^%d * ", target, t, from)
			w.dialect.polynomial(v.polynomial[from:min(from+step, len(v.polynomial))])
			w.text(";\n")
		}
	default:
		w.text(target + " = ")
		w.dialect.write(w.document, v)
		w.text(";\n")
	}
}

// size is about how many bytes the numbers in v take.
func (v value) size() (bytes int) {
	switch v.kind {
	case numberKind:
		return measure([]*big.Int{v.number.Num(), v.number.Denom()}).bytes
	case parametricKind:
		size, _ := measureParametric(v.parametric)
		return size.bytes + 200*size.terms // a term is a polynomial on the stack
	case rationalKind:
		a := v.rational.Numerator
		return measure(a.Coefficients).bytes + 200*a.Len() + 8*mpoly.Degree(a.Exponents) // and a power is dense there
	case polynomialKind:
		return measure(v.polynomial).bytes
	}
	if s := v.resolution; s != nil {
		return measureResolution(s).bytes - measure(s.Q).bytes
	}
	for _, item := range v.items {
		bytes += item.size()
	}
	return bytes
}
