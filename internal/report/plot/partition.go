package plot

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// AdmitPartition refuses a system whose partition has no picture.
func AdmitPartition(sys *system.System) error {
	switch n := len(sys.Parameters); {
	case sys.Characteristic != 0:
		return job.Refuse("--plot draws the real values of the parameters, and there are none in characteristic %d", sys.Characteristic)
	case n == 0:
		return job.Refuse("--plot draws the cells of one or two parameters, and this system has none: name them with \"params\" or --params")
	case n > 2:
		return job.Refuse("--plot draws the cells of one or two parameters, and this system has %d: give the others values", n)
	}
	return nil
}

// A chart is the picture of a partition.
type chart struct {
	picture
	atlas  *atlas
	bottom float64 // of the axes and their titles
	shown  []shapes
	shades map[int]*strings.Builder // the path of each number of real solutions
	taken  []point                  // by dots and labels
}

// shapes are those in which a cell shows.
type shapes struct{ curve, dot bool }

// DrawPartition writes the picture of the real points of a partition: the generic cell,
// shaded by the number of real solutions if it has finitely many, and on it the curves and
// points of the others.
func DrawPartition(ctx context.Context, w io.Writer, title string, r *result.Result, solve Solver) error {
	a := newAtlas(r, solve)
	spots, err := a.landmarks(ctx)
	if err != nil {
		return err
	}
	marks := make([]mark, len(spots))
	for i, s := range spots {
		marks[i].at = [2]*big.Rat(append(s, new(big.Rat)))
	}
	c := &chart{picture: picture{window: frame(marks, false)}, atlas: a, shown: make([]shapes, len(a.cells)), shades: map[int]*strings.Builder{}}
	for i := range c.window {
		c.window[i].widen(1.2 * c.window[i].span()) // curves reach beyond their landmarks
	}
	c.heading(title, fmt.Sprintf("%s · the real values of %s", a.Partition.Command, strings.Join(a.Parameters, " and ")))
	if len(a.Parameters) == 1 {
		err = c.line(ctx, spots)
	} else {
		err = c.plane(ctx, spots)
	}
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, c.document(title, c.key()))
	return err
}

// The band that stands for a line, in pixels.
const bandTop, bandHeight = top + 14, 44

// bandAxis writes the ticks and the name under the band, and returns where they end.
func (p *picture) bandAxis(name string) (bottom float64) {
	for _, t := range p.window[0].ticks(8) {
		at := p.pixel(t.value, 0).x
		p.add(`<path d="M%.1f %dv5" stroke="%s"/>`, at, bandTop+bandHeight, faint)
		p.text(point{at, bandTop + bandHeight + 19}, `text-anchor="middle"`, t.label)
	}
	bottom = bandTop + bandHeight + 44
	p.text(point{left + width/2, bottom}, axisStyle, p.window[0].title(name))
	return bottom
}

func (c *chart) line(ctx context.Context, spots []spot) error {
	x := c.window[0]
	c.region(bandTop, bandHeight)
	stretches, err := c.atlas.stretches(ctx, nil, x)
	for _, s := range stretches {
		from, to := c.pixel(s.lo, 0).x, c.pixel(s.hi, 0).x
		c.shade(s.real, from, bandTop, to-from, bandHeight)
	}
	c.add(`<path d="M%d %dh%d" stroke="%s" stroke-opacity="0.5"/>`, left, bandTop+bandHeight/2, width, ink)
	c.bottom = c.bandAxis(c.atlas.Parameters[0])
	for _, s := range spots {
		c.dot(s, point{c.pixel(x.float(s[0]), 0).x, bandTop + bandHeight/2})
	}
	return err
}

func (c *chart) plane(ctx context.Context, spots []spot) error {
	x, y := c.window[0], c.window[1]
	c.region(top, height)
	for column := range columns {
		stretches, err := c.atlas.stretches(ctx, []*big.Rat{x.exact(x.lo + x.span()*(float64(column)+0.5137)/columns)}, y)
		if err != nil {
			return err
		}
		for _, s := range stretches {
			from, to := c.pixel(0, s.hi).y, c.pixel(0, s.lo).y
			c.shade(s.real, float64(left+2*column), from, 2, to-from)
		}
	}
	c.axes(c.atlas.Parameters[0], c.atlas.Parameters[1])
	c.bottom = top + height + 44
	traces, err := c.curves(ctx)
	for _, s := range spots {
		c.dot(s, c.pixel(x.float(s[0]), y.float(s[1])))
	}
	for k, points := range traces {
		c.labelCurve(c.atlas.cellAlong(c.atlas.borders[k]), points)
	}
	return err
}

