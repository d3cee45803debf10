package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/geometry/specialize"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A solve over a field of at most smallField elements is slow after slowSolve.
const (
	smallField = 256
	slowSolve  = 5 * time.Second
)

// inFieldAdvice is empty unless the job solves over a small field, and pays for the solutions outside it.
func inFieldAdvice(ctx context.Context, spec job.Spec) string {
	if spec.Command != job.Solve || spec.InField || spec.Projective {
		return ""
	}
	s, err := reader.ParseContext(ctx, spec.Name, spec.Source, reader.Options{Parameters: spec.Parameters, Extensions: true})
	if err != nil || s.Characteristic == 0 || s.Characteristic > smallField || s.OwnParameters() != nil {
		return ""
	}
	return "this is finding the solutions in every extension of the field; if you want only those in the field itself, --in-field may be far faster"
}

// adviseIfSlow gives that advice above the line of progress, unless stop is called first.
func (m *monitor) adviseIfSlow(ctx context.Context, spec job.Spec) (stop func() bool) {
	return time.AfterFunc(slowSolve, func() {
		if advice := inFieldAdvice(ctx, spec); advice != "" {
			m.mu.Lock()
			defer m.mu.Unlock()
			if m.drawn > 0 {
				fmt.Fprintf(m.out, "\r%*s\r", m.drawn, "")
			}
			fmt.Fprintln(m.out, "resolvent:", advice)
		}
	}).Stop
}

// algebraicJob returns the job of specialize where a value or the stored result has algebraic numbers, and otherwise nil.
func (s *specialization) algebraicJob(cmd *cobra.Command, stored *result.Result, args []string) (*job.Spec, error) {
	point := specialize.Algebraic{Adjoin: s.adjoin, Assignments: args[1:]}
	if !point.Applies(stored) {
		return nil, nil
	} else if s.table != "" || s.limit != "" {
		return nil, job.Refuse("--table and --limit take no algebraic numbers: specialize at one point at a time")
	}
	spec, err := s.what.options(cmd)
	if err == nil {
		spec, err = point.Job(inputName(args[0]), stored, spec)
	}
	if err == nil {
		err = admitFor(cmd, stored, spec.Command)
	}
	return &spec, err
}

// runAlgebraic runs that job, and prints its result.
func (s *specialization) runAlgebraic(ctx context.Context, m *monitor, p *printer, spec job.Spec) error {
	if err := p.format.Admit(spec); err != nil {
		return err
	}
	var answer *result.Result
	m.show()
	err := withinTime(ctx, spec.Timeout, func(ctx context.Context) (err error) {
		answer, err = s.how.runner(m)(ctx, spec)
		return err
	})
	if m.hide(); err != nil {
		return err
	}
	return p.print(ctx, answer, s.how.threads)
}
