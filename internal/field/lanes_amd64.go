package field

// Each method here hands a leading part of an operation to the kernels of f's path,
// and returns how many entries that part has.

// laneConstants are what the assembly knows about the prime.
type laneConstants struct {
	p uint64

	// For IFMA: 1 and 2^52 as multipliers with 52-bit quotients, and 2^102.
	oneQuotient, radix, radixQuotient, top uint64
}

func newLaneConstants(f *Field) laneConstants {
	radix := f.Reduce(1 << 52)
	return laneConstants{
		p:             f.P,
		oneQuotient:   1 << 52 / f.P,
		radix:         radix,
		radixQuotient: f.multiplier(radix).quotient >> 12,
		top:           f.Reduce128(1<<(102-64), 0),
	}
}

func (f *Field) addLanes(dst, a, b []uint64) int {
	switch f.path {
	case IFMA:
		addIFMA(&f.lanes, dst, a, b)
		return len(dst)
	}
	return 0
}

func (f *Field) subLanes(dst, a, b []uint64) int {
	switch f.path {
	case IFMA:
		subIFMA(&f.lanes, dst, a, b)
		return len(dst)
	}
	return 0
}

func (f *Field) mulLanes(dst, a, b []uint64) int {
	switch f.path {
	case IFMA:
		mulIFMA(&f.lanes, dst, a, b)
		return len(dst)
	}
	return 0
}

func (f *Field) scaleLanes(dst, a []uint64, m multiplier) int {
	switch f.path {
	case IFMA:
		scaleIFMA(&f.lanes, dst, a, m.c, m.quotient>>12)
		return len(dst)
	}
	return 0
}

func (f *Field) addScaledLanes(dst, a []uint64, m multiplier) int {
	switch f.path {
	case IFMA:
		addScaledIFMA(&f.lanes, dst, a, m.c, m.quotient>>12)
		return len(dst)
	}
	return 0
}

// dotLanes also returns a word that is congruent to the dot product of the part.
func (f *Field) dotLanes(a, b []uint64) (int, uint64) {
	switch {
	case len(a) < 16:
	case f.path == IFMA:
		return len(a), dotIFMA(&f.lanes, a, b)
	}
	return 0, 0
}

func (f *Field) sumOfProductsLanes(dst []uint64, as, bs [][]uint64) int {
	switch {
	case len(dst) == 0 || len(as) == 0:
	case f.path == IFMA:
		sumOfProductsIFMA(&f.lanes, dst, as, bs)
		return len(dst)
	}
	return 0
}

func (f *Field) combineLanes(dst []uint64, rows [][]uint64, cs []uint64) int {
	switch {
	case len(dst) == 0 || len(rows) == 0:
	case f.path == IFMA:
		combineIFMA(&f.lanes, dst, rows, cs)
		return len(dst)
	}
	return 0
}

// addMatMulLanes does all of the product or, on the portable path, none.
func (f *Field) addMatMulLanes(dst, a, b Matrix, space *scratch) bool {
	switch f.path {
	case IFMA:
		f.addMatMulIFMA(dst, a, b, space)
		return true
	}
	return false
}

//go:noescape
func addIFMA(k *laneConstants, dst, a, b []uint64)

//go:noescape
func subIFMA(k *laneConstants, dst, a, b []uint64)

//go:noescape
func mulIFMA(k *laneConstants, dst, a, b []uint64)

//go:noescape
func scaleIFMA(k *laneConstants, dst, a []uint64, c, quotient uint64)

//go:noescape
func addScaledIFMA(k *laneConstants, dst, a []uint64, c, quotient uint64)

//go:noescape
func dotIFMA(k *laneConstants, a, b []uint64) uint64

//go:noescape
func sumOfProductsIFMA(k *laneConstants, dst []uint64, as, bs [][]uint64)

//go:noescape
func combineIFMA(k *laneConstants, dst []uint64, rows [][]uint64, cs []uint64)
