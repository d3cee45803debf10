package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

// operands demands exactly the named arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", cmd.Name(), names[len(args)])
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q: the usage is '%s'", args[len(names)], cmd.UseLine())
		}
		return nil
	}
}

// atMostOne admits one argument, or none.
func atMostOne(cmd *cobra.Command, args []string) error {
	return operands()(cmd, args[min(len(args), 1):])
}
