package finite

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/run/plan/survey"
	"github.com/resolvent/resolvent/internal/solve/boxes"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// An encloser lists the solutions of a surveyed system by package boxes.
type encloser struct {
	*ongoing.Run
	instance *boxes.Instance
	input    *task.Blob // the given system
	mixing   int
	square   int // the number of solutions of the square system
	slots    int
}

const (
	secondsPerTerm  = 0.25e-9                       // of boxes.Program.Cost, in one Newton step of one path
	leastIterations = 5 * boxes.UsualIterations / 2 // for each solution: a try that is worth making gets its chance
	mostIterations  = 100 * boxes.UsualIterations
	exactBits       = 256 // how long a denominator may be, for a rational value to be found
)

// enclose fills in the listing, unless that takes the resolution or more than about that many seconds.
// The digits are a guess of the length of the resolution.
func enclose(ctx context.Context, r *ongoing.Run, s *survey.Survey, answer *result.Result, digits, seconds float64) (done bool, err error) {
	e := &encloser{Run: r}
	err = e.prepare(ctx, answer.Distinct, seconds)
	var balls []boxes.Ball
	if err == nil {
		budget := min(max(seconds/e.stepSeconds(), float64(e.square)*leastIterations), float64(e.square+20)*mostIterations)
		balls, err = e.instance.Find(ctx, boxes.Search{Count: e.square, Budget: int(budget), Run: e.run,
			Report: func(found int) { r.Report("following paths", found, "solutions") }})
	}
	if err != nil {
		return false, unlessExactWill(err)
	}
	// With few solutions the exact route affords a longer search for rational values, and so does this one.
	boxed, err := e.list(ctx, s, balls, max(exactBits, int(min(4*digitBits*digits, 1<<18/float64(answer.Distinct*answer.Distinct)))))
	if boxed.Listing == nil || err != nil {
		return false, unlessExactWill(err)
	}
	answer.Listing = boxed.Listing
	answer.Checked.Solutions = result.Evidence{Proved: true, How: "each box passed an interval Newton test on the system"}
	if boxed.Counted {
		answer.Checked.Solutions = result.Evidence{How: "each box passed an interval Newton test, and counts modulo two random primes told which values are exact"}
	}
	answer.Checked.Complete.How += ", and that many disjoint boxes were proved"
	return true, nil
}

// unlessExactWill drops an error that the exact route will not meet. Workers may predate the tasks of this one.
func unlessExactWill(err error) error {
	if _, upgrading := errors.AsType[task.TooNew](err); upgrading || errors.Is(err, boxes.ErrUnproved) {
		return nil
	}
	return err
}

func (e *encloser) stepSeconds() float64 {
	return float64(e.instance.Program().Cost()) * secondsPerTerm
}

// prepare compiles the system. If it has too many equations, it counts the solutions of the square one.
func (e *encloser) prepare(ctx context.Context, solutions int, seconds float64) (err error) {
	if e.slots, err = e.Slots(ctx); err != nil {
		return err
	}
	if e.input, err = e.InputOf(e.Given()); err != nil {
		return err
	}
	for e.mixing = range boxes.Mixings {
		p, err := boxes.Compile(ctx, e.Given(), e.mixing)
		if err != nil {
			return err
		}
		e.instance, e.square = p.At(nil), solutions
		affordable := seconds / e.stepSeconds() / boxes.UsualIterations
		if p.Square == e.Given() {
			return nil
		}
		// Nothing else bounds what its survey costs.
		bezout := 1.0
		for _, degree := range p.Square.Degrees(p.Square.Equations) {
			bezout *= float64(degree)
		}
		if bezout > 16*affordable {
			break
		}
		if counted, err := e.countSquare(ctx, p); counted || err != nil {
			return err
		}
	}
	return boxes.ErrUnproved
}

