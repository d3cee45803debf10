package output

import (
	"fmt"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/poly/ordering"
	"github.com/resolvent/resolvent/internal/solve/result"
)

var errMsolveBasis = job.Refuse("msolve's layout has no place for --cofactors or --hilbert: choose another format")

// msolveBasis has the layout of msolve -g 2, of -g 1 for leading monomials, and of -n for normal forms.
// Over a prime field that spells out every coefficient and exponent.
func (d *document) msolveBasis(r *result.Result) error {
	b, spelling, separator := r.Basis, compact(r.Variables), ", \n"
	if b.Cofactors != nil || b.Hilbert != nil {
		return errMsolveBasis
	}
	if r.Characteristic != 0 {
		spelling.firstPowers, separator = true, ",\n"
	}
	w := newBasisWriter(d, r, spelling)
	w.keepOnes = r.Characteristic != 0 && !b.Leads
	if len(b.Reductions) > 0 {
		d.text("[")
		join(d, b.Reductions, separator, func(reduction result.Reduction) { w.rationalPoly(reduction.Remainder) })
	} else {
		d.msolveHeading(r)
		d.text("[")
		if join(d, b.Elements.Rows, separator, w.element); len(b.Elements.Rows) == 0 {
			d.text("0")
		}
	}
	d.text("]:\n")
	return nil
}

// msolveHeading writes the comments, in which Macaulay2 looks for the variables.
func (d *document) msolveHeading(r *result.Result) {
	b, subject := r.Basis, "Reduced Groebner basis"
	if b.Leads {
		subject = "Leading ideal"
	}
	var eliminated []int
	var names []string
	for _, name := range b.Eliminated {
		eliminated = append(eliminated, slices.Index(r.Variables, name))
	}
	order := orderOf(r).Without(eliminated)
	for _, name := range order.Names() {
		names = append(names, r.Variables[name])
	}
	length := count(len(b.Elements.Rows), "element")
	if n := len(b.Elements.Rows); n != 1 {
		length = fmt.Sprint(n, " elements sorted by increasing leading monomials")
	}
	d.printf("#%s data\n#---\n#field characteristic: %d\n#variable order:       %s\n", subject, r.Modulus(), strings.Join(names, ", "))
	d.printf("#monomial order:       %s\n#length of basis:      %s\n#computed by:          resolvent\n#---\n", msolveOrder(order, b.Order), length)
}

// msolveOrder has msolve's words for the orders that it knows, and ours for the rest.
func msolveOrder(order ordering.Order, ours string) string {
	const grevlex = "graded reverse lexicographical"
	switch {
	case len(order) > 2 || slices.ContainsFunc(order, func(b ordering.Block) bool { return b.Kind != ordering.Grevlex || b.IsWeighted() }):
		return ours
	case len(order) < 2:
		return grevlex
	case len(order[0].Names) == 1:
		return "eliminating first variable, blocks: " + grevlex
	}
	return fmt.Sprintf("eliminating first %d variables, blocks: %s", len(order[0].Names), grevlex)
}
