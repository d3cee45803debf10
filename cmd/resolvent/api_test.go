package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/resolvent/resolvent/cmd/resolvent/internal/api"
)

var record = flag.Bool("record", false, "add new promises to api.txt")

func TestPromisesAreKeptAndRecorded(t *testing.T) {
	promises, err := api.Go("../..")
	require(t, err)
	promises = append(promises, commandPromises()...)
	promises = append(promises, resultPromises(t)...)
	promises = append(promises, httpPromises(t)...)
	require(t, api.Compare("../../api.txt", promises, *record))
}

func commandPromises() (promises []string) {
	root := rootCommand()
	for _, name := range commandNames(root) {
		promises = append(promises, "command "+name)
	}
	eachFlag(root, func(cmd *cobra.Command, flag *pflag.Flag) {
		line := fmt.Sprintf("command %s --%s", cmd.Name(), flag.Name)
		switch c, ok := flag.Value.(*choice); {
		case flag.Hidden:
		case ok:
			for _, word := range c.words {
				promises = append(promises, line+" "+word)
			}
		case flag.NoOptDefVal == "":
			promises = append(promises, line+" VALUE")
		default:
			promises = append(promises, line)
		}
		if flag.Shorthand != "" {
			promises = append(promises, line+" is -"+flag.Shorthand)
		}
	})
	return promises
}

// resultPromises lists the fields of results that between them have every one. Those
// of jobs, status and workers are the tags of the Go types in protocol.
func resultPromises(t *testing.T) (promises []string) {
	arm, err := os.ReadFile("../../examples/arm-formula.txt")
	require(t, err)
	family := invoke(t, "params e\ne*x^2 + x = 1", "solve", "-", "--format", "json").stdout
	for _, c := range []struct{ line, input string }{
		{"solve --roots complex --split --shape", "(x^2 - 2)*(x^2 + 1) = 0, x > 0"},
		{"solve --roots complex --show 1/x", "x^3 = 2*x"},
		{"solve", "char 7\nx^2 = 2"},
		{"solve --show 1/x", "char 7\nx^2 = x"},
		{"solve", "char 2\nx^2 = x, y^2 = y"},
		{"solve --no-resolution", "x^2 = 2"},
		{"solve --roots field --show x^2", "adjoin a^2 - 2\nx^2 = 2"},
		{"solve --in-field", "char 3\nx^2 = y"},
		{"solve --projective", "x^2 = 2*y^2"},
		{"solve --inner x+y,x*y", "x + y = 3, x^2 + y^2 = 5"},
		{"solve", "char 2\nparams a\nx^2 = a"},
		{"sample --claim x<1", "x^2 + y^2 = 3"},
		{"classify", "params a\nx^2 = a, a > -1"},
		{"solve", string(arm)},
		{"solve --simple", "params a\nx^2 = a"},
		{"eliminate --keep x", "x^2 = 2"},
		{"basis --eliminate z --hilbert --cofactors --reduce x", "x^2 = 2, y = x, z = y"},
		{"basis --hilbert --cofactors --reduce x --reduce y", "x^2 = y"},
		{"basis --leads", "x^2 = y"},
		{"specialize --limit e=0", family},
		{"branches", "params e\ny^2 = e"},
		{"check", "params a\nf = a/x + e, x > 0, x != 1"},
		{"cases", "params a, b\na*x^2 = b"},
		{"factor", "params a\nx^2 + a*y^2"},
		{"factor", "2*x^2"},
		{"decompose", "params a\nx^2 + a*y^2, z = a"},
	} {
		args := strings.Fields(c.line + " - --format json")
		got := invoke(t, c.input, args...)
		fields, err := api.JSON([]byte(got.stdout))
		if err != nil {
			t.Errorf("%s: %v: %s", c.line, err, got.stderr)
		}
		for _, field := range fields {
			promises = append(promises, "json "+args[0]+" "+field)
		}
	}
	return promises
}
