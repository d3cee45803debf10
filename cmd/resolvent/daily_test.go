//go:build unix

package main

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestSubmitTakesEveryCommandThatMakesAJob(t *testing.T) {
	f := startFleet(t, 1, 1, false)
	const family = "params a\nx^2 - a*y^2"
	formula := invoke(t, "params a\nx^2 = a", "solve", "-", "--format", "json").stdout
	flags := map[string]struct{ stdin, words string }{
		"solve":      {"x^2 = -2", "--roots complex --precision 20"},
		"eliminate":  {"x^2 = 2, y^2 = 3", "--keep x+y"},
		"basis":      {"x^2 = y, y^2 = 3", "--order lex"},
		"branches":   {"y^2 = e - 1", "--params e --at 1 --order 2"},
		"cases":      {"a*x = 1", "--params a --max-cells 9"},
		"factor":     {family, ""},
		"decompose":  {family, "--timeout 1h"},
		"sample":     {"x^2 + y^2 = 3", "--claim x<1"},
		"classify":   {"params a\nx^2 = a", ""},
		"specialize": {formula, "a=4 --split"},
	}
	for _, s := range submittables() {
		name := s.cmd.Name()
		c, known := flags[name]
		if !known {
			t.Fatalf("this test has no job of %s", name)
		}
		words := append([]string{"-"}, strings.Fields(c.words)...)
		id := f.command(c.stdin, append([]string{"submit", "--command", name}, words...)...)
		got, want := f.command("", "result", "--wait", strings.TrimSpace(id.stdout)), invoke(t, c.stdin, append([]string{name}, words...)...)
		if got != want || want.status != 0 {
			t.Errorf("%s: submitted as %v, got %v, want %v", name, id, got, want)
		}
	}
}

func TestFilteringAndChangingSeveralJobs(t *testing.T) {
	f := startFleet(t, 1, 1, false)
	f.Workers[0].Stop(syscall.SIGTERM)
	folder := filepath.Join(t.TempDir(), strings.Repeat("long", 60))
	require(t, os.Mkdir(folder, 0o700))
	var ids []string
	for _, name := range []string{"sweep-1.txt", "sweep-2.txt", "robot.txt"} {
		require(t, os.WriteFile(filepath.Join(folder, name), []byte("x = 1"), 0o600))
		ids = append(ids, strings.TrimSpace(f.command("", "submit", filepath.Join(folder, name)).stdout))
	}
	names := strings.NewReplacer("A", ids[0], "B", ids[1], "C", ids[2])
	for _, c := range []struct {
		line          string
		status        int
		want, missing string
	}{
		{"jobs --match sweep", 0, "/sweep-2.txt  queued", "robot"},
		{"jobs --last 1", 0, "/robot.txt", "sweep"},
		{"jobs --owner nobody-at-all", 0, "STATE", "txt"},
		{"jobs --only finished", 2, "use one of", "txt"},
		{"status C", 0, "for a worker to join", "failure"},
		{"priority --to -5 --match sweep", 0, "job B has priority -5", "job C"},
		{"priority C", 2, "--to", "job C"},
		{"cancel", 2, "needs the ID", "cancelled"},
		{"cancel A --match sweep", 2, "not both", "cancelled"},
		{"delete A", 2, "cancel it first", "deleted"},
		{"cancel A nothing B", 2, "job B is cancelled", "job C"},
		{"jobs --only queued,running --since 1h", 0, "robot", "sweep"},
		{"delete --match txt", 0, "job B is deleted", "job C"},
		{"jobs", 0, "robot", "sweep"},
	} {
		got := f.command("", strings.Fields(names.Replace(c.line))...)
		want := strings.NewReplacer("job B", "job "+ids[1]).Replace(c.want)
		missing := strings.NewReplacer("job C", "job "+ids[2]).Replace(c.missing)
		if all := got.stdout + got.stderr; got.status != c.status || !strings.Contains(all, want) || strings.Contains(all, missing) {
			t.Errorf("%s: %v", c.line, got)
		}
	}
	if got := f.command("x = 1", "solve", "-", "--timeout", "0.05"); got.status != 1 || !strings.Contains(got.stderr, "time limit of 50ms") {
		t.Errorf("a job that waits for a worker: %v", got)
	}
}

func TestEveryComputingCommandKeepsItsTimeLimit(t *testing.T) {
	t.Chdir(t.TempDir())
	require(t, os.WriteFile("family.txt", []byte("params a\nx^2 = a"), 0o600))
	require(t, os.WriteFile("system.ms", []byte("x\n0\nx^2-2"), 0o600))
	invoke(t, "", "solve", "family.txt", "--format", "json", "-o", "family.json")
	lines := []string{"specialize family.json a=2", "verify family.txt family.json", "msolve -f system.ms"}
	for _, c := range computations() {
		input := map[string]string{"eliminate": "family.txt --keep x", "basis": "system.ms", "sample": "system.ms"}[c.cmd.Name()]
		lines = append(lines, c.cmd.Name()+" "+cmp.Or(input, "family.txt"))
	}
	for _, line := range lines {
		if got := invoke(t, "", strings.Fields(line+" --timeout 1ns")...); got.status != 1 || !strings.Contains(got.stderr, "time limit of 1ns") || got.stdout != "" {
			t.Errorf("%s: %v", line, got)
		}
		if got := invoke(t, "", strings.Fields(line+" --timeout 1h")...); got.status != 0 {
			t.Errorf("%s, in time: %v", line, got)
		}
	}
}
