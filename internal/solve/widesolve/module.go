package widesolve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/memory"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
)

// A module is the quotient algebra with only its product by T. Its basis falls into chains m, T·m, T²·m, …, of
// which the first starts at 1. A vector has a slot for each member of the basis.
type module struct {
	*Solver
	size      int
	chains    []*chain
	variables [][]uint64 // as vectors
}

// A chain is some of the basis.
type chain struct {
	slots    []int
	relation []uint64 // T times its last member
}

func (c *chain) top() int { return c.slots[len(c.slots)-1] }

// newModule reads the module off a basis with finitely many solutions, and the vectors of its first variables.
func (s *Solver) newModule(ctx context.Context, basis *f4.WideBasis, variables int) (*module, error) {
	f, n := s.F, basis.Variables
	if err := s.claim(ctx, basis.Degree(), 8*variables); err != nil {
		return nil, err
	}
	m, byHead, ends := &module{Solver: s}, map[string]*chain{}, s.chainEnds(basis.Leads())
	for _, end := range ends {
		c := new(chain)
		for range end[n-1] {
			c.slots, m.size = append(c.slots, m.size), m.size+1
		}
		m.chains, byHead[string(mpoly.AppendKey(nil, end[:n-1]))] = append(m.chains, c), c
	}
	if err := s.claim(ctx, basis.Degree(), 2*(len(ends)+variables)); err != nil {
		return nil, err
	}
	var key []byte
	slotOf := func(monomial []uint16) int {
		key = mpoly.AppendKey(key[:0], monomial[:n-1])
		return byHead[string(key)].slots[monomial[n-1]]
	}
	leading, slots := map[string]f4.Element{}, make([]int, basis.MonomialCount()) // plus one, once known
	for i, e := range basis.Elements {
		leading[string(mpoly.AppendKey(nil, basis.Lead(i)))] = e
	}
	for v := range variables {
		ends = append(ends, make([]uint16, n))
		ends[len(ends)-1][v] = 1
	}
	// Most ends lead an element, which has their normal form as its tail.
	var others []f4.Polynomial
	var otherVectors, vectors [][]uint64
	for _, end := range ends {
		vector := f.Make(m.size)
		vectors = append(vectors, vector)
		e, leads := leading[string(mpoly.AppendKey(nil, end))]
		if !leads {
			others, otherVectors = append(others, f4.Polynomial{Exponents: end, Coefficients: f.One()}), append(otherVectors, vector)
		}
		for j, monomial := range e.Tail {
			if slots[monomial] == 0 {
				slots[monomial] = slotOf(basis.Monomial(int(monomial))) + 1
			}
			entry := f.At(vector, slots[monomial]-1)
			f.Sub(entry, entry, f.At(e.Coefficients, j+1))
		}
	}
	for i, c := range m.chains {
		c.relation = vectors[i]
	}
	m.variables = slices.Clone(vectors[len(m.chains):])
	slices.SortStableFunc(m.chains[1:], func(a, b *chain) int { return len(b.slots) - len(a.slots) })
	return m, basis.NormalForms(ctx, others, func(i int, monomial []uint16, c []uint64) { copy(f.At(otherVectors[i], slotOf(monomial)), c) })
}

// claim refuses so many vectors for so many solutions if they cannot fit.
func (s *Solver) claim(ctx context.Context, degree *big.Int, vectors int) error {
	const surelyFits = 1 << 28
	solutions, _ := degree.Float64()
	bytes := 8 * solutions * float64(vectors*s.F.Words())
	if bytes <= surelyFits {
		return nil
	}
	if limit := memory.Available(); bytes > float64(limit.Heap()) {
		return job.Refuse("the system has %v solutions counted with multiplicity, which take at least %.3g GiB, beyond the limit within %v: add equations, or use a larger machine",
			degree, bytes/(1<<30), limit)
	}
	return memory.Claim(ctx, bytes, "changing the order")
}

// chainEnds returns the monomial that follows the last of each chain, with that of 1 first.
func (s *Solver) chainEnds(leads [][]uint16) (ends [][]uint16) {
	last := len(leads[0]) - 1
	var visit func(head []uint16, from int)
	visit = func(head []uint16, from int) {
		s.Poll()
		end := append(slices.Clone(head), math.MaxUint16)
		for _, lead := range leads {
			if lead[last] < end[last] && staircase.Divides(lead[:last], head) {
				end[last] = lead[last]
			}
		}
		if end[last] == 0 {
			return
		}
		ends = append(ends, end)
		for v := from; v < last; v++ {
			head[v]++
			visit(head, v)
			head[v]--
		}
	}
	visit(make([]uint16, last), 0)
	return ends
}

// entries returns the matrix of some slots of some vectors, row after row.
func (m *module) entries(vectors [][]uint64, slots []int) []uint64 {
	matrix := m.F.Make(len(vectors) * len(slots))[:0]
	for _, v := range vectors {
		for _, slot := range slots {
			matrix = append(matrix, m.F.At(v, slot)...)
		}
	}
	return matrix
}

// addCombined is that of the field, with the columns divided among the threads.
func (m *module) addCombined(dst [][]uint64, c []uint64, rows [][]uint64) {
	const productsPerPart = 1 << 21
	parts := min(max(1, len(dst)*len(rows)*m.size/productsPerPart), m.size)
	width := wide.Bundles((m.size+parts-1)/parts) * wide.Lanes
	columns := func(vectors [][]uint64, part int) (cut [][]uint64) {
		for _, v := range vectors {
			cut = append(cut, m.F.Part(v, part*width, (part+1)*width))
		}
		return cut
	}
	m.each(parts, true, func(part int) { m.F.AddCombined(columns(dst, part), c, columns(rows, part)) })
}