func (e *encloser) countSquare(ctx context.Context, p *boxes.Program) (counted bool, err error) {
	sys, input := e.System, e.Input
	defer func() { e.System, e.Input = sys, input }()
	if err := e.SetSystem(p.Square); err != nil {
		return false, err
	}
	s, err := survey.ByBases(ctx, e.Run, kinds.Question{})
	if err != nil {
		return false, err
	}
	s.StopEarly()
	image := &s.Shape().Image
	e.square = image.Degree
	return image.Dimension == 0 && image.Degree == image.Distinct, nil
}

// run is a boxes.Runner. It cuts errands into tasks, and does on the spot what is not worth a message.
// A wrong image can only send the job to the exact route, so none is confirmed.
func (e *encloser) run(ctx context.Context, errands []boxes.Errand) ([]boxes.Outcome, error) {
	const lanes, stepsPerPath = 8, 100
	least := 0.002 // seconds of a task
	if !e.Local() {
		least = 0.02
	}
	paths := 0
	for _, errand := range errands {
		paths += len(errand.Leg.Starts)
	}
	share := max(2*lanes, int(least/stepsPerPath/e.stepSeconds()))
	if paths <= share && !slices.ContainsFunc(errands, func(x boxes.Errand) bool { return x.Leg.Effort > boxes.Sturdy }) {
		return e.instance.InTurn(ctx, errands)
	}
	share = max(min(share, 2*lanes*e.slots), ongoing.CeilDiv(paths, e.slots))
	var calls []*call.Call[boxes.Outcome]
	var owners []int
	for i, errand := range errands {
		for starts := range slices.Chunk(errand.Leg.Starts, share) {
			part := errand
			part.Leg.Starts = starts
			c, err := call.New(kinds.Paths, kinds.PathsArgs{Mixing: e.mixing, Errand: part}, func(o boxes.Outcome) error { return call.Fits(part.Fits(o)) }, e.input)
			if err != nil {
				return nil, err
			}
			calls, owners = append(calls, c), append(owners, i)
		}
	}
	err := call.All(ctx, e.Executor, calls)
	outcomes := make([]boxes.Outcome, len(errands))
	for k, c := range calls {
		o := &outcomes[owners[k]]
		o.Ends, o.Iterations = append(o.Ends, c.Image.Ends...), o.Iterations+c.Image.Iterations
	}
	return outcomes, err
}

// list has the guesses proved again, in one task that a cluster confirms.
func (e *encloser) list(ctx context.Context, s *survey.Survey, balls []boxes.Ball, exactBits int) (kinds.Boxed, error) {
	e.Report("proving boxes", 0, "")
	var found kinds.BoxesInput
	for _, b := range balls {
		found.Guesses = append(found.Guesses, b.Centre)
	}
	for _, residues := range s.Agreed {
		for i := range residues.Pieces {
			found.Images = append(found.Images, &residues.Pieces[i])
		}
	}
	input, err := call.Blob(found)
	inputs := []*task.Blob{e.input, input}
	if err == nil && len(e.Spec.Show) > 0 {
		input, err = kinds.SystemInput(e.Shown.System)
		inputs = append(inputs, input)
	}
	if err != nil {
		return kinds.Boxed{}, err
	}
	image := &s.Shape().Image
	o := roots.Options{Precision: cmp.Or(e.Spec.Precision, roots.DefaultPrecision), Complex: e.Spec.Roots == job.ComplexRoots}
	args := kinds.BoxesArgs{Mixing: e.mixing, Square: e.square, Distinct: image.Distinct, Form: image.Form, ExactBits: exactBits, Options: o}
	return call.Unchecked(ctx, e.Executor, kinds.Boxes, args, min(e.slots, 1+e.square*o.Precision>>11), func(b kinds.Boxed) error {
		l, n := b.Listing, len(image.Form)
		return call.Fits(l == nil || l.Precision == o.Precision && !slices.ContainsFunc(slices.Concat(l.Real, l.Complex), func(x result.Solution) bool {
			return len(x.Re) != n || len(x.Im) != n && x.Im != nil || len(x.Shown) != len(e.Spec.Show)
		}))
	}, inputs...)
}
