// Package instances solves many instances of one system over the rationals, for far less than each takes alone.
//
// Prepare finds the generic number D of solutions modulo two primes, with a trace of its Gröbner basis,
// and solves one complex instance in floating point. For any other instance, the trace replayed modulo a
// prime shows that it has at most D solutions. Paths from the solved instance guess them, and D disjoint
// boxes prove them. An instance at which any of that fails gets no answer here: it has a multiple
// solution, has lost one or gained a curve, or is merely too close to one that has.
//
// With more equations than variables, the paths and the boxes are those of a square system with N ≥ D
// solutions. Once all N are proved simple, each lies on a branch of the generic ones. On D of those
// branches the other equations hold, so excluding N − D boxes leaves the solutions.
//
// Whether an instance is answered depends on no time, no other instance, and on the seed only if a prime is unlucky.
package instances

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/boxes"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/modular"
)

// AtOnce is the number of instances that share the vector registers.
const AtOnce = modular.Lanes

// A Question is what is asked of each instance.
type Question struct {
	System  *system.System
	Simple  bool
	Listing *roots.Options // nil if the solutions are only counted
	Show    []string
}

// A Family is a question with what was prepared for it. It is safe for concurrent use.
type Family struct {
	Question // of the parameters that are not held
	*Prepared
	fields         []*field.Field
	given, squared *modular.Replayer
	program        *boxes.Program
	shown          system.Quotients
	solvers        sync.Pool
}

// Open makes ready what Prepare gave for the question.
func Open(ctx context.Context, q Question, p *Prepared) (f *Family, err error) {
	if len(p.Held) != len(q.System.Parameters) || len(p.Primes) == 0 || p.Counts == nil {
		return nil, errors.New("what was prepared is of another system")
	}
	f = &Family{Question: q, Prepared: p}
	f.System = q.System.With(p.Held)
	for _, prime := range p.Primes {
		f.fields = append(f.fields, field.New(prime))
	}
	if f.given, err = modular.NewReplayer(ctx, modular.ReplayerRequest{System: f.System, Trace: p.Trace}); err != nil || q.Listing == nil {
		return f, err
	}
	program, err := boxes.Compile(ctx, f.System, p.Mixing)
	if err != nil {
		return nil, err
	}
	return f, f.use(ctx, program)
}

// use makes the family ready for listing.
func (f *Family) use(ctx context.Context, program *boxes.Program) (err error) {
	f.program, f.squared, f.solvers.New = program, f.given, func() any { return program.NewSolver() }
	if f.SquareTrace != nil {
		if f.squared, err = modular.NewReplayer(ctx, modular.ReplayerRequest{System: program.Square, Trace: f.SquareTrace}); err != nil {
			return err
		}
	}
	if len(f.Show) > 0 {
		f.shown, err = reader.ParseQuotients(ctx, "the system", []byte(f.System.Text()), reader.Options{}, f.Show)
	}
	return err
}

// An instance is on its way to an answer.
type instance struct {
	index    int
	values   []*big.Rat // of the parameters that are not held
	residues []uint64   // of those, modulo the first prime
	guesses  []boxes.Point
	proof    *boxes.Proof
}

