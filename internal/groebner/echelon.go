package groebner

import (
	"cmp"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// errUnlucky says that two primes disagree, so that one of them is special.
var errUnlucky = errors.New("the primes disagree")

// A solver does the linear algebra of a computation. Over Q it works at two primes.
// The first finds the rows that matter. The second, the witness, must find the same
// terms in them and see the others vanish, which makes it a complete computation too.
type solver struct {
	clock
	matrix
	images []*image
	trace  *trace // nil if no other prime will follow
}

// survives reduces one row. Unless it vanishes, it appends the result, monic, as the
// last row and the reducer of its first column.
func (s *solver) survives(source int32, keepLead bool) bool {
	r := s.rows[source]
	from := slices.Min(r.columns)
	first := from
	if keepLead {
		first++
	}
	found := s.images[0]
	for _, im := range s.images {
		im.load(r, 1)
		if im.reduce(&s.clock, &s.matrix, from, first); len(found.columns) == 0 || s.err != nil {
			return false
		}
		if im != found && !(slices.Equal(im.columns, found.columns) && slices.Equal(im.reducers, found.reducers)) {
			s.fail(errUnlucky)
			return false
		}
		im.vectors = append(im.vectors, im.monic(im.values))
	}
	result := row{columns: s.reserve(len(found.columns)), vector: int32(len(found.vectors) - 1)}
	copy(result.columns, found.columns)
	s.pivots[result.columns[0]] = int32(len(s.rows))
	if s.rows = append(s.rows, result); s.trace != nil {
		s.trace.record(&s.matrix, source, found.reducers)
	}
	return true
}

// trials is how many random combinations must vanish before their rows are taken to:
// the chance of a mistake is below 2^-48 at each prime.
func (im *image) trials() int {
	size := bits.Len64(im.P) - 1
	return (48 + size - 1) / size
}

// vanish tells whether all the rows reduce to zero.
func (s *solver) vanish(im *image, rows []int32) bool {
	for range im.trials() {
		for _, r := range rows {
			im.load(s.rows[r], rand.Uint64N(im.P))
		}
		if im.reduce(&s.clock, &s.matrix, 0, 0); len(im.columns) > 0 || s.err != nil {
			return false
		}
	}
	return true
}

// echelon reduces the pending rows, and returns a reduced echelon form of what is
// left of them, by descending leading monomial.
//
// Rows that vanish come in runs, so after a few it tests ever longer runs at once.
func (s *solver) echelon() (found []polynomial, err error) {
	for _, im := range s.images {
		im.widen(len(s.pivots))
	}
	first, firstNew := s.images[0], len(s.rows)
	vanished := s.pending[:0]
	for rest, run := s.pending, 0; len(rest) > 0 && s.err == nil; {
		n := min(run, len(rest))
		if n <= first.trials() {
			if n = 1; s.survives(rest[0], false) {
				rest, run = rest[1:], 0
				continue
			}
		} else if !s.vanish(first, rest[:n]) {
			run = n / 4
			continue
		}
		vanished, rest, run = append(vanished, rest[:n]...), rest[n:], run+n
	}
	if len(s.images) > 1 && len(vanished) > 0 && s.err == nil && !s.vanish(s.images[1], vanished) {
		s.fail(errUnlucky)
	}
	fresh := s.pending[:0]
	for r := firstNew; r < len(s.rows); r++ {
		fresh = append(fresh, int32(r))
	}
	slices.SortFunc(fresh, func(a, b int32) int { return cmp.Compare(s.rows[a].columns[0], s.rows[b].columns[0]) })
	return s.reduceTails(fresh)
}

// reduceTails returns the normal forms of monic rows that keep their leading terms.
// The rows descend, so from the last each can serve in the next.
func (s *solver) reduceTails(rows []int32) ([]polynomial, error) {
	reduced := make([]polynomial, len(rows))
	for i, r := range slices.Backward(rows) {
		reducible := slices.ContainsFunc(s.rows[r].columns[1:], func(column int32) bool { return s.pivots[column] >= 0 })
		if reducible && s.err == nil && s.survives(r, true) {
			r = int32(len(s.rows) - 1)
		}
		reduced[i] = polynomial{s.termsOf(s.rows[r].columns), s.rows[r].vector}
	}
	return reduced, s.err
}
