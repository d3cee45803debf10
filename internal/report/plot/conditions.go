package plot

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/report/output"
)

// The grid on which conditions are sampled has cells of two pixels.
const columns, rows = width / 2, height / 2

// maxCurves is how many equations get a curve.
const maxCurves = 12

// conditions draws the curve of each equation, over the region of the sign conditions.
func (p *picture) conditions(ctx context.Context, sys *system.System, view View) error {
	equations := sys.Equations[:min(len(sys.Equations), maxCurves)]
	nodes := slices.Clone(equations)
	for _, sign := range sys.Signs {
		nodes = append(nodes, sign.Node)
	}
	grids, err := p.sample(ctx, sys, view, nodes)
	if err != nil {
		return err
	}
	for k, node := range equations {
		p.curve(grids[k], k, equationLabel(ctx, sys, node, k), "")
	}
	if len(sys.Signs) > 0 {
		p.shade(grids[len(equations):])
	}
	return nil
}

// curve draws the zeros of equation k. They are pale outside the clip, if that attribute is given.
func (p *picture) curve(values grid, k int, label, clip string) {
	stroke := `fill="none" stroke="` + curveColours[k%len(curveColours)] + `" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"`
	path := values.trace(crossing).path()
	if clip != "" {
		p.add(`<path d="%s" %s stroke-opacity="0.2"/>`, path, stroke)
	}
	p.add(`<path class="curve" d="%s" %s%s/>`, path, stroke, clip)
	p.legend = append(p.legend, entry{`<path d="M-9 0H10" ` + stroke + `/>`, label})
}

// shade fills the region where no sign condition is negative, and returns its path.
func (p *picture) shade(signs []grid) (path string) {
	path = region(signs)
	fmt.Fprintf(&p.background, `<path class="region" d="%s" fill="%s" shape-rendering="crispEdges"/>`+"\n", path, regionColour)
	p.legend = append(p.legend, entry{`<path d="M-7-7H11V7H-7Z" fill="` + regionColour + `" stroke="#b5d6bc"/>`, "sign conditions hold"})
	return path
}

// A jet is a value and its change over one cell, across and down.
type jet struct{ value, across, down float64 }

// A grid holds a polynomial at the corners of the cells, by rows from the top.
type grid [][]jet

// corner returns the pixel at a position on the grid. The inner lines are shifted
// a little, so that they do not lie on the axes or diagonals, as curves often do.
func corner(column, row float64) point {
	return point{left + 2*min(column+0.137, columns), top + 2*min(row+0.291, rows)}
}

func (p *picture) sample(ctx context.Context, sys *system.System, view View, nodes []system.Node) ([]grid, error) {
	grids := make([]grid, len(nodes))
	x, y := p.window[0], p.window[1]
	for row := range rows + 1 {
		names := [][]jet{make([]jet, columns+1), make([]jet, columns+1)}
		for column := range columns + 1 {
			at := corner(float64(column), float64(row))
			names[view[0]][column] = jet{x.lo + x.span()*(at.x-left)/width, x.span() / columns, 0}
			names[view[1]][column] = jet{y.hi - y.span()*(at.y-top)/height, 0, -y.span() / rows}
		}
		values, err := system.Evaluate(ctx, sys, rowRing{}, names, nodes)
		if err != nil {
			return nil, err
		}
		for k := range grids {
			grids[k] = append(grids[k], values[k])
		}
	}
	return grids, nil
}

// rowRing computes a row of jets at a time.
type rowRing struct{}

func (rowRing) Constant(c *big.Rat) []jet {
	value, _ := c.Float64()
	return slices.Repeat([]jet{{value: value}}, columns+1)
}

func (rowRing) Add(a, b []jet) []jet {
	return zip(a, b, func(a, b jet) jet { return jet{a.value + b.value, a.across + b.across, a.down + b.down} })
}

func (rowRing) Mul(a, b []jet) []jet {
	return zip(a, b, func(a, b jet) jet {
		return jet{a.value * b.value, dot(a.value, b.across, a.across, b.value), dot(a.value, b.down, a.down, b.value)}
	})
}

func (r rowRing) Sub(a, b []jet) []jet { return r.Add(a, r.Neg(b)) }
func (r rowRing) Neg(a []jet) []jet    { return r.Mul(a, r.Constant(big.NewRat(-1, 1))) }

func zip(a, b []jet, op func(a, b jet) jet) []jet {
	row := make([]jet, len(a))
	for i := range row {
		row[i] = op(a[i], b[i])
	}
	return row
}

// region returns the path of the cells where no grid is negative, in horizontal runs.
func region(grids []grid) string {
	var path strings.Builder
	for row := range rows {
		start := 0
		for column := range columns + 1 {
			if column < columns && !slices.ContainsFunc(grids, func(g grid) bool { return !(g[row][column].value >= 0) }) {
				continue
			}
			if length := 2 * (column - start); length > 0 {
				fmt.Fprintf(&path, "M%d %dh%dv2h-%[3]dz", left+2*start, top+2*row, length)
			}
			start = column + 1
		}
	}
	return path.String()
}

// equationLabel writes the equation if that is short, and otherwise its number.
func equationLabel(ctx context.Context, sys *system.System, node system.Node, k int) string {
	const longest, highest = 72, 24
	label := fmt.Sprint("equation ", k+1)
	if sys.Degrees([]system.Node{node})[0] > highest {
		return label
	}
	expanded, err := sys.Expand(ctx, []system.Node{node})
	if err != nil || len(expanded[0].Coefficients) == 0 {
		return label
	}
	text, lead := "", expanded[0].Coefficients[0].Sign()
	for t, c := range expanded[0].Coefficients {
		if len([]rune(text)) > longest || c.BitLen() > longest {
			return label
		}
		text += []string{" − ", "", " + "}[c.Sign()*lead+1] + term(new(big.Int).Abs(c), sys.Variables, expanded[0].Exponents[2*t:])
	}
	return strings.TrimPrefix(text, " + ") + " = 0"
}

func term(c *big.Int, names []string, exponents []uint16) string {
	var factors []string
	for i, name := range names {
		if e := int(exponents[i]); e > 0 {
			factors = append(factors, name+output.Exponent(e))
		}
	}
	separator := ""
	if len([]rune(names[0]+names[1])) > 2 {
		separator = " "
	}
	if c.BitLen() > 1 || len(factors) == 0 {
		factors = slices.Insert(factors, 0, c.String())
	}
	return strings.Join(factors, separator)
}
