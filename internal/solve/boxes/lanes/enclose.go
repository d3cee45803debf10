package lanes

import "math"

const (
	// Upward is a factor that makes up for the roundings in a sum of up to 2^20 products of positive doubles.
	Upward = 1 + 0x1p-30
	// Tiny exceeds all that such a sum, or a row, can lose to underflow.
	Tiny = 0x1p-700
	// MaxRow is the most terms and products that Enclose allows in a row.
	MaxRow = 1 << 18
)

// SetRadius declares that one lane of a slot stands for any number within that Norm of its present value.
func (m *Machine) SetRadius(s Slot, lane int, radius float64) {
	if m.radii == nil {
		m.norms, m.radii = make([]Reals, len(m.hi)), make([]Reals, len(m.hi))
	}
	m.norms[s][lane], m.radii[s][lane] = Norm(m.Rounded(s, lane)), radius
}

// Radius returns what SetRadius declared, or Enclose found.
func (m *Machine) Radius(s Slot, lane int) float64 { return m.radii[s][lane] }

// Bound returns an upper bound on the Norm of what one lane of a slot stands for.
func (m *Machine) Bound(s Slot, lane int) float64 {
	return (m.norms[s][lane] + m.radii[s][lane]) * Upward
}

// Enclose gives a radius to each target of a program that a wide machine has run. The true value,
// for any numbers that its inputs stand for and factors within 2^−105 of the given ones, lies
// within it. Each slot that the program reads must have a radius, and none may be written twice.
// After an overflow the radius is infinite or not a number.
//
// Let u = 2^−53, and let a wideSum have K products whose sizes add up to S. Each product leaves a rest
// of at most 3u times its size, which is off by at most 7u² times that size, and loses at most uS in
// the addition. So lo stays below (K + 3)·uS, and its 2K roundings and those errors add up to less
// than (K + 4)²·u²S. That leaves room for the errors of the factors.
func (m *Machine) Enclose(p *Program) {
	p.rows(func(target int32, terms, products []int32) {
		k := float64(len(terms)/2 + len(products) + 4)
		var size, spread Reals
		for ; len(terms) > 1; terms = terms[2:] {
			c, a := math.Abs(p.factors[terms[0]/factorBytes][0]), terms[1]/cellBytes
			norm, radius := &m.norms[a], &m.radii[a]
			for l := range Count {
				size[l] += float64(c * norm[l])
				spread[l] += float64(c * radius[l])
			}
		}
		for ; len(products) > 1; products = products[2:] {
			a, b := products[0]/cellBytes, products[1]/cellBytes
			normA, radiusA, normB, radiusB := &m.norms[a], &m.radii[a], &m.norms[b], &m.radii[b]
			for l := range Count {
				size[l] += float64(normA[l] * normB[l])
				spread[l] += float64(normA[l]*radiusB[l]) + float64(radiusA[l]*(normB[l]+radiusB[l]))
			}
		}
		value, norm, radius := &m.hi[target], &m.norms[target], &m.radii[target]
		for l := range Count {
			norm[l] = math.Abs(value.re[l]) + math.Abs(value.im[l])
			rounding := float64(k*k*0x1p-106*size[l]) + float64(0*norm[l]) // the second passes an overflow on
			radius[l] = float64((spread[l]+rounding)*Upward) + Tiny
		}
	})
}
