package deform

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"time"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/memory"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/homotopy"
	"github.com/resolvent/resolvent/internal/solve/rur"
)

// A Descent gets one image by deformation. Several may run side by side, since each has
// its own random numbers.
type Descent struct {
	*Deformer
	f     *field.Field
	rng   *rand.Rand
	Width int // the slots that it may fill

	Residues *kinds.Residues
	Cost     time.Duration // summed over its tasks
	complete bool          // the count reached an upper bound, so no solution is missing
	bound    int           // the most endpoints of any deformation that it followed
}

func (m *Deformer) newDescent(p uint64, slots int) *Descent {
	return &Descent{Deformer: m, f: field.New(p), rng: rand.New(rand.NewPCG(m.Rand.Uint64(), p)), Width: max(slots, 1)}
}

// solve sets the residues. If auto chose the method, they stay nil unless they are complete.
func (d *Descent) solve(ctx context.Context, question kinds.Question) (err error) {
	var landed *kinds.Landed
	switch {
	case d.composition != nil:
		return d.solveComposed(ctx, question)
	case d.powers != nil || d.counting:
		return d.solveWhole(ctx, question)
	}
	landed, d.complete, err = d.follow(ctx, d.Input, question, func() (*homotopy.Deformation, error) {
		return homotopy.Total(ctx, d.f, d.rng, d.System)
	})
	if err == nil {
		d.Residues = &landed.Residues
	}
	return err
}

// solveComposed finds the fibers of g over the solutions of h. The Jacobian of
// h(g) is a product, so a regular solution lies over a regular one.
func (d *Descent) solveComposed(ctx context.Context, question kinds.Question) error {
	outer, whole, err := d.solveOuter(ctx)
	switch {
	case err != nil || d.unasked && !whole:
		return err
	case outer.Dimension < 0:
		d.Residues, d.complete = &kinds.Residues{Image: *outer}, whole
		return nil
	case outer.Q == nil:
		return job.Refuse("F_%d is too small for a linear form to separate the %d solutions of the outer system: use --method auto", d.f.P, outer.Distinct)
	}
	question.Simple = true
	landed, full, err := d.follow(ctx, d.Input, question, func() (*homotopy.Deformation, error) {
		return homotopy.Fibers(ctx, d.f, d.rng, d.composition, outer)
	})
	d.complete = whole && full
	if err == nil && (d.complete || !d.unasked) {
		d.Residues = &landed.Residues
	}
	return err
}

// solveOuter returns the regular solutions of h, and whether it has no others.
// Under auto it takes a Gröbner basis, which is faster and always tells.
func (d *Descent) solveOuter(ctx context.Context) (outer *rur.Image, whole bool, err error) {
	if !d.unasked {
		landed, full, err := d.follow(ctx, d.outerInput, kinds.Question{Simple: true}, func() (*homotopy.Deformation, error) {
			return homotopy.Total(ctx, d.f, d.rng, d.composition.Outer)
		})
		if err != nil {
			return nil, false, err
		}
		return &landed.Residues.Image, full, nil
	}
	c, err := call.New(kinds.Solve, kinds.SolveArgs{Prime: d.f.P, Seed: d.rng.Uint64()}, func(s kinds.Solved) error {
		return d.admitResidues(&s.Residues)
	}, d.outerInput)
	if err != nil {
		return nil, false, err
	}
	c.Task.Unchecked = true
	err = c.Run(ctx, d.Executor)
	outer, d.Cost = &c.Image.Residues.Image, d.Cost+c.Elapsed
	return outer, outer.Dimension <= 0 && outer.Degree == outer.Distinct, err
}

// solveWhole finds all solutions. If they may be infinitely many, it slices the
// system to see, since the paths say little of a curve.
func (d *Descent) solveWhole(ctx context.Context, question kinds.Question) error {
	finite := false
	landed, full, err := d.follow(ctx, d.Input, question, func() (*homotopy.Deformation, error) {
		if d.powers == nil {
			return homotopy.Total(ctx, d.f, d.rng, d.System)
		}
		curve, err := d.powers.Deform(ctx, d.f, d.rng)
		finite = err == nil && curve.Finite
		return curve, err
	})
	if err != nil {
		return err
	}
	d.Residues, d.complete = &landed.Residues, full
	if full || finite || question.Simple {
		return nil
	}
	for dimension := len(d.System.Variables) - 1; dimension > 0; dimension-- {
		slice, _, err := d.follow(ctx, d.Input, kinds.Question{}, func() (*homotopy.Deformation, error) {
			return homotopy.Sliced(ctx, d.f, d.rng, d.System, dimension)
		})
		if err != nil {
			return err
		}
		if slice.Residues.Image.Dimension == 0 {
			d.Residues = &kinds.Residues{Image: rur.Image{Prime: d.f.P, Dimension: dimension}}
			break
		}
	}
	return nil
}

