package result

import (
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/poly/mpoly"
)

// A Classification is the number of real solutions that meet the sign conditions, as a function
// of real parameters. Its polynomials are in those.
type Classification struct {
	Source string `msgpack:"source"` // the system, in the reader's own format
	// Limits are positive on the part of the space that is classified.
	Limits []mpoly.Poly `msgpack:"limits"`
	// Border has irreducible polynomials, off whose zeros the number is locally constant there.
	Border []mpoly.Poly `msgpack:"border"`
	// Regions has at least one entry for each connected component of the rest, by count and then by sample.
	Regions []Region `msgpack:"regions"`
}

// A Region is a point of the parameters, with the count on its whole component.
type Region struct {
	Sample []*big.Rat `msgpack:"sample"`
	Count  int        `msgpack:"count"`
}

// Counts returns those that occur, in ascending order.
func (c *Classification) Counts() (counts []int) {
	for _, region := range c.Regions {
		counts = append(counts, region.Count)
	}
	slices.Sort(counts)
	return slices.Compact(counts)
}
