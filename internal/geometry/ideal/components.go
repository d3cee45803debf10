package ideal

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/base/chance"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/staircase"
	"github.com/resolvent/resolvent/internal/solve/groebner"
)

// Components returns the minimal primes of an ideal, over the ring's own field, that
// have at least some dimension. They are sorted by Compare. Over a field that is too
// small it may fail with mfactor.ErrSmallField.
//
// It explores a tree of branches. Factors split a branch, and names that occur
// linearly are solved for. What resists both is proved prime by slicing it, or else
// reduced to dimension zero in the manner of Gianni, Trager and Zacharias.
func Components(ctx context.Context, ring mpoly.Ring, generators []mpoly.Poly, minDimension int) ([]*Ideal, error) {
	return primesBetween(ctx, ring, generators, minDimension, len(ring.Names))
}

// PrimesOfDimension returns the Components of exactly that dimension. It does not split those of a
// higher one, and so may also return primes whose zeros lie within them.
func PrimesOfDimension(ctx context.Context, ring mpoly.Ring, generators []mpoly.Poly, dimension int) ([]*Ideal, error) {
	primes, err := primesBetween(ctx, ring, generators, dimension, dimension)
	return slices.DeleteFunc(primes, func(p *Ideal) bool { return p.dimension != dimension }), err
}

func primesBetween(ctx context.Context, ring mpoly.Ring, generators []mpoly.Poly, minDimension, maxDimension int) ([]*Ideal, error) {
	small := occurring(ring, generators)
	s := newSearch(ctx, small)
	s.minCodimension = len(ring.Names) - maxDimension
	root := branch{zero: small.Import(ring, generators...), maxCodimension: min(len(small.Names), len(ring.Names)-minDimension)}
	if err := s.explore(ctx, root); err != nil {
		return nil, err
	}
	primes, err := Maximal(ctx, s.found)
	for i, p := range primes {
		primes[i] = p.in(ring)
	}
	return primes, err
}

// A search collects primes that contain the ideal, and among them all the minimal ones.
type search struct {
	ring           mpoly.Ring
	rng            *rand.Rand
	found          []*Ideal
	notice         func(*Ideal) error // hears of each prime that is found, and may end the search
	factored       map[string]factorization
	minCodimension int // of the primes that are wanted
}

// newSearch follows the seed over the rationals, where it draws primes. Over a prime
// field luck decides only whether the field is too small, and that must not vary.
func newSearch(ctx context.Context, ring mpoly.Ring) *search {
	seed := uint64(1)
	if ring.Characteristic == 0 {
		seed = chance.New(ctx, "components").Uint64()
	}
	return &search{ring: ring, rng: rand.New(rand.NewPCG(seed, 2)), notice: func(*Ideal) error { return nil }, factored: map[string]factorization{}}
}

// solverSeed is for random combinations of rows. Those can err by chance, so they follow
// the context's seed even over a prime field.
func (s *search) solverSeed(ctx context.Context) uint64 {
	return s.rng.Uint64() ^ chance.New(ctx, "solving within a search").Uint64()
}

// A branch stands for the minimal primes of the whole ideal that contain zero and the
// equations of solved, and neither any of nonzero nor a denominator of solved. It may
// yield further primes, so nonzero only saves work and may be forgotten.
type branch struct {
	zero, nonzero  []mpoly.Poly // free of the solved names; nonzero is Normal
	solved         []pivot
	maxCodimension int // of the primes that matter, without the solved names
}

// explore simplifies a branch until it splits or needs a Gröbner basis.
func (s *search) explore(ctx context.Context, b branch) (err error) {
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.zero = tidy(s.ring, b.zero)
		// A prime that is minimal for the whole ideal is so for the branch: Krull's bound holds.
		b.maxCodimension = min(b.maxCodimension, len(b.zero))
		switch {
		case s.tooLarge(b, b.maxCodimension) || b.maxCodimension < min(len(b.zero), 1) || len(b.zero) > 0 && b.zero[0].IsConstant():
			return nil
		case len(b.zero) == 0:
			return s.emit(ctx, b, Known(s.ring, nil))
		case len(b.zero) == 1:
			return s.hypersurface(ctx, b)
		}
		p, ok := plainPivot(b.zero)
		if !ok {
			break
		}
		if b, err = s.solve(ctx, b, p); err != nil {
			return err
		}
	}
	if split, err := s.splitFactors(ctx, b, b.zero); split || err != nil {
		return err
	}
	if done, err := s.manyPoints(ctx, b); done || err != nil {
		return err
	}
	if small, err := s.tooSmall(ctx, b); small || err != nil {
		return err
	}
	a, err := New(ctx, s.ring, b.zero...)
	if err != nil {
		return err
	}
	return s.examine(ctx, b, a)
}

