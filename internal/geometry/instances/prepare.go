package instances

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/boxes"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/modular"
)

// Prepared is what all instances of a family share.
type Prepared struct {
	// Held has the value of each parameter that seems to be the same in all instances, and else nil.
	// A column of zeros may well make every instance special.
	Held   []*big.Rat `msgpack:"held"`
	Counts *rur.Image `msgpack:"counts"` // and the form, for generic values of the others
	Primes []uint64   `msgpack:"primes"` // for replays
	Trace  []byte     `msgpack:"trace"`

	// The rest is for listing.
	Mixing      int           `msgpack:"mixing"`
	SquareTrace []byte        `msgpack:"square_trace"` // nil if the system is square
	Base        boxes.Point   `msgpack:"base"`         // complex values of the parameters, near those of the instances
	Starts      []boxes.Point `msgpack:"starts"`       // all solutions of the square system there
	// Growth bounds how much longer than the parameters a rational coordinate is. It is zero if no long one was seen.
	Growth int `msgpack:"growth"`
}

// A Sample is some of the instances that are to be solved, with a value for every parameter.
type Sample struct {
	Points [][]*big.Rat
	Of     int // how many there are in all, or zero if that is not known
}

// errUnprofitable says that each instance is best solved alone.
var errUnprofitable = errors.New("nothing is gained by preparing")

// Prepare returns nil if the instances are best solved alone.
func Prepare(ctx context.Context, q Question, sample Sample, seed uint64, threads int) (*Prepared, error) {
	p := &preparer{question: q, sample: sample, rng: rand.New(rand.NewPCG(seed, 4)), threads: threads}
	f, err := p.prepare(ctx)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, errUnprofitable), errors.Is(err, boxes.ErrUnproved), errors.Is(err, modular.ErrDenominator),
		errors.Is(err, job.ErrInput): // past a limit, which an instance need not be
		return nil, nil
	case err != nil:
		return nil, err
	}
	return f.Prepared, nil
}

type preparer struct {
	question Question
	sample   Sample
	rng      *rand.Rand
	threads  int
}

func (p *preparer) prepare(ctx context.Context) (f *Family, err error) {
	prepared := &Prepared{Held: p.sample.held(len(p.question.System.Parameters)), Primes: []uint64{prime.Random(p.rng, 2), prime.Random(p.rng, 2)}}
	s := p.question.System.With(prepared.Held)
	if prepared.Counts, prepared.Trace, err = p.generic(ctx, s); err != nil {
		return nil, err
	}
	counting := p.question
	counting.Listing = nil
	if f, err = Open(ctx, counting, prepared); err != nil || p.question.Listing == nil {
		return f, err
	}
	f.Listing = p.question.Listing
	program, paths, err := p.square(ctx, f)
	if err != nil {
		return nil, err
	}
	if trackingCost(program, paths) > aloneCost(f.Counts.Distinct, len(s.Variables)) {
		return nil, errUnprofitable
	}
	if err := f.use(ctx, program); err != nil {
		return nil, err
	}
	sample := f.instancesAt(p.sample.Points)
	anchor, err := f.start(ctx, sample, paths)
	if err != nil {
		return nil, err
	}
	return f, f.rehearse(ctx, anchor, sample)
}

// leastTelling is how many points must agree before a parameter is held.
const leastTelling = 4

// held leaves at least one parameter free.
func (s Sample) held(parameters int) []*big.Rat {
	held := make([]*big.Rat, parameters)
	for k := 0; k < parameters && len(s.Points) >= leastTelling; k++ {
		if first := s.Points[0][k]; !slices.ContainsFunc(s.Points, func(point []*big.Rat) bool { return point[k].Cmp(first) != 0 }) {
			held[k] = first
		}
	}
	if !slices.Contains(held, nil) {
		held[0] = nil
	}
	return held
}

// generic returns the counts on which two random points modulo two random primes agree, and a trace.
func (p *preparer) generic(ctx context.Context, s *system.System) (counts *rur.Image, trace []byte, err error) {
	request := func() modular.Request {
		r := modular.Request{System: s, Prime: prime.Random(p.rng, 2), Simple: p.question.Simple, Seed: p.rng.Uint64(), Threads: p.threads}
		for range s.Parameters {
			r.Point = append(r.Point, p.rng.Uint64N(r.Prime))
		}
		return r
	}
	first, second := request(), request()
	first.System, first.Point, second.Learn = s.At(first.Point), nil, true // as an instance it may take a shortcut
	one, err := modular.Solve(ctx, first)
	if err != nil {
		return nil, nil, err
	} else if one.Image.Q == nil {
		return nil, nil, errUnprofitable
	}
	other, err := modular.Solve(ctx, second)
	if err != nil {
		return nil, nil, err
	}
	counts = countsOf(one.Image)
	if again := countsOf(other.Image); other.Trace == nil || !slices.Equal(counts.Form, again.Form) ||
		!slices.EqualFunc(counts.Factors, again.Factors, func(a, b rur.Factor) bool { return a.Multiplicity == b.Multiplicity && a.Count == b.Count }) {
		return nil, nil, errUnprofitable
	}
	return counts, other.Trace, nil
}

func countsOf(image *rur.Image) *rur.Image {
	counts := &rur.Image{Degree: image.Degree, Distinct: image.Distinct, Form: image.Form}
	for _, factor := range image.Factors {
		counts.Factors = append(counts.Factors, rur.Factor{Multiplicity: factor.Multiplicity, Count: factor.Count})
	}
	return counts
}

// square returns a program for a square system whose generic solutions are all simple, and their number.
func (p *preparer) square(ctx context.Context, f *Family) (program *boxes.Program, paths int, err error) {
	if f.Counts.Degree != f.Counts.Distinct {
		return nil, 0, errUnprofitable
	}
	for f.Mixing = range boxes.Mixings {
		if program, err = boxes.Compile(ctx, f.System, f.Mixing); err != nil || program.Square == f.System {
			return program, f.Counts.Distinct, err
		}
		// A simple solution need not be one of the square system, which may also have far too many to count.
		if f.Simple || program.Bezout() > max(64*f.Counts.Distinct, min(p.sample.Of, 2048)) {
			break
		}
		counts, trace, err := p.generic(ctx, program.Square)
		if err == nil && counts.Degree == counts.Distinct {
			f.SquareTrace = trace
			return program, counts.Distinct, nil
		} else if err != nil && !errors.Is(err, errUnprofitable) {
			return nil, 0, err
		}
	}
	return nil, 0, errUnprofitable
}

// The costs of an instance are in microseconds, fitted to measurements. They are no times of this run, since
// no choice may rest on those.

func trackingCost(program *boxes.Program, paths int) int { return paths * (5 + program.Cost()/100) }

func aloneCost(solutions, variables int) int { return 1000 + 15*solutions*solutions*variables }
