package output

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/lazy"
	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/solve/result"
)

const (
	latexReadable = 10 * readable // the most bytes of a resolution that are typeset
	latexWidth    = 70            // about the characters that fit a line
	latexRows     = 36            // of a table or a display, which cannot pass the end of a page
)

// A latexWriter writes one result as a part of a document that loads amsmath.
type latexWriter struct {
	*document
	r     *result.Result
	names latexNames

	variables, parameters []string // in LaTeX, as are the names of the root and of its polynomial
	t, q                  string
}

// composeLatex has the parts of the text form, without its hints.
func composeLatex(d *document, r *result.Result) error {
	r = r.Unfolded()
	n := latexNamesOf(r)
	w := latexWriter{d, r, n, seq.Map(r.Variables, n.spell), seq.Map(r.Parameters, n.spell), n.spell(r.FreshName("T")), n.spell(r.FreshName("q"))}
	d.text("% Written by resolvent. It needs \\usepackage{amsmath}.\n")
	w.field()
	if r.Partition != nil {
		w.partition()
		w.paragraph(captured(func(d *document) { d.textPartitionChecked(r) }))
		return nil
	}
	if r.Sample != nil {
		w.sample()
		return nil
	}
	if r.Classification != nil {
		d.later(w.classification)
		return nil
	}
	if r.Basis != nil {
		w.basis()
		return nil
	}
	w.counts()
	if sentence := scaling(r, func(form string) string { return inlineMath(n.expression(form) + " = 1") }); sentence != "" {
		w.paragraph(sentence)
	}
	w.listing()
	switch {
	case r.Formula != nil:
		w.formula()
	case r.Dimension < 0:
	case r.Expansions != nil:
		w.branches()
	case r.Eliminant != nil:
		w.eliminant(asParametric(r.Eliminant))
	case r.Chunks() != nil: // which stay so only if they are too long
		w.introduce(r.Resolution.Form)
		w.summarize(measureResolution(r.Resolution))
	case r.Resolution != nil:
		w.resolution(r.Resolution.Form, asParametric(r.Resolution.Q), seq.Map(r.Resolution.V, asParametric),
			seq.Map(r.Multiplicities, func(m result.Multiplicity) result.Parametric { return asParametric(m.Factor) }))
	case r.NoResolution != "":
		w.paragraph("There is no resolution: " + r.NoResolution + ".")
	}
	w.structure()
	w.paragraph(captured(func(d *document) { d.textChecked(r) }))
	return nil
}

// captured returns what a writer of short text writes.
func captured(write func(*document)) string {
	var d document
	var text strings.Builder
	write(&d)
	_ = d.writeTo(context.Background(), &text, 1) // a Builder takes everything
	return text.String()
}

var fieldName = lazy.Regexp(`\bF\\_([0-9]+)`)

// paragraph writes sentences, in which inlineMath marks the formulas.
func (w latexWriter) paragraph(text string) {
	w.text("\n" + fieldName().ReplaceAllString(latexProse(strings.TrimSpace(text)), `$$\mathbf{F}_{$1}$$`) + "\n")
}

// ownParameters returns those that are no generators of the field, for a sentence.
func (w latexWriter) ownParameters() []string {
	return seq.Map(w.parameters[:len(own(w.r, w.r.Parameters))], inlineMath)
}

func (w latexWriter) counts() {
	marked := *w.r
	marked.Parameters = w.ownParameters()
	if name, value, isLimit := strings.Cut(marked.Limit, "="); isLimit {
		marked.Limit = inlineMath(w.names.spell(name)) + "=" + inlineMath(w.names.expression(value))
	}
	text := captured(func(d *document) { d.textCounts(&marked) })
	if w.r.Dimension > 0 {
		text, _, _ = strings.Cut(text, "\n") // the rest is hints
	}
	w.paragraph(strings.NewReplacer(":\n  ", ": ", "\n  ", ", ").Replace(strings.TrimRight(text, ".\n")) + ".")
}

