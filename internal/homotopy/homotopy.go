// Package homotopy solves a square system modulo a prime by deforming one whose
// solutions are known, with no Gröbner basis.
//
// A deformation H(x, t) = 0 is a curve whose points over t = 0 are regular and
// lie in F_p. Newton's iteration turns each into a path x(t) of power series. With
// u a random affine form, the paths add up to the fraction
//
//	Σ x(t) / (U − u(x(t))) = v(t, U) / q(t, U),
//
// whose coefficients are rational in t, of bounded degree and with one
// denominator. Once that is cleared, t can take any value: paths that go to
// infinity there lower the degree in U, and the others leave their endpoints.
//
// The sources are Vu, "A Symbolic Homotopy Algorithm for Solving Composable
// Polynomial Systems", and Bompadre, Matera, Wachenchauzer and Waissbein,
// "Polynomial equation solving by lifting procedures for ramified fibers".
// See docs/methods.md.
package homotopy

import (
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/internal/system"
	"github.com/resolvent/resolvent/internal/wire"
)

// ErrUnlucky says that a random choice was not generic. Another will do.
var ErrUnlucky = errors.New("the deformation is not generic")

// A Deformation is a curve over the t-line, with its points over 0.
type Deformation struct {
	// System is H. Its parameters stand for the polynomials in Parameters.
	System     *system.System `msgpack:"-"`
	Prime      uint64         `msgpack:"prime"`
	Parameters []wire.Words   `msgpack:"parameters"`
	Starts     []wire.Words   `msgpack:"starts"`

	// Ramification is 1, or else e for a curve whose fiber over 0 is ramified.
	// System is then written in s and X, where t = s^e and x = s·X, and each start
	// stands for e conjugate paths.
	Ramification int `msgpack:"ramification"`
	// Moves are symmetries of H that turn each start into several. Coordinate i of
	// the new path is coordinate |m[i]| − 1 of the old, with the sign of m[i].
	Moves [][]int `msgpack:"moves"`

	// Degree bounds that in t of v and q, with their denominator cleared.
	Degree int `msgpack:"degree"`
	// Finite says that no path has a pole, so that there is no denominator.
	Finite bool `msgpack:"finite"`
	// Form is u: the coefficients of the variables, then the constant.
	Form wire.Words `msgpack:"form"`
	// Target is monic and squarefree. The fibers over its roots are wanted.
	Target wire.Words `msgpack:"target"`
}

// Branches returns the number of parts that Track can follow apart.
func (d *Deformation) Branches() int { return len(d.Starts) * max(len(d.Moves), 1) }

// Paths returns the number of points in a generic fiber.
func (d *Deformation) Paths() int { return d.Branches() * d.Ramification }

// Bound returns the most endpoints that there can be.
func (d *Deformation) Bound() int { return d.Paths() * (len(d.Target) - 1) }

// guardTerms are computed past the degree. They vanish if the denominator is right.
const guardTerms = 2

// terms is the precision of a bundle.
func (d *Deformation) terms() int { return d.Degree + 1 + guardTerms }

// precision is that of a path. A denominator takes twice its degree to find.
func (d *Deformation) precision() int {
	if d.Finite {
		return d.Ramification * d.terms()
	}
	return d.Degree + d.terms()
}

// maxWords bounds the coefficients of v and q, of which a few copies are held.
const maxWords = 1 << 26

// admit refuses a curve that is too large, or a field so small that a random form
// would often fail to separate the endpoints. Sizes are floats, which cannot overflow.
func admit(p uint64, variables int, paths, degree, targets float64) error {
	if float64(variables+1)*paths*degree > maxWords {
		return job.Refuse("%.0f paths of degree %.0f are past the limit of %d coefficients: use --method auto", paths, degree, maxWords)
	}
	if least := leastField(variables, paths*targets); float64(p) < least {
		return job.Refuse("F_%d is too small to deform %.0f solutions in: that takes a characteristic above %.0f, or --method auto", p, paths*targets, least)
	}
	return nil
}

func leastField(variables int, endpoints float64) float64 {
	return 4 * endpoints * (endpoints + float64(4*variables))
}

// Risk bounds the chance that the random form loses one of so many endpoints
// unnoticed. It is at most 1/4 for a deformation that was not refused.
func Risk(p uint64, variables, endpoints int) float64 {
	return leastField(variables, float64(endpoints)) / 4 / float64(p)
}

// degreesOf returns those of the equations, where a constant counts as linear.
func degreesOf(s *system.System) []int {
	degrees := s.Degrees(s.Equations)
	for i, d := range degrees {
		degrees[i] = max(d, 1)
	}
	return degrees
}

// Bezout returns the product of the degrees of the equations.
func Bezout(s *system.System) float64 {
	paths, _ := bezout(degreesOf(s))
	return paths
}

// bezout returns the number of paths for equations of the given degrees in x, and
// the degree of their curve if they are linear in t.
func bezout(degrees []int) (paths, degree float64) {
	paths = 1
	for _, d := range degrees {
		paths, degree = paths*float64(d), degree*float64(d)+paths
	}
	return paths, degree
}

// A draft is a deformation being written.
type draft struct {
	*system.Builder
	f   *field.Field
	rng *rand.Rand
	x   []system.Node
	d   Deformation
}

func newDraft(f *field.Field, rng *rand.Rand, variables []string, parameters ...wire.Words) *draft {
	w := &draft{Builder: system.NewBuilder(variables, make([]string, len(parameters)), f.P), f: f, rng: rng}
	for i := range variables {
		w.x = append(w.x, w.Name(i))
	}
	w.d = Deformation{Prime: f.P, Parameters: parameters, Ramification: 1, Form: w.random(len(variables) + 1), Target: wire.Words{f.Neg(1), 1}}
	return w
}

func (w *draft) parameter(i int) system.Node { return w.Name(len(w.x) + i) }

func (w *draft) residue(c uint64) system.Node { return w.Constant(new(big.Rat).SetUint64(c)) }

// random returns residues that are not zero.
func (w *draft) random(n int) []uint64 {
	residues := make([]uint64, n)
	for i := range residues {
		residues[i] = 1 + w.rng.Uint64N(w.f.P-1)
	}
	return residues
}

// combination returns Σ weights[i]·nodes[i], over the length of nodes.
func (w *draft) combination(weights []uint64, nodes []system.Node) system.Node {
	sum := w.Int(0)
	for i, node := range nodes {
		sum = w.Add(sum, w.Mul(w.residue(weights[i]), node))
	}
	return sum
}

// affine returns the value of a form, given like Deformation.Form.
func (w *draft) affine(form []uint64) system.Node {
	return w.Add(w.combination(form, w.x), w.residue(form[len(w.x)]))
}

func (w *draft) finish(equations []system.Node) (d *Deformation, err error) {
	if w.d.System, err = w.System(); err != nil {
		return nil, err
	}
	w.d.System.Equations = equations
	return &w.d, nil
}

// choices calls visit with every way to pick one of sizes[i] things for each i.
func choices(sizes []int, visit func(picks []int)) {
	picks := make([]int, len(sizes))
	for {
		visit(picks)
		i := 0
		for ; i < len(sizes) && picks[i] == sizes[i]-1; i++ {
			picks[i] = 0
		}
		if i == len(sizes) {
			return
		}
		picks[i]++
	}
}
