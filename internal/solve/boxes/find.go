package boxes

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// Find returns all the solutions of the square system at some values, given their number.
func (p *Program) Find(ctx context.Context, values []*big.Rat, count int) (points []Point, err error) {
	in := p.At(values)
	balls, err := in.Find(ctx, Search{Count: count, Run: in.InTurn, Budget: 200 * (count + 20) * UsualIterations})
	for _, b := range balls {
		if points = append(points, b.Centre); !b.Real {
			points = append(points, b.Centre.Conj())
		}
	}
	return points, err
}

// UsualIterations is about how many Newton steps Find takes for each solution of a tame system.
const UsualIterations = 500

// A Search is the terms on which to find solutions.
type Search struct {
	Count  int // of the square system
	Budget int // in Newton steps
	Run    Runner
	Report func(found int) // may be nil
}

// Find returns balls about the real solutions, and about one of each conjugate pair. Its random choices
// are always the same, so whether it succeeds depends on the instance and the budget alone.
//
// It works by monodromy. Two random members of a family, the hub and the rim, are joined by several
// edges, along which known solutions of each lead to solutions of the other. Those of the hub are
// followed home to the instance and proved there, until the count is reached.
func (in *Instance) Find(ctx context.Context, terms Search) ([]Ball, error) {
	s := &search{Search: terms, stepCost: max(in.program.Cost(), 1), rng: rand.New(rand.NewPCG(1, 2))}
	for _, kind := range []Kind{Rich, Tame, Plain, Tame} {
		if s.family = in.families[kind](); kind == Rich && !slices.ContainsFunc(s.family.varied, func(x *big.Rat) bool { return wildness(x) <= tameBits }) {
			continue
		}
		// An attempt may have a family with far too many solutions, so it leaves a part of the budget to the next.
		if err := s.attempt(ctx, s.spent+(s.Budget-s.spent)*2/3); err != nil {
			return nil, err
		}
		if s.found.solutions >= s.Count {
			break
		}
	}
	if s.found.solutions != s.Count {
		return nil, ErrUnproved
	}
	balls := make([]Ball, len(s.found.entries))
	for k, e := range s.found.entries {
		balls[k] = *e.Ball
	}
	return balls, nil
}

type search struct {
	Search
	rng      *rand.Rand
	found    ballSet
	spent    int // of the budget
	stepCost int // the Cost of the program

	// These belong to one attempt.
	family  *family
	members [2]*member
	edges   []*edge
	way     *way
	stalled bool // more than once, so that doubles may be at fault
}

const hub, rim = 0, 1

// A member is a system of the family, with its known solutions.
type member struct {
	parameters Point
	solutions  []Point
	near       ballSet // small balls about those
	index      map[*Ball]int
}

// An edge joins the hub and the rim. On each side it marks the solutions whose paths it has seen.
type edge struct {
	bend Point
	seen [2]map[int]bool
}

const (
	firstEdges = 3
	maxStalls  = 7 // new edges in a row that bring no solution at home
)

// sizeAt returns that of the first solution of the hub or the rim. Large shifts stir better, which a
// family needs if it varies little else. But links would make large solutions far larger.
func (f *family) sizeAt(side int) float64 {
	switch {
	case f.n > f.free:
		return 0.8
	case side == rim && f.kind != Rich:
		return 3
	}
	return 1
}

// attempt searches one family, until all is found or the limit is spent.
func (s *search) attempt(ctx context.Context, limit int) error {
	s.edges, s.stalled = nil, false
	for side := range s.members {
		parameters, solution := s.family.member(s.rng, s.family.sizeAt(side))
		if !parameters.isFinite() {
			return nil
		}
		s.members[side] = &member{parameters: parameters, index: map[*Ball]int{}}
		s.members[side].add(solution)
	}
	for range firstEdges {
		s.addEdge()
	}
	s.newWay(0)
	for stalls, best := 0, 0; s.found.solutions < s.Count && s.spent < limit && stalls <= maxStalls; {
		known := len(s.members[hub].solutions)
		if s.family.kind == Rich && known > s.Count*3/2+8 {
			break
		}
		busy, err := s.round(ctx, known >= s.Count)
		if err == nil && !busy {
			busy, err = s.round(ctx, true)
		}
		if err == nil && !busy && known >= s.Count*3/4 {
			busy, err = s.retry(ctx, stalls)
		}
		if err != nil {
			return err
		}
		if busy {
			continue
		}
		if stalls++; s.found.solutions+known > best {
			stalls, best = 0, s.found.solutions+known
		}
		s.stalled = s.stalled || stalls > 0
		if stalls%2 == 1 || stalls == 0 && known < s.Count/2 {
			s.moveRim(3 * (stalls + 1))
		}
		s.addEdge()
		if stalls > 2 && known >= s.Count {
			s.newWay(stalls)
		}
	}
	return nil
}

