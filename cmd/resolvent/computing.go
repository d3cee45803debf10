package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A computation is a command that makes one job from a system. So far it has only its help
// and the flags that say what to compute, which is what submit needs of it.
type computation struct {
	cmd  *cobra.Command
	what *specFlags
}

// computations lists them all.
func computations() []computation {
	return []computation{solveCommand(), eliminateCommand(), basisCommand(), branchesCommand(), casesCommand(), factorCommand(), decomposeCommand(), classifyCommand(), sampleCommand()}
}

// complete makes the command read the system, run the job and print its result.
func (c computation) complete() *cobra.Command {
	cmd, what := c.cmd, c.what
	var how runFlags
	var where printFlags
	where.register(cmd)
	how.register(cmd)
	if cmd.Args == nil {
		cmd.Args = operands("a FILE, or - for standard input")
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := configure(cmd); err != nil {
			return err
		}
		if _, given := tableName(cmd); given {
			return solveTable(cmd, args, what, &how, &where)
		}
		printer, err := where.prepare(cmd, args[0])
		if err != nil {
			return err
		}
		options := what.spec
		if len(args) > 1 { // admitSystem will see which are left without a value
			options.Parameters = nil
		}
		if err := printer.format.Admit(options); err != nil {
			return err
		}
		return how.supervise(cmd, func(ctx context.Context, m *monitor) error {
			spec, err := c.job(cmd, args)
			if err != nil {
				return err
			}
			if err := printer.admitSystem(ctx, spec); err != nil {
				return err
			}
			draw, err := what.plot.prepare(cmd, &spec, args[0], where.output)
			if err != nil {
				return err
			}
			spec.Resolution = needOf(spec, printer.format, &how)
			m.show()
			defer m.adviseIfSlow(ctx, spec)()
			var answer *result.Result
			var open resources
			defer open.close()
			err = withinTime(ctx, spec.Timeout, func(ctx context.Context) (err error) {
				answer, err = how.execute(ctx, spec, m.report, true, &open)
				return err
			})
			if err != nil {
				return err
			}
			m.hide()
			m.report(task.Progress{Stage: "printing"})
			return errors.Join(printer.print(ctx, answer, how.threads), draw(ctx, answer))
		})
	}
	return cmd
}
