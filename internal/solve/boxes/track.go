package boxes

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// Effort says how hard to try to follow a path.
type Effort uint8

const (
	Quick   Effort = iota // in doubles
	Sturdy                // in doubles with short steps, and on in double-doubles from where those fail
	Wide                  // in double-doubles
	Careful               // in double-doubles, with steps that are short enough to part very close paths
)

// A Leg asks where some solutions go as the parameters follow (1 − t)·From + t·To + t(1 − t)·Bend
// from t = 0 to 1. A random complex Bend keeps the way clear of singular points. It may be nil.
type Leg struct {
	From   Point   `msgpack:"from"`
	To     Point   `msgpack:"to"`
	Bend   Point   `msgpack:"bend"`
	Starts []Point `msgpack:"starts"`
	Effort Effort  `msgpack:"effort"`
}

// Track returns the end of each path of each leg, or nil where it failed. An end is only a guess:
// a path may have jumped to another. It does not depend on the other paths of the call.
func (s *Solver) Track(ctx context.Context, legs []Leg) ([][]Point, error) {
	return s.track(ctx, s.program.homotopy(), legs)
}

type trackers struct{ narrow, wide *tracker }

func (s *Solver) track(ctx context.Context, h *homotopy, legs []Leg) ([][]Point, error) {
	ends := make([][]Point, len(legs))
	var narrow, wide []path
	for i := range legs {
		leg, m := &legs[i], len(h.from)
		if len(leg.From) != m || len(leg.To) != m || len(leg.Bend) != m && leg.Bend != nil || leg.Effort > Careful ||
			slices.ContainsFunc(leg.Starts, func(x Point) bool { return len(x) != h.n }) {
			return nil, errors.New("a path does not fit the system")
		}
		ends[i] = make([]Point, len(leg.Starts))
		for k, start := range leg.Starts {
			p := path{leg: leg, end: &ends[i][k], start: start, s: Number{Hi: 1}}
			if leg.Effort >= Wide {
				wide = append(wide, p)
			} else {
				narrow = append(narrow, p)
			}
		}
	}
	pair := s.trackers[h]
	if pair == nil {
		pair = &trackers{newTracker(h, false), newTracker(h, true)}
		s.trackers[h] = pair
	}
	stuck, err := pair.narrow.follow(ctx, narrow)
	if err == nil {
		_, err = pair.wide.follow(ctx, append(wide, stuck...))
	}
	s.iterations += pair.narrow.iterations + wideCost*pair.wide.iterations
	return ends, err
}

// wideCost is about how many iterations in doubles take as long as one in double-doubles.
const wideCost = 5

// A path is one solution on its way.
type path struct {
	leg   *Leg
	end   *Point
	start Point
	s, t  Number // of the last point that was accepted

	phase      phase
	step       float64    // in t, from the last point to the trial
	lastSteps  [2]float64 // that led to the last point and the one before, or 0
	correction float64    // the size of the first of this step
	refusals   int        // in a row
	iterations int

	noise float64 // a correction below this counts as none
	// A recent step and its first correction. If a far shorter step has no smaller one, that is noise.
	longStep, longCorrection float64
}

const usualNoise, worstNoise = 1e-7, 1e-4

// listen raises the noise to the first correction of a step, if that does not depend on the step.
func (p *path) listen(correction float64) {
	if p.step < p.longStep/4 && correction > p.longCorrection/16 && correction < worstNoise && p.leg.Effort != Careful {
		p.noise = max(p.noise, 2*correction)
	}
	if p.step >= p.longStep || p.step < p.longStep/4 {
		p.longStep, p.longCorrection = p.step, correction
	}
}

type phase uint8

const (
	idle      phase = iota
	starting        // the trial is the start
	predicted       // the trial is a prediction
	corrected       // the trial has had one correction
	polishing       // the trial is at t = 1
)

// A tracker follows a path in each lane. All lanes do one Newton iteration together, and then each
// decides for itself what that means: so none waits for another.
type tracker struct {
	*homotopy
	wide       bool
	m          *lanes.Machine
	paths      [lanes.Count]path
	iterations int // of all paths of the last call

	// Corrections are measured against the scales of the unknowns. No scale is below floor times the largest, or floor.
	scales, inverses, scratch []lanes.Reals
	floor                     float64
	shortest                  float64 // step, as a share of the distance to the nearer end
}

func newTracker(h *homotopy, wide bool) *tracker {
	t := &tracker{homotopy: h, wide: wide, floor: 1e-7, shortest: 1e-7}
	if wide {
		t.floor, t.shortest = 1e-21, 1e-12
	}
	return t
}

