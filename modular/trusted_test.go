package modular

import (
	"fmt"
	"reflect"
	"testing"
)

// An image of a system over the rationals trusts a random form to separate multiple points. The same
// system in that characteristic has its radical computed.
func TestTrustedFormsAgreeWithRadicals(t *testing.T) {
	const p = 1125899906826241
	const lets = "vars x, y, z\nlet f = x^2 + 3*y*z - x + 2\nlet g = y^2 - x*z + 5*z^2 + y - 1\nlet h = z^3 + x*y^2 - 2*x^3 + z + 7\n"
	for _, equations := range []string{
		"f^2 + g^2, g^2 - h^2, f*h + g^2",
		"f^3 + g^2, g^2 - h^2*(x + z + 1), f*h + g^2",
		"(x^2 - 1)^2 + (y^2 - 2)^2, (y^2 - 2)^2 - (z^2 - 3)^2, (z^2 - 3)^2*(x + y + z) + (x^2 - 1)^2", // on which no variable separates
	} {
		text := lets + equations
		got := solve(t, Request{System: parse(t, text), Prime: p})
		want := solve(t, Request{System: parse(t, fmt.Sprintf("char %d\n%s", p, text)), Prime: p, Form: got.Form})
		if got.Degree == got.Distinct || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %s, want %s", equations, counts(got), counts(want))
		}
	}
}
