//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Each script loads the completion as the help says, and prints the line that the shell
// makes of $LINE when Tab is pressed, or for fish the words that it would offer. It waits for
// the shell's end, since a shell that is hung up on goes on to write in its home directory.
const (
	onTerminal = `zmodload zsh/zpty
zpty shell "$START"
zpty -w shell "$LOAD; source <(resolvent completion $NAME); echo LOADED\$?"
zpty -r shell said '*LOADED0*' || exit 1
zpty -w shell "$LINE"$'\t\C-a'"echo LINE\$?: "
zpty -r shell said '*LINE0:' && zpty -r shell said && print -r -- "$said"
zpty -w shell exit
zpty -r shell >/dev/null`
	inFish = `resolvent completion fish | source; complete --do-complete "$LINE"`

	bashCompletion = "/usr/share/bash-completion/bash_completion"
)

func TestShellsCompleteCommandsFlagsAndValues(t *testing.T) {
	for _, shell := range []struct {
		name, start, load string
		needs, driver     []string
	}{
		{"bash", "bash --norc -i", "source " + bashCompletion, []string{"bash", "zsh", bashCompletion}, []string{"zsh", "-fc", onTerminal}},
		{"zsh", "zsh -fi", "bindkey -e; autoload compinit; compinit -uD", []string{"zsh"}, []string{"zsh", "-fc", onTerminal}},
		{"fish", "", "", []string{"fish"}, []string{"fish", "--no-config", "-c", inFish}},
	} {
		t.Run(shell.name, func(t *testing.T) {
			need(t, shell.needs...)
			dir := workshop(t)
			require(t, os.Mkdir(filepath.Join(dir, "saved"), 0o700))
			for typed, want := range map[string]string{
				"resolvent eli":                  "eliminate",
				"resolvent solve --prec":         "--precision",
				"resolvent solve --roots c":      "complex",
				"resolvent solve --format si":    "singular",
				"resolvent solve examples/circ":  "examples/circle.txt",
				"resolvent solve - --state sav":  "saved",
				"resolvent solve - --seed examp": "",
			} {
				cmd := inWorkshop(t, dir, shell.driver[0], shell.driver[1:]...)
				cmd.Env = append(cmd.Env, "TERM=vt100", "NAME="+shell.name, "START="+shell.start, "LOAD="+shell.load, "LINE="+typed)
				got, err := cmd.CombinedOutput()
				if err != nil || !strings.Contains(string(got), want) || want == "" && strings.Contains(string(got), "examples") {
					t.Errorf("%s: %q, %v; want %q", typed, got, err, want)
				}
			}
		})
	}
}

// need skips a test for want of a program or a file, unless CI demands the test.
func need(t *testing.T, names ...string) {
	for _, name := range names {
		_, notFile := os.Stat(name)
		if _, err := exec.LookPath(name); err == nil || notFile == nil {
			continue
		}
		if os.Getenv("RESOLVENT_TEST_SHELLS") == "required" {
			t.Fatalf("%s is not installed", name)
		}
		t.Skipf("%s is not installed", name)
	}
}
