package lanes

import "math"

// These are the twins of the kernels in kernels_amd64.h, operation for operation.

// rows calls do with the target and the pairs of offsets of each row.
func (p *Program) rows(do func(target int32, terms, products []int32)) {
	for code := p.code; len(code) > 0; {
		terms, products := code[3:][:2*code[1]], code[3+2*code[1]:][:2*code[2]]
		do(code[0]/cellBytes, terms, products)
		code = code[3+len(terms)+len(products):]
	}
}

func (m *Machine) runPortable(p *Program) {
	if m.lo != nil {
		m.runWidePortable(p)
		return
	}
	p.rows(func(target int32, terms, products []int32) {
		var sums [2]cell // two, so that an addition need not wait for the last
		first, second := &sums[0], &sums[1]
		for ; len(terms) > 1; terms = terms[2:] {
			c, a := p.factors[terms[0]/factorBytes][0], &m.hi[terms[1]/cellBytes]
			for l := range Count {
				first.re[l], first.im[l] = math.FMA(c, a.re[l], first.re[l]), math.FMA(c, a.im[l], first.im[l])
			}
			first, second = second, first
		}
		for ; len(products) > 1; products = products[2:] {
			a, b := &m.hi[products[0]/cellBytes], &m.hi[products[1]/cellBytes]
			for l := range Count {
				first.re[l], second.re[l] = math.FMA(a.re[l], b.re[l], first.re[l]), math.FMA(-a.im[l], b.im[l], second.re[l])
				first.im[l], second.im[l] = math.FMA(a.re[l], b.im[l], first.im[l]), math.FMA(a.im[l], b.re[l], second.im[l])
			}
		}
		for l := range Count {
			m.hi[target].re[l], m.hi[target].im[l] = first.re[l]+second.re[l], first.im[l]+second.im[l]
		}
	})
}

// A wideSum is a sum of real products. hi is the rounded sum of their leading parts, and lo
// gathers all the rest.
type wideSum struct{ hi, lo float64 }

func (s *wideSum) add(aHi, aLo, bHi, bLo float64) {
	product := float64(aHi * bHi)
	rest := math.FMA(aLo, bHi, math.FMA(aHi, bLo, math.FMA(aHi, bHi, -product)))
	sum, lost := twoSum(s.hi, product)
	s.hi, s.lo = sum, s.lo+(rest+lost)
}

func (m *Machine) runWidePortable(p *Program) {
	p.rows(func(target int32, terms, products []int32) {
		var re, im [Count]wideSum
		for ; len(terms) > 1; terms = terms[2:] {
			c, hi, lo := p.factors[terms[0]/factorBytes], &m.hi[terms[1]/cellBytes], &m.lo[terms[1]/cellBytes]
			for l := range Count {
				re[l].add(c[0], c[1], hi.re[l], lo.re[l])
				im[l].add(c[0], c[1], hi.im[l], lo.im[l])
			}
		}
		for ; len(products) > 1; products = products[2:] {
			a, aLo := &m.hi[products[0]/cellBytes], &m.lo[products[0]/cellBytes]
			b, bLo := &m.hi[products[1]/cellBytes], &m.lo[products[1]/cellBytes]
			for l := range Count {
				re[l].add(a.re[l], aLo.re[l], b.re[l], bLo.re[l])
				im[l].add(a.re[l], aLo.re[l], b.im[l], bLo.im[l])
				im[l].add(a.im[l], aLo.im[l], b.re[l], bLo.re[l])
				re[l].add(0-a.im[l], 0-aLo.im[l], b.im[l], bLo.im[l])
			}
		}
		for l := range Count {
			m.hi[target].re[l], m.lo[target].re[l] = twoSum(re[l].hi, re[l].lo)
			m.hi[target].im[l], m.lo[target].im[l] = twoSum(im[l].hi, im[l].lo)
		}
	})
}

func swapPortable(a, b []cell, mask *Mask) {
	for l, selected := range mask {
		for k := 0; selected != 0 && k < len(a); k++ {
			a[k].re[l], b[k].re[l] = b[k].re[l], a[k].re[l]
			a[k].im[l], b[k].im[l] = b[k].im[l], a[k].im[l]
		}
	}
}

func largestPortable(best *Reals, cells []cell, stride int, weights []Reals) {
	*best = Reals{}
	for k := range weights {
		c := &cells[k*stride]
		for l := range Count {
			size := (math.Abs(c.re[l]) + math.Abs(c.im[l])) * weights[k][l]
			size = math.Float64frombits(math.Float64bits(size)&^(MaxLargest-1) | uint64(k))
			if !(best[l] > size) {
				best[l] = size
			}
		}
	}
}
