package plot

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
)

// Draw writes the picture. A dot has the colour of the number of solutions in its row, so that
// one sees where branches are born.
func (d *Diagram) Draw(w io.Writer, title string) error {
	var across, up []float64
	for _, row := range d.kept {
		across = append(across, row.place)
		for _, s := range row.dots {
			across, up = append(across, s.x), append(up, s.y)
		}
	}
	p := &picture{window: window{axisOver(across, d.axes[0].value >= 0), axisOver(up, true)}}
	p.axes(d.axes[0].name, d.axes[1].name)
	d.drawInfinite(p)
	outside := d.drawDots(p)
	d.drawMultiple(p)
	p.heading(title, d.caption(outside))
	_, err := io.WriteString(w, p.finish(title))
	return err
}

// drawable leaves out NaN too, and room for margins.
func drawable(x float64) bool { return math.Abs(x) < 1e300 }

// axisOver spans some values. If it may clip, it leaves out the few near a pole that would flatten all others.
func axisOver(values []float64, mayClip bool) axis {
	values = slices.DeleteFunc(values, func(x float64) bool { return !drawable(x) })
	if len(values) == 0 {
		return axis{lo: -1, hi: 1}
	}
	slices.Sort(values)
	a, tail := axis{lo: values[0], hi: values[len(values)-1]}, len(values)/20
	if bulk := (axis{lo: values[tail], hi: values[len(values)-1-tail]}); mayClip && bulk.span() > 1e-3*a.span() && 4*bulk.span() < a.span() {
		a.lo, a.hi = max(a.lo, bulk.lo-bulk.span()/2), min(a.hi, bulk.hi+bulk.span()/2)
	}
	if size := max(-a.lo, a.hi); a.span() > max(1e-9*size, 1e-300) {
		a.widen(1.08 * a.span())
	} else if size > 1e-300 {
		a.widen(size)
	} else {
		a.widen(2)
	}
	return a
}

func (a axis) holds(x float64) bool { return a.lo <= x && x <= a.hi }

func (w window) shows(s speck) bool { return w[0].holds(s.x) && w[1].holds(s.y) }

func (d *Diagram) drawInfinite(p *picture) {
	const stroke = `stroke="` + faint + `" stroke-width="1.5" stroke-dasharray="5 4"`
	drawn := map[int]bool{}
	for _, row := range d.kept {
		if x := p.pixel(row.place, 0).x; row.infinite && p.window[0].holds(row.place) && !drawn[int(x)] {
			drawn[int(x)] = true
			p.add(`<path d="M%.1f %dv%d" %s/>`, x, top, height, stroke)
		}
	}
	if len(drawn) > 0 {
		p.legend = append(p.legend, entry{`<path d="M5 -8v16" ` + stroke + `/>`, "infinitely many"})
	}
}

// drawDots draws one dot of a colour in each pixel, and reports whether some are outside the window.
func (d *Diagram) drawDots(p *picture) (outside bool) {
	paths, drawn := map[int]*strings.Builder{}, map[[3]int]bool{}
	for _, row := range d.kept {
		count := len(row.dots)
		for _, s := range row.dots {
			if !p.shows(s) {
				outside = outside || !math.IsNaN(s.x) && !math.IsNaN(s.y)
				continue
			}
			at := p.pixel(s.x, s.y)
			if paths[count] == nil {
				paths[count] = new(strings.Builder)
			}
			if key := [3]int{count, int(at.x), int(at.y)}; !drawn[key] {
				drawn[key] = true
				fmt.Fprintf(paths[count], "M%.1f %.1fh.01", at.x, at.y)
			}
		}
	}
	thickness := min(7, max(2.6, 60/math.Sqrt(float64(len(drawn)))))
	for i, count := range slices.Sorted(maps.Keys(paths)) {
		colour := curveColours[i%len(curveColours)]
		p.add(`<path d="%s" stroke="%s" stroke-width="%.1f" stroke-linecap="round"/>`, paths[count], colour, thickness)
		label := tally(count, "solution")
		p.legend = append(p.legend, entry{fmt.Sprintf(`<circle cx="5" r="4" fill="%s"/>`, colour), label})
	}
	return outside
}

func (d *Diagram) drawMultiple(p *picture) {
	const ring = `r="6.5" fill="none" stroke="` + realColour + `" stroke-width="1.6"`
	drawn := map[[2]int]bool{}
	for _, row := range d.kept {
		for _, s := range row.dots {
			at := p.pixel(s.x, s.y)
			if key := [2]int{int(at.x / 12), int(at.y / 12)}; s.multiplicity > 1 && p.shows(s) && !drawn[key] {
				drawn[key] = true
				p.add(`<circle cx="%.1f" cy="%.1f" %s/>`, at.x, at.y, ring)
			}
		}
	}
	if len(drawn) > 0 {
		p.legend = append(p.legend, entry{`<circle cx="5" ` + ring + `/>`, "multiple solution"})
	}
}

func tally(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func (d *Diagram) caption(outside bool) string {
	text := tally(d.rows, "row") + ", " + tally(d.solutions, "real solution")
	if d.signs {
		text += " within the sign conditions"
	}
	if d.failed > 0 {
		text += " · " + tally(d.failed, "row") + " failed"
	}
	if d.stride > 1 {
		text += fmt.Sprintf(" · one row in %d is drawn", d.stride)
	}
	if outside {
		text += " · some lie off the scale"
	}
	return text
}
