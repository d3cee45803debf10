package output

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/resolvent/resolvent/internal/solve/result"
)

var singularTypes = map[kind]string{countKind: "int", digitsKind: "bigint", textKind: "string", numberKind: "number", polynomialKind: "poly", parametricKind: "poly", listKind: "list"}

// composeSingular writes a file for Singular's < command.
func composeSingular(d *document, r *result.Result) error {
	r = r.Unfolded()
	e := newExport(r)
	poly := func(p result.Parametric) {
		d.text("poly(")
		d.parametric(spaced(e.parameters), p, e.t)
		d.text(")")
	}
	language := dialect{open: "list(", close: ")",
		number: func(x *big.Rat) {
			d.text("number(")
			d.rational(x)
			d.text(")")
		},
		polynomial: func(p result.Polynomial) { poly(asParametric(p)) },
		parametric: poly,
		rational: func(a result.RationalPoly) {
			d.text("poly(")
			d.terms(compact(e.parameters), a.Numerator, "", true)
			d.text(")")
			d.over(" / number(", a.Denominator, ")")
		}}
	coefficients := fmt.Sprint(r.Modulus())
	if r.Characteristic > math.MaxInt32 { // beyond Singular's prime fields
		coefficients = "(integer, " + coefficients + ")"
	}
	names, order := e.indeterminates(), "dp"
	if r.Formula != nil {
		order = "(dp(1), dp)"
	} else if r.Basis != nil {
		names, order = singularOrder(r, names)
	}
	d.text("// Written by resolvent. Load it with < \"FILE\";\n")
	d.printf("ring %sring = %s, (%s), %s;\n", e.prefix, coefficients, strings.Join(names, ", "), order)
	d.printf("bigint %scharacteristic = %d;\n", e.prefix, r.Modulus())
	for _, def := range e.definitions {
		d.printf("// %s\n%s %s = ", def.meaning, singularTypes[def.value.kind], def.name)
		language.write(d, def.value)
		d.text(";\n")
	}
	if r.Basis != nil {
		d.printf("// the same elements, marked as a standard basis\nideal %sideal;\n", e.prefix)
		if n := len(r.Basis.Elements.Rows); n > 0 {
			d.printf("%sideal = %[1]sbasis[1..%d];\n", e.prefix, n)
		}
		d.printf("attrib(%sideal, \"isSB\", 1);\n", e.prefix)
	}
	return nil
}
