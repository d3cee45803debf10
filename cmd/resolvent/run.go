package main

import (
	"context"
	"errors"
	"os"
	"runtime/pprof"
	"time"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/checkpoint"
	"github.com/resolvent/resolvent/internal/cluster/client"
	"github.com/resolvent/resolvent/internal/compute"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/local"
	"github.com/resolvent/resolvent/internal/plan"
	"github.com/resolvent/resolvent/internal/result"
	"github.com/resolvent/resolvent/internal/task"
	"github.com/resolvent/resolvent/protocol"
)

// maxThreads is far beyond any machine, and keeps per-thread tables small.
const maxThreads = 4096

func checkThreads(threads int) error {
	if threads < 0 || threads > maxThreads {
		return job.Refuse("--threads is %d, and must be from 1 to %d", threads, maxThreads)
	}
	return nil
}

// runFlags say where and how a job runs. None of them changes the result.
type runFlags struct {
	threads int
	stats   bool
	profile string

	state    string
	cluster  clusterFlags
	priority int
}

func (f *runFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.threads, "threads", 0, "use this `number` of threads (default all cores)")
	flags.BoolVar(&f.stats, "stats", false, "show the time of each stage on standard error")
	flags.StringVar(&f.profile, "cpuprofile", "", "write a CPU profile to this `file`")
	flags.Lookup("cpuprofile").Hidden = true
	flags.StringVar(&f.state, "state", "", "keep a checkpoint in this `directory`; the same command resumes from it")
	f.cluster.register(cmd, "")
	registerPriority(cmd, &f.priority)
}

// run is the one place that chooses the executor of a job.
func (f *runFlags) run(ctx context.Context, spec job.Spec, report func(task.Progress)) (*result.Result, error) {
	executor := local.New(compute.Execute, f.threads, report)
	if f.cluster.url == "" && f.state == "" {
		return plan.Run(ctx, executor, spec)
	}
	if f.cluster.url != "" && f.state != "" {
		return nil, job.Refuse("--state is for a local run, and a cluster keeps its own: leave it out, or give --cluster ''")
	}
	if err := plan.Validate(spec); err != nil {
		return nil, err
	}
	if f.state != "" {
		state, err := checkpoint.Open(f.state, spec)
		if err != nil {
			return nil, err
		}
		defer state.Close()
		return plan.Run(ctx, state.Wrap(executor), state.Spec)
	}
	c, err := client.Dial(ctx, f.cluster.url, f.cluster.credentials, protocol.Client)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	return c.Run(ctx, spec, f.priority, report)
}

// computing completes a command that reads a system, runs a job and prints its result.
func computing(cmd *cobra.Command, what *specFlags) *cobra.Command {
	var how runFlags
	var where printFlags
	where.register(cmd)
	how.register(cmd)
	cmd.Args = operands("a FILE, or - for standard input")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := configure(cmd); err != nil {
			return err
		}
		printer, err := where.prepare(cmd, args[0])
		if err != nil {
			return err
		}
		if err := printer.format.Admit(what.spec); err != nil {
			return err
		}
		return how.supervise(cmd, func(ctx context.Context, m *monitor) error {
			spec, err := what.load(cmd, args[0])
			if err != nil {
				return err
			}
			draw, err := what.plot.prepare(cmd, &spec, args[0], where.output)
			if err != nil {
				return err
			}
			m.show()
			answer, err := how.run(ctx, spec, m.report)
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

// supervise runs work under a monitor, and returns soon after an interrupt
// even if the work is blocked.
func (f *runFlags) supervise(cmd *cobra.Command, work func(context.Context, *monitor) error) error {
	if err := checkThreads(f.threads); err != nil {
		return err
	}
	if f.profile != "" {
		stop, err := startProfile(f.profile)
		if err != nil {
			return err
		}
		defer stop()
	}
	m := newMonitor(cmd.ErrOrStderr())
	err := promptly(cmd.Context(), func() error { return work(cmd.Context(), m) })
	m.hide()
	if f.stats && !errors.Is(err, job.ErrInput) {
		m.writeStats()
	}
	return err
}

// grace is how long interrupted work has to wind up.
const grace = 400 * time.Millisecond

// promptly returns when work does, or shortly after ctx ends.
func promptly(ctx context.Context, work func() error) error {
	done := make(chan error, 2)
	go func() { done <- work() }()
	defer context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		done <- ctx.Err()
	})()
	return <-done
}

func startProfile(name string) (stop func(), err error) {
	file, err := os.Create(name)
	if err != nil {
		return nil, job.Refuse("--cpuprofile: %w", err)
	}
	if err := pprof.StartCPUProfile(file); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return func() {
		pprof.StopCPUProfile()
		file.Close()
	}, nil
}
