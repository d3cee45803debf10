package main

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// An expectation is what Singular says of a problem.
type expectation struct {
	dimension, degree, distinct int
	simple                      int // solutions where the Jacobian has full rank
	real                        int // over the rationals
}

// The variable t inverts the inequation, and u is a generic linear form. In
// dimension 0 over a perfect field, adding the squarefree part of each variable's
// eliminant gives the radical.
const counts = `LIB "elim.lib"; LIB "rootsur.lib";
proc counts(int id, ideal eqs, poly ineq, int n) {
  int i; int total; int distinct; int reals; int simple; poly form;
  matrix jacobian[ncols(eqs)][n];
  for (i = 1; i <= n; i++) { jacobian[1..ncols(eqs), i] = diff(eqs, var(i)); form = form + (i*i*1009 + 7^i)*var(i); }
  option(redSB);
  ideal whole = std(eqs + ideal(t*ineq - 1, u - form));
  if (dim(whole) == 0) {
    total = vdim(whole);
    ideal eliminants = finduni(whole);
    ideal reduced = whole;
    for (i = 1; i <= ncols(eliminants); i++) { eliminants[i] = product(factorize(eliminants[i], 1)); }
    reduced = std(reduced + eliminants);
    distinct = vdim(reduced);
    if (char(basering) == 0) { reals = nrroots(eliminants[n + 2]); }
  }
  if (ncols(eqs) >= n && dim(whole) >= 0) {
    ideal minors = minor(jacobian, n);
    if (size(minors) > 0) { list saturated = sat(whole, minors); simple = vdim(std(saturated[1])); }
  }
  printf("counts %s %s %s %s %s %s", id, dim(whole), total, distinct, simple, reals);
}
`

// singularPatience bounds one process. A problem that it dies on is skipped.
const singularPatience = 5 * time.Second

// askSingular returns an expectation for each problem, or nil.
func askSingular(ctx context.Context, problems []problem) ([]*expectation, error) {
	expected := make([]*expectation, len(problems))
	for next := 0; next < len(problems); next++ {
		script := counts
		for i, p := range problems[next:] {
			characteristic := p.characteristic
			if characteristic > largestForSingular {
				characteristic = 0
			}
			script += fmt.Sprintf("ring r%d = %d, (%s, t, u), dp; counts(%[1]d, ideal(%[4]s), %s, %d);\n", next+i, characteristic,
				strings.Join(p.variables, ", "), strings.Join(p.equations, ", "), p.inequation, len(p.variables))
		}
		output, err := runSingular(ctx, script+"quit;\n")
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(output) {
			var id int
			e := new(expectation)
			if _, err := fmt.Sscanf(line, "counts %d %d %d %d %d %d", &id, &e.dimension, &e.degree, &e.distinct, &e.simple, &e.real); err == nil {
				expected[id], next = e, id+1
			} else if strings.Contains(line, "?") {
				return nil, fmt.Errorf("on seed %d, Singular says %s", problems[min(next, len(problems)-1)].seed, line)
			}
		}
	}
	return expected, nil
}

func runSingular(ctx context.Context, script string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, singularPatience)
	defer cancel()
	command := exec.CommandContext(limited, "Singular", "-q", "--no-rc")
	command.Stdin = strings.NewReader(script)
	output, err := command.Output()
	if limited.Err() != nil {
		err = ctx.Err()
	}
	return string(output), err
}