func (c *chart) region(y, h int) {
	fmt.Fprintf(&c.background, `<rect class="region" x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n", left, y, width, h, c.shadeColour(0))
}

func (c *chart) shade(real int, x, y, w, h float64) {
	if c.shades[real] == nil {
		c.shades[real] = new(strings.Builder)
	}
	fmt.Fprintf(c.shades[real], "M%.1f %.1fh%.1fv%.1fh-%.1[3]fz", x, y, w, h)
}

// shadeColour deepens with the number of real solutions.
func (c *chart) shadeColour(real int) string {
	depth := 0.0
	if s := c.atlas.cells[0].Answer.Solutions; s != nil {
		depth = float64(real) / float64(s.Q.DegreeIn(0))
	}
	return fmt.Sprintf("#%02x%02x%02x", int(246-float64(92*depth)), int(248-float64(40*depth)), int(246-float64(76*depth)))
}

// curves draws the borders, and returns the points of each.
func (c *chart) curves(ctx context.Context) (traces [][]point, err error) {
	b := system.NewBuilder(c.atlas.Parameters, nil, 0)
	var nodes []system.Node
	for _, border := range c.atlas.borders {
		nodes = append(nodes, c.scaled(b, border))
	}
	sys, err := b.System()
	if err != nil {
		return nil, err
	}
	grids, err := c.sample(ctx, sys, View{0, 1}, nodes)
	for k, values := range grids {
		g, cell := values.trace(simpleCrossing), c.atlas.cellAlong(c.atlas.borders[k])
		traces = append(traces, g.points)
		if len(g.points) > 8 && cell >= 0 { // fewer surround a lone point
			c.shown[cell].curve = true
			c.add(`<path class="curve" data-cell="%d" d="%s" %s/>`, cell+1, g.path(), cellStroke(cell))
		} else {
			traces[k] = nil
		}
	}
	return traces, err
}

func (c *chart) dot(s spot, at point) {
	cell, crowd := c.atlas.dotted(s), 0
	if cell < 0 {
		return
	}
	for _, p := range c.taken {
		if p.distance(at) < 12 {
			crowd++
		}
	}
	c.shown[cell].dot, c.taken = true, append(c.taken, at)
	c.add("%s", cellDot(cell, at, []float64{5.5, 3.7, 2.5}[min(crowd, 2)])) // so that those beneath still show
	c.label(cell, point{at.x + 7, at.y - 8 + float64(14*crowd)})
}

// labelCurve puts the number of a cell where the curve has the most room.
func (c *chart) labelCurve(cell int, points []point) {
	best, most := point{}, -1.0
	for _, p := range points {
		room := 2 * min(p.x-left, left+width-p.x, p.y-top, top+height-p.y)
		for _, q := range c.taken {
			room = min(room, p.distance(q))
		}
		if room > most {
			best, most = p, room
		}
	}
	if most >= 0 {
		c.taken = append(c.taken, best)
		c.label(cell, point{best.x + 5, best.y - 6})
	}
}

func (c *chart) label(cell int, at point) {
	c.text(at, `font-size="13" font-weight="600" stroke="#fff" stroke-width="3" paint-order="stroke" fill="`+cellColour(cell)+`"`, fmt.Sprint(cell+1))
}

// scaled writes a polynomial in the units of the axes, with 1 as its largest coefficient.
func (c *chart) scaled(b *system.Builder, a mpoly.Poly) system.Node {
	coefficients, largest := make([]*big.Rat, a.Len()), new(big.Rat)
	for i, coefficient := range a.Coefficients {
		e := a.Monomial(i)
		unit := axis{power: int(e[0])*c.window[0].power + int(e[1])*c.window[1].power}.exact(1)
		coefficients[i] = unit.Mul(unit, new(big.Rat).SetInt(coefficient))
		if size := new(big.Rat).Abs(unit); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	sum := b.Int(0)
	for i, coefficient := range coefficients {
		e := a.Monomial(i)
		monomial := b.Mul(b.Pow(b.Name(0), int64(e[0])), b.Pow(b.Name(1), int64(e[1])))
		sum = b.Add(sum, b.Mul(b.Constant(coefficient.Quo(coefficient, largest)), monomial))
	}
	return sum
}
