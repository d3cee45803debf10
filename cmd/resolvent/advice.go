package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// explain restates an error in a command line, with what was probably meant.
func explain(cmd *cobra.Command, args []string, err error) error {
	if !cmd.HasParent() && len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		return unknownCommand(cmd, args[0])
	}
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s cannot be %q: %w", e.GetFlag().Name, e.GetValue(), expectation(e))
	}
	if e, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		_, usage := pflag.UnquoteUsage(e.GetFlag())
		return fmt.Errorf("--%s needs a value: %s", e.GetFlag().Name, usage)
	}
	for _, arg := range args { // "-output x" is read as "-o utput x", so its error may be any
		if name, _, _ := strings.Cut(arg, "="); strings.HasPrefix(name, "-") && cmd.Flags().Lookup(name[1:]) != nil {
			return fmt.Errorf("unknown flag %s%s", name, didYouMean([]string{"-" + name}))
		}
	}
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok && e.GetSpecifiedShortnames() == "" {
		return unknownFlag(cmd, e.GetSpecifiedName())
	}
	return err
}

func unknownCommand(root *cobra.Command, word string) error {
	guesses := nearest(word, commandNames(root))
	if info, err := os.Stat(word); word == "-" || err == nil && !info.IsDir() {
		guesses = []string{"'resolvent solve " + word + "'"}
	}
	return fmt.Errorf("unknown command %q%s", word, didYouMean(guesses))
}

func commandNames(root *cobra.Command) (names []string) {
	for _, cmd := range root.Commands() {
		if !cmd.Hidden {
			names = append(names, cmd.Name())
		}
	}
	return names
}

func unknownFlag(cmd *cobra.Command, name string) error {
	var owners, flags []string
	for _, other := range cmd.Root().Commands() {
		if flag := other.Flags().Lookup(name); flag != nil && !flag.Hidden {
			owners = append(owners, other.Name())
		}
	}
	if len(owners) > 0 {
		return fmt.Errorf("%s has no flag --%s: give it to %s", cmd.Name(), name, either(owners))
	}
	var guesses []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if c, ok := flag.Value.(*choice); ok && slices.Contains(c.words, name) {
			guesses = append(guesses, "--"+flag.Name+" "+name)
		}
		if !flag.Hidden {
			flags = append(flags, flag.Name)
		}
	})
	if guesses == nil {
		for _, near := range nearest(name, flags) {
			guesses = append(guesses, "--"+near)
		}
	}
	return fmt.Errorf("unknown flag --%s%s", name, didYouMean(guesses))
}

// expectation replaces the words of strconv and time by what the flag takes.
func expectation(e *pflag.InvalidValueError) error {
	switch kind := e.GetFlag().Value.Type(); {
	case errors.Is(e, strconv.ErrRange):
		return errors.New("give a smaller number")
	case kind == "int":
		return errors.New("give a whole number")
	case kind == "uint64":
		return errors.New("give a whole number, 0 or more")
	case kind == "duration":
		return errors.New("give a time with its unit, such as 90s, 10m or 2h")
	case kind == "bool":
		return errors.New("give the flag alone, or leave it out")
	}
	return e.Unwrap()
}

// fileAdvice completes the message about a file that could not be read.
func fileAdvice(name string, err error) string {
	if info, statErr := os.Stat(name); statErr == nil && info.IsDir() {
		return "; name a file in it"
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	if strings.ContainsAny(name, "=^*") {
		return fmt.Sprintf("; equations go in a file or to standard input, as in: echo '%s' | resolvent solve -", name)
	}
	dir, base := filepath.Split(name)
	entries, _ := os.ReadDir(dir + ".")
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	guesses := nearest(base, names)
	if len(guesses) == 0 || guesses[0] == base { // the same name is a broken link
		return "; check the name and the current directory"
	}
	return didYouMean([]string{dir + guesses[0]})
}

// nearest returns the candidates that word begins, or else those the fewest slips
// away from it, if that is few enough for its length.
func nearest(word string, candidates []string) (best []string) {
	word = strings.ToLower(word)
	least := min((len(word)+1)/2, 2)
	for _, candidate := range candidates {
		lower := strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(word, lower)
		if len(word) > 1 && strings.HasPrefix(lower, word) {
			distance = 0
		}
		if distance < least {
			least, best = distance, nil
		}
		if distance == least {
			best = append(best, candidate)
		}
	}
	return best
}

func didYouMean(guesses []string) string {
	if len(guesses) == 0 {
		return ""
	}
	return "; did you mean " + either(guesses) + "?"
}

// either is such as "a, b or c".
func either(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
