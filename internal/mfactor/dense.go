package mfactor

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/field"
	"github.com/resolvent/resolvent/internal/mfactor/gf"
	"github.com/resolvent/resolvent/internal/mpoly"
	"github.com/resolvent/resolvent/internal/recombine"
)

// A denseResultant is a resultant by evaluation and interpolation, within proved
// bounds on its degrees and coefficients.
type denseResultant struct {
	ring    mpoly.Ring
	x, y    []mpoly.Poly
	names   []int // those that occur
	degrees []int // of the resultant, in each of them
	total   int
	primes  int
}

func newDenseResultant(ring mpoly.Ring, x, y []mpoly.Poly) *denseResultant {
	d := &denseResultant{ring: ring, x: x, y: y, primes: 1}
	for j := range ring.Names {
		if slices.ContainsFunc(x, usesName(j)) || slices.ContainsFunc(y, usesName(j)) {
			d.names, d.degrees = append(d.names, j), append(d.degrees, d.bound(func(c mpoly.Poly) int { return c.DegreeIn(j) }))
		}
	}
	d.total = d.bound(mpoly.Poly.Degree)
	if ring.Characteristic == 0 { // Hadamard's bound, on the torus
		length := float64(len(y)-1)*logNorm(x) + float64(len(x)-1)*logNorm(y)
		d.primes = int(length+2)/(field.WideBits-1) + 1
	}
	return d
}

func usesName(j int) func(mpoly.Poly) bool {
	return func(c mpoly.Poly) bool { return c.DegreeIn(j) > 0 }
}

// bound bounds a degree of the resultant. If the eliminated name has weight w, and x
// and y have weighted degrees u and v, it is at most n·u + m·v − m·n·w.
func (d *denseResultant) bound(degree func(mpoly.Poly) int) int {
	m, n, least := len(d.x)-1, len(d.y)-1, math.MaxInt
	var degrees []int
	for _, c := range slices.Concat(d.x, d.y) {
		degrees = append(degrees, degree(c))
	}
	weighted := func(degrees []int, w int) int {
		most := math.MinInt
		for i, degree := range degrees {
			if degree >= 0 {
				most = max(most, degree+i*w)
			}
		}
		return most
	}
	for w := -4; w <= 4; w++ {
		least = min(least, n*weighted(degrees[:m+1], w)+m*weighted(degrees[m+1:], w)-m*n*w)
	}
	return max(least, 0)
}

// logNorm bounds the binary logarithm of the length of a row of Sylvester's matrix.
func logNorm(row []mpoly.Poly) float64 {
	var squares, sum, term big.Int
	for _, a := range row {
		sum.SetInt64(0)
		for _, c := range a.Coefficients {
			sum.Add(&sum, term.Abs(c))
		}
		squares.Add(&squares, term.Mul(&sum, &sum))
	}
	return float64(squares.BitLen()) / 2
}

// maxGridWords bounds the memory of an interpolation.
const maxGridWords = 1 << 27

// cost is in nanoseconds or so, and infinite if the field or the memory is too small.
func (d *denseResultant) cost() float64 {
	box, simplex, sides, terms, longest := 1.0, 1.0, 0, 0, 0
	for k, degree := range d.degrees {
		box, simplex = box*float64(degree+1), simplex*float64(d.total+k+1)/float64(k+1)
		sides, longest = sides+degree, max(longest, degree)
	}
	for _, c := range slices.Concat(d.x, d.y) {
		terms += c.Len()
	}
	points, p := min(box, simplex), d.ring.Characteristic
	if len(d.y) == 1 || p != 0 && p <= uint64(longest) || d.total > math.MaxUint16 || longest*longest > maxGridWords/4 ||
		points*float64(d.primes+len(d.names)+2) > maxGridWords {
		return math.Inf(1)
	}
	each := 30 + float64(2*len(d.x)*len(d.y)+sides/2+20*len(d.names)) + float64(4*terms*len(d.names))/float64(longest+1)
	return 3000 + 200*points + float64(d.primes)*(5000+points*each+float64(2*longest*longest))
}

func (d *denseResultant) interpolate(ctx context.Context) (mpoly.Poly, error) {
	if len(d.names) > 1 { // lines along the first name are evaluated at once, so let them be long
		longest := slices.Index(d.degrees, slices.Max(d.degrees))
		d.names[0], d.names[longest], d.degrees[0], d.degrees[longest] = d.names[longest], d.names[0], d.degrees[longest], d.degrees[0]
	}
	g := newStaircase(d.degrees, d.total)
	images := make([]recombine.Image, d.primes)
	for i := range images {
		f := gf.Large(i)
		if d.ring.Characteristic != 0 {
			f = field.New(d.ring.Characteristic)
		}
		values, err := d.values(ctx, f, g)
		if err == nil {
			err = g.interpolate(ctx, f, values)
		}
		if err != nil {
			return mpoly.Poly{}, err
		}
		images[i] = recombine.Image{Prime: f.P, Digits: [][]uint64{values}}
	}
	exponents := d.keepTerms(g, images)
	coefficients, err := d.ring.FromImages(ctx, images)
	if err != nil {
		return mpoly.Poly{}, err
	}
	return d.ring.FromTerms(exponents, coefficients), nil
}

// keepTerms drops the coefficients that vanish in all images, and returns the monomials
// of the others.
func (d *denseResultant) keepTerms(g *staircase, images []recombine.Image) (exponents []uint16) {
	kept, monomial := 0, make([]uint16, len(d.ring.Names))
	for at := range g.size {
		if !slices.ContainsFunc(images, func(image recombine.Image) bool { return image.Digits[0][at] != 0 }) {
			continue
		}
		for k, name := range d.names {
			monomial[name] = g.point(at)[k]
		}
		for _, image := range images {
			image.Digits[0][kept] = image.Digits[0][at]
		}
		kept, exponents = kept+1, append(exponents, monomial...)
	}
	for _, image := range images {
		image.Digits[0] = image.Digits[0][:kept]
	}
	return exponents
}

// values returns the resultant at each point.
func (d *denseResultant) values(ctx context.Context, f *field.Field, g *staircase) ([]uint64, error) {
	all := slices.Concat(d.x, d.y)
	e := newLineEvaluator(f, all, d.names, g)
	values, lanes := make([]uint64, g.size), gf.Rows[uint64](len(all), min(g.size, batch+g.side))
	for from, to := 0, 0; from < g.size; from = to {
		for to < g.size && to-from < batch {
			to += e.line(lanes, to-from, to)
		}
		if err := resultants(ctx, f, values[from:to], lanes[:len(d.x)], lanes[len(d.x):]); err != nil {
			return nil, err
		}
	}
	return values, nil
}
