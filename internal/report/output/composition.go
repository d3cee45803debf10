package output

import (
	"strings"

	"github.com/resolvent/resolvent/internal/solve/result"
)

func (d *document) textComposition(r *result.Result) {
	c := r.Composition
	if c == nil {
		return
	}
	var names []string
	for i, name := range c.Names {
		names = append(names, name+" = "+c.Inner[i])
	}
	d.printf("\nOuter system, where %s:\n", enumerate(names))
	if len(strings.Join(c.Outer, "")) > readable {
		d.text("  It is long, and --format json prints it.\n")
		return
	}
	for _, h := range c.Outer {
		d.printf("  %s = 0\n", h[:1]+strings.NewReplacer("+", " + ", "-", " - ").Replace(h[1:]))
	}
}

func (d *document) jsonComposition(r *result.Result) {
	if c := r.Composition; c != nil {
		d.field("composition").text("{\n    \"names\": ")
		list(d, c.Names, d.quoted)
		d.text(",\n    \"inner\": ")
		list(d, c.Inner, d.quoted)
		d.text(",\n    \"outer\": ")
		lines(d, "    ", c.Outer, d.quoted)
		d.text("\n  }")
	}
}
