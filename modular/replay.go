package modular

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/parallel"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
	"github.com/resolvent/resolvent/internal/solve/quotient"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// Lanes is the number of primes that a replay works on side by side, one in each lane of the processor's
// vectors. Fewer primes may take just as long.
const Lanes = f4.Lanes

// The formats of a trace. That of a system with a shortcut has no steps, and is replayed by solving again.
const (
	traceFormat    = 1
	shortcutFormat = 2
)

// A trace is what Solve records for a replay: how it set the system up, the useful steps of F4, and the
// counts that the image at any other lucky prime must have too.
type trace struct {
	Format    int          `msgpack:"format"`
	Simple    bool         `msgpack:"simple"`
	Extension extension    `msgpack:"extension"`
	Form      []int64      `msgpack:"form"`
	Points    int          `msgpack:"points"`  // the solutions of the basis, before any were dropped
	Factors   []rur.Factor `msgpack:"factors"` // without their polynomials
	Groebner  []byte       `msgpack:"groebner"`
}

func (s *solver) trace(image *rur.Image) ([]byte, error) {
	t := trace{Format: shortcutFormat, Simple: s.Simple, Form: image.Form, Points: s.found}
	for _, factor := range image.Factors {
		t.Factors = append(t.Factors, rur.Factor{Multiplicity: factor.Multiplicity, Count: factor.Count})
	}
	if s.source == nil {
		return wire.Encode(t)
	}
	steps, err := s.source.trace.MarshalBinary()
	if err != nil {
		return nil, err
	}
	t.Format, t.Extension, t.Groebner = traceFormat, s.source.extension, steps
	return wire.Encode(t)
}

// A Replayer solves a system at further primes by following a trace. If the trace was recorded at an
// unlucky prime, one where the system behaves unlike over the rationals, it may not notice. Make one with
// [NewReplayer]. It is safe for concurrent use.
type Replayer struct {
	system   *system.System
	trace    trace
	ideal    *ideal
	groebner f4.Trace

	once      sync.Once // all bases have the same standard monomials, so the first one finds them
	staircase *quotient.Staircase
	err       error
}

// A ReplayerRequest names a trace and the system that it was learned from.
type ReplayerRequest struct {
	System *system.System
	Trace  []byte
}

// NewReplayer decodes a trace.
func NewReplayer(ctx context.Context, request ReplayerRequest) (*Replayer, error) {
	if ctx == nil || request.System == nil {
		return nil, job.Refuse("the context or the system is nil")
	}
	t, err := wire.Decode[trace](request.Trace)
	if err != nil {
		return nil, fmt.Errorf("decoding a trace: %w", err)
	}
	if t.Format != traceFormat && t.Format != shortcutFormat {
		return nil, fmt.Errorf("the trace has format %d, and this build reads formats up to %d", t.Format, shortcutFormat)
	}
	n := len(request.System.Variables)
	if len(t.Form) != n || t.Extension.Form != nil && len(t.Extension.Form) != n || t.Extension.Probes < 0 || t.Extension.Probes > n {
		return nil, errors.New("the trace is of another system")
	}
	r := &Replayer{system: request.System, trace: t}
	if t.Format == shortcutFormat {
		return r, nil
	}
	if err := r.groebner.UnmarshalBinary(t.Groebner); err != nil {
		return nil, err
	}
	r.trace.Groebner = nil
	r.ideal, err = t.Extension.ideal(ctx, request.System)
	return r, err
}

// A ReplayRequest asks for the images at some large primes. A multiple of Lanes is most efficient.
type ReplayRequest struct {
	Primes  []uint64
	Points  [][]uint64 // of the parameters, if there are any: one for each prime, which may then repeat
	Threads int
}

// Replay returns the image at each prime for the learned form. It is nil where
// the prime divides a denominator, or gives another basis or other counts.
func (r *Replayer) Replay(ctx context.Context, request ReplayRequest) ([]*rur.Image, error) {
	if ctx == nil || r == nil || r.system == nil {
		return nil, job.Refuse("a replay takes a context, and a Replayer from NewReplayer")
	}
	shortener := &shortener{primes: request.Primes}
	s := shortener.system(r.system)
	if r.trace.Format == shortcutFormat {
		return r.solveEach(ctx, s, request)
	}
	id := shortener.ideal(r.ideal)
	var images []*rur.Image
	points := make([][]uint64, len(request.Primes))
	copy(points, request.Points)
	for primes := range slices.Chunk(request.Primes, Lanes) {
		more, err := r.replayLanes(ctx, s, id, primes, points[len(images):], max(request.Threads, 1))
		if err != nil {
			return nil, err
		}
		images = append(images, more...)
	}
	return images, nil
}

func (r *Replayer) solveEach(ctx context.Context, s *system.System, request ReplayRequest) ([]*rur.Image, error) {
	images := make([]*rur.Image, len(request.Primes))
	return images, parallel.For(ctx, max(request.Threads, 1), len(images), func(_, i int) error {
		solution, err := Solve(ctx, Request{System: s, Prime: request.Primes[i], Simple: r.trace.Simple, Form: r.trace.Form})
		if errors.Is(err, ErrDenominator) {
			return nil
		}
		if err == nil && solution.Image.Q != nil && rur.SameCounts(solution.Image.Factors, r.trace.Factors) {
			images[i] = solution.Image
		}
		return err
	})
}

func (r *Replayer) replayLanes(ctx context.Context, s *system.System, id *ideal, primes []uint64, points [][]uint64, threads int) ([]*rur.Image, error) {
	var (
		lanes  []int
		fields []*field.Field
		inputs [][]f4.Polynomial
	)
	for i, p := range primes {
		f, err := fieldFor(s, p, points[i])
		if errors.Is(err, ErrDenominator) {
			continue
		} else if err != nil {
			return nil, err
		}
		lanes, fields, inputs = append(lanes, i), append(fields, f), append(inputs, id.at(f, points[i]))
	}
	images := make([]*rur.Image, len(primes))
	if len(lanes) == 0 {
		return images, nil
	}
	bases, err := r.groebner.Replay(ctx, fields, inputs)
	if err != nil {
		return nil, err
	}
	return images, parallel.For(ctx, threads, len(lanes), func(_, i int) (err error) {
		if bases[i] != nil {
			images[lanes[i]], err = r.image(ctx, fields[i], points[lanes[i]], bases[i], max(threads/len(lanes), 1))
		}
		return err
	})
}

func (r *Replayer) image(ctx context.Context, f *field.Field, point []uint64, basis *f4.Basis, threads int) (*rur.Image, error) {
	r.once.Do(func() { r.staircase, r.err = quotient.NewStaircase(basis) })
	if r.err != nil {
		return nil, r.err
	}
	search := quotient.Search{Coordinates: r.ideal.coordinates, Rand: rand.New(rand.NewPCG(f.P, 0))}
	parts, err := search.PointsAgain(ctx, r.staircase.Over(f, basis, threads), r.trace.Points)
	if err != nil || parts == nil {
		return nil, err
	}
	points := &rur.Points{Field: f, Variables: len(r.system.Variables), Parts: parts}
	if err := selectPoints(ctx, points, r.system.At(point), r.trace.Simple); err != nil {
		return nil, err
	}
	image, err := points.Resolve(ctx, r.trace.Form, threads)
	if err != nil || image.Q == nil || !rur.SameCounts(image.Factors, r.trace.Factors) {
		return nil, err
	}
	return image, nil
}
