// Resolvent solves systems of polynomial equations exactly.
//
// The computing commands have a file each, and share three groups of flags:
// specFlags say what to compute, runFlags where and how, and printFlags what to
// do with the result. Help, completion and the advice after a mistake are derived
// from the commands and their flags, so a new one needs only to be declared.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
)

// Exit statuses other than 0.
const (
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() {
	os.Args = underOwnName(os.Args)
	outliveMemoryCap()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills at once
	paceCollector()
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "resolvent",
		Short: "Solve systems of polynomial equations exactly",
		Long: `Solve systems of polynomial equations exactly, over Q, F_p or an extension.

Results go to standard output, progress and errors to standard error. The exit
status is 0 for any answer, 1 for a failed run or verification, and 2 for bad
input or usage.`,
		Example:       `  echo 'x^2 + y^2 = 5, x*y = 2' | resolvent solve -`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, c := range computations() {
		root.AddCommand(c.complete())
	}
	root.AddCommand(specializeCommand(), verifyCommand(), checkCommand(), msolveCommand())
	groupCommands(root, "Computing")
	root.AddCommand(submitCommand(), resultCommand(), statusCommand(), jobsCommand(), cancelCommand(), priorityCommand(), deleteCommand())
	groupCommands(root, "Jobs on a cluster")
	root.AddCommand(upCommand(), initCommand(), coordinatorCommand(), workerCommand(), workersCommand(), removeCommand(), backupCommand(), restoreCommand())
	root.AddCommand(grantCommand(), revokeCommand(), credentialsCommand())
	groupCommands(root, "Running a cluster")
	root.AddCommand(versionCommand(), completionCommand())
	addHelp(root)
	groupCommands(root, "This program")
	completeFlags(root)
	return root
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false // whatever fails before a command starts is a matter of usage
	for _, command := range root.Commands() {
		if run := command.RunE; run != nil {
			command.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
	}
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !started:
		fmt.Fprintf(stderr, "resolvent: %v\nSee '%s --help'.\n", explain(command, args, err), command.CommandPath())
		return exitBadInput
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "resolvent: interrupted"+resumption(command))
		return exitInterrupted
	case isExhaustion(err):
		fmt.Fprintf(stderr, "resolvent: %v%s\n", err, memoryAdvice(resumption(command)))
		return exitFailed
	case errors.Is(err, job.ErrInput):
		fmt.Fprintln(stderr, err) // may start with FILE:LINE:COLUMN, which editors look for
		return exitBadInput
	default:
		fmt.Fprintln(stderr, "resolvent:", err)
		return exitFailed
	}
}

// resumption says how to go on with an interrupted command, if there is a way.
func resumption(cmd *cobra.Command) string {
	if state, _ := cmd.Flags().GetString("state"); state != "" {
		return "; the same command resumes from " + state
	}
	return ""
}
