package main

import (
	"github.com/spf13/cobra"
)

func solveCommand() computation {
	var spec specFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find all solutions of a system",
		Long: `Find all solutions of a system: their number and multiplicities, an exact
resolution, and certified boxes around the real ones.

FILE holds equations in ordinary notation, or in the format of msolve or PHCpack.
Use - for standard input.`,
		Example: `  echo 'x^2 + y^2 = 5, x*y = 2' | resolvent solve -
  resolvent solve system.txt --roots complex --precision 200
  echo 'x^2 + y^2 = 5, x*y = 1' | resolvent solve - --show 'x/y' --format csv
  resolvent solve system.txt --format json -o answer.json`,
	}
	spec.registerSolve(cmd)
	spec.registerStructure(cmd)
	spec.plot.register(cmd)
	return computation{cmd, &spec}
}
