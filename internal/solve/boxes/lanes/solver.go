package lanes

// A Solver solves linear systems A·Y + B = 0, one in each lane, by Crout's form of Gaussian
// elimination. That consists of sums of products, so it is a list of programs, between which
// each lane picks its own pivot. A Solver is immutable.
type Solver struct {
	n, width int
	matrix   Slot // [A B] by rows; Y replaces B
	inverse  Slot // minus that of the pivot, and then a slot for refining it

	// Step k finishes row k − 1 and column k. The last substitutes back.
	steps  []Program
	refine Program
}

// SolverSlots returns how many slots a solver needs.
func SolverSlots(n, columns int) int { return n*(n+columns) + 2 }

// NewSolver prepares for n ≤ MaxLargest unknowns and that many columns of B, in the slots from first on.
func NewSolver(n, columns int, first Slot) *Solver {
	s := &Solver{n: n, width: n + columns, matrix: first, inverse: first + Slot(n*(n+columns)), steps: make([]Program, n+1)}
	var products []Product
	gather := func(p *Program, i, j, from, to int) {
		products = products[:0]
		for l := from; l < to; l++ {
			products = append(products, Product{s.Entry(i, l), s.Entry(l, j)})
		}
		if len(products) > 0 {
			p.Add(s.Entry(i, j), []Term{Plus(s.Entry(i, j))}, products...)
		}
	}
	for k := range n {
		for i := k; i < n; i++ {
			gather(&s.steps[k], i, k, 0, k)
		}
		for j := k + 1; j < s.width; j++ {
			gather(&s.steps[k+1], k, j, 0, k)
		}
		for j := k + 1; j < s.width; j++ {
			s.steps[k+1].Add(s.Entry(k, j), nil, Product{s.Entry(k, j), s.inverse})
		}
	}
	for k := n - 2; k >= 0; k-- {
		for j := n; j < s.width; j++ {
			gather(&s.steps[n], k, j, k+1, n)
		}
	}
	// With r ≈ −1/a, and r·a in the next slot, Newton's step is 2r + r·(r·a).
	s.refine.Add(s.inverse+1, nil, Product{s.inverse, s.inverse + 1})
	s.refine.Add(s.inverse, []Term{{Number{Hi: 2}, s.inverse}}, Product{s.inverse, s.inverse + 1})
	return s
}

// Entry returns the slot of [A B] in row i and column j.
func (s *Solver) Entry(i, j int) Slot { return s.matrix + Slot(i*s.width+j) }

// Length is that of its programs together.
func (s *Solver) Length() (length int) {
	for k := range s.steps {
		length += s.steps[k].Length()
	}
	return length
}

// Solve replaces B by Y, and destroys A. The scales are the sizes of the unknowns, by which the rows
// are made comparable. It overwrites n weights. A singular system gives numbers that are not finite.
func (s *Solver) Solve(m *Machine, scales, weights []Reals) {
	for i := range s.n {
		m.Largest(&weights[i], s.Entry(i, 0), 1, scales)
		for l, size := range weights[i] {
			weights[i][l] = 1 / size
		}
	}
	for k := range s.n {
		m.Run(&s.steps[k])
		if k+1 < s.n {
			s.pivot(m, k, weights[k:s.n])
		}
		s.invert(m, s.Entry(k, k))
	}
	m.Run(&s.steps[s.n])
}

// pivot brings a large entry of column k to the diagonal. The one that is there stays unless it is much smaller.
func (s *Solver) pivot(m *Machine, k int, weights []Reals) {
	var best Reals
	var below [Count]int
	m.Largest(&best, s.Entry(k, k), s.width, weights)
	for l := range Count {
		if 4*Norm(m.Rounded(s.Entry(k, k), l))*weights[0][l] < best[l] {
			below[l] = place(best[l])
		}
	}
	for first := range Count {
		i := below[first]
		if i == 0 {
			continue
		}
		var mask Mask
		for l := first; l < Count; l++ {
			if below[l] == i {
				mask.Select(l)
				below[l], weights[i][l] = 0, weights[0][l]
			}
		}
		m.Swap(s.Entry(k, 0), s.Entry(k+i, 0), s.width, &mask)
	}
}

func (s *Solver) invert(m *Machine, pivot Slot) {
	a, r := &m.hi[pivot], &m.hi[s.inverse]
	for l := range Count {
		scale := 1 / (float64(a.re[l]*a.re[l]) + float64(a.im[l]*a.im[l]))
		r.re[l], r.im[l] = -a.re[l]*scale, a.im[l]*scale
	}
	if m.lo != nil {
		m.lo[s.inverse], m.hi[s.inverse+1], m.lo[s.inverse+1] = cell{}, *a, m.lo[pivot]
		m.Run(&s.refine)
	}
}
