package modular

import (
	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/solve/groebner/f4"
)

// at returns the equations modulo a prime, with the values in point put in for the parameters. They have
// the same monomials at every point, which a trace needs.
func (id *ideal) at(f *field.Field, point []uint64) []f4.Polynomial {
	if len(point) == 0 {
		return id.reduce(f)
	}
	return id.atEach(f, [][]uint64{point})[0]
}

// learns reports whether to record a trace. The prime must fit the vector arithmetic of a replay, and be
// so large that no coefficient is likely to vanish by chance, which would leave a step out.
func (r Request) learns() bool {
	if len(r.Point) > 0 {
		return r.Learn && r.Prime > 1<<24 && r.Prime < 1<<field.WideBits
	}
	return r.Learn && r.isImageOfRationals()
}
