package roots

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/input/system"
	"github.com/resolvent/resolvent/internal/poly/upoly"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
	"github.com/resolvent/resolvent/internal/solve/roots/isolate"
)

// A variable is x = v/q′ at the roots, or an expression in such, with the parts that are
// known exactly.
//
// At a rational root it is evaluated exactly. Elsewhere a continued fraction
// proposes a polynomial of degree 1 or 2 for the value, and a gcd with q decides.
// A search finds every value up to its height and no other, so the outcome does
// not depend on the balls.
type variable struct {
	Values []dyadic.Ball
	Refine func(context.Context, isolate.Goals) error // shrinks the Values
	exact  [][2]*big.Rat                              // the real and imaginary parts, or nil

	*denominator
	ratio func() (*ratio, error)
	v     []*big.Int // nil for an expression

	// program, which serves a census in place of ratio, writes the value in a program.
	program func() (b *system.Builder, top, bottom system.Node)
}

// A ratio is a value as top/bottom, two polynomials in the root.
type ratio struct {
	top, bottom []*big.Int
	products    func() [3][]*big.Int // top², top·bottom and bottom²
}

func newRatio(top, bottom []*big.Int, bottomSquared func() []*big.Int) *ratio {
	return &ratio{top, bottom, sync.OnceValue(func() [3][]*big.Int {
		return [3][]*big.Int{bigint.MulPoly(top, top), bigint.MulPoly(top, bottom), bottomSquared()}
	})}
}

// A denominator is what the variables share: the roots, and what is known of q′.
type denominator struct {
	set    *isolate.Set
	iso    *Isolation
	batch  *batch                     // of the rational roots, if they are many
	slopes func() ([]*big.Int, error) // the exactValues of q′ at those roots
	square func() []*big.Int
	sieve  sieve

	threads int
	census  *census // if set, there is no resolution, and it stands in for all above but iso
}

// newDenominator prepares for values of about this precision at the wanted roots.
func newDenominator(ctx context.Context, threads int, q []*big.Int, iso *Isolation, wanted []int, precision int) (*denominator, error) {
	set := isolate.NewSet(q, slices.Clone(iso.Roots), threads)
	if err := set.Improve(ctx, wanted, precision+isolate.FirstQuality-DefaultPrecision); err != nil {
		return nil, err
	}
	square := sync.OnceValue(func() []*big.Int { return bigint.MulPoly(set.Derivative(), set.Derivative()) })
	slopes := sync.OnceValues(func() ([]*big.Int, error) {
		return exactValues(ctx, threads, set.Derivative(), set.Degree()-1, iso.Rational)
	})
	return &denominator{set, iso, newBatch(q, iso.Rational), slopes, square, newSieve(q), set.Threads, nil}, nil
}

// rationalValues returns v/q′ for each real root. Only those at rational roots mean anything.
func (d denominator) rationalValues(ctx context.Context, v []*big.Int) (values []*big.Rat, err error) {
	if d.batch != nil {
		values, err = d.batch.values(ctx, v, d.set.Derivative())
	}
	if values != nil || err != nil {
		return values, err
	}
	slopes, err := d.slopes()
	if err != nil {
		return nil, err
	}
	numerators, err := exactValues(ctx, d.set.Threads, v, d.set.Degree()-1, d.iso.Rational)
	values = make([]*big.Rat, len(numerators))
	for j, numerator := range numerators {
		if numerator != nil {
			values[j] = result.Fraction(numerator.Mul(numerator, big.NewInt(int64(slopes[j].Sign()))), new(big.Int).Abs(slopes[j]))
		}
	}
	return values, err
}

// variable evaluates v/q′ on that many threads. It is safe for concurrent use.
func (d denominator) variable(ctx context.Context, threads int, v []*big.Int, wanted []int) (*variable, error) {
	d.set = d.set.Clone(threads)
	fraction, err := d.set.Fraction(ctx, v)
	if err != nil {
		return nil, err
	}
	x := &variable{Values: fraction.Values, Refine: fraction.Refine, exact: make([][2]*big.Rat, len(d.set.Roots)), denominator: &d, v: v}
	x.ratio = sync.OnceValues(func() (*ratio, error) { return newRatio(v, d.set.Derivative(), d.square), nil })
	values, err := d.rationalValues(ctx, v)
	if err != nil {
		return nil, err
	}
	for j, root := range d.iso.Rational {
		x.exact[j][1] = new(big.Rat)
		if root != nil {
			x.exact[j][0] = values[j]
		}
	}
	q, degree := d.set.Polynomial(), d.set.Degree()
	return x, x.recognize(ctx, wanted, 2*max(bigint.MaxBitLen(q), bigint.MaxBitLen(v)), func() *big.Int {
		return integralScale(q[degree], append(slices.Clip(v), bigint.NewVector(degree-len(v), 0)...), d.iso.Scale)
	})
}

