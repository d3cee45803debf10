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
	blockers []int32 // by column: the blocks that have yet to write to it
	progress []progress
	ranked   [whole + 1][]int32 // blocks by their number of ready rows; entries may be out of date
	best     int                // no higher rank has an entry
}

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
	s.blockers, s.progress = resized(s.blockers, m.columns), resized(s.progress, len(m.blocks))
	clear(s.blockers)
	for i := range m.blocks {
		b := &m.blocks[i]
		s.progress[i] = progress{remaining: b.reducers}
		if b.reducers == 0 {
			continue
		}
		holders, blockers, rows := m.ideal.groups[b.group].holders, s.blockers, b.reducers
		for _, t := range b.terms {
			if holders[t.Position]&rows != 0 {
				blockers[t.Column]++
			}
		}
	}
	for column, o := range m.owners {
		if s.blockers[column] == 0 {
			s.release(o)
		}
	}
	for s.best > 0 {
		list := s.ranked[s.best]
		if len(list) == 0 {
			s.best--
			continue
		}
		index := list[len(list)-1]
		s.ranked[s.best] = list[:len(list)-1]
		if s.progress[index].rank() == s.best {
			s.emit(m, index)
		}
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
	s.ranked[rank], s.best = append(s.ranked[rank], o.block), max(s.best, rank)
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
	m.steps, m.size = append(m.steps, st), m.size+len(st.pivots)*len(st.terms)
	*p = progress{remaining: p.remaining &^ p.ready}
	holders, blockers, remaining := m.ideal.groups[b.group].holders, s.blockers, p.remaining
	for _, t := range st.terms {
		if remaining == 0 || holders[t.Position]&remaining == 0 {
			if blockers[t.Column]--; blockers[t.Column] == 0 {
				s.release(m.owners[t.Column])
			}
		}
	}
}
