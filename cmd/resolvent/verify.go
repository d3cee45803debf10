package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/memory"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/vault"
	"github.com/resolvent/resolvent/internal/report/output"
	"github.com/resolvent/resolvent/internal/report/verify"
	"github.com/resolvent/resolvent/internal/solve/result"
)

func verifyCommand() *cobra.Command {
	var what specFlags
	var how runFlags
	cmd := &cobra.Command{
		Use:   "verify FILE RESULT [NAME=VALUE]...",
		Short: "Check a stored result against a system",
		Long: `Check a result that any command wrote with --format json against a system.

Points and boxes are checked with no Gröbner basis; the counts, by solving the
system modulo a fresh prime. A partition is checked at points that are sampled on
each cell and its borders, branches are expanded again, and a basis is computed
again modulo a fresh prime.

The rows of solve --table are checked one by one. For a result of solve with
values such as a=1/2, give the same values here.

The exit status is 1, with the reason, if the result is wrong or belongs to another
system. Either file may be -, for standard input.`,
		Example: `  resolvent solve system.txt --format json -o answer.json
  resolvent verify system.txt answer.json`,
		Args: andValues("the FILE of a system", "a RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "-" && args[1] == "-" {
				return job.Refuse("only one of FILE and RESULT can be standard input: put the other in a file")
			}
			if err := configure(cmd); err != nil {
				return err
			}
			return how.supervise(cmd, func(ctx context.Context, m *monitor) error {
				spec, err := what.load(cmd, args[0])
				if err != nil {
					return err
				}
				source, err := openInput(cmd, args[1])
				if err != nil {
					return err
				}
				defer source.Close()
				ctx, cancel := job.WithTimeLimit(ctx, time.Now(), spec.Timeout)
				defer cancel()
				text := bufio.NewReader(source)
				if output.HoldsRows(text) {
					return job.Timely(ctx, how.verifyRows(ctx, cmd, m, spec, inputName(args[1]), text))
				}
				chunks := vault.New(vault.Config{Budget: sync.OnceValue(how.chunkBudget), Private: true})
				defer chunks.Retain(nil)
				claim, err := how.readLongResult(ctx, args[1], text, chunks.For(""))
				if err != nil {
					return job.Timely(ctx, err)
				}
				if spec.Parameters == nil { // the result remembers --params
					spec.Parameters = claim.Parameters
				}
				if spec, _, err = withValues(ctx, spec, args[2:]); err != nil {
					return err
				}
				m.show()
				var findings []string
				err = job.Timely(ctx, promptly(ctx, func() (err error) {
					findings, err = how.verifier(spec, m).Check(ctx, claim)
					return err
				}))
				m.hide()
				if verify.IsRejection(err) {
					err = fmt.Errorf("%s is rejected: %v", inputName(args[1]), err)
				}
				if err != nil {
					return job.WithSeed(err, spec.Seed)
				}
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s is right for %s.\n  %s\n", inputName(args[1]), spec.Name, strings.Join(findings, "\n  "))
				return err
			})
		},
	}
	what.register(cmd, job.Solve)
	how.register(cmd)
	return cmd
}

func (f *runFlags) verifier(input job.Spec, m *monitor) verify.Verifier {
	return verify.Verifier{Input: input, Threads: cmp.Or(f.threads, runtime.GOMAXPROCS(0)), Report: m.report, Run: f.runner(m)}
}

func (f *runFlags) runner(m *monitor) func(context.Context, job.Spec) (*result.Result, error) {
	return func(ctx context.Context, spec job.Spec) (*result.Result, error) { return f.run(ctx, spec, m.report) }
}

func readResult(cmd *cobra.Command, name string) (*result.Result, error) {
	source, err := openInput(cmd, name)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return output.ReadJSON(inputName(name), source)
}

// chunkBudget is how much of a long result stays in memory. It is little, since nothing frees it
// for the solve that follows, and the system caches the rest as far as it can.
func (f *runFlags) chunkBudget() int64 {
	return cmp.Or(f.memory.limit().Heap(), memory.Available().Heap()) / 16
}

// readLongResult is readResult for a caller that takes chunks.
func (f *runFlags) readLongResult(ctx context.Context, name string, source io.Reader, chunks task.Vault) (*result.Result, error) {
	return output.LongReader{Vault: chunks, Threads: cmp.Or(f.threads, runtime.GOMAXPROCS(0))}.ReadJSON(ctx, inputName(name), source)
}