const (
	shortBits  = 24  // the height that the first balls can search without refinement
	mediumBits = 128 // what a search for rationals affords at any degree
)

// recognize finds the rational values, and the rational parts of imaginary quadratic ones.
//
// The denominator of a rational value divides the scale of v, except at primes
// where two roots of q meet and their poles cancel. The search allows a further
// factor for those, as long as the degree of q can afford, and no longer than height bits.
func (x *variable) recognize(ctx context.Context, wanted []int, height int, scale func() *big.Int) error {
	degree := 2*len(x.iso.Roots) - x.iso.Real
	affordable := func(least int) int { return max(shortBits, min(height, max(least, 1<<18/degree/degree))) }
	if err := x.findRationals(ctx, x.repeated(wanted), fractionSearch{one, shortBits}); err != nil {
		return err
	}
	if err := x.findLongRationals(ctx, wanted, height, scale, affordable(mediumBits)); err != nil {
		return err
	}
	open := slices.DeleteFunc(slices.Clone(wanted), func(j int) bool { return x.exact[j][1] != nil })
	return x.findQuadratics(ctx, open, fractionSearch{one, affordable(shortBits)})
}

// findLongRationals searches with the scale, which may be as long as the coefficients. Where
// those are long, it first takes the values that need no scale, and has the sieve rule out others.
func (x *variable) findLongRationals(ctx context.Context, wanted []int, height int, scale func() *big.Int, bits int) error {
	open := x.repeated(wanted)
	if len(open) > 0 && x.v != nil && height >= 2*bitsPerTrial {
		if err := x.findRationals(ctx, open, fractionSearch{one, mediumBits}); err != nil {
			return err
		}
		if err := x.findConstant(ctx, x.repeated(wanted)); err != nil {
			return err
		}
		open = x.repeated(wanted)
		if len(open) > 0 && x.sieve.atMost(ctx, x.rationalCount(), height/2, func(r *reduction) []uint64 { return r.quotient(x.v) }) {
			return nil
		}
	}
	if len(open) == 0 {
		return nil
	}
	return x.findRationals(ctx, open, fractionSearch{scale(), bits})
}

// findConstant tries the mean of the values, if they look all alike modulo a prime. Its denominator
// divides the scale times the degree, so the search with the scale would find it too.
func (x *variable) findConstant(ctx context.Context, open []int) error {
	derivative := x.set.Derivative()
	if len(open) == 0 || len(x.v) != len(derivative) {
		return nil
	}
	r := x.sieve[0]()
	if r == nil || upoly.Degree(r.quotient(x.v)) > 0 {
		return nil
	}
	top, lead := x.v[len(x.v)-1], derivative[len(x.v)-1]
	mean := result.Fraction(new(big.Int).Mul(top, big.NewInt(int64(lead.Sign()))), new(big.Int).Abs(lead))
	goals := isolate.Goals{}
	for _, j := range open {
		goals[j] = x.Values[j].Rad
	}
	return x.find(ctx, goals, func(dyadic.Ball) []*big.Rat { return []*big.Rat{mean} })
}

// rationalCount returns at how many roots, conjugates included, the value is known to be rational.
func (x *variable) rationalCount() (count int) {
	for j, parts := range x.exact {
		switch {
		case parts[0] == nil || parts[1] == nil || parts[1].Sign() != 0:
		case j < x.iso.Real:
			count++
		default:
			count += 2
		}
	}
	return count
}

// repeated returns the wanted roots where the value is not exact yet but may be
// real and taken at another root too. A rational value at an irrational root is
// taken at all its conjugates.
func (x *variable) repeated(wanted []int) (open []int) {
	var candidates []int
	widest := dyadic.NoSize
	for j, value := range x.Values {
		if x.exact[j][0] == nil && value.Mid.ImagPart().Size() <= value.Rad+1 {
			candidates, widest = append(candidates, j), max(widest, value.Rad)
		}
	}
	distance := func(a, b int) dyadic.Complex { return x.Values[a].Mid.RealPart().Sub(x.Values[b].Mid.RealPart()) }
	slices.SortFunc(candidates, func(a, b int) int { return distance(a, b).Re.Sign() })
	near := func(i int) bool {
		return i > 0 && i < len(candidates) && distance(candidates[i-1], candidates[i]).Size() <= widest+2
	}
	for i, j := range candidates {
		if _, found := slices.BinarySearch(wanted, j); found && (j >= x.iso.Real || near(i) || near(i+1)) {
			open = append(open, j)
		}
	}
	return open
}

