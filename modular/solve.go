// Package modular solves a polynomial system modulo one prime, and repeats that cheaply modulo others.
// Programs in other modules call [ImageOf]. The other functions take the solver's internal types.
//
// F4 gives a Gröbner basis and with it the dimension. If the solutions are finitely many, a Krylov change
// of basis in the quotient algebra gives them as a rational univariate representation, called a resolution
// here. All that is found at one prime is the image of the system at that prime.
//
// [Solve] can also record a trace, which lists the steps of F4 that proved useful. A [Replayer] performs
// only those steps at other primes. See docs/modular.md.
package modular

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/prime"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
	"github.com/resolvent/resolvent/internal/solve/quotient"
	"github.com/resolvent/resolvent/internal/solve/rur"
	"github.com/resolvent/resolvent/internal/solve/team"
)

// ErrDenominator says that the prime divides a denominator of the system.
// Another prime will do.
var ErrDenominator = rur.ErrDenominator

// A Request asks for the solutions of a system modulo one prime.
type Request struct {
	System *system.System
	Point  []uint64 // a residue for each parameter
	Prime  uint64   // the characteristic of the system, unless that is zero
	Simple bool     // keep only the solutions where the Jacobian has full rank
	Form   []int64  // the form of the resolution; nil for the canonical one
	// Eliminate lists nodes of the system whose minimal polynomials are wanted.
	Eliminate []system.Node

	Seed    uint64
	Threads int
	Learn   bool // also return a trace
	// Team shares the heavy steps with other processes that solve the same request. It may be nil.
	Team *team.Member
}

// isImageOfRationals reports whether the system is over the rationals, and the prime is as large as the
// random ones from which the solver reconstructs such an answer.
func (r Request) isImageOfRationals() bool { return r.System.Characteristic == 0 && r.Prime > 1<<49 }

// A Solution answers a Request.
type Solution struct {
	// Image depends on neither the seed nor the threads.
	Image *rur.Image
	// Eliminants are monic and squarefree, and have as roots the values of each
	// node in Eliminate. They are set in dimension 0, even without a resolution.
	Eliminants [][]uint64
	// Trace is for NewReplayer. It is set if it was asked for, the image has a
	// resolution, and either the system is over the rationals and the prime exceeds
	// 2^49, or there is a point and the prime lies between 2^24 and 2^50.
	Trace []byte
}

// Solve computes the solutions from nothing but the request.
func Solve(ctx context.Context, r Request) (*Solution, error) {
	if ctx == nil || r.System == nil {
		return nil, job.Refuse("the context or the system is nil")
	}
	f, err := fieldFor(r.System, r.Prime, r.Point)
	if err != nil {
		return nil, err
	}
	if r.Form != nil && len(r.Form) != len(r.System.Variables) {
		return nil, job.Refuse("the form has %d coefficients for %d variables", len(r.Form), len(r.System.Variables))
	}
	r.Threads = max(r.Threads, 1)
	r.Learn = r.learns()
	s := newSolver(r, f)
	points, dimension, err := s.solutions(ctx)
	if err != nil {
		return nil, err
	}
	if dimension != 0 {
		return &Solution{Image: &rur.Image{Prime: r.Prime, Dimension: dimension}}, nil
	}
	return s.describe(ctx, points)
}

// fieldFor returns the field of a prime at which the system has a meaning.
func fieldFor(s *system.System, p uint64, point []uint64) (*field.Field, error) {
	switch {
	case len(s.Parameters) != len(point):
		return nil, job.Refuse("the system has %d parameters, and %d have a value", len(s.Parameters), len(point))
	case !prime.IsPrime(p):
		return nil, job.Refuse("%d is not a prime", p)
	case s.Characteristic != 0 && s.Characteristic != p:
		return nil, job.Refuse("a system of characteristic %d cannot be solved modulo %d", s.Characteristic, p)
	}
	f := field.New(p)
	for _, c := range s.Constants {
		if !c.IsInt() && f.FromBig(c.Denom()) == 0 {
			return nil, ErrDenominator
		}
	}
	return f, nil
}

// A solver holds the state of one call of Solve.
type solver struct {
	Request
	field   *field.Field
	rng     *rand.Rand
	generic *system.System // the system as given; in System the parameters have their values

	// The trace records the basis that gave the points, and how many it gave before any were dropped.
	// There is no basis after a shortcut.
	source *groebner
	found  int
}

func newSolver(r Request, f *field.Field) *solver {
	s := &solver{Request: r, field: f, rng: rand.New(rand.NewPCG(r.Seed, r.Prime)), generic: r.System}
	s.System = r.System.At(r.Point)
	return s
}

// A groebner is the Gröbner basis of the system with the extra equations of an extension.
type groebner struct {
	extension
	ideal     *ideal
	basis     *f4.Basis
	trace     *f4.Trace
	dimension int
}

