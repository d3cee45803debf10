package output

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// readable is the most bytes of polynomials that the text form shows in full.
const readable = 1600

const wholeHint = "--format json prints it whole, as do gp, singular, sympy and msolve."

func composeText(d *document, r *result.Result) error {
	if a := r.Algebraic; a != nil && r.InField && len(a.Over) > len(r.Field) && listsSolutions(r) { // the points say it all, and far more plainly
		listed := *r
		listed.Algebraic, r = nil, &listed
	}
	r = r.Unfolded()
	d.textField(r)
	if r.Classification != nil {
		d.textClassification(r)
		return nil
	}
	if r.Basis != nil {
		return composeBasisText(d, r)
	}
	if r.Partition != nil {
		d.textPartition(r)
	} else if r.Sample != nil {
		d.textSample(r)
	} else {
		d.textSolutions(r)
	}
	d.textReading(r)
	return nil
}

// textSolutions writes the counts, then the solutions, then what was checked.
func (d *document) textSolutions(r *result.Result) {
	d.textCounts(r)
	d.textScaling(r)
	d.textListing(r)
	switch {
	case r.Formula != nil:
		d.textFormula(r)
	case r.Dimension < 0:
	case r.Expansions != nil:
		d.textBranches(r)
	case r.Eliminant != nil:
		d.polynomial(r.Eliminant, d.textKept(r, len(r.Eliminant)-1))
		d.text("\n")
	case r.Keep != "":
		d.printf("\nNo minimal polynomial of %s was sought: that takes finitely many solutions.\n", r.Keep)
	case r.Resolution != nil:
		d.textResolution(r)
	case r.IsLeftOut():
		d.text("\nThe resolution is left out. --format json prints it, unless --no-resolution is given.\n")
	case r.NoResolution != "":
		d.printf("\nThere is no resolution: %s.\n", r.NoResolution)
	}
	if r.Split != nil {
		d.textSplit(r)
	}
	if r.Shape != nil {
		d.textShape(r)
	}
	d.textComposition(r)
	d.textChecked(r)
}

func (d *document) textCounts(r *result.Result) {
	noun, where := "solution", where(r)
	if r.Simple {
		noun = "simple solution"
	}
	switch {
	case r.Limit != "":
		d.textLimits(r)
	case r.Dimension < 0:
		d.printf("No %s %s.\n", noun, where)
	case r.Dimension > 0:
		d.printf("Infinitely many solutions %s: a set of dimension %d.\n", where, r.Dimension)
		if r.Projective {
			d.text("`resolvent decompose --projective` finds its components, with their equations.\n")
			break
		}
		d.text("`resolvent decompose` finds its components, with their equations.\n")
		if r.Characteristic == 0 && len(r.Parameters) == 0 {
			d.text("`resolvent sample` finds a point on each connected component of the real ones, which may be few or none.\n")
		}
		d.text("--simple finds those where the Jacobian has full rank, which are isolated.\n")
		d.textInFieldHint(r)
	case r.Simple:
		d.printf("%s %s.\n", count(r.Distinct, noun), where)
	case r.Degree == 1:
		d.printf("1 solution %s, simple.\n", where)
	case r.Degree == r.Distinct:
		d.printf("%s %s, all simple.\n", count(r.Distinct, noun), where)
	default:
		d.printf("%s %s, %d with multiplicity:\n", count(r.Distinct, noun), where, r.Degree)
		for _, m := range r.Multiplicities {
			d.printf("  %d of multiplicity %d\n", m.Count, m.Multiplicity)
		}
	}
}

func (d *document) textResolution(r *result.Result) {
	s, t, q := r.Resolution, r.FreshName("T"), r.FreshName("q")
	size := measureResolution(s)
	d.printf("\nResolution: one solution for each root of %s, where %s = %s.\n", q, t, linearForm(s.Form, r.Variables))
	if size.bytes > readable {
		d.printf("  %s has degree %d, and %s.\n  %s\n", q, len(s.Q)-1, size, wholeHint)
		return
	}
	d.textCoordinates(r, asParametric(s.Q), seq.Map(s.V, asParametric), q)
	d.textMultiplicities(r, seq.Map(r.Multiplicities, func(m result.Multiplicity) result.Parametric { return asParametric(m.Factor) }))
}

