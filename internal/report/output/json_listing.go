package output

import (
	"math/big"

	"github.com/resolvent/resolvent/internal/solve/result"
)

// jsonListing writes the listed solutions, one to a line, and what became of
// the sign conditions.
func (d *document) jsonListing(r *result.Result) {
	l := r.Listing
	if len(r.Show) > 0 {
		list(d.field("show"), r.Show, d.quoted)
	}
	switch {
	case r.SignConditions > 0 && l != nil:
		d.field("sign_conditions").printf(`{"count": %d, "applied": true, "excluded": %d}`, r.SignConditions, l.Excluded)
	case r.SignConditions > 0:
		d.field("sign_conditions").printf(`{"count": %d, "applied": false}`, r.SignConditions)
	}
	switch {
	case l == nil:
	case r.Characteristic != 0:
		lines(d.field("points"), "  ", l.Points, d.jsonPoint)
	default:
		w := boxWriter{d, digitsAt(l.Precision)}
		d.field("precision").printf("%d", l.Precision)
		lines(d.field("real"), "  ", l.Real, w.box)
		if l.Complex != nil {
			lines(d.field("complex"), "  ", l.Complex, w.box)
		}
	}
}

func (d *document) jsonPoint(p result.Point) {
	d.text("{")
	if p.Multiplicity > 0 {
		d.printf(`"multiplicity": %d, `, p.Multiplicity)
	}
	d.text(`"values": `)
	list(d, p.Integers(), func(value *big.Int) { d.printf(`"%d"`, value) })
	d.jsonShown(p.Shown, func(v result.Value) { d.printf(`"value": "%s"`, v.Re.Lo.RatString()) })
	d.text("}")
}

// jsonShown writes an object for each shown value, whose fields the caller writes if it is defined.
func (d *document) jsonShown(values []result.Value, fields func(result.Value)) {
	if len(values) == 0 {
		return
	}
	d.text(`, "shown": `)
	list(d, values, func(v result.Value) {
		d.text("{")
		if v.IsDefined() {
			fields(v)
		} else {
			d.text(`"undefined": true`)
		}
		d.text("}")
	})
}

// A boxWriter writes intervals, and decimals of at most that many digits.
type boxWriter struct {
	*document
	digits int
}

func (w boxWriter) box(s result.Solution) {
	w.text("{")
	if s.Multiplicity > 0 {
		w.printf(`"multiplicity": %d, `, s.Multiplicity)
	}
	w.parts(s.Re, s.Im, func(sides result.Intervals, write func(result.Interval)) { list(w.document, sides, write) })
	w.jsonShown(s.Shown, func(v result.Value) {
		parts := v.Parts()
		w.parts(parts[:1], parts[1:], func(sides result.Intervals, write func(result.Interval)) { write(sides[0]) })
	})
	w.text("}")
}

// parts writes the fields of the real and of any imaginary parts, each laid out by the caller.
func (w boxWriter) parts(re, im result.Intervals, layOut func(result.Intervals, func(result.Interval))) {
	field := func(opening string, sides result.Intervals, write func(result.Interval)) {
		w.text(opening)
		layOut(sides, write)
	}
	field(`"re": `, re, w.jsonInterval)
	if len(im) > 0 {
		field(`, "im": `, im, w.jsonInterval)
	}
	field(`, "re_decimal": `, re, w.quotedDecimal)
	if len(im) > 0 {
		field(`, "im_decimal": `, im, w.quotedDecimal)
	}
}

func (w boxWriter) quotedDecimal(x result.Interval) {
	w.deferred(w.digits, func() string { return `"` + plainDecimal(x, w.digits) + `"` })
}

func (d *document) jsonInterval(i result.Interval) {
	d.text(`["`)
	d.rational(i.Lo)
	d.text(`", "`)
	d.rational(i.Hi)
	d.text(`"]`)
}