// display aligns equations at their "=", and breaks long ones between terms.
func (w latexWriter) display(equations ...[2]string) {
	var lines []string
	for _, sides := range equations {
		line, width := sides[0]+" &=", len(sides[0])
		for _, term := range splitTerms(sides[1]) {
			size := len(texMarkup().ReplaceAllString(term, "")) + 2
			if width+size > latexWidth && width > len(sides[0]) {
				lines, line, width = append(lines, line), `&\quad`, len(sides[0])
			}
			line, width = line+" "+term, width+size
		}
		lines = append(lines, line)
	}
	for page := range slices.Chunk(lines, latexRows) {
		w.text("\\begin{align*}\n" + latexMath(strings.Join(page, " \\\\\n")) + "\n\\end{align*}\n")
	}
}

// texMarkup is what takes no room on the page.
var texMarkup = lazy.Regexp(`\\[a-zA-Z]+|[{}_^* ]`)

// splitTerms cuts a sum before each of its signs. The braces of names hold none.
func splitTerms(sum string) []string {
	return strings.Split(strings.NewReplacer(" + ", "\n+ ", " - ", "\n- ").Replace(sum), "\n")
}

func (w latexWriter) inRoot(p result.Parametric, root string) string {
	return captured(func(d *document) { d.parametric(spaced(w.parameters), p, root) })
}

func (w latexWriter) form(coefficients []int64) string {
	return inlineMath(w.t + " = " + latexMath(linearForm(coefficients, w.variables)))
}

// tooLong says so in place of polynomials that no page would hold.
func (w latexWriter) tooLong(all ...result.Parametric) bool {
	size, _ := measureParametric(all...)
	if size.bytes > latexReadable {
		w.summarize(size)
	}
	return size.bytes > latexReadable
}

func (w latexWriter) summarize(size extent) {
	w.paragraph(fmt.Sprintf("The polynomials are too long to typeset: their %s. --format json prints them.", size))
}

func (w latexWriter) introduce(form []int64) {
	definition := w.form(form)
	if f := w.r.Formula; f != nil {
		definition = inlineMath(w.t + " = " + latexMath(formOf(f, w.variables, w.parameters)))
	}
	w.paragraph(fmt.Sprintf("There is one solution for each root of %s, where %s.", inlineMath(w.q), definition))
}

func (w latexWriter) resolution(form []int64, q result.Parametric, v, factors []result.Parametric) {
	w.introduce(form)
	if !w.coordinates(w.q, q, v) || len(factors) < 2 {
		return
	}
	for i, factor := range factors {
		w.paragraph(fmt.Sprintf("The multiplicity is %d where %s.", w.r.Multiplicities[i].Multiplicity, inlineMath(latexMath(w.inRoot(factor, w.t))+" = 0")))
	}
}

// coordinates gives q that name. It writes a fraction only if that fits a line.
func (w latexWriter) coordinates(name string, q result.Parametric, v []result.Parametric) (written bool) {
	if w.tooLong(append([]result.Parametric{q}, v...)...) {
		return false
	}
	equations, derivative := [][2]string{{name + "(" + w.t + ")", w.inRoot(q, w.t)}}, name+"'("+w.t+")"
	for i, x := range w.variables {
		switch top := w.inRoot(v[i], w.t); {
		case top == "0":
			equations = append(equations, [2]string{x, top})
		case len(top) < latexWidth:
			unbroken := strings.ReplaceAll(top, " ", "")
			equations = append(equations, [2]string{x, `\frac{` + unbroken + "}{" + derivative + "}"})
		default:
			equations = append(equations, [2]string{derivative + `\,` + x, top})
		}
	}
	w.display(equations...)
	return true
}

// eliminant is never summarised: it is all that was asked for.
func (w latexWriter) eliminant(p result.Parametric) {
	root, kept := w.t, w.t+" = "+w.names.expression(w.r.Keep)
	if i := slices.Index(w.r.Variables, w.r.Keep); i >= 0 {
		root, kept = w.variables[i], w.variables[i]
	}
	w.paragraph(fmt.Sprintf("The minimal polynomial of %s has degree %d:", inlineMath(kept), len(p)-1))
	w.display([2]string{"0", w.inRoot(p, root)})
}