// follow returns the paths that it failed on, and that are worth more precision.
func (t *tracker) follow(ctx context.Context, queue []path) (stuck []path, err error) {
	t.paths, t.iterations = [lanes.Count]path{}, 0
	if t.m == nil && len(queue) > 0 {
		t.m = t.newMachine(t.wide)
		t.scales, t.inverses, t.scratch = make([]lanes.Reals, t.n), make([]lanes.Reals, t.n), make([]lanes.Reals, t.n)
	}
	for round := 0; ; round++ {
		busy := 0
		for lane := range t.paths {
			if t.paths[lane].phase == idle && len(queue) > 0 {
				t.load(lane, queue[0])
				queue = queue[1:]
			}
			if t.paths[lane].phase != idle {
				busy++
			}
		}
		if busy == 0 || round%64 == 0 && ctx.Err() != nil {
			return stuck, ctx.Err()
		}
		t.iterations += busy
		stuck = t.iterate(stuck)
	}
}

func (t *tracker) load(lane int, p path) {
	t.paths[lane] = path{leg: p.leg, end: p.end, start: p.start, s: p.s, t: p.t, phase: starting, noise: usualNoise}
	if p.leg.Effort == Careful {
		t.paths[lane].noise = 1e-15
	}
	for k := range t.from {
		t.m.Set(t.from[k], lane, p.leg.From[k])
		t.m.Set(t.to[k], lane, p.leg.To[k])
		t.m.Set(t.bend[k], lane, Number{})
		if p.leg.Bend != nil {
			t.m.Set(t.bend[k], lane, p.leg.Bend[k])
		}
	}
	for j, x := range p.start {
		t.m.Set(t.trial+slot(j), lane, x)
		t.m.Set(t.last+slot(j), lane, x)
	}
	for j := t.n; j < 4*t.n; j++ {
		t.m.Set(t.last+slot(j), lane, Number{})
	}
	t.setWeights(lane, [weightCount]float64{atStart: 1})
	t.m.Set(t.s, lane, p.s)
	t.m.Set(t.t, lane, p.t)
	t.rescale(lane, t.last, 0)
}

func (t *tracker) point(first slot, lane int) Point {
	x := make(Point, t.n)
	for j := range x {
		x[j] = t.m.Get(first+slot(j), lane)
	}
	return x
}

// rescale takes the scales from a point, and from how far it moves in a step.
func (t *tracker) rescale(lane int, x slot, step float64) {
	largest := 0.0
	for j := range t.scales {
		scale := lanes.Norm(t.m.Rounded(x+slot(j), lane)) + float64(step*lanes.Norm(t.m.Rounded(x+slot(t.n+j), lane)))
		t.scales[j][lane] = scale
		if scale > largest {
			largest = scale
		}
	}
	floor := float64(t.floor*min(largest, 1)) + 1e-100
	for j := range t.scales {
		t.scales[j][lane] += floor
		t.inverses[j][lane] = 1 / t.scales[j][lane]
	}
}

// What a Newton iteration means for a path.
type verdict uint8

const (
	goOn verdict = iota
	accept
	refuse
	arrive
	fail
)

func (t *tracker) iterate(stuck []path) []path {
	m := t.m
	m.Run(t.evaluate)
	t.solver.Solve(m, t.scales[:t.free], t.scratch)
	m.Run(t.spread)
	if t.wide {
		m.Run(&t.correctWide)
	} else {
		m.Run(&t.correct)
	}
	var corrections lanes.Reals
	m.Largest(&corrections, t.corrections, 1, t.inverses)

	var accepted, moved lanes.Mask
	for lane := range t.paths {
		p := &t.paths[lane]
		if p.phase == idle {
			continue
		}
		switch t.judge(lane, corrections[lane]) {
		case accept:
			accepted.Select(lane)
			moved.Select(lane)
		case refuse:
			moved.Select(lane)
		case arrive:
			if x := t.point(t.trial, lane); x.isFinite() {
				*p.end = x
			}
			p.phase = idle
		case fail:
			if p.leg.Effort == Sturdy && !t.wide {
				p.start = t.point(t.last, lane)
				stuck = append(stuck, *p)
			}
			p.phase = idle
		}
	}
	if accepted != (lanes.Mask{}) {
		m.Swap(t.last, t.trial, 4*t.n, &accepted)
	}
	if moved != (lanes.Mask{}) {
		for lane, selected := range moved {
			if selected != 0 {
				t.aim(lane)
			}
		}
		m.Run(&t.predict)
		m.Swap(t.trial, t.guess, t.n, &moved)
	}
	return stuck
}

// Steps are sized for a first correction of about goodCorrection, and a second that is goodContraction times that.
const (
	goodCorrection  = 0.04
	goodContraction = 0.03
	tolerated       = 6 // times either of those

	narrowIterations = 1500
	wideIterations   = 5000
	polishIterations = 4
)

