package result

import (
	"slices"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// A Partition answers for every value of the parameters: each point of parameter
// space, over the algebraic closure, lies in exactly one cell. All its
// polynomials belong to the ring that PartitionRing returns.
type Partition struct {
	Command   job.Command `msgpack:"command"`   // Cases, Factor or Decompose
	Source    string      `msgpack:"source"`    // the system, in the reader's own format
	Root      string      `msgpack:"root"`      // the name of a linear form's value
	Generator string      `msgpack:"generator"` // the name of a root of an extension
	Cells     []Cell      `msgpack:"cells"`     // the generic one first, then by falling dimension
}

// PartitionRing has as names the root, the variables, the generator and the
// parameters, in this order.
func (r *Result) PartitionRing() mpoly.Ring {
	names := slices.Concat([]string{r.Partition.Root}, r.Variables, []string{r.Partition.Generator}, r.Parameters)
	return mpoly.Ring{Names: names, Characteristic: r.Characteristic}
}

// A Cell is a set of parameter values, never empty, with what holds at each of them.
type Cell struct {
	// Each entry of Zero lists the irreducible factors of a polynomial that vanishes.
	Zero [][]mpoly.Poly `msgpack:"zero"`
	// Nonzero lists irreducible polynomials, of which none vanishes.
	Nonzero []mpoly.Poly `msgpack:"nonzero"`
	Answer  Answer       `msgpack:"answer"`
}

// An Answer has the fields of its partition's command.
type Answer struct {
	// Twist, if set, is a power of the characteristic. In the polynomials of the answer each
	// parameter then stands for its root of that order, which in F_p is the parameter itself.
	Twist int `msgpack:"twist,omitempty"`

	// Of cases.
	Dimension int        `msgpack:"dimension"`           // −1 if there is no solution
	Solutions *Solutions `msgpack:"solutions,omitempty"` // in dimension 0

	// Of factor. The polynomial is the product of all conjugates of the factors, to
	// their multiplicities, and of a constant that is zero only if Vanishes.
	Factors  []AbsoluteFactor `msgpack:"factors,omitempty"`
	Vanishes bool             `msgpack:"vanishes,omitempty"`
	Constant string           `msgpack:"constant,omitempty"` // a rational number; given without parameters

	// Of decompose, by falling dimension.
	Components []AbsoluteComponent `msgpack:"components,omitempty"`
}

// Solutions are finitely many, and given as a Resolution gives them, by polynomials in
// the root and the parameters. Throughout the cell Q keeps its degree and is squarefree.
type Solutions struct {
	Form    []int64        `msgpack:"form"`
	Q       mpoly.Poly     `msgpack:"q"`
	V       []mpoly.Poly   `msgpack:"v"`
	Factors []FactorOfRoot `msgpack:"factors"` // by ascending multiplicity

	// If no form over F_p separates the solutions, Weights stand in for the Form. They, and all
	// the other polynomials, have the generator too, which is any one root of Extension.
	Weights   []mpoly.Poly `msgpack:"weights,omitempty"`
	Extension mpoly.Poly   `msgpack:"extension,omitempty"`
}

// Point returns the resolution as a generic point without free variables.
func (s *Solutions) Point() GenericPoint {
	return GenericPoint{Form: s.Form, Weights: s.Weights, Minimal: s.Q, V: s.V}
}

// A FactorOfRoot is the factor of Q whose roots are the solutions of one multiplicity.
type FactorOfRoot struct {
	Multiplicity int        `msgpack:"multiplicity"`
	Polynomial   mpoly.Poly `msgpack:"polynomial"`
}

// Counts returns the number of solutions with and without multiplicity.
func (s *Solutions) Counts() (degree, distinct int) {
	for _, f := range s.Factors {
		degree += f.Multiplicity * f.Polynomial.DegreeIn(0)
	}
	return degree, s.Q.DegreeIn(0)
}

// An AbsoluteFactor stands for one absolutely irreducible polynomial for each root
// of Extension. That is a polynomial in the generator and the parameters, which keeps
// its degree and is squarefree throughout the cell; it is the generator itself
// where no extension is needed.
type AbsoluteFactor struct {
	Polynomial   mpoly.Poly `msgpack:"polynomial"` // in the variables, the generator and the parameters
	Degree       int        `msgpack:"degree"`     // in the variables
	Multiplicity int        `msgpack:"multiplicity"`
	Extension    mpoly.Poly `msgpack:"extension"`
}

// An AbsoluteComponent stands for one absolutely irreducible variety for each root of
// Extension, which is as in an AbsoluteFactor.
type AbsoluteComponent struct {
	Dimension int          `msgpack:"dimension"`
	Degree    int          `msgpack:"degree"`
	Extension mpoly.Poly   `msgpack:"extension"`
	Equations []mpoly.Poly `msgpack:"equations"` // in the variables, the generator and the parameters
	Point     GenericPoint `msgpack:"point"`
}

// A GenericPoint gives a variety's coordinates as algebraic functions of the Free ones.
// T = Σ Form[i]·x[i] is a root of Minimal, a polynomial in the root, the free
// variables, the generator and the parameters, and x[i] = V[i] / (∂Minimal/∂T). For a
// free variable, Form[i] and V[i] are zero and mean nothing. If all are free, Minimal is T.
type GenericPoint struct {
	Free    []int        `msgpack:"free"` // ascending indices of variables
	Form    []int64      `msgpack:"form"`
	Minimal mpoly.Poly   `msgpack:"minimal"`
	V       []mpoly.Poly `msgpack:"v"`
	// Weights, if set, stand in for the Form. They are polynomials in the free variables.
	Weights []mpoly.Poly `msgpack:"weights,omitempty"`
}

// Coefficients returns those of the form as polynomials of the partition's ring.
func (p GenericPoint) Coefficients(ring mpoly.Ring) []mpoly.Poly {
	all := slices.Clip(p.Weights)
	for _, c := range p.Form {
		all = append(all, ring.Int(c))
	}
	return all
}

// Value returns the form as a polynomial of the partition's ring.
func (p GenericPoint) Value(ring mpoly.Ring) mpoly.Poly { return FormValue(ring, p.Form, p.Weights, 1) }

// FormValue returns a form, given by integers or by weights, in the names from the first on.
func FormValue(ring mpoly.Ring, form []int64, weights []mpoly.Poly, first int) mpoly.Poly {
	value := ring.Linear(form, first)
	for j, w := range weights {
		value = ring.Add(value, ring.Mul(w, ring.Name(first+j)))
	}
	return value
}
