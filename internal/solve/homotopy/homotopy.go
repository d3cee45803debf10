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
	"fmt"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/input/system"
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

// field returns that of the prime. It first checks what a search for roots of unity needs in order to end.
func (d *Deformation) field() (*field.Field, error) {
	if !prime.IsPrime(d.Prime) {
		return nil, fmt.Errorf("the modulus %d of the deformation is not prime", d.Prime)
	}
	if d.Ramification < 1 || (d.Prime-1)%uint64(d.Ramification) != 0 {
		return nil, fmt.Errorf("the prime %d of the deformation has no roots of unity of order %d", d.Prime, d.Ramification)
	}
	return field.New(d.Prime), nil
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
