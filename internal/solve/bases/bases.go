// Package bases finds the reduced Gröbner basis of a system modulo one prime, for any order,
// with its inequations inverted and some variables eliminated. It chooses among three routes:
//
//	graded     f4, if the order is grevlex, with weights or without, and nothing is eliminated
//	reordered  f4 for grevlex and then a change of order, if the solutions are finitely many
//	direct     the general engine of package groebner, for the rest and for all that is tiny
//
// A trace records the route and its steps, and a Replayer repeats them at other primes.
package bases

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/mpoly"
	"github.com/resolvent/resolvent/internal/poly/ordering"
)

// A Question says which basis of a system is wanted. It is stored with tasks.
type Question struct {
	Order      string   `msgpack:"order"` // on all the variables, as package ordering spells it
	Eliminated []string `msgpack:"eliminated"`
}

// A Setting is a Question about some variables, once it has been read.
type Setting struct {
	Ring       mpoly.Ring
	Order      ordering.Order // on all the variables
	Eliminated []int          // ascending
}

// Read refuses a question that does not fit the variables of a ring.
func (q Question) Read(ring mpoly.Ring) (s Setting, err error) {
	s.Ring = ring
	for _, name := range q.Eliminated {
		index := slices.Index(ring.Names, reader.PlainName(name))
		if index < 0 {
			return s, job.Refuse("cannot eliminate %q: the variables are %s", name, strings.Join(ring.Names, ", "))
		}
		s.Eliminated = append(s.Eliminated, index)
	}
	slices.Sort(s.Eliminated)
	s.Eliminated = slices.Compact(s.Eliminated)
	if len(s.Eliminated) == len(ring.Names) {
		return s, job.Refuse("no variable is left for a basis: keep at least one")
	}
	s.Order, err = ordering.Parse(q.Order, ring.Names)
	return s, err
}

// Question returns the canonical one that reads as the setting.
func (s Setting) Question() Question {
	q := Question{Order: s.Order.Format(s.Ring.Names)}
	for _, index := range s.Eliminated {
		q.Eliminated = append(q.Eliminated, s.Ring.Names[index])
	}
	return q
}

// Kept returns the order on the variables that are not eliminated.
func (s Setting) Kept() ordering.Order { return s.Order.Without(s.Eliminated) }

// RingOf returns the ring of a system without parameters.
func RingOf(s *system.System) mpoly.Ring {
	return mpoly.Over(s, s.Variables)
}

// An Ideal is that of a system's equations, and of z·g − 1 for each inequation g with a new
// variable z. Eliminating those saturates it. It is immutable.
type Ideal struct {
	Setting
	// Embedding leads to the ring in which a block order of package groebner eliminates.
	Embedding *Embedding
	// Generators lie in that ring, and none is zero.
	Generators []mpoly.Poly

	// For a change of order the weights would only be in the way.
	flat           *Embedding
	flatGenerators []mpoly.Poly
}

// NewIdeal expands a system.
func NewIdeal(ctx context.Context, s *system.System, q Question) (*Ideal, error) {
	setting, err := q.Read(RingOf(s))
	if err != nil {
		return nil, err
	}
	conditions, err := s.Expand(ctx, slices.Concat(s.Equations, s.Inequations))
	if err != nil {
		return nil, err
	}
	id := &Ideal{Setting: setting, Embedding: NewEmbedding(setting.Ring, setting.Kept(), len(s.Inequations))}
	id.flat = id.Embedding.unweighted()
	id.Generators, err = id.Embedding.generators(conditions, len(s.Equations))
	if err != nil {
		return nil, err
	}
	id.flatGenerators, err = id.flat.generators(conditions, len(s.Equations))
	return id, err
}

// generators takes so many equations, and after them the inequations.
func (e *Embedding) generators(conditions []system.Polynomial, equations int) (generators []mpoly.Poly, err error) {
	for i, condition := range conditions {
		a, err := e.Push(mpoly.Numerator(condition))
		if err != nil {
			return nil, err
		}
		if i >= equations {
			if a.Degree() == system.MaxDegree {
				return nil, system.ErrDegree
			}
			a = e.Ring.Sub(e.Ring.Mul(e.Ring.Name(i-equations), a), e.Ring.Constant(big.NewInt(1)))
		}
		if !a.IsZero() {
			generators = append(generators, a)
		}
	}
	return generators, nil
}