// margins has the factors by which each effort makes those smaller.
var margins = [...]float64{Quick: 1, Sturdy: 5, Wide: 1, Careful: 8}

// judge moves a path on, given the size of the correction that its trial has just had.
func (t *tracker) judge(lane int, correction float64) verdict {
	p := &t.paths[lane]
	p.iterations++
	margin := margins[p.leg.Effort]
	excess := margin * correction / goodCorrection // how much longer the step was than is good, to the fourth power
	switch p.phase {
	case polishing:
		if p.refusals++; correction <= p.noise || p.refusals >= polishIterations {
			return arrive
		}
		return goOn
	case starting:
		if !(correction <= worstNoise) {
			if p.iterations < polishIterations {
				return goOn
			}
			return fail
		}
		p.step = t.firstStep(lane)
		return accept
	case predicted:
		p.listen(correction)
		if correction > p.noise && excess <= tolerated {
			p.phase, p.correction = corrected, correction
			return goOn
		}
	case corrected:
		excess = margin * max(p.correction/goodCorrection, (correction-p.noise)/p.correction/goodContraction)
	}
	growth := 1 / math.Sqrt(math.Sqrt(excess))
	if !(excess <= tolerated) {
		p.refusals++
		if !(growth > 0.25) {
			growth = 0.25
		}
		p.step *= growth / float64(p.refusals)
		return t.unlessHopeless(p, refuse)
	}
	p.s, p.t = t.after(p)
	if p.s.Hi == 0 {
		if p.phase, p.refusals = polishing, 0; correction <= p.noise {
			return arrive
		}
		return goOn
	}
	if p.refusals > 0 {
		growth = min(growth, 1)
	}
	p.lastSteps, p.step, p.refusals = [2]float64{p.step, p.lastSteps[0]}, p.step*min(growth, 2.5), 0
	if t.unlessHopeless(p, accept) == fail {
		for j := range slot(t.n) {
			t.m.Set(t.last+j, lane, t.m.Get(t.trial+j, lane))
		}
		return fail
	}
	return accept
}

func (t *tracker) unlessHopeless(p *path, v verdict) verdict {
	limit, nearest := narrowIterations, 1e-14
	if t.wide {
		limit, nearest = wideIterations, 1e-90
	}
	if p.iterations > limit || real(p.s.Hi) < nearest || !(p.step > float64(t.shortest*min(real(p.s.Hi), real(p.t.Hi)))+1e-95) {
		return fail
	}
	return v
}

// firstStep moves no coordinate by more than a small share of its scale.
func (t *tracker) firstStep(lane int) float64 {
	fastest := 1.0
	for j := range t.n {
		fastest = max(fastest, lanes.Norm(t.m.Rounded(t.trial+slot(t.n+j), lane))*t.inverses[j][lane])
	}
	return 0.15 / fastest
}

// after returns s and t at the end of the step.
func (t *tracker) after(p *path) (Number, Number) {
	if p.step >= real(p.s.Hi) {
		return Number{}, Number{Hi: 1}
	}
	return p.s.Plus(-p.step), p.t.Plus(p.step)
}

// aim sets up the prediction for the next step.
func (t *tracker) aim(lane int) {
	p := &t.paths[lane]
	if left := real(p.s.Hi); 1.1*p.step >= left && p.refusals == 0 || p.step > left {
		p.step = left
	}
	step, spans := p.step, [2]float64{p.step, p.step + p.lastSteps[0]}
	over := [2]float64{1 / (step * step), 0}
	if t.wide {
		spans = [2]float64{spans[1], spans[1] + p.lastSteps[1]}
		if over[0] = 1 / spans[0]; p.lastSteps[0] > 0 {
			over[1] = 1 / spans[1]
		}
	}
	t.setWeights(lane, [weightCount]float64{step, step * spans[0], step * spans[0] * spans[1], 1 / step, over[0], over[1], 0})
	// A coordinate that is huge and nearly linear in t needs its slope to the full precision.
	t.m.Set(t.weights[overSpan], lane, Number{Hi: complex(1/step, 0), Lo: complex(math.FMA(-1/step, step, 1)/step, 0)})
	s, at := t.after(p)
	t.m.Set(t.s, lane, s)
	t.m.Set(t.t, lane, at)
	t.rescale(lane, t.last, p.step)
	p.phase = predicted
}

func (t *tracker) setWeights(lane int, weights [weightCount]float64) {
	for k, w := range weights {
		t.m.Set(t.weights[k], lane, Number{Hi: complex(w, 0)})
	}
}
