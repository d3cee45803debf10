package boxes

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/resolvent/resolvent/internal/base/wire"
	"github.com/resolvent/resolvent/internal/solve/boxes/lanes"
)

// A Number is a complex double-double.
type Number = lanes.Number

// A Point has a number for each parameter, or for each unknown that substitution leaves.
type Point []Number

// PointOf rounds values of the parameters.
func PointOf(values []*big.Rat) Point {
	point := make(Point, len(values))
	for i, x := range values {
		point[i] = lanes.NumberOf(x)
	}
	return point
}

// RandomPoint returns n numbers of any argument, with moduli near 1.
func RandomPoint(rng *rand.Rand, n int) Point {
	point := make(Point, n)
	for i := range point {
		for {
			re, im := float64(3*rng.Float64())-1.5, float64(3*rng.Float64())-1.5
			if square := float64(re*re) + float64(im*im); 0.5 < square && square < 1.5 {
				point[i].Hi = complex(re, im)
				break
			}
		}
	}
	return point
}

// scaled returns z·c, in doubles.
func scaled(z Number, c float64) Number { return Number{Hi: complex(real(z.Hi)*c, imag(z.Hi)*c)} }

// Conj returns the conjugate point.
func (p Point) Conj() Point {
	conjugate := make(Point, len(p))
	for i, z := range p {
		conjugate[i] = z.Conj()
	}
	return conjugate
}

func (p Point) isFinite() bool {
	return !slices.ContainsFunc(p, func(z Number) bool { return !(lanes.Norm(z.Hi)+lanes.Norm(z.Lo) <= math.MaxFloat64) })
}

// EncodeMsgpack implements msgpack.CustomEncoder.
func (p Point) EncodeMsgpack(e *msgpack.Encoder) error {
	words := make(wire.Words, 0, 4*len(p))
	for _, z := range p {
		for _, x := range []float64{real(z.Hi), imag(z.Hi), real(z.Lo), imag(z.Lo)} {
			words = append(words, math.Float64bits(x))
		}
	}
	return words.EncodeMsgpack(e)
}

// DecodeMsgpack implements msgpack.CustomDecoder.
func (p *Point) DecodeMsgpack(d *msgpack.Decoder) error {
	*p = nil
	var words wire.Words
	if err := words.DecodeMsgpack(d); err != nil {
		return err
	}
	for w := range slices.Chunk(words, 4) {
		if len(w) < 4 {
			return errors.New("a point is cut short")
		}
		part := func(i int) float64 { return math.Float64frombits(w[i]) }
		*p = append(*p, Number{Hi: complex(part(0), part(1)), Lo: complex(part(2), part(3))})
	}
	return nil
}
