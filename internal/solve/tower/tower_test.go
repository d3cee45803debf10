package tower

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/field"
	"github.com/resolvent/resolvent/internal/input/reader"
	"github.com/resolvent/resolvent/internal/poly/gf"
)

// Arithmetic in a tower agrees with that on polynomials in its primitive element, which shares no code with it.
func TestArithmeticAgreesWithItsImage(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for text, degree := range map[string]int{
		"x = 1": 1, "char 7\nx = 1": 1,
		"adjoin 3*a^3 - a + 1\nx = a":                                 3,
		"adjoin a^2 - sqrt(2)/3\nx = a*sqrt(-1)":                      8,
		"adjoin a^2 - 2\nadjoin a*b^2 - 3\nx = b":                     4,
		"char 2\nadjoin a^2 + a + 1\nadjoin b^3 + b + 1\nx = a":       6,
		"char 2^64 - 59\nadjoin a^2 - 2\nadjoin b^2 - a\nx = a*b + 1": 4,
	} {
		s, err := reader.Parse("in", []byte(text), reader.Options{Extensions: true})
		if err != nil {
			t.Fatal(err)
		}
		f, err := Of(t.Context(), s)
		if err != nil || f.Degree() != degree || f.Tower.Degree() != degree {
			t.Fatalf("%q has not the degree %d: %v", text, degree, err)
		}
		base := gf.Large(0)
		if s.Characteristic != 0 {
			base = field.New(s.Characteristic)
		}
		k, _ := f.Modulo(base)
		image := func(x Element) []uint64 {
			a := f.Fraction(x)
			return k.Mul(k.Value(a.Numerator), k.Constant(new(big.Rat).SetFrac(big.NewInt(1), a.Denominator)))
		}
		random := func() (x Element) {
			for range degree {
				x = append(x, f.reduced(big.NewRat(rng.Int64N(19)-9, 1)))
			}
			return x
		}
		for range 10 {
			x, y := random(), random()
			if y.IsZero() {
				continue
			}
			quotient := f.Mul(x, f.Inv(y))
			if !slices.Equal(image(quotient), k.Mul(image(x), k.Inv(image(y)))) || Compare(f.Quotient(f.Fraction(quotient)), quotient) != 0 {
				t.Fatalf("in %q, %v over %v is not %v", text, x, y, quotient)
			}
			for i, c := range k.InTower(image(x)) {
				if want, _ := base.FromRat(x[i]); c != want {
					t.Fatalf("in %q, %v has other coordinates modulo a prime", text, x)
				}
			}
		}
	}
}