// solutions returns the dimension of the set of solutions, and the points if that is 0. It first solves
// the equations alone. If they have finitely many solutions, the inequations and Simple only select among
// those. Otherwise these conditions have to become equations too.
func (s *solver) solutions(ctx context.Context) (points *rur.Points, dimension int, err error) {
	if s.Simple && len(s.System.Equations) < len(s.System.Variables) {
		return nil, -1, nil
	}
	found, err := s.shortcut(ctx)
	switch {
	case err != nil:
		return nil, 0, err
	case found == nil:
		return s.byBases(ctx)
	case found.Dimension > 0:
		return nil, found.Dimension, nil
	}
	err = selectPoints(ctx, found.Points, s.System, s.Simple)
	return found.Points, found.Points.Counts().Dimension, err
}

// byBases is solutions for a system that has no shortcut.
func (s *solver) byBases(ctx context.Context) (points *rur.Points, dimension int, err error) {
	patience, err := s.sliceTime(ctx)
	if err != nil {
		return nil, 0, err
	}
	if patience > 0 {
		dimension, err = s.underdeterminedDimension(ctx, patience)
		return nil, dimension, err
	}
	first, err := s.firstExtension(ctx)
	if err != nil {
		return nil, 0, err
	}
	g, err := s.groebner(ctx, first)
	if err == nil && g.dimension > 0 && len(s.System.Inequations) > 0 {
		g, err = s.groebner(ctx, extension{Inverses: true})
	}
	switch {
	case err != nil:
	case g.dimension <= 0:
		points, err = s.points(ctx, g)
	case s.Simple:
		points, err = s.simplePoints(ctx)
	default:
		return nil, g.dimension, nil
	}
	if err == nil {
		err = selectPoints(ctx, points, s.System, s.Simple)
	}
	if err != nil {
		return nil, 0, err
	}
	return points, points.Counts().Dimension, nil
}

// describe computes the resolution of the points, and the eliminants and the trace if they are wanted.
func (s *solver) describe(ctx context.Context, points *rur.Points) (solution *Solution, err error) {
	solution = new(Solution)
	for _, node := range s.Eliminate {
		minimal, err := points.MinimalPolynomial(ctx, s.System, node)
		if err != nil {
			return nil, err
		}
		solution.Eliminants = append(solution.Eliminants, minimal)
	}
	if s.Form != nil {
		solution.Image, err = points.Resolve(ctx, s.Form, s.Threads)
	} else {
		solution.Image, err = points.Canonical(ctx, s.System.Characteristic, s.Threads)
	}
	if err == nil && s.Learn && solution.Image.Q != nil {
		solution.Trace, err = s.trace(solution.Image)
	}
	if err != nil {
		return nil, err
	}
	return solution, nil
}

func (s *solver) groebner(ctx context.Context, e extension) (*groebner, error) {
	id, err := e.ideal(ctx, s.generic)
	if err != nil {
		return nil, err
	}
	options := f4.Options{Threads: s.Threads, Seed: s.rng.Uint64(), Learn: s.Learn, Team: s.Team}
	basis, trace, err := f4.Compute(ctx, s.field, id.variables, id.at(s.field, s.Point), options)
	if err != nil {
		return nil, err
	}
	return &groebner{e, id, basis, trace, basis.Dimension()}, nil
}

// points returns the solutions of a basis that has finitely many. If the last variable proves a poor one
// to find them by, it computes a new basis with a random linear form in that place.
func (s *solver) points(ctx context.Context, g *groebner) (*rur.Points, error) {
	points := &rur.Points{Field: s.field, Variables: len(s.System.Variables)}
	if g.dimension < 0 {
		return points, nil
	}
	staircase, err := quotient.NewStaircase(g.basis)
	if err != nil {
		return nil, err
	}
	search := quotient.Search{Coordinates: g.ideal.coordinates, MayDecline: g.Form == nil, Rand: s.rng, Team: s.Team, Solves: s.solvesOf(g)}
	if s.isImageOfRationals() { // which other primes will confirm
		search.Position = quotient.PreferRandom
		if g.Form != nil {
			search.Position = quotient.Random
		}
	}
	points.Parts, err = search.Points(ctx, staircase.Over(s.field, g.basis, s.Threads))
	if errors.Is(err, quotient.ErrPosition) {
		generic := g.extension
		generic.Form = s.randomForm()
		g, err = s.groebner(ctx, generic)
		if err != nil {
			return nil, err
		}
		return s.points(ctx, g)
	}
	s.source, s.found = g, points.Counts().Distinct
	return points, err
}

// solvesOf returns a test that points lie on the ideal of a basis, with T as its last variable.
// It is nil if the ideal has conditions beside the equations.
func (s *solver) solvesOf(g *groebner) func(context.Context, rur.Part) (bool, error) {
	if len(g.ideal.coordinates) == 0 || g.ideal.coordinates[0] > 0 {
		return nil
	}
	form := g.Form
	if form == nil {
		form = append(make([]int64, len(s.System.Variables)-1), 1)
	}
	return func(ctx context.Context, points rur.Part) (bool, error) {
		return points.Solves(ctx, s.field, s.System, form)
	}
}

// selectPoints applies the conditions other than the equations. The Jacobian
// has full rank exactly at the isolated points of multiplicity one.
func selectPoints(ctx context.Context, points *rur.Points, s *system.System, simple bool) error {
	if simple {
		points.KeepSimple()
	}
	return points.KeepWhereNonzero(ctx, s, s.Inequations)
}
