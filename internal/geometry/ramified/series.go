package ramified

import (
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/poly/gf"
	"github.com/resolvent/resolvent/internal/poly/upoly"
)

// exact is the order of a series that has no error.
const exact = 1 << 60

// plus adds two orders.
func plus(a, b int) int {
	if a == exact || b == exact {
		return exact
	}
	return a + b
}

// A series is Σ rows[j][k]·w^j·t^(low+k) + O(t^order). Every operation works out the order of its
// result, so cancellation and poles cost precision, and never give a wrong term.
//
// The rows are equally long, and their first column is not zero. A series without rows is zero as
// far as it is known, and has low = order. So low always bounds the valuation from below.
type series struct {
	rows       [][]uint64
	low, order int
}

func zeroTo(order int) series { return series{low: order, order: order} }

func (a series) isZero() bool { return a.rows == nil }

func (a series) length() int {
	if a.isZero() {
		return 0
	}
	return len(a.rows[0])
}

// newSeries strips the zeros around some rows, which it keeps.
func newSeries(rows [][]uint64, low, order int) series {
	from, to, used := exact, 0, 0
	for j, row := range rows {
		if row = upoly.Trim(row); len(row) > 0 {
			k := 0
			for row[k] == 0 {
				k++
			}
			from, to, used = min(from, k), max(to, len(row)), j+1
		}
	}
	if used == 0 {
		return zeroTo(order)
	}
	kept := make([][]uint64, used)
	for j := range kept {
		kept[j] = rows[j][from:to:to]
	}
	return series{kept, low + from, order}
}

// monomial returns c·t^exponent, where c is a polynomial in w.
func monomial(c []uint64, exponent int) series {
	return newSeries(gf.Transpose([][]uint64{c}), exponent, exact)
}

// coefficient returns that of t^exponent, as a polynomial in w.
func (a series) coefficient(exponent int) []uint64 {
	k := exponent - a.low
	if k < 0 || k >= a.length() {
		return nil
	}
	c := make([]uint64, len(a.rows))
	for j, row := range a.rows {
		c[j] = row[k]
	}
	return upoly.Trim(c)
}

// cut forgets the terms from t^order on.
func (a series) cut(order int) series {
	if order >= a.order {
		return a
	}
	rows := make([][]uint64, len(a.rows))
	for j, row := range a.rows {
		rows[j] = row[:max(0, min(len(row), order-a.low))]
	}
	return newSeries(rows, a.low, order)
}

// exactly returns the known terms as a Laurent polynomial.
func (a series) exactly() series { return newSeries(a.rows, a.low, exact) }

// lowest bounds the valuations in a vector from below.
func lowest(vector []series) int {
	low := exact
	for _, a := range vector {
		low = min(low, a.low)
	}
	return low
}

// A ring has the Laurent series in t over the field F_p[w]/(modulus). It keeps at most width
// terms of each result.
type ring struct {
	f       *field.Field
	modulus *upoly.Modulus
	folds   [][]uint64 // folds[j][i] is the coefficient of w^j in w^(degree+i)
	width   int
}

func newRing(f *field.Field, modulus []uint64) ring {
	r := ring{f: f, modulus: upoly.NewModulus(f, modulus)}
	degree := r.modulus.Degree()
	r.folds = gf.Rows[uint64](degree, degree-1)
	power := append(make([]uint64, degree-1), 1)
	for i := range degree - 1 {
		power = r.modulus.Mul(power, []uint64{0, 1})
		for j, c := range power {
			r.folds[j][i] = c
		}
	}
	return r
}

func (r ring) within(width int) ring {
	r.width = width
	return r
}

// Constant takes a number whose denominator the prime does not divide.
func (r ring) Constant(c *big.Rat) series {
	residue, _ := r.f.FromRat(c)
	return monomial([]uint64{residue}, 0)
}

func (r ring) Add(a, b series) series { return r.addScaled(a, 1, b) }
func (r ring) Sub(a, b series) series { return r.addScaled(a, r.f.Neg(1), b) }
func (r ring) Neg(a series) series    { return r.Sub(zeroTo(exact), a) }

