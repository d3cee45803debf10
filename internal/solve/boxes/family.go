package boxes

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A Kind says which factors of a system a family varies. Each has those of the kinds before it.
type Kind uint8

const (
	// Plain varies none.
	Plain Kind = iota
	// Tame varies the huge and the tiny ones. Its members have solutions of moderate sizes, so
	// only the last paths, to the instance itself, need more than doubles.
	Tame
	// Rich also varies a few that look measured. That stirs large solutions, which a shift hardly moves.
	// But if such factors are related, as after expanding a product, its members have too many solutions.
	Rich
	kinds
)

// A family puts one instance among systems that are easier to solve. It adds a parameter, the shift,
// to each residual. Any point then solves a member, and since the pairs of a member and a solution
// form one affine space, loops of the parameters lead from that solution to all others. The products
// and the shared subexpressions stay, and with them most of what keeps the number of solutions low.
type family struct {
	*homotopy
	kind     Kind
	values   []*big.Rat // of the system's own parameters
	varied   []*big.Rat // the factors that have become parameters
	standIns []slot     // of those, or zeroSlot until they are met
	target   Point      // the shifts, which are zero, and then those factors
}

const (
	tameBits  = 10  // a factor beyond 2^±tameBits is wild
	shortBits = 9   // a fraction this short is structure, such as a binomial; factors with such a ratio vary together
	maxVaried = 512 // parameters
	stirred   = 6   // measured factors in each residual
)

func isShort(x *big.Rat) bool { return x.Num().BitLen()+x.Denom().BitLen() <= shortBits }

func wildness(x *big.Rat) int { return max(size(x), -size(x)) }

func newFamily(p *Program, values []*big.Rat, kind Kind) *family {
	f := &family{kind: kind, values: values}
	if kind == Rich {
		f.pickMeasured(p.order.residuals)
	}
	flat := newFlattener(p, f)
	residuals := flat.residuals()
	shifts := flat.inputs(len(residuals))
	for i, shift := range shifts {
		residuals[i] = flat.sum([]term{{one, residuals[i]}, {one, shift}})
	}
	f.homotopy = newHomotopy(flat, append(shifts, f.standIns...), residuals)
	f.target = append(make(Point, len(shifts)), PointOf(f.varied)...)
	return f
}

func (f *family) pickMeasured(residuals [][]summand) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, given := range residuals {
		sum, last := balanced(given), min(len(f.varied)+stirred, maxVaried/2)
		for _, k := range rng.Perm(len(sum)) {
			if len(f.varied) >= last || sum[k].node == unity || isShort(sum[k].factor) || isShort(given[k].factor) {
				continue
			}
			if _, ratio := f.classOf(sum[k].factor); ratio == nil {
				f.varied, f.standIns = append(f.varied, sum[k].factor), append(f.standIns, zeroSlot)
			}
		}
	}
}

// classOf returns the varied factor that another is a short multiple of, and that ratio, or else no ratio.
func (f *family) classOf(factor *big.Rat) (class int, ratio *big.Rat) {
	var a, b big.Int
	for k, varied := range f.varied {
		if wildness(varied) <= tameBits {
			// Chance would relate many moderate factors.
			if factor.Num().CmpAbs(varied.Num()) == 0 && factor.Denom().Cmp(varied.Denom()) == 0 {
				return k, big.NewRat(int64(factor.Sign()*varied.Sign()), 1)
			}
		} else if apart := size(varied) - size(factor); max(apart, -apart) <= shortBits {
			if ratio = new(big.Rat).SetFrac(a.Mul(factor.Num(), varied.Denom()), b.Mul(factor.Denom(), varied.Num())); isShort(ratio) {
				return k, ratio
			}
		}
	}
	return 0, nil
}

// standIn returns a parameter and a ratio whose product is a factor, or no ratio if the factor is to stay.
func (f *family) standIn(t *tape, factor *big.Rat) (parameter slot, ratio *big.Rat) {
	if f == nil || f.kind == Plain || isShort(factor) {
		return 0, nil
	}
	class, ratio := f.classOf(factor)
	if ratio == nil {
		if wildness(factor) <= tameBits || len(f.varied) == maxVaried {
			return 0, nil
		}
		class, ratio = len(f.varied), one
		f.varied, f.standIns = append(f.varied, factor), append(f.standIns, zeroSlot)
	}
	if f.standIns[class] == zeroSlot {
		f.standIns[class] = t.inputs(1)[0]
	}
	return f.standIns[class], ratio
}

// isVeryWild reports whether a factor is so far from 1 that doubles are not worth a try on the way home.
func (f *family) isVeryWild() bool {
	return slices.ContainsFunc(f.varied, func(x *big.Rat) bool { return size(x) > 40 })
}

// member returns the parameters of a random member, and one of its solutions, whose free unknowns have about that size.
func (f *family) member(rng *rand.Rand, scale float64) (parameters, solution Point) {
	parameters = append(make(Point, f.free), RandomPoint(rng, len(f.varied))...)
	for k, factor := range f.varied {
		if wildness(factor) <= tameBits {
			parameters[f.free+k] = scaled(parameters[f.free+k], math.Ldexp(1, size(factor)))
		}
	}
	m := f.newMachine(false)
	m.Set(f.s, 0, Number{Hi: 1})
	for j, x := range RandomPoint(rng, f.free) {
		m.Set(f.trial+slot(j), 0, scaled(x, scale))
	}
	for k, p := range parameters {
		m.Set(f.from[k], 0, p)
	}
	m.Run(f.complete)
	for i, residual := range f.residuals {
		parameters[i] = scaled(m.Get(residual, 0), -1)
	}
	for _, x := range f.unknowns {
		solution = append(solution, m.Get(x, 0))
	}
	return parameters, solution
}

// bend returns one whose coordinates are like those of two members, times up to 2^spread.
func (f *family) bend(rng *rand.Rand, a, b Point, spread int) Point {
	bend := RandomPoint(rng, len(a))
	stretch := float64(int(1) << (spread - rng.IntN(spread/2+1)))
	for k := range bend {
		bend[k] = scaled(bend[k], 2.5*stretch*(lanes.Norm(a[k].Hi)+lanes.Norm(b[k].Hi)))
	}
	return bend
}