// tooLarge reports whether the primes of a branch that have some codimension there are not wanted.
func (s *search) tooLarge(b branch, codimension int) bool {
	return codimension+len(b.solved) < s.minCodimension
}

// tooSmall reports whether the dimension rules a branch out, where that is likely and
// spares a long reconstruction.
func (s *search) tooSmall(ctx context.Context, b branch) (bool, error) {
	if s.ring.Characteristic != 0 || b.maxCodimension >= len(b.zero) || mpoly.CountTerms(b.zero) < 40 {
		return false, nil
	}
	leads, err := groebner.Leads(ctx, s.ring, groebner.Order{}, b.zero)
	dimension := staircase.Dimension(len(s.ring.Names), leads)
	return dimension < max(len(s.ring.Names)-b.maxCodimension, 0), err
}

// tidy returns the generators that are not zero, Normal, ascending and each once.
func tidy(ring mpoly.Ring, generators []mpoly.Poly) []mpoly.Poly {
	tidied := make([]mpoly.Poly, 0, len(generators))
	for _, g := range generators {
		if !g.IsZero() {
			tidied = append(tidied, ring.Normal(g))
		}
	}
	slices.SortFunc(tidied, mpoly.Compare)
	return slices.CompactFunc(tidied, mpoly.Poly.Equal)
}

// examine goes on with a branch, given the ideal of its zero. Every branch that it
// starts has a larger ideal or fewer names, so the search ends.
func (s *search) examine(ctx context.Context, b branch, a *Ideal) error {
	if idle, err := s.needless(ctx, b, a); idle || err != nil {
		return err
	}
	b.maxCodimension = min(b.maxCodimension, len(a.Elements))
	if isGraph(a) {
		return s.emit(ctx, b, a)
	}
	if len(a.Elements) == 1 || mpoly.CountTerms(a.Elements) <= mpoly.CountTerms(b.zero) {
		b.zero = a.Elements
	}
	if len(b.zero) == 1 {
		return s.hypersurface(ctx, b)
	}
	if s.tooLarge(b, a.codimension()) { // that part is taken away whole
		return s.reduceDimension(ctx, b, a.in(occurring(s.ring, a.Elements)), false)
	}
	if split, err := s.splitBasis(ctx, b, a); split || err != nil {
		return err
	}
	small := a.in(occurring(s.ring, a.Elements))
	unmixed, err := s.isUnmixed(ctx, small, len(b.zero))
	if err != nil {
		return err
	}
	if unmixed {
		b.maxCodimension = a.codimension()
	}
	if unmixed && (small.dimension > 0 || small.degree < minManyPoints) {
		if prime, err := s.slicesProvePrime(ctx, small, small.Ring.Import(s.ring, b.zero...)); err != nil {
			return err
		} else if prime {
			return s.emit(ctx, b, a)
		}
	}
	if small.dimension > 0 {
		if split, err := s.splitPivot(ctx, b, a); split || err != nil {
			return err
		}
	}
	return s.reduceDimension(ctx, b, small, unmixed)
}

// needless reports whether a branch with that ideal can hold no new minimal prime.
func (s *search) needless(ctx context.Context, b branch, a *Ideal) (bool, error) {
	if a.IsUnit() || a.codimension() > b.maxCodimension {
		return true, nil
	}
	if vanishes, err := a.HasAny(ctx, b.nonzero...); vanishes || err != nil {
		return vanishes, err
	}
	return anyOf(s.found, func(p *Ideal) (bool, error) {
		if p.codimension() > a.codimension()+len(b.solved) {
			return false, nil
		}
		for _, g := range p.Elements {
			g, ok := substituteAll(s.ring, g, b.solved)
			if !ok {
				return false, nil
			}
			if inside, err := a.has(ctx, g); !inside || err != nil {
				return false, err
			}
		}
		return true, nil
	})
}

// emit records the prime of the whole ring that lies over a prime of the branch.
func (s *search) emit(ctx context.Context, b branch, prime *Ideal) error {
	if idle, err := s.needless(ctx, b, prime); idle || err != nil {
		return err
	}
	prime, err := restore(ctx, prime, b.solved)
	if err != nil || prime.IsUnit() {
		return err
	}
	s.found = append(s.found, prime)
	return s.notice(prime)
}
