package boxes

import (
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A homotopy is a system whose parameters are s·from + t·to + st·bend for s = 1 − t, as the
// programs that a tracker runs. Both s and t are kept, so that either can be tiny.
type homotopy struct {
	tape
	n, free        int // unknowns
	from, to, bend []slot
	s, t           slot

	// Each of these is 4n slots: a point, and its divided differences in t of orders 1 to 3.
	trial, last         slot
	guess, corrections  slot // n slots each
	weights             []slot
	unknowns, residuals []slot

	evaluate             *lanes.Program // fills the solver with the Jacobian, the residuals and their derivatives by t
	solver               *lanes.Solver
	spread               *lanes.Program // passes its solution on to the linked unknowns
	complete             *lanes.Program // finds the linked unknowns and the residuals from the free unknowns of the trial
	correct, correctWide lanes.Program
	predict              lanes.Program
}

// The weights of the predictor.
const (
	ahead       = 0 // three, by which the differences at the last point give the trial
	overSpan    = 3 // three, which give the differences at the trial
	atStart     = 6 // 1 or 0
	weightCount = 7
)

// newHomotopy takes over a tape on which the residuals are functions of the unknowns and parameters.
//
// It differentiates through the links, as if their unknowns were substituted. That eliminates those
// from Newton's linear system, in which the gap of a link acts as one more input that moves.
func newHomotopy(f *flattener, parameters, residuals []slot) *homotopy {
	h := &homotopy{tape: f.tape, n: len(f.unknowns), free: len(residuals), unknowns: f.unknowns, residuals: residuals}
	h.from, h.to, h.bend = h.inputs(len(parameters)), h.inputs(len(parameters)), h.inputs(len(parameters))
	h.s, h.t, h.weights = h.inputs(1)[0], h.inputs(1)[0], h.inputs(weightCount)
	h.trial, h.last, h.guess, h.corrections = h.inputs(4 * h.n)[0], h.inputs(4 * h.n)[0], h.inputs(h.n)[0], h.inputs(h.n)[0]
	h.solver = h.newSolver(h.free, 2)
	free, body, offsets := f.unknowns[:h.free], h.rows, h.inputs(len(f.links))

	h.rows = slices.Clone(body)
	for k, l := range slices.Backward(f.links) {
		h.rows = slices.Insert(h.rows, l.rows, row{target: l.unknown, terms: []term{{one, l.value}, {one, offsets[k]}}})
	}
	linked := h.needed(residuals, f.unknowns)

	h.rows = nil
	speeds := h.writeInputs(parameters)
	h.complete = assemble(slices.Concat(h.rows, linked))
	h.rows = append(h.rows, body...)
	var gaps []slot
	for _, l := range f.links {
		gaps = append(gaps, h.gap(l))
	}
	var columns [][]slot
	for j := range free {
		columns = append(columns, h.derivative(linked, residuals, free[j:j+1], []slot{oneSlot}))
	}
	closed := h.derivative(linked, residuals, offsets, gaps)
	for i, r := range residuals {
		closed[i] = h.sum([]term{{one, closed[i]}, {one, r}})
	}
	columns = append(columns, closed, h.derivative(linked, residuals, parameters, speeds))

	afterSolving := h.slots
	solved := func(column int) (slots []slot) {
		for j := range free {
			slots = append(slots, h.solver.Entry(j, h.free+column))
		}
		return slots
	}
	corrections := h.derivative(linked, f.unknowns, slices.Concat(free, offsets), append(solved(0), gaps...))
	tangent := h.derivative(linked, f.unknowns, slices.Concat(free, parameters), append(solved(1), speeds...))
	rows := h.needed(append(columns, corrections, tangent)...)
	before := len(rows)
	for before > 0 && rows[before-1].target >= afterSolving {
		before--
	}
	h.evaluate, h.spread = assemble(rows[:before]), assemble(rows[before:])
	fill(h.evaluate, h.solver, columns)
	h.writeSteps(corrections, tangent)
	h.rows, h.products = nil, nil
	return h
}

// writeInputs adds the rows that set the unknowns and the parameters, and returns the speeds of those.
func (h *homotopy) writeInputs(parameters []slot) (speeds []slot) {
	both, lead := h.product(h.s, h.t), h.sum([]term{{one, h.s}, {minusOne, h.t}})
	for k, p := range parameters {
		h.rows = append(h.rows, row{target: p, products: []lanes.Product{{h.s, h.from[k]}, {h.t, h.to[k]}, {both, h.bend[k]}}})
		speeds = append(speeds, h.sum([]term{{one, h.to[k]}, {minusOne, h.from[k]}}, lanes.Product{lead, h.bend[k]}))
	}
	for j, x := range h.unknowns {
		h.rows = append(h.rows, row{target: x, terms: []term{{one, h.trial + slot(j)}}})
	}
	return speeds
}

// writeSteps writes Newton's correction, and the prediction by a cubic in Newton's form.
//
// In doubles the cubic has the last two points and their speeds. But where terms cancel, a speed loses
// twice as many digits as a point does. So in double-doubles, which are for such paths, it has the
// last four points, and only the start has a speed.
func (h *homotopy) writeSteps(corrections, tangent []slot) {
	plus, minus, n, w := lanes.Plus, lanes.Minus, slot(h.n), h.weights
	type terms = []lanes.Term
	a, secant := h.inputs(1)[0], h.inputs(1)[0]
	for j := range n {
		trial := func(order slot) slot { return h.trial + order*n + j }
		last := func(order slot) slot { return h.last + order*n + j }
		speed := tangent[j]
		h.spread.Add(h.corrections+j, terms{plus(corrections[j])})
		for _, p := range []*lanes.Program{&h.correct, &h.correctWide} {
			p.Add(trial(0), terms{plus(trial(0)), plus(h.corrections + j)})
			p.Add(a, terms{plus(trial(0)), minus(last(0))})
		}
		h.correct.Add(secant, nil, lanes.Product{a, w[overSpan]})
		h.correct.Add(trial(1), terms{plus(speed)})
		h.correct.Add(a, terms{plus(speed), minus(secant)})
		h.correct.Add(trial(2), nil, lanes.Product{a, w[overSpan]})
		h.correct.Add(a, terms{plus(a), minus(secant), plus(last(1))})
		h.correct.Add(trial(3), nil, lanes.Product{a, w[overSpan+1]})

		h.correctWide.Add(trial(1), nil, lanes.Product{a, w[overSpan]}, lanes.Product{speed, w[atStart]})
		for order := slot(1); order < 3; order++ {
			h.correctWide.Add(a, terms{plus(trial(order)), minus(last(order))})
			h.correctWide.Add(trial(order+1), nil, lanes.Product{a, w[overSpan+order]})
		}
		h.predict.Add(h.guess+j, terms{plus(last(0))},
			lanes.Product{last(1), w[ahead]}, lanes.Product{last(2), w[ahead+1]}, lanes.Product{last(3), w[ahead+2]})
	}
}
