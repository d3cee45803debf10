package output

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/resolvent/resolvent/internal/base/seq"
	"github.com/resolvent/resolvent/internal/geometry/opencad"
	"github.com/resolvent/resolvent/internal/geometry/realcount"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A regionWriter puts a classification into sentences.
type regionWriter struct {
	*result.Classification
	r      *result.Result
	t      typesetter
	names  []string // of the factors of the border: the factor itself if it is short
	legend []string // what the other names stand for
}

// longFactor is the most characters of a factor that conditions spell out.
const longFactor = 36

func newRegionWriter(r *result.Result, latex latexNames) *regionWriter {
	// The typesetter expects a root and a generator before the parameters.
	w := &regionWriter{Classification: r.Classification, r: r, t: typesetter{ring: r.Ring().Before("", ""), generator: 1}}
	plain := *w
	if latex != nil {
		w.t.ring.Names, w.t.latex = slices.Concat([]string{"", ""}, seq.Map(r.Parameters, latex.spell)), latex
	}
	for _, a := range w.Border {
		name := w.polynomial(a)
		if utf8.RuneCountInString(plain.polynomial(a)) > longFactor {
			short := w.t.spell(r.FreshName(fmt.Sprint("B", len(w.legend)+1)))
			name, w.legend = short, append(w.legend, w.t.inline(short+" = "+name))
		}
		w.names = append(w.names, name)
	}
	return w
}

func (w *regionWriter) polynomial(a mpoly.Poly) string {
	return w.t.brief(w.t.ring.Import(w.r.Ring(), a)[0], w.t.polynomial)
}

func (w *regionWriter) parameter(j int) string { return w.t.ring.Names[2+j] }

func rationalText(x *big.Rat) string { return strings.Replace(x.RatString(), "-", "−", 1) }

// compared writes that a polynomial, which has that name, is '+', '-' or '0'. Of 2a − 1 it says a > 1/2.
func (w *regionWriter) compared(a mpoly.Poly, name string, sign byte) string {
	value := new(big.Rat)
	if a.Degree() == 1 && (a.Len() == 1 || a.Len() == 2 && mpoly.Degree(a.Monomial(1)) == 0) {
		if name = w.parameter(slices.Index(a.Monomial(0), 1)); a.Len() == 2 {
			value.SetFrac(new(big.Int).Neg(a.Coefficients[1]), a.Coefficients[0])
		}
		if a.Coefficients[0].Sign() < 0 {
			sign = map[byte]byte{'+': '-', '-': '+', '0': '0'}[sign]
		}
	}
	return w.t.inline(name + map[byte]string{'+': " > ", '-': " < ", '0': " = "}[sign] + rationalText(value))
}

// paragraphs returns the whole text. The lines of a list start with two spaces.
func (w *regionWriter) paragraphs(ctx context.Context) (all [][]string, err error) {
	heading := "The number of real solutions"
	if w.r.SignConditions > len(w.Limits) {
		heading += " that meet the sign conditions"
	}
	heading += ", for real " + strings.Join(seq.Map(w.t.ring.Names[2:], w.t.inline), ", ")
	if len(w.Limits) > 0 {
		heading += " with " + enumerate(seq.Map(w.Limits, func(a mpoly.Poly) string { return w.compared(a, w.polynomial(a), '+') }))
	}
	var counts, notes []string
	switch {
	case len(w.Regions) == 0:
		return [][]string{{heading + ": those conditions hold on no open set, so there is no region."}}, nil
	case len(w.r.Parameters) == 1:
		counts, err = w.byIntervals(ctx)
	default:
		counts, notes = w.bySigns()
	}
	all = append(all, append([]string{heading + ":"}, indented(counts)...))
	if len(notes) > 0 {
		all = append(all, append([]string{"Signs alone do not tell some regions apart. A point of each count:"}, indented(notes)...))
	}
	if len(w.Border) > 0 {
		zeros := make([]string, len(w.Border))
		for i, a := range w.Border {
			zeros[i] = w.compared(a, w.names[i], '0')
		}
		border := "This holds off the border, where " + strings.Join(zeros, " or ") + ". `resolvent specialize` counts at any point."
		all = append(all, append([]string{border}, indented(w.legend)...))
	}
	return all, err
}

func indented(lines []string) []string {
	return seq.Map(lines, func(line string) string { return "  " + line })
}

// countsText writes "1 solution", or "0, 2 or 4 solutions".
func countsText(counts []int) string {
	last := count(counts[len(counts)-1], "solution")
	if len(counts) == 1 {
		return last
	}
	return strings.Join(seq.Map(counts[:len(counts)-1], func(n int) string { return fmt.Sprint(n) }), ", ") + " or " + last
}

