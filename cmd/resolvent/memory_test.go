//go:build linux && !race

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The race detector needs terabytes of address space, so it cannot run under these caps.

// hungry is within every limit on the input, and takes gigabytes to expand.
const hungry = "(a + 2b + 3c + 4d + 5f + 6g + 1)^40"

// underCap runs the program after a shell command, such as ulimit.
func underCap(t *testing.T, shell, stdin string, args ...string) outcome {
	cmd := process(t, "sh", append([]string{"-c", shell + ` && exec "$0" "$@"`, executable(t)}, args...)...)
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func TestRunningOutOfMemoryIsSaidAndKeepsTheCheckpoint(t *testing.T) {
	for shell, c := range map[string]struct{ flag, source string }{
		"true":             {"--memory=48M", "48 MiB that --memory allows"},
		"ulimit -d 250000": {"--memory=0", "ulimit -d"},
		"ulimit -d 250001": {"--memory=1T", "ulimit -d"}, // so that the runtime dies first
	} {
		if shell != "true" && os.Getenv("RESOLVENT_TEST_EMULATOR") != "" {
			continue // the cap would stop the emulator itself
		}
		state := t.TempDir()
		got := underCap(t, shell, hungry, "solve", "-", "--threads=1", "--state", state, c.flag)
		if got.status != exitFailed || got.stdout != "" || strings.Count(got.stderr, "\n") != 1 ||
			!strings.Contains(got.stderr, "out of memory") || !strings.Contains(got.stderr, c.source) || !strings.Contains(got.stderr, "resumes from "+state) {
			t.Errorf("after %s: %.600v", shell, got)
		}
		if _, err := os.Stat(filepath.Join(state, "state.db")); err != nil {
			t.Error(err)
		}
	}
}

func TestACapChangesNothingThatFits(t *testing.T) {
	for _, system := range []string{"x^2 = 2", "x^2 = ?"} {
		if got, want := underCap(t, "ulimit -d 2000000", system, "solve", "-"), invoke(t, system, "solve", "-"); got != want {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	}
}
