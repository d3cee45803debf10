package widesolve

import "github.com/resolvent/resolvent/internal/poly/widepoly"

// points returns the solutions, or nil if T does not generate the algebra.
//
// A generic T need not. It still separates the points, and at each it is nilpotent of the highest order e that any
// element is. So (x − x(P))·(T − T(P))^(e−1) vanishes there, and shape gives the coordinates modulo the
// squarefree part of q (Bostan, Salvy and Schost, 2003). The multiplicities are in the characteristic polynomial.
func (m *module) points(generic bool) *Points {
	q, x := m.shape(generic)
	if q == nil {
		return nil
	}
	if m.Degree(q) == m.size {
		return m.newPoints(m.Squarefree(q), x)
	}
	points := m.newPoints(m.Squarefree(m.characteristic()), x)
	if len(points.Reduce(q)) > 0 {
		return nil
	}
	return points
}

// shape returns the minimal polynomial q of T, and each variable as a polynomial in T. If T does not
// generate the algebra it returns nil, or with anyway the polynomials that Wiedemann's method gives.
func (m *module) shape(anyway bool) (q widepoly.Poly, x []widepoly.Poly) {
	m.grow(mostGrowers)
	if len(m.chains) > mostGrowers && !anyway {
		return nil, nil
	}
	if len(m.chains) == 1 {
		for _, v := range m.variables {
			x = append(x, m.polynomial(v))
		}
		return m.characteristic(), x
	}
	// A random map misses a root in the field with the chance of one in the field's size.
	for range 1 + 16/(m.F.Size().BitLen()-1) {
		ofOne, ofVariables := m.sequences()
		if q = m.Generator(ofOne); m.Degree(q) < m.size && !anyway {
			continue
		}
		modulus := m.NewModulus(q)
		inverse, _ := modulus.Inverse(m.Numerator(q, ofOne)) // the fraction of the shortest recurrence is in lowest terms
		for _, sequence := range ofVariables {
			x = append(x, modulus.Times(m.Numerator(q, sequence), inverse))
		}
		return q, x
	}
	return nil, nil
}

// sequences returns the values of a random linear map on T^k, for k below twice the size, and on each variable
// times T^k, for k below the size. Its values along each chain follow from the relations, as coupled recurrences.
func (m *module) sequences() (ofOne []uint64, ofVariables [][]uint64) {
	f, stride, t := m.F, 3*m.size, len(m.chains)
	values, offsets := f.Make(t*stride), make([]int32, m.size)
	var rows [][]uint64
	for i, c := range m.chains {
		copy(values[i*stride*f.Words():], f.Random(m.Rand, len(c.slots)))
		for e, slot := range c.slots {
			offsets[slot] = int32((i*stride + e) * f.Words())
		}
		rows = append(rows, c.relation)
	}
	matrix, next := f.NewPacked(append(rows, m.variables...), m.size), f.Make(t+len(m.variables))
	ofVariables = f.Matrix(len(m.variables), m.size)
	for k := range max(m.size, 2*m.size-len(m.chains[0].slots)) {
		if m.Poll(); k == m.size {
			next = f.Part(next, 0, t)
		}
		matrix.Apply(next, values[k*f.Words():], offsets)
		for i, c := range m.chains {
			copy(f.At(values, i*stride+k+len(c.slots)), f.At(next, i))
		}
		for i := t; i < f.Len(next); i++ {
			copy(f.At(ofVariables[i-t], k), f.At(next, i))
		}
	}
	return f.Part(values, 0, 2*m.size), ofVariables
}
