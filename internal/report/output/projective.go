package output

import (
	"fmt"

	"github.com/resolvent/resolvent/internal/solve/result"
)

// space says where the solutions are sought, to follow a count of them.
func space(r *result.Result) string {
	if r.Projective {
		return "in projective space over " + closure(r)
	}
	return "over " + closure(r)
}

// scaling says which multiple of each projective solution is given, or nothing.
func scaling(r *result.Result, equalsOne func(form string) string) string {
	switch {
	case r.Chart != nil:
		return fmt.Sprintf("Each is scaled so that %s.", equalsOne(linearForm(r.Chart, r.Variables)))
	case r.Projective && listsSolutions(r):
		return "Each is scaled so that its last coordinate other than 0 is 1."
	}
	return ""
}

func (d *document) textScaling(r *result.Result) {
	if sentence := scaling(r, func(form string) string { return form + " = 1" }); sentence != "" {
		d.text(sentence + "\n")
	}
}

func (d *document) jsonProjective(r *result.Result) {
	if r.Projective {
		d.field("projective").text("true")
	}
	if r.Chart != nil {
		list(d.field("chart"), r.Chart, func(c int64) { d.printf(`"%d"`, c) })
	}
}

func fillsSpace(r *result.Result, c result.AbsoluteComponent) bool {
	return c.Dimension == len(r.Variables) || r.Projective && c.Dimension == len(r.Variables)-1
}
