// Package result holds the answer to a job. Everything in it is canonical: it
// depends on the input and the options, never on the run.
//
// Results are stored under their msgpack names: fields may be added, never
// renamed, and the zero value of each means that it is absent.
package result

import (
	"math/big"
	"slices"
)

// A Polynomial has ascending coefficients and no trailing zero. In
// characteristic p they lie in [0, p).
type Polynomial []*big.Int

// A Result describes the solutions of a system.
type Result struct {
	Characteristic uint64   `msgpack:"characteristic"`
	Wide           *big.Int `msgpack:"wide,omitempty"` // the prime, if the Characteristic is field.Beyond
	Variables      []string `msgpack:"variables"`
	Parameters     []string `msgpack:"parameters"`
	System         string   `msgpack:"system"` // its Digest
	Simple         bool     `msgpack:"simple"` // only solutions where the Jacobian has full rank count

	// Projective solutions are points up to scaling, and dimensions are those of such sets. If
	// there is a Chart, each solution is given by the multiple at which that linear form is 1.
	Projective bool    `msgpack:"projective,omitempty"`
	Chart      []int64 `msgpack:"chart,omitempty"`
	// Composition is set if the job gave an inner map.
	Composition *Composition `msgpack:"composition,omitempty"`

	InField bool `msgpack:"in_field,omitempty"` // only the solutions in the finite field itself count
	// Field is that of the coefficients, if the input adjoins numbers. Its generators then follow the parameters
	// in the polynomials of a Formula or a Partition, and the variables in those of a Basis.
	Field Tower `msgpack:"field,omitempty"`
	// Algebraic, if set, stands in for the Resolution, the Eliminant and each Factor.
	Algebraic   *Algebraic   `msgpack:"algebraic,omitempty"`
	FieldPoints *FieldPoints `msgpack:"field_points,omitempty"`

	Dimension int `msgpack:"dimension"` // −1 if there is no solution

	// These are set only in dimension 0.
	Degree         int            `msgpack:"degree"` // solutions counted with multiplicity
	Distinct       int            `msgpack:"distinct"`
	Multiplicities []Multiplicity `msgpack:"multiplicities"` // ascending
	Resolution     *Resolution    `msgpack:"resolution"`
	NoResolution   string         `msgpack:"no_resolution"`   // why Resolution is nil
	Split          []Component    `msgpack:"split,omitempty"` // if asked for; by multiplicity, degree and coefficients
	Shape          *Shape         `msgpack:"shape,omitempty"` // if asked for

	// Sign conditions select among the real solutions of the Listing. Nothing
	// else takes account of them.
	Listing        *Listing `msgpack:"listing"` // nil unless solutions are listed
	SignConditions int      `msgpack:"sign_conditions"`
	// Show has the expressions whose values stand beside each listed solution.
	Show []string `msgpack:"show,omitempty"`

	// An elimination has no resolution. Its Eliminant is the squarefree
	// polynomial whose roots are the values of the expression Keep on the
	// solutions: primitive with a positive leading coefficient over the
	// rationals, monic in characteristic p, and 1 if there is no solution.
	Keep      string     `msgpack:"keep"`
	Eliminant Polynomial `msgpack:"eliminant"`

	// With parameters, the counts are those for generic values, and the Formula
	// stands in for the Resolution, the Eliminant and each Factor.
	Formula *Formula `msgpack:"formula,omitempty"`
	// Expansions, if set, stand in for the Formula.
	Expansions *Expansions `msgpack:"expansions,omitempty"`
	// Limit, such as "e=0", says that the points are not solutions but their bounded
	// limits, each with the number of solutions that tend to it as its multiplicity.
	Limit string `msgpack:"limit,omitempty"`

	// A Partition, if set, stands in for the dimension and all that follows it.
	Partition *Partition `msgpack:"partition,omitempty"`

	// A Basis, if set, stands in for all that follows the Degree.
	Basis *ReducedBasis `msgpack:"basis,omitempty"`

	// A Classification, if set, stands in for the dimension and all that follows it.
	Classification *Classification `msgpack:"classification,omitempty"`

	// A Table, if set, stands in for the dimension and all that follows it, but for Show.
	Table *Table `msgpack:"table,omitempty"`

	// A Sample, if set, goes with the Listing, and stands in for the dimension and the counts.
	Sample *Sample `msgpack:"sample,omitempty"`

	Checked Checked `msgpack:"checked"`

	// Rounded is the input's first decimal that looks rounded. It serves only for advice.
	Rounded string `msgpack:"rounded,omitempty"`

	// Warnings go to the user beside the answer. No output format includes them.
	Warnings []string `msgpack:"warnings,omitempty"`
}

// A Resolution gives the solutions as x[i] = V[i](T) / Q′(T) at the roots of
// the squarefree Q, where T = Σ Form[i]·x[i]. Over the rationals Q and all V
// together have no common factor and Q has a positive leading coefficient; in
// characteristic p, Q is monic.
type Resolution struct {
	Form []int64      `msgpack:"form"`
	Q    Polynomial   `msgpack:"q"`
	V    []Polynomial `msgpack:"v"`
	// Chunks, if set, stand in for V. Only a caller that asks for them gets them.
	Chunks *Chunks `msgpack:"chunks,omitempty"`
}

// A Multiplicity is shared by Count solutions, the roots of Factor, which is
// primitive over the rationals and monic in characteristic p.
type Multiplicity struct {
	Multiplicity int        `msgpack:"multiplicity"`
	Count        int        `msgpack:"count"`
	Factor       Polynomial `msgpack:"factor"` // nil if there is no resolution
}

// SameCounts reports whether two lists have as many solutions of each multiplicity, whatever their factors.
func SameCounts(a, b []Multiplicity) bool {
	return slices.EqualFunc(a, b, func(x, y Multiplicity) bool { return x.Multiplicity == y.Multiplicity && x.Count == y.Count })
}

// Checked says how firmly each half of the answer is known.
type Checked struct {
	Solutions Evidence `msgpack:"solutions"` // every described point is a solution
	Complete  Evidence `msgpack:"complete"`  // none is missing, and the dimension and counts are right
}

// Evidence is a claim's standing and the reason for it.
type Evidence struct {
	Proved bool   `msgpack:"proved"` // otherwise overwhelmingly probable
	How    string `msgpack:"how"`
}
