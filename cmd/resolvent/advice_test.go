package main

import (
	"os"
	"strings"
	"testing"
)

func TestMistakesGetAdvice(t *testing.T) {
	t.Chdir(t.TempDir())
	require(t, os.WriteFile("circle.txt", []byte("x^2 = 2"), 0o600))
	for line, advice := range map[string]string{
		"slove circle.txt":                    "did you mean solve?",
		"slove circle.txt --roots none":       "did you mean solve?",
		"SOLVE circle.txt":                    "did you mean solve?",
		"elim circle.txt":                     "did you mean eliminate?",
		"work":                                "did you mean worker or workers?",
		"integrate":                           "unknown command \"integrate\"\n",
		"circle.txt":                          "did you mean 'resolvent solve circle.txt'?",
		"help slove":                          "did you mean solve?",
		"completion":                          "bash, zsh, fish or powershell",
		"completion fihs":                     "did you mean fish?",
		"solve circle.txt --rots none":        "did you mean --roots?",
		"solve circle.txt --prec=9":           "did you mean --precision?",
		"solve circle.txt --json":             "did you mean --format json?",
		"solve circle.txt --quickly":          "unknown flag --quickly\n",
		"solve circle.txt -roots none":        "did you mean --roots?",
		"solve circle.txt -output answer":     "did you mean --output?",
		"solve circle.txt --keep x":           "give it to eliminate or submit",
		"solve circle.txt --roots comlex":     "did you mean complex?",
		"solve circle.txt --format jsno":      "did you mean json?",
		"solve circle.txt --roots":            "needs a value: none, real, complex or field",
		"solve circle.txt --precision high":   "give a whole number",
		"solve circle.txt --seed -1":          "0 or more",
		"solve circle.txt --split=yes":        "give the flag alone",
		"worker --drain 5":                    "with its unit",
		"init a b":                            "the usage is 'resolvent init [DIR] [flags]'",
		"eliminate circle.txt":                "as in --keep 'x + y'",
		"solve circel.txt":                    "did you mean circle.txt?",
		"solve ./circle":                      "did you mean ./circle.txt?",
		"solve elsewhere/circle.txt":          "check the name",
		"solve .":                             "name a file in it",
		"solve x^2=2":                         "echo 'x^2=2' | resolvent solve -",
		"solve - --seed 99999999999999999999": "give a smaller number",
	} {
		if got := invoke(t, "", strings.Fields(line)...); got.status != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, advice) {
			t.Errorf("%s: %+v; want %q", line, got, advice)
		}
	}
}
