package result

import "github.com/resolvent/resolvent/internal/poly/mpoly"

// A Generator is a number adjoined to the prime field, or to the field of the generators before it.
type Generator struct {
	Name string `msgpack:"name"`
	// Minimal is irreducible over that field, and is written in all the generators of its tower. Its leading
	// coefficient in this one is 1 in characteristic p, and otherwise a positive integer.
	Minimal mpoly.Poly `msgpack:"minimal"`
}

// A Tower is a field, given by its generators from the lowest. An element is a polynomial in them, of
// lower degree in each than its minimal polynomial. Without generators it is Q or F_p.
type Tower []Generator

// Names returns those of the generators.
func (t Tower) Names() []string {
	names := make([]string, len(t))
	for i, g := range t {
		names[i] = g.Name
	}
	return names
}

// Degree returns that over the prime field.
func (t Tower) Degree() int {
	degree := 1
	for i, g := range t {
		degree *= g.Minimal.DegreeIn(i)
	}
	return degree
}

// An Algebraic is a resolution or an eliminant whose coefficients are algebraic numbers: polynomials with
// integer coefficients in the generators of Over. They mean what those of a Result do. Each group that is
// scaled together has a leading coefficient that is 1 in characteristic p, and otherwise the least positive
// integer that leaves no denominator.
type Algebraic struct {
	// Over is the Field of the result, with further generators if no form over that separates the solutions.
	Over Tower `msgpack:"over"`

	Form      []mpoly.Poly       `msgpack:"form"`
	Q         Parametric         `msgpack:"q"`
	V         []Parametric       `msgpack:"v"`
	Factors   []Parametric       `msgpack:"factors"` // one for each multiplicity
	Split     []FormulaComponent `msgpack:"split"`   // if asked for
	Eliminant Parametric         `msgpack:"eliminant"`
}

// FieldPoints are the solutions that lie in the field of the coefficients, in ascending order. Those of
// a prime field are in the Listing instead.
type FieldPoints struct {
	Points []FieldPoint `msgpack:"points"`
}

// A FieldPoint has polynomials in the generators of the result's Field for its values.
type FieldPoint struct {
	Multiplicity int             `msgpack:"multiplicity"`
	Values       []RationalPoly  `msgpack:"values"`
	Shown        []*RationalPoly `msgpack:"shown"` // one for each of Result.Show; nil where it is undefined
}
