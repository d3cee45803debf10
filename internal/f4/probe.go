package f4

import (
	"context"
	"math/bits"
	"slices"

	"github.com/resolvent/resolvent/internal/f4/cell"
	"github.com/resolvent/resolvent/internal/f4/monomial"
)

// A probe reduces some rows of a round, either one by one or in random combinations.
type probe struct {
	rows         []row
	combinations int    // zero for one by one
	seed         uint64 // of the combinations
	// leads are those of the rows that did not vanish: one for each row if they
	// were reduced one by one, and descending otherwise.
	leads []monomial.ID
}

func (p *probe) width() int {
	if p.combinations == 0 {
		return len(p.rows)
	}
	return p.combinations
}

// A prober finds the span of a round's rows without reducing them all.
type prober struct {
	seed uint64
	// confirmations is how many combinations of some rows must vanish to show
	// that the rows hold nothing more. That errs with a chance below 2/p^confirmations.
	confirmations int
}

func newProber(p, seed uint64) prober {
	size := bits.Len64(p) - 1
	return prober{seed: cell.Mix(seed) + p, confirmations: (63 + size) / size}
}

// span reduces enough of the rows to find their span, whose rank is at most
// limit. It returns the probes that added to it, cut down to their rank.
func (pr *prober) span(ctx context.Context, m *matrix, s *solver, rows []row, limit int) (useful []probe, err error) {
	if limit == unbounded {
		if err := m.include(ctx, rows); err != nil {
			return nil, err
		}
	}
	total := len(rows)
	rank := 0
	spread := 2
	var retry []row
	for rank < limit && len(rows)+len(retry) > 0 {
		var wave []probe
		lanes := min(limit-rank, 2*cell.MaxWidth)
		if limit != unbounded {
			lanes = limit - rank
		}
		if len(rows) == 0 {
			rows, retry, spread = retry, nil, len(retry)
		}
		for lanes > 0 && len(rows) > 0 {
			width := min(cell.MaxWidth, (lanes+7)&^7)
			if spread > 16 && limit == unbounded {
				width, lanes = min(width, max(8, pr.confirmations+4)), 0
			}
			n := min(len(rows), width*spread)
			wave = append(wave, pr.probe(rows[:n], width))
			rows, lanes = rows[n:], lanes-width
		}
		if err := runWave(ctx, m, s, wave); err != nil {
			return nil, err
		}
		got, asked := 0, 0
		for _, p := range wave {
			got, asked = got+len(p.leads), asked+p.width()
			if p.combinations > 0 && p.combinations-len(p.leads) < pr.confirmations {
				retry = append(retry, p.rows...)
			}
			if rank += len(p.leads); len(p.leads) > 0 {
				p.combinations = min(p.combinations, len(p.leads))
				useful = append(useful, p)
			}
		}
		if 4*got < 3*asked {
			spread = min(total, spread*asked/max(got, 1))
		}
	}
	return useful, nil
}

func (pr *prober) probe(rows []row, width int) probe {
	if len(rows) <= width || pr.confirmations > cell.MaxWidth/2 {
		return probe{rows: rows}
	}
	pr.seed++
	return probe{rows: rows, combinations: width, seed: cell.Mix(pr.seed)}
}

// runWave runs probes side by side and sets their leads. Those that go one by
// one lose the rows that vanish.
func runWave(ctx context.Context, m *matrix, s *solver, wave []probe) error {
	var rows []row
	lanes := 0
	for _, p := range wave {
		rows, lanes = append(rows, p.rows...), lanes+p.width()
	}
	if err := m.include(ctx, rows); err != nil {
		return err
	}
	width := s.passWidth(&m.program, lanes)
	var passes []pass
	for i := range wave {
		passes = append(passes, m.passes(&wave[i], width)...)
	}
	first := len(s.panels)
	if err := s.run(ctx, &m.program, passes); err != nil {
		return err
	}
	panels := s.panels[first:]
	for i := range wave {
		p := &wave[i]
		var kept []row
		for from := 0; from < p.width(); from, panels = from+width, panels[1:] {
			for _, pivot := range panels[0].pivots {
				p.leads = append(p.leads, m.monomials[pivot.Column])
				if p.combinations == 0 {
					kept = append(kept, p.rows[from+int(pivot.Position)])
				}
			}
		}
		if p.combinations == 0 {
			p.rows = kept
		} else {
			slices.SortFunc(p.leads, func(a, b monomial.ID) int { return m.ideal.table.Compare(b, a) })
		}
	}
	return nil
}

// A pass is as many rows of a probe as fit in a cell.
type pass struct {
	rows    int
	random  bool
	seed    uint64
	sources []step   // a pivot's column is here the index of its row in the pass, or in the probe if random
	pivots  []uint32 // the column of each row's lead, where a trace gives it
}

// passes cuts a probe, whose rows have been included, into passes of a given width.
func (m *matrix) passes(p *probe, width int) (passes []pass) {
	var sources []step
	for from := 0; from < p.width(); from += width {
		rows := min(width, p.width()-from)
		if p.combinations == 0 {
			sources = m.sources(p.rows[from : from+rows])
		} else if from == 0 {
			sources = m.sources(p.rows)
		}
		passes = append(passes, pass{rows: rows, random: p.combinations > 0, seed: p.seed + uint64(from), sources: sources})
	}
	return passes
}

// sources returns the steps that add multiples of the rows, with neighbours
// from one block in one step.
func (m *matrix) sources(rows []row) (steps []step) {
	keyOf := func(r row) blockKey { return blockKey{m.ideal.elements[r.element].group, r.multiplier} }
	for i := 0; i < len(rows); {
		key, first := keyOf(rows[i]), i
		for i++; i < len(rows) && i-first < cell.MaxOperands && keyOf(rows[i]) == key; {
			i++
		}
		b := &m.blocks[m.blockOf[key]]
		st := step{group: key.group, pivots: m.terms.take(i-first, plain)}
		var set uint64
		for j, r := range rows[first:i] {
			row := m.ideal.elements[r.element].row
			st.pivots[j] = cell.Term{Position: uint32(row), Column: uint32(first + j)}
			set |= 1 << row
		}
		st.terms = m.termsOf(b, set, len(st.pivots))
		if !m.tailsOnly {
			for _, pivot := range st.pivots {
				st.terms = append(st.terms, cell.Term{Position: pivot.Position, Column: b.leads[pivot.Position]})
			}
		}
		steps = append(steps, st)
	}
	return steps
}
