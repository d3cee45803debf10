package lanes

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resolvent/resolvent/internal/arith/dyadic"
	"github.com/resolvent/resolvent/internal/arith/field"
)

func randomNumber(rng *rand.Rand) Number {
	part := func() Number {
		x := big.NewRat(rng.Int64()-1<<62, 1+rng.Int64N(1<<uint(50+rng.IntN(13))))
		return NumberOf(x)
	}
	re, im := part(), part()
	return Number{complex(real(re.Hi), real(im.Hi)), complex(real(re.Lo), real(im.Lo))}
}

func exact(z Number) dyadic.Complex { return z.Floor(-1100) }

const inputs, rows = 6, 12

// randomRows returns a program in which each row reads earlier slots, and a function that runs it exactly.
func randomRows(rng *rand.Rand) (*Program, func([]dyadic.Complex) []dyadic.Complex) {
	p := new(Program)
	var steps []func([]dyadic.Complex) dyadic.Complex
	for target := inputs; target < inputs+rows; target++ {
		terms, products := make([]Term, rng.IntN(4)), make([]Product, rng.IntN(3))
		for k := range terms {
			c := randomNumber(rng)
			terms[k] = Term{Number{complex(real(c.Hi), 0), complex(real(c.Lo), 0)}, Slot(rng.IntN(target))}
		}
		for k := range products {
			products[k] = Product{Slot(rng.IntN(target)), Slot(rng.IntN(inputs))}
		}
		p.Add(Slot(target), terms, products...)
		steps = append(steps, func(values []dyadic.Complex) dyadic.Complex {
			sum := dyadic.Zero
			for _, x := range terms {
				sum = sum.Add(exact(x.Factor).Mul(values[x.Of]))
			}
			for _, x := range products {
				sum = sum.Add(values[x[0]].Mul(values[x[1]]))
			}
			return sum.Floor(-1100)
		})
	}
	return p, func(values []dyadic.Complex) []dyadic.Complex {
		for _, step := range steps {
			values = append(values, step(values))
		}
		return values
	}
}

func filled(seed uint64, slots int, wide bool, path field.Path) *Machine {
	m, rng := New(slots, wide), rand.New(rand.NewPCG(seed, 7))
	m.path = path
	for s := range Slot(slots) {
		for lane := range Count {
			m.Set(s, lane, randomNumber(rng))
		}
	}
	return m
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	for seed := range uint64(40) {
		rng, n := rand.New(rand.NewPCG(seed, 1)), 1+int(seed%7)
		p, _ := randomRows(rng)
		solver, wide := NewSolver(n, 2, inputs+rows), seed%2 == 0
		scales := slices.Repeat([]Reals{{1, 2, 3, 4, 5, 6, 7, 8}}, n)
		var want []cell
		for _, path := range field.Paths() {
			m := filled(seed, inputs+rows+SolverSlots(n, 2), wide, path)
			m.Run(p)
			solver.Solve(m, scales, make([]Reals, n))
			if want == nil {
				want = m.cells
			} else if !slices.Equal(m.cells, want) {
				t.Fatalf("seed %d: the %s kernels differ from the portable ones", seed, path)
			}
		}
	}
}

func TestEncloseHoldsTheExactValues(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p, run := randomRows(rng)
		m := filled(seed, inputs+rows, true, field.BestPath())
		var points [Count][]dyadic.Complex
		for lane := range points {
			for s := range Slot(inputs) {
				// Odd lanes have a point on the border of each ball.
				shift := complex(math.Ldexp(float64(lane%2), -40-rng.IntN(50)), 0)
				m.SetRadius(s, lane, real(shift))
				points[lane] = append(points[lane], exact(m.Get(s, lane)).Add(exact(Number{Hi: shift})))
			}
		}
		m.Run(p)
		m.Enclose(p)
		for lane, point := range points {
			for s, want := range run(point) {
				off, size := want.Sub(exact(m.Get(Slot(s), lane))).Frexp()
				if distance, radius := math.Ldexp(Norm(off), max(size, -2000)), m.Radius(Slot(s), lane); distance > radius {
					t.Fatalf("seed %d, slot %d: off by %g, with a radius of %g", seed, s, distance, radius)
				} else if lane%2 == 0 && radius > 0x1p-70*Norm(m.Rounded(Slot(s), lane))+0x1p-500 {
					t.Fatalf("seed %d, slot %d: a radius of %g is too wide", seed, s, radius)
				}
			}
		}
	}
}

func TestOverflowLeavesNoRadius(t *testing.T) {
	m, p := New(2, true), new(Program)
	m.Set(0, 0, Number{Hi: 1e200})
	m.SetRadius(0, 0, 0)
	p.Add(1, nil, Product{0, 0})
	m.Run(p)
	if m.Enclose(p); m.Radius(1, 0) < math.MaxFloat64 {
		t.Errorf("the radius is %g", m.Radius(1, 0))
	}
}

func TestSolverPivotsInEachLane(t *testing.T) {
	const n = 6
	for wide, bits := range map[bool]int{false: 36, true: 86} {
		solver, m := NewSolver(n, 1, 0), filled(3, SolverSlots(n, 1), wide, field.BestPath())
		for lane := range Count {
			for i := range lane % n { // so the first pivot lies in another row in each lane
				m.Set(solver.Entry(i, 0), lane, Number{})
			}
		}
		before := New(SolverSlots(n, 1), wide)
		copy(before.cells, m.cells)
		solver.Solve(m, slices.Repeat([]Reals{{1, 1, 1, 1, 1, 1, 1, 1}}, n), make([]Reals, n))
		for lane := range Count {
			for i := range n {
				sum := exact(before.Get(solver.Entry(i, n), lane))
				largest := sum.Size()
				for j := range n {
					product := exact(before.Get(solver.Entry(i, j), lane)).Mul(exact(m.Get(solver.Entry(j, n), lane)))
					sum, largest = sum.Add(product), max(largest, product.Size())
				}
				if sum.Size() > largest-bits {
					t.Errorf("wide %t, lane %d: row %d keeps only %d bits", wide, lane, i, largest-sum.Size())
				}
			}
		}
	}
}