func (w latexWriter) formula() {
	f, subject := w.r.Formula, inlineMath(w.q)
	inRoots := w
	inRoots.parameters = marked(f, w.parameters, "'")
	if len(f.Eliminant) > 1 {
		subject = "the minimal polynomial"
		inRoots.eliminant(f.Eliminant)
	} else if f.Q != nil {
		inRoots.resolution(f.Form, f.Q, f.V, f.Factors)
		inRoots.formulaSplit()
	}
	if f.Twist != 0 {
		w.paragraph("Here " + rootMeanings(f, w.parameters, "'", func(text string) string { return inlineMath(latexMath(text)) }) + ".")
	}
	if !isGeneric(w.r) {
		return
	}
	var conditions []string
	for _, a := range f.Validity.Nonzero {
		if measure(a.Coefficients).bytes > readable {
			conditions = append(conditions, fmt.Sprintf("a polynomial of degree %d with %s, which --format json prints", a.Degree(), count(a.Len(), "term")))
		} else {
			conditions = append(conditions, inlineMath(latexMath(w.inRoot(result.Parametric{a}, w.t))))
		}
	}
	for _, c := range f.Validity.Unexpanded {
		conditions = append(conditions, describe(c, subject))
	}
	if len(conditions) == 0 {
		w.paragraph("This holds for all values of " + enumerate(w.ownParameters()) + ".")
	} else {
		w.paragraph("This holds wherever none of these is zero: " + strings.Join(conditions, "; ") + ".")
	}
}

// factorHeading announces factor i of q, and returns its name.
func (w latexWriter) factorHeading(i, solutions, multiplicity int) (name string) {
	w.paragraph(fmt.Sprintf("Irreducible factor %d of %s has %s of multiplicity %d.", i+1, inlineMath(w.q), count(solutions, "solution"), multiplicity))
	return w.names.spell(w.r.FreshName(fmt.Sprint("q", i+1)))
}

// structure writes what --split and --shape add.
func (w latexWriter) structure() {
	for i, c := range w.r.Split {
		w.coordinates(w.factorHeading(i, len(c.Resolution.Q)-1, c.Multiplicity), asParametric(c.Resolution.Q), seq.Map(c.Resolution.V, asParametric))
	}
	s := w.r.Shape
	if s == nil {
		return
	}
	q, numerators, own := shapeOf(w.r)
	root, least := w.t, inlineMath(w.t+" = "+latexMath(shapeForm(w.r, w.variables, w.parameters)))
	if own >= 0 {
		root, least = w.variables[own], inlineMath(w.variables[own])
	}
	w.paragraph("The lexicographic basis of the radical, with " + least + " as the least variable:")
	if w.tooLong(append(slices.Clip(numerators), q, asParametric(s.Denominators))...) {
		return
	}
	equations := [][2]string{{"0", w.inRoot(q, root)}}
	for i, x := range w.variables {
		if i != own {
			equations = append(equations, [2]string{times(s.Denominators[i].String(), x), w.inRoot(numerators[i], root)})
		}
	}
	w.display(equations...)
}

func (w latexWriter) branches() {
	r, e := w.r, respelled(w.r.Expansions, w.names)
	s := branchWriter{e.At, w.parameters[0], w.names.spell(r.FreshName("t")), w.names.spell(r.FreshName("w")), w.variables,
		func(formula string) string { return inlineMath(latexMath(formula)) }}
	w.paragraph(s.heading(e.Branches))
	for _, b := range e.Branches {
		w.paragraph(s.title(b))
		w.display(s.equations(b)...)
	}
}

func (w latexWriter) partition() {
	r, t := w.r, typesetterOf(w.r).inLatex(w.names)
	cells, parameters := r.Partition.Cells, strings.Join(w.ownParameters(), ", ")
	answer := func(cell result.Cell) {
		for _, line := range t.answerLines(r, cell) {
			indent := strings.Repeat(`\quad`, (len(line)-len(strings.TrimLeft(line, " ")))/2)
			w.text(`\newline\null\quad` + indent + " " + latexProse(strings.TrimSpace(line)) + "\n")
		}
	}
	w.paragraph(partitionHeading(r, parameters))
	if len(cells) == 1 {
		answer(cells[0])
		return
	}
	w.text("\\begin{enumerate}\n")
	for _, cell := range cells {
		w.text(`\item ` + latexProse("If "+t.conditions(cell)+": "+Summary(r, cell.Answer)+".") + "\n")
		answer(cell)
	}
	w.text("\\end{enumerate}\n")
}
