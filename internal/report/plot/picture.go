package plot

import (
	"encoding/xml"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"
)

const (
	ink, faint     = "#1b2430", "#667085"
	realColour     = "#d92d48"
	nonrealColour  = "#2563c9"
	regionColour   = "#e3f3e6"
	axisStyle      = `text-anchor="middle" font-size="15" font-style="italic" fill="` + ink + `"`
	canvasWidth    = left + width + 36
	characterWidth = 7.4 // a generous mean, in the legend
)

var curveColours = []string{"#2563c9", "#e08a00", "#0f9d8a", "#8e4ec6", "#7a8b1f", "#8c5a3c"}

// A picture collects SVG elements from the back to the front.
type picture struct {
	window
	background, body strings.Builder
	legend           []entry
}

// An entry of the legend has a sample, drawn about the origin.
type entry struct{ sample, label string }

func (p *picture) add(format string, args ...any) { fmt.Fprintf(&p.body, format+"\n", args...) }

func (p *picture) text(at point, attributes, text string) {
	p.add(`<text x="%.1f" y="%.1f" %s>%s</text>`, at.x, at.y, attributes, escape(text))
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}

func (p *picture) heading(title, caption string) {
	p.text(point{left, 36}, `font-size="19" font-weight="600" fill="`+ink+`"`, title)
	p.text(point{left, 59}, `font-size="13.5"`, caption)
}

func (p *picture) axes(across, up string) {
	rule := func(t tick, path string, args ...any) {
		opacity := 0.09
		if t.value == 0 {
			opacity = 0.36
		}
		p.add(`<path d="%s" stroke="%s" stroke-opacity="%g"/>`, fmt.Sprintf(path, args...), ink, opacity)
	}
	for _, t := range p.window[0].ticks(8) {
		x := p.pixel(t.value, 0).x
		rule(t, "M%.1f %dv%d", x, top, height)
		p.text(point{x, top + height + 19}, `text-anchor="middle"`, t.label)
	}
	for _, t := range p.window[1].ticks(8.0 * height / width) {
		y := p.pixel(0, t.value).y
		rule(t, "M%d %.1fh%d", left, y, width)
		p.text(point{left - 8, y + 4}, `text-anchor="end"`, t.label)
	}
	p.add(`<rect x="%d" y="%d" width="%d" height="%d" fill="none" stroke="#c9cfda"/>`, left, top, width, height)
	p.text(point{left + width/2, top + height + 44}, axisStyle, p.window[0].title(across))
	p.text(point{-(top + height/2), 24}, axisStyle+` transform="rotate(-90)"`, p.window[1].title(up))
}

// marks draws dots that shrink as they grow in number, with a ring and a label
// for a multiple solution.
func (p *picture) marks(marks []mark, complexPlane bool) {
	radius := min(5.5, max(1.8, 11/math.Pow(float64(len(marks)), 0.22)))
	dot := func(at point, radius float64, colour string) string {
		return fmt.Sprintf(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s" stroke="#fff" stroke-width="%.1f"/>`, at.x, at.y, radius, colour, radius*radius/20)
	}
	seen := map[string]bool{}
	for _, m := range marks {
		at, colour, label := p.pixel(p.window[0].float(m.at[0]), p.window[1].float(m.at[1])), realColour, "solution"
		if m.nonreal {
			colour, label = nonrealColour, "solution that is not real"
		} else if complexPlane {
			label = "real solution"
		}
		p.add("%s", dot(at, radius, colour))
		if m.multiplicity > 1 {
			p.add(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill="none" stroke="%s" stroke-width="1.2"/>`, at.x, at.y, radius+3, colour)
			p.text(point{at.x + radius + 5, at.y - radius - 3}, `font-weight="600" fill="`+colour+`"`, fmt.Sprint("×", m.multiplicity))
		}
		if !seen[label] {
			seen[label], p.legend = true, append(p.legend, entry{dot(point{5, 0}, 5, colour), label})
		}
	}
}

// finish lays out the legend in as many lines as it takes, and returns the document.
func (p *picture) finish(title string) string { return p.finishAt(title, top+height+74) }

// finishAt is finish for a legend that starts at another height.
func (p *picture) finishAt(title string, y float64) string {
	at := point{left, y}
	for _, e := range p.legend {
		length := 46 + float64(characterWidth*float64(utf8.RuneCountInString(e.label)))
		if at.x > left && at.x+length > canvasWidth {
			at = point{left, at.y + 22}
		}
		p.add(`<g transform="translate(%.1f %.1f)">%s</g>`, at.x+10, at.y-4.5, e.sample)
		p.text(point{at.x + 27, at.y}, `font-size="13" fill="`+ink+`"`, e.label)
		at.x += length
	}
	return p.document(title, at.y+22)
}

func (p *picture) document(title string, bottom float64) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%.0[2]f" viewBox="0 0 %[1]d %.0[2]f" `+
		`font-family="Helvetica Neue, Helvetica, Arial, sans-serif" font-size="12" fill="%s">`+"\n<title>%s</title>\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s%s</svg>\n",
		canvasWidth, bottom, faint, escape(title), p.background.String(), p.body.String())
}