// moveRim replaces the rim by one up to 2^spread times as far out, so that the edges go round more
// of the points where solutions meet. A long bend alone would only make a thin loop.
func (s *search) moveRim(spread int) {
	at := s.members[hub].parameters
	far := s.family.bend(s.rng, at, at, spread)
	if len(s.family.varied) > 0 && s.rng.IntN(2) == 0 {
		copy(far[s.family.free:], at[s.family.free:]) // scaling them all may undo the shifts
	}
	s.members[rim], s.edges = &member{parameters: far, index: map[*Ball]int{}}, nil
	for range firstEdges - 1 {
		s.addEdge()
	}
}

func (s *search) addEdge() {
	bend := s.family.bend(s.rng, s.members[hub].parameters, s.members[rim].parameters, 0)
	s.edges = append(s.edges, &edge{bend, [2]map[int]bool{{}, {}}})
}

// add returns the index of a solution, which it appends if it is new.
func (m *member) add(x Point) int {
	b, largest := &Ball{Centre: x, Radii: make([]float64, len(x))}, 0.0
	for _, z := range x {
		largest = max(largest, lanes.Norm(z.Hi))
	}
	for j, z := range x {
		b.Radii[j] = float64(1e-6*lanes.Norm(z.Hi)) + float64(1e-12*min(largest, 1))
	}
	if known := m.near.add(b); known != nil {
		return m.index[known]
	}
	m.index[b], m.solutions = len(m.solutions), append(m.solutions, x)
	return m.index[b]
}

// A trip is an errand, with what to do with the end of each path.
type trip struct {
	Errand
	arrive func(k int, end *Ball)
}

// round follows the paths that are open, and reports whether there were any.
func (s *search) round(ctx context.Context, home bool) (busy bool, err error) {
	var trips []trip
	if home && len(s.way.paths) < len(s.members[hub].solutions) {
		return true, s.travel(ctx, s.setOut())
	}
	// Many paths at once would often end at the same new solution, so a large round takes one edge.
	paths := 0
	for _, e := range s.edgesByPromise() {
		if t := s.along(e); len(t.Leg.Starts) > 0 {
			trips, paths = append(trips, t), paths+len(t.Leg.Starts)
		}
		if paths > 16+s.Count/8 {
			break
		}
	}
	return len(trips) > 0, s.travel(ctx, trips...)
}

// open returns the side of an edge that has more solutions whose paths it has not seen, and their number.
func (s *search) open(e *edge) (side, count int) {
	for k, m := range s.members {
		if open := len(m.solutions) - len(e.seen[k]); open > count {
			side, count = k, open
		}
	}
	return side, count
}

func (s *search) edgesByPromise() []*edge {
	edges := slices.Clone(s.edges)
	slices.SortStableFunc(edges, func(a, b *edge) int {
		_, first := s.open(a)
		_, second := s.open(b)
		return second - first
	})
	return edges
}

func (s *search) along(e *edge) trip {
	side, _ := s.open(e)
	from, to := s.members[side], s.members[1-side]
	leg := Leg{From: from.parameters, To: to.parameters, Bend: e.bend}
	if s.stalled {
		leg.Effort = Sturdy
	}
	for k, x := range from.solutions {
		if !e.seen[side][k] {
			e.seen[side][k], leg.Starts = true, append(leg.Starts, x)
		}
	}
	return trip{Errand{Kind: s.family.kind, Leg: leg}, func(_ int, end *Ball) {
		if end != nil {
			before := to.near.compared
			e.seen[1-side][to.add(end.Centre)] = true
			s.spent += (to.near.compared - before) * comparisonCost / s.stepCost
		}
	}}
}

// comparisonCost is that of comparing two balls, in the units of Program.Cost. The budget pays for that too:
// far out, rounding can make every path end at a new point in a few steps, and each is compared with all others.
const comparisonCost = 32

func (s *search) travel(ctx context.Context, trips ...trip) error {
	errands := make([]Errand, len(trips))
	for i, t := range trips {
		errands[i] = t.Errand
	}
	outcomes, err := s.Run(ctx, errands)
	if err != nil {
		return err
	}
	for i, o := range outcomes {
		s.spent += o.Iterations
		for k := range o.Ends {
			if end := &o.Ends[k]; end.Centre != nil {
				trips[i].arrive(k, end)
			} else {
				trips[i].arrive(k, nil)
			}
		}
	}
	if s.Report != nil {
		s.Report(s.found.solutions)
	}
	return nil
}
