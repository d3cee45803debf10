package output

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/resolvent/resolvent/internal/result"
)

const (
	pageWidth   = 120
	pageLines   = 64 // a longer list is cut short
	usualBits   = 64 // a user who asks for more wants to see every digit
	usualDigits = 16
	leastDigits = 6
)

// textListing writes the listed solutions, and says what became of the sign conditions.
func (d *document) textListing(r *result.Result) {
	l := r.Listing
	switch {
	case l == nil && r.SignConditions > 0 && r.Dimension >= 0:
		d.printf("\nThe %s not applied: they select among listed real solutions, and none are listed.\n",
			plural(r.SignConditions, "sign condition was", "sign conditions were"))
	case l == nil:
	case r.Characteristic != 0:
		d.textPoints(r)
	default:
		d.textBoxes(r)
	}
}

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// some writes "None is", "1 is" or "2 are".
func some(n int, one, many string) string {
	if n == 0 {
		return "None " + one
	}
	return fmt.Sprintf("%d %s", n, plural(n, one, many))
}

func (d *document) textPoints(r *result.Result) {
	points := r.Listing.Points
	t := table{names: r.Variables, total: len(points)}
	for _, p := range points[:min(len(points), pageLines)] {
		row := row{multiplicity: p.Multiplicity}
		for _, value := range p.Values {
			row.cells = append(row.cells, strconv.FormatUint(value, 10))
		}
		t.rows = append(t.rows, row)
	}
	d.textTable(fmt.Sprintf("%s in F_%d", some(len(points), "lies", "lie"), r.Characteristic), t)
}

func (d *document) textBoxes(r *result.Result) {
	l := r.Listing
	realCount := len(l.Real) + l.Excluded
	heading := some(realCount, "is", "are") + " real"
	if r.SignConditions > 0 && realCount > 0 {
		heading += fmt.Sprintf(", and %s the %s", strings.ToLower(some(len(l.Real), "meets", "meet")), plural(r.SignConditions, "sign condition", "sign conditions"))
	}
	tables := []table{boxTable(r.Variables, l.Real, l.Precision), {}}
	d.textTable(heading, tables[0])
	if others := slices.DeleteFunc(slices.Clone(l.Complex), result.Solution.IsReal); len(others) > 0 {
		tables[1] = boxTable(r.Variables, others, l.Precision)
		d.textTable(fmt.Sprintf("%d are not real", len(others)), tables[1])
	}
	var notes []string
	if slices.ContainsFunc(tables, table.hasDecimals) {
		notes = append(notes, "Decimals are correctly rounded; integers and fractions are exact.")
	}
	if l.Complex == nil && realCount < r.Distinct {
		notes = append(notes, fmt.Sprintf("--roots complex lists the %d that are not real.", r.Distinct-realCount))
	}
	if len(notes) > 0 {
		d.printf("\n%s\n", strings.Join(notes, "\n"))
	}
}

// A table holds the first rows of a list of solutions.
type table struct {
	names []string
	rows  []row
	total int
}

type row struct {
	multiplicity int
	cells        []string
}

func (t table) hasDecimals() bool {
	return slices.ContainsFunc(t.rows, func(r row) bool { return strings.ContainsAny(strings.Join(r.cells, ""), ".e") })
}

// boxTable gives up digits, within reason, to fit a solution on a line.
func boxTable(names []string, solutions []result.Solution, precision int) table {
	if precision > usualBits {
		return boxTableWith(names, solutions, int(float64(precision)*math.Log10(2)))
	}
	for digits := usualDigits; digits >= leastDigits; digits -= 2 {
		if t := boxTableWith(names, solutions, digits); fits(t.grid()) {
			return t
		}
	}
	return boxTableWith(names, solutions, usualDigits)
}

