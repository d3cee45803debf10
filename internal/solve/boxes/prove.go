package boxes

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A test is Krawczyk's, as programs. Let X be the ball with radii ρ about x, and Z any matrix. If
//
//	|Z·F(x)| + |I + Z·J(X)|·ρ < ρ
//
// in each coordinate, then y ↦ y + Z·F(y) contracts X into itself. So X holds exactly one solution, which is simple.
type test struct {
	tape
	n                    int
	unknowns, parameters []slot
	inverse              []slot // Z by rows, near minus the inverse of the Jacobian
	steps                []slot // Z·F
	contraction          []slot // I + Z·J by rows

	// The outputs are the variables, the inequations, and the equations of a given system that is not square.
	outputs                []slot
	variables, inequations int

	jacobian *lanes.Program // fills the solver
	solver   *lanes.Solver
	keep     lanes.Program  // copies Z from it
	step     *lanes.Program // finds the steps
	move     lanes.Program  // adds them to the unknowns
	spread   *lanes.Program // finds the contraction and the outputs

	stepRows, contractionRows, outputRows []row // for refining
}

// maxFactorBits keeps factors well within the range of double-doubles.
const maxFactorBits = 600

func newTest(ctx context.Context, p *Program, f *flattener) (*test, error) {
	residuals := f.residuals()
	for _, l := range f.links {
		residuals = append(residuals, f.gap(l))
	}
	n, variables := len(f.unknowns), len(p.given.Variables)
	outputs := slices.Concat(f.names[:variables], f.conditions(p.given.Inequations))
	if p.Square != p.given {
		outputs = append(outputs, f.conditions(p.given.Equations)...)
	}
	if len(f.rows)*n > 8*maxSlots || slices.ContainsFunc(f.rows, isOutOfRange) {
		return nil, ErrUnproved
	}
	t := &test{tape: f.tape, n: n, unknowns: f.unknowns, parameters: f.parameters,
		outputs: outputs, variables: variables, inequations: len(p.given.Inequations)}
	columns := t.tape.jacobian(residuals, t.unknowns)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t.inverse = t.inputs(n * n)
	for i := range n {
		t.steps = append(t.steps, t.rowTimes(i, residuals, nil))
		for j, column := range columns {
			t.contraction = append(t.contraction, t.rowTimes(i, column, []term{{one, unitEntry(i, j)}}))
		}
	}
	t.stepRows, t.contractionRows, t.outputRows = t.needed(t.steps), t.needed(t.contraction), t.needed(t.outputs)
	t.jacobian, t.step, t.spread = assemble(t.needed(columns...)), assemble(t.stepRows), assemble(t.needed(t.contraction, t.outputs))
	for j := range n {
		columns = append(columns, make([]slot, n))
		columns[n+j][j] = oneSlot
		t.move.Add(t.unknowns[j], []lanes.Term{lanes.Plus(t.unknowns[j]), lanes.Plus(t.steps[j])})
	}
	t.solver = t.newSolver(n, n)
	fill(t.jacobian, t.solver, columns)
	for k, s := range t.inverse {
		t.keep.Add(s, []lanes.Term{lanes.Plus(t.solver.Entry(k/n, n+k%n))})
	}
	if t.slots > maxSlots {
		return nil, ErrUnproved
	}
	return t, nil
}

func isOutOfRange(r row) bool {
	return 2*(len(r.terms)+len(r.products)) > lanes.MaxRow ||
		slices.ContainsFunc(r.terms, func(x term) bool { return max(size(x.factor), -size(x.factor)) > maxFactorBits })
}

func unitEntry(i, j int) slot {
	if i == j {
		return oneSlot
	}
	return zeroSlot
}

// rowTimes returns the product of a row of Z and a column, plus some terms.
func (t *test) rowTimes(i int, column []slot, terms []term) slot {
	products := make([]lanes.Product, t.n)
	for k, s := range column {
		products[k] = lanes.Product{t.inverse[i*t.n+k], s}
	}
	return t.sum(terms, products...)
}

// A Ball holds a simple solution of the square system, at which no inequation vanishes.
type Ball struct {
	Centre Point     `msgpack:"centre"`
	Radii  []float64 `msgpack:"radii"` // in the Norm of lanes
	Real   bool      `msgpack:"real"`  // is the solution; otherwise it is not
}

// A box is a ball with what it takes to shrink it.
type box struct {
	Ball
	inverse []Number // Z, with which the contraction is at most 1/2
	outputs []Number
	spreads []float64 // the radii of the outputs

	fine *fineBall // if set, the test was on this, and the Ball only contains it
}