// textCoordinates writes a resolution in full, and gives q that name.
func (d *document) textCoordinates(r *result.Result, q result.Parametric, numerators []result.Parametric, name string) {
	s, t := spaced(r.Parameters), r.FreshName("T")
	d.printf("  %s(%s) = ", name, t)
	d.parametric(s, q, t)
	for i, v := range numerators {
		before, after := "", fmt.Sprintf(" / %s'(%s)", name, t)
		if size, _ := measureParametric(v); size.terms == 0 {
			after = ""
		} else if size.terms > 1 {
			before, after = "(", ")"+after
		}
		d.printf("\n  %s = %s", r.Variables[i], before)
		d.parametric(s, v, t)
		d.text(after)
	}
	d.text("\n")
}

// textMultiplicities writes the factor of q for each multiplicity, if there are several.
func (d *document) textMultiplicities(r *result.Result, factors []result.Parametric) {
	for i := 0; i < len(factors) && len(factors) > 1; i++ {
		d.printf("  multiplicity %d where ", r.Multiplicities[i].Multiplicity)
		d.parametric(spaced(r.Parameters), factors[i], r.FreshName("T"))
		d.text(" = 0\n")
	}
}

// textKept announces an eliminant, and returns the name of its indeterminate. The
// polynomial is never summarised: it is all that was asked for.
func (d *document) textKept(r *result.Result, degree int) (name string) {
	name = r.Keep
	if slices.Contains(r.Variables, name) {
		d.printf("\nMinimal polynomial of %s, of degree %d:\n  ", name, degree)
	} else {
		name = r.FreshName("T")
		d.printf("\nMinimal polynomial of %s = %s, of degree %d:\n  ", name, r.Keep, degree)
	}
	return name
}

// textChecked says how firmly each claim stands. If only simple solutions were counted, the
// system may have others, so no claim may speak of them all.
func (d *document) textChecked(r *result.Result) {
	d.text("\n")
	none, counts, whole := "there is none", "the counts are right", "none is missing"
	if r.Simple {
		const others = "; other solutions were not counted"
		none, counts, whole = "there is no simple solution"+others, "the count of simple solutions is right"+others, "no simple solution is missing"+others
		if r.Limit != "" {
			none, whole = "no simple solution has a bounded limit"+others, "no limit of a simple solution is missing"+others
		}
	}
	switch {
	case r.Dimension < 0:
		d.textEvidence(none, r.Checked.Complete)
	case r.Dimension > 0:
		d.textEvidence("the dimension is right", r.Checked.Complete)
	case r.Keep != "":
		d.textEvidence("this is the polynomial", r.Checked.Solutions)
		d.textEvidence(counts, r.Checked.Complete)
	case r.NoResolution != "" && (!r.IsLeftOut() || r.Listing == nil):
		d.textEvidence(counts, r.Checked.Complete)
	default:
		d.textEvidence("these are solutions", r.Checked.Solutions)
		d.textEvidence(whole, r.Checked.Complete)
	}
	if isGeneric(r) {
		d.textEvidence("it holds at those values", r.Formula.Validity.Evidence)
	}
}

func (d *document) textEvidence(claim string, e result.Evidence) {
	standing := "Overwhelmingly probable"
	if e.Proved {
		standing = "Proved"
	}
	if e.How != "" {
		claim += " (" + e.How + ")"
	}
	d.printf("%s: %s.\n", standing, claim)
}

func (x extent) String() string {
	longest := x.longest
	if x.largest != nil {
		longest = len(bigint.AppendDecimal(nil, new(big.Int).Abs(x.largest)))
	}
	return fmt.Sprintf("coefficients have up to %s (about %s in all)", count(longest, "digit"), byteCount(x.bytes))
}

func byteCount(n int) string {
	if n < 1e6 {
		return fmt.Sprintf("%.0f kB", float64(n)/1e3)
	}
	return fmt.Sprintf("%.1f MB", float64(n)/1e6)
}

// count writes "1 digit" or "2 digits".
func count(n int, noun string) string {
	return fmt.Sprintf("%d %s", n, plural(n, noun, noun+"s"))
}

// linearForm writes Σ form[i]·names[i], such as x - 2*y.
func linearForm(form []int64, names []string) string {
	var terms []string
	for i, c := range form {
		if c != 0 {
			terms = append(terms, times(fmt.Sprint(c), names[i]))
		}
	}
	return cmp.Or(signedSum(terms), "0")
}
