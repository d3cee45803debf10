//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// endless has 5^12 solutions.
func endless() (system string) {
	for i := range 12 {
		system += fmt.Sprintf("x%d^5 + (x%d + 2*x%d + %d)^5 = x%d\n", i, (i+1)%12, (i+5)%12, i+1, (i+3)%12)
	}
	return system
}

func TestInterruptEndsTheRunAndLeavesNoFile(t *testing.T) {
	for _, blocked := range []bool{false, true} {
		dir := t.TempDir()
		input := filepath.Join(dir, "system")
		if err := syscall.Mkfifo(input, 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := process(t, executable(t), "solve", input, "-o", filepath.Join(dir, "answer"))
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		pipe, err := os.OpenFile(input, os.O_WRONLY, 0) // returns once the program is reading
		if err != nil {
			t.Fatal(err)
		}
		if !blocked {
			fmt.Fprint(pipe, endless())
			pipe.Close()
			time.Sleep(200 * time.Millisecond) // any stage will do
		}
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		err = cmd.Wait()
		pipe.Close()
		entries, _ := os.ReadDir(dir)
		if cmd.ProcessState.ExitCode() != exitInterrupted || !strings.Contains(stderr.String(), "interrupted") || len(entries) != 1 {
			t.Errorf("blocked on input %t: %v, %q, leaving %v", blocked, err, &stderr, entries)
		}
	}
}