// boxTableWith shows more digits only where two rows would look the same.
func boxTableWith(names []string, solutions []result.Solution, digits int) table {
	t := table{names: names, total: len(solutions), rows: make([]row, min(len(solutions), pageLines))}
	pending, longest := make([]int, len(t.rows)), 0
	for k := range pending {
		pending[k] = k
		for _, x := range slices.Concat(solutions[k].Re, solutions[k].Im) {
			longest = max(longest, x.Lo.Num().BitLen())
		}
	}
	for ; len(pending) > 0; digits += digits / 2 {
		alike := map[string]int{}
		for _, k := range pending {
			t.rows[k] = boxRow(solutions[k], digits)
			alike[strings.Join(t.rows[k].cells, ",")]++
		}
		pending = slices.DeleteFunc(pending, func(k int) bool { return alike[strings.Join(t.rows[k].cells, ",")] == 1 || digits > longest })
	}
	return t
}

func boxRow(s result.Solution, digits int) row {
	r := row{multiplicity: s.Multiplicity}
	for i, re := range s.Re {
		var im result.Interval
		if s.Im != nil {
			im = s.Im[i]
		}
		r.cells = append(r.cells, number(re, im, digits))
	}
	return r
}

func (d *document) textTable(heading string, t table) {
	if t.total == 0 {
		d.printf("\n%s.\n", heading)
		return
	}
	d.printf("\n%s:\n\n", heading)
	lines, shown := t.grid(), len(t.rows)
	if !fits(lines) {
		lines, shown = t.blocks()
	}
	d.text(strings.Join(lines, "\n") + "\n")
	if shown < t.total {
		d.printf("  ... and %d more; --format json lists them all.\n", t.total-shown)
	}
}

// grid gives each solution a line.
func (t table) grid() []string {
	multiple := slices.ContainsFunc(t.rows, func(r row) bool { return r.multiplicity > 1 })
	cells := [][]string{{"#"}}
	for _, name := range t.names {
		cells[0] = append(cells[0], signed(name))
	}
	if multiple {
		cells[0] = append(cells[0], "multiplicity")
	}
	for k, r := range t.rows {
		line := []string{strconv.Itoa(k + 1)}
		for _, cell := range r.cells {
			line = append(line, signed(cell))
		}
		if multiple {
			line = append(line, strconv.Itoa(r.multiplicity))
		}
		cells = append(cells, line)
	}
	return align(cells, "  ")
}

// blocks gives each solution a paragraph, for as many solutions as fill a page.
func (t table) blocks() (lines []string, shown int) {
	nameWidth, cellWidth := widest(t.names), 0
	for _, r := range t.rows {
		cellWidth = max(cellWidth, widest(r.cells))
	}
	across := max(1, (pageWidth-4)/(nameWidth+cellWidth+len(" =    ")))
	for ; shown < len(t.rows) && len(lines) < pageLines; shown++ {
		r, title := t.rows[shown], fmt.Sprintf("  #%d", shown+1)
		if r.multiplicity > 1 {
			title += fmt.Sprintf(", of multiplicity %d", r.multiplicity)
		}
		entries := make([]string, len(r.cells))
		for i, cell := range r.cells {
			entries[i] = pad(t.names[i], nameWidth) + " = " + pad(signed(cell), cellWidth+1)
		}
		lines = append(append(lines, title), align(slices.Collect(slices.Chunk(entries, across)), "    ")...)
	}
	return lines, shown
}

// signed leaves room for a sign, so that digits line up.
func signed(cell string) string {
	if strings.HasPrefix(cell, "-") {
		return cell
	}
	return " " + cell
}

func align(cells [][]string, indent string) []string {
	widths := make([]int, len(cells[0]))
	for _, line := range cells {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(cells))
	for k, line := range cells {
		for i, cell := range line {
			line[i] = pad(cell, widths[i])
		}
		lines[k] = strings.TrimRight(indent+strings.Join(line, "  "), " ")
	}
	return lines
}

func pad(s string, width int) string {
	return s + strings.Repeat(" ", width-utf8.RuneCountInString(s))
}

func widest(texts []string) (width int) {
	for _, s := range texts {
		width = max(width, utf8.RuneCountInString(s))
	}
	return width
}

func fits(lines []string) bool { return widest(lines) <= pageWidth }