// addScaled returns a + c·b.
func (r ring) addScaled(a series, c uint64, b series) series {
	low, order := min(a.low, b.low), min(a.order, b.order)
	end := low
	for _, s := range [2]series{a, b} {
		if !s.isZero() {
			end = max(end, min(s.low+s.length(), order))
		}
	}
	if end-low > r.width {
		end, order = low+r.width, low+r.width
	}
	rows := gf.Rows[uint64](max(len(a.rows), len(b.rows)), end-low)
	for j := 0; j < len(a.rows) && a.low < end; j++ {
		copy(rows[j][a.low-low:], a.rows[j])
	}
	for j := 0; j < len(b.rows) && b.low < end; j++ {
		n := min(b.length(), end-b.low)
		r.f.AddScaledVec(rows[j][b.low-low:][:n], b.rows[j][:n], c)
	}
	return newSeries(rows, low, order)
}

// Mul lays the rows of each factor end to end, so that one product of polynomials serves.
func (r ring) Mul(a, b series) series {
	order := min(plus(a.order, b.low), plus(b.order, a.low))
	if a.isZero() || b.isZero() {
		return zeroTo(order)
	}
	low := a.low + b.low
	n := min(a.length()+b.length()-1, order-low)
	if n > r.width {
		n, order = r.width, low+r.width
	}
	stride := min(a.length(), n) + min(b.length(), n) - 1
	rows := make([][]uint64, len(a.rows)+len(b.rows)-1)
	product := upoly.Resized(upoly.Mul(r.f, a.packed(n, stride), b.packed(n, stride)), len(rows)*stride)
	for j := range rows {
		rows[j] = product[j*stride:][:n]
	}
	if degree := len(r.folds); len(rows) > degree {
		high, folded := rows[degree:], gf.Rows[uint64](degree, n)
		for j, row := range folded {
			r.f.Combine(row, high, r.folds[j])
			r.f.AddVec(row, row, rows[j])
		}
		rows = folded
	}
	return newSeries(rows, low, order)
}

// packed returns the first n terms of each row, a stride apart.
func (a series) packed(n, stride int) []uint64 {
	n = min(n, a.length())
	packed := make([]uint64, (len(a.rows)-1)*stride+n)
	for j, row := range a.rows {
		copy(packed[j*stride:], row[:n])
	}
	return packed
}

// inverse returns 1/a by Newton's iteration, for an a that is not zero.
func (r ring) inverse(a series) series {
	lead, _ := r.modulus.Inverse(a.coefficient(a.low))
	b := monomial(lead, -a.low)
	if a.length() == 1 && a.order == exact {
		return b
	}
	n := min(r.width, a.order-a.low)
	for known := 1; known < n; {
		known = min(2*known, n)
		s := r.within(known)
		b = s.Sub(b, s.Mul(b, s.Sub(s.Mul(a, b), one))).exactly()
	}
	return b.cut(n - a.low)
}

var one = monomial([]uint64{1}, 0)

// solve returns the x with matrix·x = b for each b of sides, or nil if the matrix is singular as far
// as it is known. Pivots have the least valuation in their column, which loses the least precision.
func (r ring) solve(matrix, sides [][]series) [][]series {
	n := len(matrix)
	rows := make([][]series, n)
	for i := range rows {
		rows[i] = append(rows[i], matrix[i]...)
		for _, side := range sides {
			rows[i] = append(rows[i], side[i])
		}
	}
	for k := range n {
		for i := k + 1; i < n; i++ {
			if a, best := rows[i][k], rows[k][k]; !a.isZero() && (best.isZero() || a.low < best.low) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		pivot := rows[k]
		if pivot[k].isZero() {
			return nil
		}
		inverse := r.inverse(pivot[k])
		for j := k + 1; j < len(pivot); j++ {
			pivot[j] = r.Mul(pivot[j], inverse)
			for _, row := range rows[k+1:] {
				row[j] = r.Sub(row[j], r.Mul(row[k], pivot[j]))
			}
		}
	}
	solutions := make([][]series, len(sides))
	for s := range solutions {
		x := make([]series, n)
		for i := n - 1; i >= 0; i-- {
			x[i] = rows[i][n+s]
			for j := i + 1; j < n; j++ {
				x[i] = r.Sub(x[i], r.Mul(rows[i][j], x[j]))
			}
		}
		solutions[s] = x
	}
	return solutions
}
