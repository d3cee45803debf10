package horner

// runSteps executes the steps on IFMA. Before the first, newer holds b[k+1] and
// older b[k+2]; each step overwrites the older one. Polynomial.divide is its
// portable twin.
//
//go:noescape
func runSteps(steps []step, s, m []digit, newer, older *digit)
