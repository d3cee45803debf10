package compute

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/resolvent/resolvent/internal/cells"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/mfactor"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/strata"
	"github.com/resolvent/resolvent/internal/task"
	"github.com/resolvent/resolvent/internal/wire"
)

// The steps of an answer on one locus of the parameters, as package cells has them. The
// arguments are the command, and the inputs the system and an encoded strata.Stratum with
// what is known so far. For DescribePart that is the one part.
var (
	SurveyLocus = define("survey-locus/1", onLocus(func(ctx context.Context, p *cells.Problem, s strata.Stratum) (cells.Finding, error) {
		return p.Survey(ctx, s.Locus)
	}))
	DescribePart = define("describe-part/1", onLocus(func(ctx context.Context, p *cells.Problem, s strata.Stratum) (cells.Finding, error) {
		return p.Describe(ctx, s.Locus, s.Finding.Parts[0])
	}))
	JoinParts = define("join-parts/1", onLocus(func(ctx context.Context, p *cells.Problem, s strata.Stratum) (cells.Finding, error) {
		return p.Join(ctx, s.Locus, s.Finding)
	}))
)

func onLocus(step func(context.Context, *cells.Problem, strata.Stratum) (cells.Finding, error)) func(context.Context, task.Env, job.Command, []*task.Blob) (cells.Finding, error) {
	return func(ctx context.Context, env task.Env, command job.Command, inputs []*task.Blob) (found cells.Finding, err error) {
		if len(inputs) != 2 {
			return found, errors.New("an answer on a locus takes a system and a stratum")
		}
		s, err := systemOf(env, inputs[0])
		if err != nil {
			return found, err
		}
		stratum, err := wire.Decode[strata.Stratum](inputs[1].Bytes())
		if err != nil {
			return found, err
		}
		key := task.Key{Name: fmt.Sprint("problem of ", command), Source: inputs[0].Digest()}
		problem, kept := task.Take[*cells.Problem](env.Cache, key)
		if !kept {
			if problem, err = cells.NewProblem(ctx, command, s); err != nil {
				return found, err
			}
		}
		if found, err = step(ctx, problem, stratum); err == nil {
			task.Leave(env.Cache, key, problem.Bytes(), problem)
		}
		return found, blameField(err)
	}
}

// CutCells turns its input, an encoded list of strata, into a partition.
var CutCells = define("cut-cells/1", cutCells)

// CutArgs are the arguments of CutCells.
type CutArgs struct {
	Characteristic uint64 `msgpack:"characteristic"`
	Variables      int    `msgpack:"variables"`
	Parameters     int    `msgpack:"parameters"`
}

func cutCells(ctx context.Context, _ task.Env, args CutArgs, inputs []*task.Blob) ([]result.Cell, error) {
	if len(inputs) != 1 {
		return nil, errors.New("cutting cells takes a list of strata")
	}
	all, err := wire.Decode[[]strata.Stratum](inputs[0].Bytes())
	if err != nil {
		return nil, err
	}
	output := mpoly.Ring{Characteristic: args.Characteristic}
	for i := range args.Variables + 2 + args.Parameters {
		output.Names = append(output.Names, strconv.Itoa(i))
	}
	partition, err := strata.Cells(ctx, output, args.Parameters, all)
	return partition, blameField(err)
}

// blameField makes a field that is too small the fault of the input.
func blameField(err error) error {
	if errors.Is(err, mfactor.ErrSmallField) {
		return job.Refuse("%w: use a larger prime", err)
	}
	return err
}