func (x *variable) findRationals(ctx context.Context, open []int, search fractionSearch) error {
	goals := isolate.Goals{}
	for _, j := range open {
		goals[j] = search.goal()
	}
	return x.find(ctx, goals, func(value dyadic.Ball) []*big.Rat {
		if re := search.in(value); re != nil {
			return []*big.Rat{re}
		}
		return nil
	})
}

func (x *variable) findQuadratics(ctx context.Context, open []int, search fractionSearch) error {
	// Squaring the modulus multiplies the radius by less than this power of two.
	growth := func(value dyadic.Ball) int { return max(0, value.Mid.Size(), value.Rad) + 3 }
	goals := isolate.Goals{}
	for _, j := range open {
		goals[j] = search.goal() - growth(x.Values[j]) - 2
	}
	return x.find(ctx, goals, func(value dyadic.Ball) []*big.Rat {
		re := search.in(value)
		if re == nil {
			return nil
		}
		norm := search.in(dyadic.Ball{Mid: value.Mid.Mul(value.Mid.Conj()), Rad: value.Rad + growth(value)})
		if norm == nil || norm.Cmp(new(big.Rat).Mul(re, re)) <= 0 {
			return nil
		}
		return []*big.Rat{re, norm}
	})
}

// A claim is that the value at some roots has a real part and, if it is not real,
// a squared modulus.
type claim struct {
	numbers []*big.Rat
	roots   []int
}

// find refines the values, asks for a claim about each, and records those that hold.
func (x *variable) find(ctx context.Context, goals isolate.Goals, propose func(dyadic.Ball) []*big.Rat) error {
	if err := x.Refine(ctx, goals); err != nil {
		return err
	}
	claims := map[string]*claim{}
	for j := range goals {
		if err := ctx.Err(); err != nil {
			return err
		}
		numbers, key := propose(x.Values[j]), ""
		for _, r := range numbers {
			key += r.Num().Text(16) + "/" + r.Denom().Text(16) + " "
		}
		if numbers != nil && claims[key] == nil {
			claims[key] = &claim{numbers, []int{j}}
		} else if numbers != nil {
			claims[key].roots = append(claims[key].roots, j)
		}
	}
	for _, c := range claims {
		roots, err := x.confirm(ctx, c)
		if err != nil {
			return err
		}
		for _, j := range roots {
			x.exact[j] = [2]*big.Rat{c.numbers[0], c.imaginaryPart(x.Values[j].Mid.Im.Sign())}
		}
	}
	return nil
}

// confirm returns the roots at which a claim holds.
func (x *variable) confirm(ctx context.Context, c *claim) ([]int, error) {
	if x.census != nil {
		return x.census.confirm(ctx, x, c)
	}
	value, err := x.ratio()
	if err != nil {
		return nil, err
	}
	return zerosOf(ctx, x.set, value.numerator(c), c.roots)
}

// numerator returns that of x − re, or of x² − 2·re·x + norm.
func (x *ratio) numerator(c *claim) []*big.Int {
	re := c.numbers[0]
	minus := new(big.Int).Neg(re.Num())
	if len(c.numbers) == 1 {
		return zpoly.Combine(re.Denom(), x.top, minus, x.bottom)
	}
	norm, squares := c.numbers[1], x.products()
	upper := zpoly.Combine(re.Denom(), squares[0], minus.Lsh(minus, 1), squares[1])
	return zpoly.Combine(norm.Denom(), upper, new(big.Int).Mul(norm.Num(), re.Denom()), squares[2])
}

// imaginaryPart returns ±√(norm − re²) if that is rational. The search has left
// the ball far smaller than it, so Mid has its sign.
func (c *claim) imaginaryPart(sign int) *big.Rat {
	im := new(big.Rat)
	if len(c.numbers) == 1 {
		return im
	}
	square := new(big.Rat).Sub(c.numbers[1], im.Mul(c.numbers[0], c.numbers[0]))
	im.SetFrac(new(big.Int).Sqrt(square.Num()), new(big.Int).Sqrt(square.Denom()))
	if new(big.Rat).Mul(im, im).Cmp(square) != 0 {
		return nil
	}
	return im.Mul(im, big.NewRat(int64(sign), 1))
}

// zerosOf returns those of the given roots at which w vanishes.
func zerosOf(ctx context.Context, set *isolate.Set, w []*big.Int, which []int) ([]int, error) {
	if len(w) == 0 {
		return which, nil
	}
	g, err := zpoly.GCD(ctx, set.Threads, set.Polynomial(), w)
	if err != nil {
		return nil, err
	}
	return set.Vanishing(ctx, g, which)
}