// prove returns a box for each guess that leads to one, and nil for the others.
func (s *Solver) prove(ctx context.Context, values []*big.Rat, guesses []Point) ([]*box, error) {
	t := s.program.test
	if len(values) != len(t.parameters) || slices.ContainsFunc(guesses, func(x Point) bool { return x != nil && len(x) != t.n }) {
		return nil, errors.New("a guess does not fit the system")
	}
	if s.machine == nil {
		s.machine = t.newMachine(true)
	}
	p := &prover{test: t, m: s.machine, scales: make([]lanes.Reals, t.n), scratch: make([]lanes.Reals, t.n),
		errors: make([]lanes.Reals, t.n), radii: make([]lanes.Reals, t.n), reach: make([]lanes.Reals, t.n)}
	p.setParameters(PointOf(values))
	boxes := make([]*box, len(guesses))
	for next := 0; ; {
		busy := false
		for lane := range p.attempts {
			for ; p.attempts[lane].result == nil && next < len(guesses); next++ {
				if guesses[next] != nil {
					p.load(lane, guesses[next], &boxes[next])
				}
			}
			busy = busy || p.attempts[lane].result != nil
		}
		if err := ctx.Err(); err != nil || !busy {
			return boxes, err
		}
		p.iterate()
		for _, hard := range p.hard {
			b, err := newRefiner(t, values).prove(ctx, hard.guess)
			if err != nil {
				return nil, err
			}
			*hard.result = b
		}
		p.hard = nil
	}
}

// A prover works on a guess in each lane.
type prover struct {
	*test
	m               *lanes.Machine
	attempts        [lanes.Count]attempt
	scales, scratch []lanes.Reals
	errors          []lanes.Reals // bounds on |Z·F(x)|
	radii           []lanes.Reals // ρ
	reach           []lanes.Reals // bounds on the contraction times ρ
	hard            []hardCase
}

// A hardCase is a guess that has converged, but whose test needs more precision.
type hardCase struct {
	guess  *box // with only its centre and its inverse
	result **box
}

type attempt struct {
	result     **box // nil if the lane is idle
	iterations int
	stalls     int
	step       float64 // the relative size of the last
	ready      bool    // for the test
	isReal     bool    // as the test has shown
}

const (
	maxNewton = 60   // enough to part two solutions that doubles took for one
	converged = 1e-7 // a step after which the test is worth trying
)

func (p *prover) setParameters(values Point) {
	for lane := range lanes.Count {
		p.m.SetRadius(oneSlot, lane, 0)
		for k, value := range values {
			p.m.Set(p.parameters[k], lane, value)
			p.m.SetRadius(p.parameters[k], lane, float64(0x1p-104*lanes.Norm(value.Hi))+lanes.Tiny)
		}
	}
}

func (p *prover) load(lane int, guess Point, result **box) {
	p.attempts[lane] = attempt{result: result, step: math.Inf(1)}
	for j, x := range guess {
		p.m.Set(p.unknowns[j], lane, x)
	}
}

// iterate does a Newton step and two more with the same matrix. It then tests the lanes that have converged.
func (p *prover) iterate() {
	m := p.m
	for lane := range lanes.Count {
		largest := 0.0
		for j, x := range p.unknowns {
			p.scales[j][lane] = lanes.Norm(m.Rounded(x, lane))
			largest = max(largest, p.scales[j][lane])
		}
		for j := range p.unknowns {
			p.scales[j][lane] += float64(1e-9*min(largest, 1)) + 1e-100
		}
	}
	m.Run(p.jacobian)
	p.solver.Solve(m, p.scales, p.scratch)
	m.Run(&p.keep)
	m.Run(p.step)
	ready := p.judgeSteps()
	for range 2 {
		m.Run(&p.move)
		m.Run(p.step)
	}
	if ready {
		p.try()
	}
	m.Run(&p.move)
	for lane := range p.attempts {
		if a := &p.attempts[lane]; a.result != nil && (a.iterations >= maxNewton || a.stalls > 2) {
			if guess := p.point(lane); a.step < worstNoise && guess.Centre.isFinite() && Point(guess.inverse).isFinite() {
				p.hard = append(p.hard, hardCase{guess, a.result})
			}
			a.result = nil
		}
	}
}

// judgeSteps reports whether some lane is ready for the test.
func (p *prover) judgeSteps() (ready bool) {
	for lane := range p.attempts {
		a, step, largest := &p.attempts[lane], 0.0, 0.0
		for j, s := range p.steps {
			step, largest = max(step, lanes.Norm(p.m.Rounded(s, lane))/p.scales[j][lane]), max(largest, lanes.Norm(p.m.Rounded(s, lane)))
		}
		if a.iterations++; !(step < 0.9*a.step) {
			a.stalls++
		}
		// A solution may be the origin, where no step is relatively small.
		a.step, a.ready = step, a.result != nil && (step < converged || largest < 1e-14)
		ready = ready || a.ready
	}
	return ready
}

