package cell

import (
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/arith/wide"
)

// Over a wide field, an entry of a cell or of a Block is the words of one element, and a bit of
// Found.Nonzero stands for a row. The sums have the field's own form, so they are reached only by Store and Take.

// NewWideUnit returns the unit for a wide field.
func NewWideUnit(f *wide.Field) *Unit { return &Unit{primes: 1, wide: f} }

// Wide returns the unit's wide field, or nil if it has none.
func (u *Unit) Wide() *wide.Field { return u.wide }

// Words returns the size of one row's entry in a cell.
func (u *Unit) Words() int {
	if u.wide != nil {
		return u.wide.Words()
	}
	return u.primes
}

// wideSums are Sums over a wide field.
type wideSums struct {
	*wide.Field
	width, stripWords, sumWords int // the sizes of a cell in its three forms
	sums, operands              []uint64
	strip                       []uint64
	touched                     []bool  // by column: whether its sums may be other than zero
	offsets                     []int32 // of the picked rows in a block
}

var first = []int32{0}

func (s *wideSums) shape(f *wide.Field, columns, rows int) {
	bundles := wide.Bundles(rows)
	s.Field, s.width, s.stripWords, s.sumWords = f, rows*f.Words(), bundles*f.BundleWords(), bundles*f.SumWords()
	if need := columns * s.sumWords; need > len(s.sums) {
		s.sums = field.Aligned(need + need/8)
	}
	if need := (MaxOperands + 1) * s.stripWords; need > len(s.operands) {
		s.operands = field.Aligned(need)
	}
	if columns > len(s.touched) {
		s.touched = make([]bool, 2*columns)
	}
	s.strip = s.operands[MaxOperands*s.stripWords:][:s.stripWords]
}

// at returns the sums of a column, which the caller is about to add to.
func (s *wideSums) at(column uint32) []uint64 {
	s.touched[column] = true
	return s.sums[int(column)*s.sumWords:][:s.sumWords]
}

func (s *wideSums) store(column uint32, cell []uint64) {
	s.Pack(s.strip, cell[:s.width])
	s.Accumulate(s.at(column), s.strip, 0, s.One(), first)
}

// reduce moves a column to the strip, unless it is zero.
func (s *wideSums) reduce(column uint32) (nonzero uint32) {
	if s.touched[column] {
		nonzero = s.Reduce(s.strip, s.at(column))
		s.touched[column] = false
	}
	return nonzero
}

func (s *wideSums) take(cells []uint64, found []Found, terms []Term) (count int) {
	for _, t := range terms {
		if nonzero := s.reduce(t.Column); nonzero != 0 {
			s.Unpack(cells[count*s.width:][:s.width], s.strip)
			found[count] = Found{t.Position, nonzero}
			count++
		}
	}
	return count
}

// pick negates the operands, since the kernel only adds.
func (s *wideSums) pick(pivots []Term, keep bool) bool {
	s.offsets = s.offsets[:0]
	for _, t := range pivots {
		if s.reduce(t.Column) == 0 {
			continue
		}
		sums := s.at(t.Column)
		s.Accumulate(sums, s.strip, 0, s.MinusOne(), first)
		s.Reduce(s.operands[len(s.offsets)*s.stripWords:][:s.stripWords], sums)
		s.offsets = append(s.offsets, int32(int(t.Position)*s.Words()))
		if s.touched[t.Column] = keep; keep {
			s.Accumulate(sums, s.strip, 0, s.One(), first)
		}
	}
	return len(s.offsets) > 0
}

func (s *wideSums) subtract(terms []Term, b Block) {
	if len(s.offsets) == 0 {
		return
	}
	for _, t := range terms {
		s.Accumulate(s.at(t.Column), s.operands, s.stripWords, b.Words[int(t.Position)*b.Stride*s.Words():], s.offsets)
	}
}

var ones = vector{1, 1, 1, 1, 1, 1, 1, 1}

// One returns the entry that is 1, which the caller must not change.
func (u *Unit) One() []uint64 {
	if u.wide != nil {
		return u.wide.One()
	}
	return ones[:u.primes]
}