// Solve returns the counts and any listing at each point, or nil where it has no answer. A point may be nil.
func (f *Family) Solve(ctx context.Context, points [][]*big.Rat) ([]*result.Result, error) {
	answers := make([]*result.Result, len(points))
	counted, err := f.count(ctx, f.instancesAt(points))
	if err != nil {
		return nil, err
	}
	if f.Listing == nil {
		for _, in := range counted {
			answers[in.index] = f.answer(nil)
		}
		return answers, nil
	}
	if err := f.prove(ctx, counted); err != nil {
		return nil, err
	}
	for _, in := range counted {
		listing, err := f.list(ctx, in, *f.Listing, f.exactBits(in.values))
		if err == nil {
			answers[in.index] = f.answer(listing)
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return answers, nil
}

// instancesAt leaves out the points that differ in a parameter that is held, or have no value modulo the prime.
func (f *Family) instancesAt(points [][]*big.Rat) (all []*instance) {
	for i, point := range points {
		in, fits := &instance{index: i}, point != nil
		for k, value := range point {
			if f.Held[k] == nil {
				in.values = append(in.values, value)
			} else if f.Held[k].Cmp(value) != 0 {
				fits = false
			}
		}
		if in.residues = residues(f.fields[0], in.values); fits && in.residues != nil {
			all = append(all, in)
		}
	}
	return all
}

// residues shares one inversion among the values. It returns nil if the prime divides a denominator.
func residues(f *field.Field, values []*big.Rat) []uint64 {
	all, denominators, product := make([]uint64, len(values)), make([]uint64, len(values)), uint64(1)
	for k, value := range values {
		all[k], denominators[k] = f.Mul(f.FromBig(value.Num()), product), f.FromBig(value.Denom())
		product = f.Mul(product, denominators[k])
	}
	if product == 0 {
		return nil
	}
	for k, inverse := len(values)-1, f.Inv(product); k >= 0; k-- {
		all[k], inverse = f.Mul(all[k], inverse), f.Mul(inverse, denominators[k])
	}
	return all
}

// count keeps the instances whose count is the generic one. Boxes need only a bound on it. Without them,
// or if the order of the boxes rests on a form that they do not test, it takes a whole image.
func (f *Family) count(ctx context.Context, all []*instance) ([]*instance, error) {
	points, keep := make([][]uint64, len(all)), slices.Repeat([]bool{true}, len(all))
	for i, in := range all {
		points[i] = in.residues
	}
	if f.Listing != nil {
		var err error
		if keep, err = f.squared.Holds(ctx, f.Primes[0], points); err != nil {
			return nil, err
		}
	}
	if f.Listing == nil || f.form() != nil {
		images, err := f.given.Replay(ctx, modular.ReplayRequest{Primes: slices.Repeat(f.Primes[:1], len(all)), Points: points})
		if err != nil {
			return nil, err
		}
		for i, image := range images {
			keep[i] = keep[i] && image != nil
		}
	}
	var counted []*instance
	for i, in := range all {
		if keep[i] {
			counted = append(counted, in)
		}
	}
	return counted, nil
}

// form returns the generic separating form, or nil if that is the last variable.
func (f *Family) form() []int64 {
	form := f.Counts.Form
	if last := len(form) - 1; form[last] == 1 && !slices.ContainsFunc(form[:last], func(c int64) bool { return c != 0 }) {
		return nil
	}
	return form
}

// efforts are those of the first way to an instance, which is straight, and of the detours that follow while
// some solution is missing.
var efforts = []boxes.Effort{boxes.Quick, boxes.Sturdy, boxes.Sturdy, boxes.Careful}

// prove gives each instance a proof of as many solutions as it can find.
func (f *Family) prove(ctx context.Context, open []*instance) error {
	solver := f.solvers.Get().(*boxes.Solver)
	defer f.solvers.Put(solver)
	for attempt := 0; attempt < len(efforts) && len(open) > 0; attempt++ {
		legs := make([]boxes.Leg, len(open))
		for i, in := range open {
			legs[i] = boxes.Leg{From: f.Base, To: boxes.PointOf(in.values), Starts: f.Starts, Effort: efforts[attempt]}
			if attempt > 0 {
				legs[i].Bend = detour(legs[i], attempt)
			}
		}
		ends, err := solver.Track(ctx, legs)
		if err != nil {
			return err
		}
		var short []*instance
		for i, in := range open {
			in.guesses = append(in.guesses, ends[i]...)
			if in.proof, err = solver.Prove(ctx, in.values, in.guesses); err != nil {
				return err
			} else if in.proof.Count() < len(f.Starts) {
				short = append(short, in)
			}
		}
		open = short
	}
	return nil
}

// detour returns a bend in a fixed random direction, as long as the leg in each parameter.
func detour(leg boxes.Leg, attempt int) boxes.Point {
	bend := boxes.RandomPoint(rand.New(rand.NewPCG(uint64(attempt), 3)), len(leg.From))
	for k := range bend {
		way := leg.To[k].Hi - leg.From[k].Hi
		length := max(real(way), -real(way), imag(way), -imag(way))
		bend[k].Hi = complex(real(bend[k].Hi)*length, imag(bend[k].Hi)*length)
	}
	return bend
}

func (f *Family) list(ctx context.Context, in *instance, o roots.Options, exactBits int) (*result.Listing, error) {
	known := boxes.Known{Square: len(f.Starts), Distinct: f.Counts.Distinct, Form: f.form(), ExactBits: exactBits,
		Images: func() ([]*rur.Image, error) { return f.images(ctx, in.values) }}
	if f.shown.System != nil {
		known.Shown.System = f.shown.With(in.values)
	}
	return in.proof.List(ctx, known, o)
}

// images returns the resolution of an instance modulo each prime.
func (f *Family) images(ctx context.Context, values []*big.Rat) ([]*rur.Image, error) {
	request := modular.ReplayRequest{Primes: f.Primes}
	for _, field := range f.fields {
		point := residues(field, values)
		if point == nil {
			return nil, boxes.ErrUnproved
		}
		request.Points = append(request.Points, point)
	}
	images, err := f.given.Replay(ctx, request)
	if err == nil && slices.Contains(images, nil) {
		return nil, boxes.ErrUnproved
	}
	return images, err
}

// exactBits bounds the denominators of the rational coordinates that the family is known to have.
func (f *Family) exactBits(values []*big.Rat) int {
	if f.Growth == 0 {
		return 0
	}
	return f.Growth * max(height(values), anchorBits)
}

// height is the length of the longest numerator or denominator.
func height(values []*big.Rat) (bits int) {
	for _, value := range values {
		bits = max(bits, value.Num().BitLen(), value.Denom().BitLen())
	}
	return bits
}

func (f *Family) answer(listing *result.Listing) *result.Result {
	r := &result.Result{Variables: f.System.Variables, Simple: f.Simple, SignConditions: len(f.System.Signs), Show: f.Show,
		Degree: f.Counts.Degree, Distinct: f.Counts.Distinct, Listing: listing}
	for _, factor := range f.Counts.Factors {
		r.Multiplicities = append(r.Multiplicities, result.Multiplicity{Multiplicity: factor.Multiplicity, Count: factor.Count})
	}
	return r
}
