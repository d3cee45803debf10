package kinds

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/wide"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/widesolve"
	"github.com/resolvent/resolvent/modular"
)

// WideArgs are the arguments of SolveWide.
type WideArgs struct {
	Question widesolve.Question `msgpack:"question"`
	Points   []wire.Ints        `msgpack:"points"` // a value for each parameter, so one empty list if there is none
	Seed     uint64             `msgpack:"seed"`
}

// SolveWide solves a system modulo a prime past 2^64, at each of some points. A result has only the solutions, and nothing about the input.
var SolveWide = define("wide.solve/1", func(ctx context.Context, env task.Env, args WideArgs, inputs []*task.Blob) ([]*result.Result, error) {
	sys, err := firstSystem(env, inputs, 1)
	if err != nil {
		return nil, err
	}
	q := args.Question
	if sys.Wide == nil || len(q.Form) > 0 && len(q.Form) != len(sys.Variables) || q.Eliminate && uint(q.Keep) >= uint(len(sys.Program)) ||
		slices.ContainsFunc(args.Points, func(point wire.Ints) bool { return len(point) != len(sys.Parameters) }) {
		return nil, errors.New("the arguments do not fit the system")
	}
	s, answers := widesolve.New(ctx, wide.NewPrime(sys.Wide), args.Seed, env.Threads), make([]*result.Result, len(args.Points))
	for i, point := range args.Points {
		s.Point = s.F.Embed(point...)
		if answers[i], err = solveWide(ctx, s, sys, q); err != nil {
			return nil, err
		}
	}
	return answers, nil
})

func solveWide(ctx context.Context, s *widesolve.Solver, sys *system.System, q widesolve.Question) (*result.Result, error) {
	points, dimension, err := modular.SolveWide(ctx, s, sys, q.Simple && !q.InField)
	if err != nil {
		return nil, err
	}
	if q.InField && dimension > 0 {
		return nil, job.Refuse("the solutions have dimension %d, and in a field this large --in-field can only select among finitely many: add equations", dimension)
	}
	if q.InField && dimension == 0 {
		if points = points.InField(); points.Count() == 0 {
			dimension = -1
		}
	}
	if dimension == 0 {
		return points.Describe(ctx, sys, q)
	}
	answer := &result.Result{Dimension: dimension}
	if q.Eliminate && dimension < 0 {
		answer.Eliminant = result.Polynomial{big.NewInt(1)}
	}
	return answer, nil
}
