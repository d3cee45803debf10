package readback_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/report/readback"
)

func TestAnInterruptedReadingDoesNotBlameTheResult(t *testing.T) {
	const text = `{"format": 1, "characteristic": "0", "variables": ["x"], "parameters": ["a"], "dimension": 0, "degree": 1, "distinct": 1,
		"keep": "x", "eliminant": ["-a", "1"]}`
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := readback.JSONContext(ctx, "result", strings.NewReader(text)); err != nil {
		t.Error(err)
	}
	cancel()
	if _, err := readback.JSONContext(ctx, "result", strings.NewReader(text)); !errors.Is(err, context.Canceled) || errors.Is(err, job.ErrInput) {
		t.Errorf("got %v", err)
	}
}
