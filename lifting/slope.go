package lifting

import "github.com/resolvent/resolvent/internal/field"

// A slope is how a gate's F depends on the newest digits: it gains the sum of
// factors[i]·digits[i], where the factors come from the first digits.
type slope struct {
	factors, digits [][]uint64
	derived         int // how many come before those of q and the variables
}

// apply sets sum to the first count terms.
func (s slope) apply(f *field.Field, sum []uint64, count int) {
	if count == 0 {
		clear(sum)
		return
	}
	f.SumOfProducts(sum, s.factors[:count], s.digits[:count])
}

// linearize finds the slopes, while the current digits are the first.
func (l *Lift) linearize() {
	f, values := l.ring.field, l.residue.values
	ones := filled(l.size, func(int) uint64 { return 1 })
	for i, g := range l.gates {
		var order []int
		factorOf := map[int][]uint64{}
		factor := func(series int) []uint64 {
			if factorOf[series] == nil {
				factorOf[series], order = field.Aligned(2*l.size), append(order, series)
			}
			return factorOf[series]
		}
		for _, t := range g.Products {
			f.AddScaledVec(factor(int(t.A)), values[t.B], f.FromInt(t.Coefficient))
			f.AddScaledVec(factor(int(t.B)), values[t.A], f.FromInt(t.Coefficient))
		}
		if g.quotient != noQuotient {
			f.ScaleVec(factor(l.q), values[g.quotient], f.Neg(1))
		}
		for _, t := range l.residue.linear[i] {
			if t.lag == 0 { // a multiple of R, so zero on the first half
				f.AddScaledVec(l.ring.half(factor(t.series), 1), ones, t.scalars[1])
			}
		}
		l.slopeOf = append(l.slopeOf, l.orderSlope(order, factorOf))
	}
}

func (l *Lift) orderSlope(order []int, factorOf map[int][]uint64) slope {
	var s slope
	for _, unknown := range []bool{false, true} {
		s.derived = len(s.digits)
		for _, series := range order {
			if unknown == (series < l.h || series == l.q) {
				s.factors, s.digits = append(s.factors, factorOf[series]), append(s.digits, l.residue.values[series])
			}
		}
	}
	return s
}