// try tests the lanes that are ready. A ball that fails is inflated by what the contraction added to it.
func (p *prover) try() {
	m := p.m
	for lane := range lanes.Count {
		for _, s := range p.unknowns {
			m.SetRadius(s, lane, 0)
		}
		for _, s := range p.inverse {
			m.SetRadius(s, lane, 0)
		}
	}
	m.Enclose(p.step)
	for lane := range p.attempts {
		p.firstRadii(lane)
	}
	m.Run(p.spread)
	for range 3 {
		for lane := range lanes.Count {
			for j, s := range p.unknowns {
				m.SetRadius(s, lane, p.radii[j][lane])
			}
		}
		m.Enclose(p.spread)
		again := false
		for lane := range p.attempts {
			a := &p.attempts[lane]
			if a.ready && p.holds(lane) {
				*a.result = p.box(lane)
				a.result, a.ready = nil, false
			}
			for j := 0; a.ready && j < p.n; j++ {
				p.radii[j][lane], again = p.radii[j][lane]+float64(8*p.reach[j][lane]), true
			}
		}
		if !again {
			return
		}
	}
}

// firstRadii makes the ball of a point that seems real wide enough to hold the conjugate of its solution.
func (p *prover) firstRadii(lane int) {
	seemsReal, widest := true, 0.0
	for j, x := range p.unknowns {
		z := p.m.Rounded(x, lane)
		p.errors[j][lane] = p.m.Bound(p.steps[j], lane)
		p.radii[j][lane] = float64(5*p.errors[j][lane]) + float64(0x1p-100*lanes.Norm(z))
		widest = max(widest, p.radii[j][lane])
	}
	for j, x := range p.unknowns {
		p.radii[j][lane] += float64(0x1p-200 * widest)
		seemsReal = seemsReal && math.Abs(imag(p.m.Rounded(x, lane))) <= 2*p.radii[j][lane]
	}
	for j, x := range p.unknowns {
		if seemsReal {
			p.radii[j][lane] += float64(10 * math.Abs(imag(p.m.Rounded(x, lane))))
		}
	}
}

// holds is the test itself, with room to spare: the error is at most ρ/4 and the contraction at most 1/2.
// So the solution is within 3ρ/4 of the centre, and its conjugate at most twice the centre's imaginary
// part further. If that is within the ball too, it is the same solution.
func (p *prover) holds(lane int) bool {
	holds, isReal, isNotReal := true, true, false
	for i, x := range p.unknowns {
		reach, radius := lanes.Tiny*0x1p-200, p.radii[i][lane]
		for j, s := range p.contraction[i*p.n:][:p.n] {
			reach += float64(p.m.Bound(s, lane) * p.radii[j][lane])
		}
		p.reach[i][lane] = reach * lanes.Upward
		holds = holds && 2*p.reach[i][lane] < radius && 4*p.errors[i][lane] < radius
		offAxis := math.Abs(imag(p.m.Rounded(x, lane)))
		isReal, isNotReal = isReal && 9*offAxis < radius, isNotReal || offAxis > radius
	}
	p.attempts[lane].isReal = isReal
	return holds && (isReal || isNotReal)
}

// point returns a box with only its centre and its inverse.
func (p *prover) point(lane int) *box {
	numbers := make([]Number, 0, p.n+len(p.inverse))
	for _, slots := range [][]slot{p.unknowns, p.inverse} {
		for _, s := range slots {
			numbers = append(numbers, p.m.Get(s, lane))
		}
	}
	return &box{Ball: Ball{Centre: numbers[:p.n:p.n]}, inverse: numbers[p.n:]}
}

func (p *prover) box(lane int) *box {
	b := p.point(lane)
	b.Real, b.Radii = p.attempts[lane].isReal, make([]float64, p.n)
	for j := range b.Radii {
		b.Radii[j] = p.radii[j][lane]
	}
	b.outputs, b.spreads = make([]Number, len(p.outputs)), make([]float64, len(p.outputs))
	for k, s := range p.outputs {
		b.outputs[k], b.spreads[k] = p.m.Get(s, lane), p.m.Radius(s, lane)
	}
	return p.admitted(b)
}

// admitted returns the box if its outputs are finite and the inequations surely hold, and otherwise nil.
func (t *test) admitted(b *box) *box {
	for k, radius := range b.spreads {
		if !(radius < math.MaxFloat64) || k >= t.variables && k < t.variables+t.inequations && !excludesZero(b.outputs[k], radius) {
			return nil
		}
	}
	return b
}

func excludesZero(value Number, radius float64) bool {
	return lanes.Norm(value.Hi) > radius*lanes.Upward
}
