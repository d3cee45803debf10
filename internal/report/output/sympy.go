package output

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/solve/result"
)

// pythonDigits is the longest decimal literal that Python reads under every
// setting. Hexadecimal ones have no limit.
const pythonDigits = 640

// composeSympy writes a Python module.
func composeSympy(d *document, r *result.Result) error {
	r = r.Unfolded()
	e := newExport(r)
	integer := func(x *big.Int) {
		if digits(x) > pythonDigits {
			d.hexadecimal(x)
		} else {
			d.integer(x)
		}
	}
	domain := `domain="QQ"`
	if r.Characteristic != 0 {
		domain = fmt.Sprint("modulus=", r.Modulus())
	}
	number := func(x *big.Rat) {
		d.text("sympy.Rational(")
		join(d, []*big.Int{x.Num(), x.Denom()}, ", ", integer)
		d.text(")")
	}
	sum := func(terms []term, coefficient func(*big.Int)) {
		d.text("sympy.Poly.from_dict({")
		join(d, terms, ", ", func(t term) {
			key := strings.ReplaceAll(strings.Trim(fmt.Sprint(t.exponents), "[]"), " ", ", ")
			if len(t.exponents) == 1 {
				key += ","
			}
			d.printf("(%s): ", key)
			coefficient(t.c)
		})
		d.printf("}, %s, %s)", strings.Join(e.indeterminates(), ", "), domain)
	}
	language := dialect{open: "[", close: "]", number: number,
		polynomial: func(p result.Polynomial) {
			descending := slices.Clone(p)
			slices.Reverse(descending)
			d.text("sympy.Poly(")
			list(d, descending, integer)
			d.printf(", %s, %s)", e.t, domain)
		},
		parametric: func(p result.Parametric) { sum(termsOf(p), integer) },
		rational: func(a result.RationalPoly) {
			coefficient := integer
			if a.Denominator.BitLen() > 1 {
				coefficient = func(c *big.Int) { number(result.Fraction(c, a.Denominator)) }
			}
			sum(termsIn(a.Numerator), coefficient)
		}}
	d.text("# Written by resolvent. Load it with import or exec.\nimport sympy\n\n")
	for _, name := range e.indeterminates() {
		d.printf("%s = sympy.Symbol(\"%[1]s\")\n", name)
	}
	d.printf("%scharacteristic = %d\n", e.prefix, r.Modulus())
	for _, def := range e.definitions {
		d.printf("# %s\n%s = ", def.meaning, def.name)
		language.write(d, def.value)
		d.text("\n")
	}
	return nil
}
