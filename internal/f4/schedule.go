package f4

import (
	"context"
	"math/bits"

	"github.com/resolvent/resolvent/internal/f4/cell"
)

// A scheduler cuts the blocks of reducers into few steps. A reducer is ready
// once all others with a term in its column have been applied. Blocks that are
// wholly ready go first, and failing that the one with the most rows ready.
type scheduler struct {
	marks    []int32    // as in the matrix, less the blocks that have been applied
	progress []progress // by block
	entries  []entry    // of the stacks below; some are out of date
	tops     [whole + 1]int32
	best     int // no higher rank has an entry
}

// An entry puts a block on the stack of those with as many rows ready.
type entry struct{ block, below int32 }

// whole is the rank of a block all of whose remaining rows are ready.
const whole = cell.MaxOperands

type progress struct{ remaining, ready uint64 }

func (p progress) rank() int {
	if p.ready == p.remaining && p.ready != 0 {
		return whole
	}
	return bits.OnesCount64(p.ready)
}

// order sets the steps of m.
func (s *scheduler) order(ctx context.Context, m *matrix) error {
	m.steps, m.size = m.steps[:0], 0
	s.marks, s.progress = resized(s.marks, m.columns), resized(s.progress, len(m.blocks))
	s.entries = resized(s.entries, len(m.reached)+1)[:1]
	copy(s.marks, m.marks)
	for _, b := range m.used {
		s.progress[b] = progress{remaining: m.blocks[b].reducers}
	}
	for _, column := range m.reached {
		if s.marks[column] == 1 {
			s.release(m.owners[column])
		}
	}
	for s.best > 0 {
		if s.tops[s.best] == 0 {
			s.best--
			continue
		}
		top := s.entries[s.tops[s.best]]
		if s.tops[s.best] = top.below; s.progress[top.block].rank() != s.best {
			continue
		}
		s.emit(m, top.block)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// release marks the reducer of a column as ready.
func (s *scheduler) release(o owner) {
	if o.block == none {
		return
	}
	p := &s.progress[o.block]
	p.ready |= 1 << o.row
	rank := p.rank()
	s.entries = append(s.entries, entry{o.block, s.tops[rank]})
	s.tops[rank], s.best = int32(len(s.entries)-1), max(s.best, rank)
}

// emit makes a step of the ready rows of a block.
func (s *scheduler) emit(m *matrix, index int32) {
	b, p := &m.blocks[index], &s.progress[index]
	st := step{b.group, m.terms.take(bits.OnesCount64(p.ready), plain)[:0], nil}
	for rows := p.ready; rows != 0; rows &= rows - 1 {
		row := bits.TrailingZeros64(rows)
		st.pivots = append(st.pivots, cell.Term{Position: uint32(row), Column: b.leads[row]})
	}
	st.terms = m.termsOf(b, p.ready, 0)
	m.steps, m.size = append(doubled(m.steps), st), m.size+len(st.pivots)*len(st.terms)
	*p = progress{remaining: p.remaining &^ p.ready}
	marks, remaining := s.marks, p.remaining
	if remaining == 0 {
		for _, t := range st.terms {
			if marks[t.Column]--; marks[t.Column] == 1 {
				s.release(m.owners[t.Column])
			}
		}
		return
	}
	holders := m.ideal.groups[b.group].holders
	for _, t := range st.terms {
		if marks[t.Column] += int32(nonzero(holders[t.Position]&remaining)) - 1; marks[t.Column] == 1 {
			s.release(m.owners[t.Column])
		}
	}
}
