//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// TestDocsShowWhatCommandsPrint runs each "$ command" of a page's console blocks,
// in one directory. In the output shown, a line "..." stands for any lines.
func TestDocsShowWhatCommandsPrint(t *testing.T) {
	for _, page := range []string{"README.md", "docs/output.md", "docs/methods.md", "docs/parameters.md", "docs/branches.md"} {
		text, err := os.ReadFile(filepath.Join("../..", page))
		blocks := consoleBlock.FindAllStringSubmatch(string(text), -1)
		if len(blocks) == 0 {
			t.Fatalf("%s has no console block: %v", page, err)
		}
		dir := t.TempDir()
		if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
			t.Fatal(err)
		}
		for _, block := range blocks {
			for _, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
				line, shown, _ := strings.Cut(step, "\n")
				script := `resolvent() { "$0" "$@"; }; ` + strings.ReplaceAll(line, "go run ./cmd/resolvent", "resolvent")
				cmd := process(t, "sh", "-c", script, executable(t))
				cmd.Dir = dir
				got, _ := cmd.CombinedOutput()
				pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)), `\.\.\.`, `.*`)
				if !regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(strings.TrimSpace(string(got))) {
					t.Errorf("%s: %s printed\n%s", page, line, got)
				}
			}
		}
	}
}
