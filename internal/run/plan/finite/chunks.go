package finite

import (
	"context"
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/run/kinds"
	"github.com/resolvent/resolvent/internal/run/plan/call"
	"github.com/resolvent/resolvent/internal/run/plan/digits"
	"github.com/resolvent/resolvent/internal/run/plan/ongoing"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots"
)

// mayStayInChunks reports whether a long resolution could go to the user in chunks. Components,
// a shape and a proof take all of it at once.
func mayStayInChunks(r *ongoing.Run) bool {
	return r.Executor.Capacity().Attach != nil && !r.Spec.Split && !r.Spec.Shape && !r.Spec.Certify && r.Spec.Roots != job.FieldRoots
}

// checkChunks is checkAtFreshPrime for an answer whose numerators stay in the chunks of a piece.
func checkChunks(ctx context.Context, r *ongoing.Run, answer *result.Result, piece *digits.Piece) (wrong, err error) {
	c := piece.Chunked
	if c.Wrong != nil {
		return c.Wrong, nil
	}
	f, v := c.Field, c.V
	image, err := verify.Reduce(ctx, r.Threads(), answer, f) // which has no numerators yet
	if err != nil {
		return nil, err
	}
	scale := f.Inv(f.FromBig(piece.Denominator))
	for _, numerator := range v {
		f.ScaleVec(numerator, numerator, scale)
	}
	image.V, answer.Resolution.Chunks = v, c.Chunks
	return substitute(ctx, r, answer, image)
}

// coordinatesOfChunks is coordinates for numerators in chunks. Each task reads those of a few
// variables: as few as gives every slot a task, and no more than fit in memory.
func (l *lister) coordinatesOfChunks(ctx context.Context) (columns []roots.Column, err error) {
	chunks := l.resolution.Chunks
	memory, err := l.Memory(ctx)
	if err != nil {
		return nil, err
	}
	q, err := call.Blob(kinds.RootsInput{Resolution: result.Resolution{Form: l.resolution.Form, Q: l.resolution.Q}})
	if err != nil {
		return nil, err
	}
	// A digit takes under half a byte, and refining holds a few copies.
	n, needed := len(chunks.Lengths), ongoing.CeilDiv(2*chunks.Extent.Digits, int(memory))
	parts, threads := min(n, max(needed, l.width)), max(1, l.width/n)
	if l.Local() { // each task refines the roots for itself, so a few wide ones are best
		parts, threads = min(n, ongoing.CeilDiv(needed, l.width)), l.width
	}
	calls := make([]*call.Call[[]roots.Column], parts)
	for i := range calls {
		part := chunks.Part(i*n/parts, (i+1)*n/parts)
		encoded, err := call.Blob(part)
		if err != nil {
			return nil, err
		}
		calls[i], err = call.New(kinds.CoordinatesOfChunks, l.options, l.admitColumns(len(part.Lengths)), q, l.isolated, encoded)
		if err != nil {
			return nil, err
		}
		calls[i].Task.Threads, calls[i].Task.Unchecked, calls[i].Task.Reads = threads, true, part.Parcels()
	}
	err = call.All(ctx, l.Executor, calls)
	for _, c := range calls {
		columns = append(columns, c.Image...)
	}
	return columns, err
}

// reading is an executor whose tasks may read the chunks of a resolution.
type reading struct {
	task.Executor
	parcels []task.Parcel
}

func (r reading) Run(ctx context.Context, t task.Task) (task.Outcome, error) {
	t.Reads = r.parcels
	return r.Executor.Run(ctx, t)
}

func (r reading) Audit(ctx context.Context, t task.Task) (task.Outcome, error) {
	t.Reads = r.parcels
	return r.Executor.Audit(ctx, t)
}

// evaluating returns the executor for a task that evaluates some nodes, and so reads their variables.
func (l *lister) evaluating(sys *system.System, nodes []system.Node) task.Executor {
	chunks := l.resolution.Chunks
	if chunks == nil {
		return l.Executor
	}
	var parcels []task.Parcel
	for _, i := range slices.Sorted(slices.Values(roots.VariablesOf(sys, nodes...))) {
		parcels = append(parcels, chunks.Part(i, i+1).Parcels()...)
	}
	return reading{l.Executor, slices.Compact(parcels)}
}
