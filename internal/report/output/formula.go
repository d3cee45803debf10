package output

import (
	"strings"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func (d *document) jsonParametric(r *result.Result, p []mpoly.Poly) {
	list(d, p, func(c mpoly.Poly) { d.jsonExpression(r.Parameters, c) })
}

// jsonFormula writes the fields that follow the multiplicities.
func (d *document) jsonFormula(r *result.Result) {
	f := r.Formula
	resolution := func(indent string, q result.Parametric, v []result.Parametric) {
		write := func(p result.Parametric) { d.jsonParametric(r, p) }
		d.jsonParts(indent, func() { d.jsonForm(f.Form, f.Weights, r.Parameters) }, func() { write(q) }, func() { lines(d, indent+"  ", v, write) })
	}
	if f.Twist != 0 {
		d.field("parameter_root").printf("%d", f.Twist)
	}
	if f.Q != nil {
		d.field("resolution")
		resolution("  ", f.Q, f.V)
	}
	if f.Split != nil {
		lines(d.field("split"), "  ", f.Split, func(c result.FormulaComponent) {
			d.jsonComponent(c.Multiplicity, len(c.Q)-1, func(indent string) { resolution(indent, c.Q, c.V) })
		})
	}
	if f.Eliminant != nil {
		d.field("eliminant").jsonParametric(r, f.Eliminant)
	}
	if !isGeneric(r) {
		return
	}
	d.field("valid").text(`{"nonzero": `)
	d.jsonParametric(r, f.Validity.Nonzero)
	d.text(`, "unexpanded": `)
	list(d, f.Validity.Unexpanded, func(c result.Condition) { d.quoted(string(c)) })
	d.text("}")
	d.field("source").quoted(f.Source)
}

// textFormula follows the counts.
func (d *document) textFormula(r *result.Result) {
	f, s, t, q := r.Formula, spaced(r.Parameters), r.FreshName("T"), r.FreshName("q")
	inRoots := *r
	inRoots.Parameters = marked(f, r.Parameters, rootMark)
	if len(f.Eliminant) > 1 {
		q = "the minimal polynomial"
		d.parametric(spaced(inRoots.Parameters), f.Eliminant, d.textKept(r, len(f.Eliminant)-1))
		d.text("\n")
	} else if f.Q != nil {
		d.printf("\nResolution: one solution for each root of %s, where %s = %s.\n", q, t, formOf(f, r.Variables, inRoots.Parameters))
		d.textParametricResolution(&inRoots, q)
	}
	if f.Split != nil {
		d.textFormulaSplit(&inRoots)
	}
	if f.Twist != 0 {
		d.printf("Here %s.\n", rootMeanings(f, r.Parameters, rootMark, func(text string) string { return text }))
	}
	if !isGeneric(r) {
		return
	}
	v := f.Validity
	if len(v.Nonzero)+len(v.Unexpanded) == 0 {
		d.printf("\nThis holds for all values of %s.\n", strings.Join(own(r, r.Parameters), ", "))
		return
	}
	d.text("\nThis holds wherever none of these is zero:\n")
	for _, a := range v.Nonzero {
		d.text("  ")
		if measure(a.Coefficients).bytes > readable {
			d.printf("a polynomial of degree %d with %s, which --format json prints", a.Degree(), count(a.Len(), "term"))
		} else {
			d.terms(s, a, "", true)
		}
		d.text("\n")
	}
	for _, c := range v.Unexpanded {
		d.printf("  %s (not expanded)\n", describe(c, q))
	}
	if r.Wide == nil {
		d.text("`resolvent cases` answers for every value.\n")
	}
}

func describe(c result.Condition, q string) string {
	switch c {
	case result.Discriminant:
		return "the discriminant of " + q
	case result.Basis:
		return "the leading coefficients of a Gröbner basis with the parameters last"
	case result.Jacobian:
		return "the resultant of " + q + " and the Jacobian"
	}
	return string(c)
}

func (d *document) textParametricResolution(r *result.Result, q string) {
	f := r.Formula
	if size, degree := measureParametric(append([]result.Parametric{f.Q}, f.V...)...); size.bytes > readable && !isGeneric(r) {
		d.printf("  %s has degree %d, and %s.\n  %s\n", q, len(f.Q)-1, size, structureHint)
		return
	} else if size.bytes > readable {
		d.printf("  %s has degree %d. There are %s, of degree up to %d in the parameters,\n", q, len(f.Q)-1, count(size.terms, "term"), degree)
		d.printf("  and %s.\n  --format json prints it whole, as do gp, singular and sympy.\n", size)
		return
	}
	d.textCoordinates(r, f.Q, f.V, q)
	d.textMultiplicities(r, f.Factors)
}

// textLimits stands in for the counts.
func (d *document) textLimits(r *result.Result) {
	tends := strings.Replace(r.Limit, "=", " tends to ", 1)
	if r.Dimension < 0 {
		d.printf("No solution stays bounded as %s.\n", tends)
		return
	}
	d.printf("As %s, the bounded solutions (%d with multiplicity) have %s.\n", tends, r.Degree, count(r.Distinct, "limit"))
	d.text("Below, a solution is one of these limits, and its multiplicity is how many tend to it.\n")
}