// bySigns returns a line for each set of counts that signs can tell from the others, and for those
// of several counts, a point of each.
func (w *regionWriter) bySigns() (lines, notes []string) {
	rules := realcount.Rules(w.Classification)
	for _, rule := range rules {
		cases := seq.Map(rule.Patterns, func(pattern string) string {
			var conditions []string
			for i, sign := range []byte(pattern) {
				if sign != realcount.AnySign {
					conditions = append(conditions, w.compared(w.Border[i], w.names[i], sign))
				}
			}
			return enumerate(conditions)
		})
		line := countsText(rule.Counts) + " throughout"
		if cases[0] != "" {
			line = countsText(rule.Counts) + " where " + cases[0]
		}
		lines = append(lines, line)
		for _, other := range cases[1:] {
			lines = append(lines, "  or where "+other)
		}
		for i := 0; i < len(rule.Counts) && len(rule.Counts) > 1; i++ {
			notes = append(notes, countsText(rule.Counts[i:i+1])+" at "+w.point(rule.Samples[i]))
		}
	}
	if len(lines) == 2 && len(rules) == 2 && len(notes) == 0 {
		for _, relation := range [][2]string{{" < 0", "> 0"}, {" > 0", "< 0"}} {
			if !strings.Contains(lines[0], " and ") && strings.HasSuffix(strings.TrimSuffix(lines[0], mathCloses), relation[0]) {
				return []string{fmt.Sprintf("%s; %d where it is %s", lines[0], rules[1].Counts[0], w.t.inline(relation[1]))}, nil
			}
		}
	}
	return lines, notes
}

func (w *regionWriter) point(sample []*big.Rat) string {
	values := make([]string, len(sample))
	for j, x := range sample {
		values[j] = w.t.inline(w.parameter(j) + " = " + rationalText(x))
	}
	return strings.Join(values, ", ")
}

// byIntervals returns a line for each count, where there is one parameter.
func (w *regionWriter) byIntervals(ctx context.Context) (lines []string, err error) {
	roots, err := opencad.RootsOn(ctx, w.Border, opencad.Point{nil}, 0)
	if err != nil {
		return nil, err
	}
	ends := seq.Map(roots, func(root *opencad.Root) string {
		const digits = 12
		if root.Low.Cmp(root.High) == 0 {
			return rationalText(root.Low)
		}
		return strings.Replace(decimal(result.Interval{Lo: root.Low, Hi: root.High}, digits), "-", "−", 1) + "..."
	})
	stretches, err := w.stretches(ctx, roots)
	for i, s := range stretches {
		name := w.parameter(0)
		switch {
		case s.first == 0 && s.last == len(roots):
			return []string{count(s.count, "solution") + " throughout"}, err
		case s.first == 0:
			name += " < " + ends[s.last]
		case s.last == len(roots):
			name += " > " + ends[s.first-1]
		default:
			name = ends[s.first-1] + " < " + name + " < " + ends[s.last]
		}
		if i > 0 && s.count == stretches[i-1].count {
			lines = append(lines, "  or where "+w.t.inline(name))
		} else {
			lines = append(lines, count(s.count, "solution")+" where "+w.t.inline(name))
		}
	}
	return lines, err
}

// A stretch is a run of intervals with one count. Interval i lies above i roots.
type stretch struct{ first, last, count int }

// stretches returns one for each region, highest counts first. Over a number field, where most roots of the border
// are mere conjugates, it joins neighbours with the same count.
func (w *regionWriter) stretches(ctx context.Context, roots []*opencad.Root) (all []stretch, err error) {
	below := 0
	for _, region := range slices.SortedFunc(slices.Values(w.Regions), func(a, b result.Region) int { return a.Sample[0].Cmp(b.Sample[0]) }) {
		for ; below < len(roots); below++ {
			if side, err := roots[below].Compare(ctx, region.Sample[0]); err != nil {
				return nil, err
			} else if side >= 0 {
				break
			}
		}
		if n := len(all); n > 0 && w.r.Field != nil && all[n-1].count == region.Count && all[n-1].last >= below-1 {
			all[n-1].last = below
		} else {
			all = append(all, stretch{below, below, region.Count})
		}
	}
	slices.SortStableFunc(all, func(a, b stretch) int { return b.count - a.count })
	return all, nil
}

func (d *document) textClassification(r *result.Result) {
	d.later(func(ctx context.Context, _ int) error {
		paragraphs, err := newRegionWriter(r, nil).paragraphs(ctx)
		for _, lines := range paragraphs {
			d.text(strings.Join(lines, "\n") + "\n\n")
		}
		return err
	})
	d.textClassificationChecked(r)
	d.textReading(r)
}

func (d *document) textClassificationChecked(r *result.Result) {
	d.textEvidence("the counts are right", r.Checked.Solutions)
	d.textEvidence("no region is missing", r.Checked.Complete)
}

func (w latexWriter) classification(ctx context.Context, _ int) error {
	paragraphs, err := newRegionWriter(w.r, w.names).paragraphs(ctx)
	for _, lines := range paragraphs {
		sentence, _, _ := strings.Cut(lines[0], " `") // the rest is a hint
		w.paragraph(sentence)
		for _, line := range lines[1:] {
			indent := strings.Repeat(`\quad`, (len(line)-len(strings.TrimLeft(line, " ")))/2)
			w.text(`\newline\null` + indent + " " + latexProse(strings.TrimSpace(line)) + "\n")
		}
	}
	w.paragraph(captured(func(d *document) { d.textClassificationChecked(w.r) }))
	return err
}
