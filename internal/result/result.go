// Package result holds the answer to a job. Everything in it is canonical: it
// depends on the input and the options, never on the run.
package result

import "math/big"

// A Polynomial has ascending coefficients and no trailing zero. In
// characteristic p they lie in [0, p).
type Polynomial []*big.Int

// A Result describes the solutions of a system.
type Result struct {
	Characteristic uint64
	Variables      []string
	Parameters     []string
	Simple         bool // only solutions where the Jacobian has full rank count

	Dimension int // −1 if there is no solution

	// The rest is set only in dimension 0.
	Degree         int // solutions counted with multiplicity
	Distinct       int
	Multiplicities []Multiplicity // ascending
	Resolution     *Resolution
	NoResolution   string // why Resolution is nil

	Checked Checked
}

// A Resolution gives the solutions as x[i] = V[i](T) / Q′(T) at the roots of
// the squarefree Q, where T = Σ Form[i]·x[i]. Over the rationals Q and all V
// together have no common factor and Q has a positive leading coefficient; in
// characteristic p, Q is monic.
type Resolution struct {
	Form []int64
	Q    Polynomial
	V    []Polynomial
}

// A Multiplicity is shared by Count solutions, the roots of Factor, which is
// primitive over the rationals and monic in characteristic p.
type Multiplicity struct {
	Multiplicity int
	Count        int
	Factor       Polynomial // nil if there is no resolution
}

// Checked says how firmly each half of the answer is known.
type Checked struct {
	Solutions Evidence // every described point is a solution
	Complete  Evidence // none is missing, and the dimension and counts are right
}

// Evidence is a claim's standing and the reason for it.
type Evidence struct {
	Proved bool // otherwise overwhelmingly probable
	How    string
}