// maxDraws is generous: even over the smallest field allowed, most draws are generic.
const maxDraws = 64

// follow draws deformations until one is generic, and returns its endpoints on a
// system. It is full if every path ends at a regular solution.
func (d *Descent) follow(ctx context.Context, input *task.Blob, question kinds.Question, draw func() (*homotopy.Deformation, error)) (landed *kinds.Landed, full bool, err error) {
	// A deformation is a copy of the program, with a start system that homotopy keeps small.
	if err := memory.Claim(ctx, 48*float64(len(d.System.Program)), "deforming the system"); err != nil {
		return nil, false, err
	}
	for range maxDraws {
		curve, err := draw()
		if err == nil {
			landed, err = d.land(ctx, curve, input, question)
		}
		if errors.Is(err, homotopy.ErrUnlucky) {
			continue
		}
		if err != nil {
			return nil, false, err
		}
		d.bound = max(d.bound, curve.Bound())
		return landed, landed.Regular == curve.Bound(), nil
	}
	return nil, false, errors.New("no random deformation is generic: run again with another --seed, and report the input if this repeats")
}

// land tracks the paths of a deformation, and joins them into the resolution of their endpoints.
func (d *Descent) land(ctx context.Context, curve *homotopy.Deformation, input *task.Blob, question kinds.Question) (*kinds.Landed, error) {
	described, err := call.Blob(curve)
	if err != nil {
		return nil, err
	}
	bundles, err := d.track(ctx, curve, described)
	if err != nil {
		return nil, err
	}
	c, err := call.New(kinds.Land, question, func(l *kinds.Landed) error {
		if l == nil {
			return nil
		}
		return d.admitResidues(&l.Residues)
	}, append([]*task.Blob{input, described}, bundles...)...)
	if err != nil {
		return nil, err
	}
	c.Task.Threads, c.Task.Unchecked = min(d.Width, len(bundles)), true
	if err := c.Run(ctx, d.Executor); err != nil {
		return nil, err
	}
	d.Cost += c.Elapsed * time.Duration(c.Task.Threads)
	if c.Image == nil {
		return nil, homotopy.ErrUnlucky
	}
	return c.Image, nil
}

// admitResidues also checks a resolution that is not in pieces.
func (d *Descent) admitResidues(r *kinds.Residues) error {
	if r.Image.Q == nil {
		return r.WellFormed(d.f.P)
	}
	whole := kinds.Residues{Pieces: []rur.Image{r.Image}}
	return errors.Join(call.Fits(len(r.Image.V) == len(d.System.Variables)), whole.WellFormed(d.f.P))
}

// A block of paths has at least minBlockWords coefficients, to be worth a task, and
// about maxBlockWords at most, to be short.
const minBlockWords, maxBlockWords = 1 << 13, 1 << 20

// track follows the paths in blocks, one task each. It returns the encoded image of each
// block, called a bundle, which goes on unread to the task that joins them.
func (d *Descent) track(ctx context.Context, curve *homotopy.Deformation, described *task.Blob) ([]*task.Blob, error) {
	deformed, err := kinds.SystemInput(curve.System)
	if err != nil {
		return nil, err
	}
	branches, words := curve.Branches(), curve.Paths()*curve.Degree*len(curve.Form)
	if err := memory.Claim(ctx, float64(words)*float64(bits.Len64(d.f.P))/8, "collecting the paths"); err != nil {
		return nil, err
	}
	blocks := min(branches, max(min(d.Width, ongoing.CeilDiv(words, minBlockWords)), ongoing.CeilDiv(words, maxBlockWords)))
	calls, bundles := make([]*call.Call[*homotopy.Bundle], blocks), make([]*task.Blob, blocks)
	for i := range calls {
		args := kinds.TrackArgs{From: i * branches / blocks, To: (i + 1) * branches / blocks}
		c, err := call.New(kinds.Track, args, func(b *homotopy.Bundle) error {
			calls[i].Image = nil // its bytes are enough
			if b == nil {
				bundles[i] = nil
				return nil
			}
			return call.Fits(b.Fits(curve, args.To-args.From))
		}, deformed, described)
		if err != nil {
			return nil, err
		}
		c.Decode = func(outcome task.Outcome) (*homotopy.Bundle, error) {
			bundles[i] = task.NewBlob(outcome.Image)
			return kinds.Track.Image(outcome)
		}
		calls[i], c.Task.Unchecked = c, true
	}
	if err := call.All(ctx, d.Executor, calls); err != nil {
		return nil, err
	}
	for i, c := range calls {
		d.Cost += c.Elapsed
		if bundles[i] == nil {
			return nil, homotopy.ErrUnlucky
		}
	}
	return bundles, nil
}
