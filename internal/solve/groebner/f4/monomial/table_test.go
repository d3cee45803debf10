package monomial

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func exponents(t *Table, m ID) []uint16 {
	e := make([]uint16, t.Variables())
	for v := range e {
		e[v] = uint16(t.Exponent(m, v))
	}
	return e
}

// checkArithmetic compares every operation on two monomials with its definition.
func checkArithmetic(t *testing.T, table *Table, x, y []uint16) {
	var product, lcm []uint16
	var difference, tie int
	divides := true
	for v := range x {
		product, lcm = append(product, x[v]+y[v]), append(lcm, max(x[v], y[v]))
		difference, tie = difference+int(x[v])-int(y[v]), cmp.Or(cmp.Compare(y[v], x[v]), tie)
		divides = divides && x[v] <= y[v]
	}
	a, b := table.Intern(x), table.Intern(y)
	table.Reserve(table.Degree(a) + table.Degree(b))
	products := []ID{b, b}
	table.Products(products, a)
	l := table.LCM(a, b)
	for name, holds := range map[string]bool{
		"exponents": slices.Equal(exponents(table, a), x),
		"order":     table.Compare(a, b) == cmp.Or(cmp.Compare(difference, 0), tie),
		"product":   products[0] == table.Intern(product) && products[1] == products[0] && table.Quotient(products[0], b) == a,
		"lcm":       slices.Equal(exponents(table, l), lcm) && table.LCMDegree(a, b) == table.Degree(table.Intern(lcm)),
		"division":  table.Divides(a, b) == divides && table.DividesLCM(a, b, One) == divides && table.DividesLCM(l, a, b),
		"mask":      table.Mask(l) == table.Mask(a)|table.Mask(b),
	} {
		if !holds {
			t.Fatalf("%s of %v and %v", name, x, y)
		}
	}
}

func TestArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 8, 9, 16, 17, 64, 65, 200} {
		table := NewTable(n)
		for _, bound := range []int{2, 4, 64, 128, 32768} {
			random := func() []uint16 {
				e := make([]uint16, n)
				for range 3 {
					e[rng.IntN(n)] = uint16(rng.IntN(bound))
				}
				return e
			}
			for range 100 {
				checkArithmetic(t, table, random(), random())
			}
			kept := random()
			id, live := table.Intern(kept), make([]bool, table.Len()+1)
			live[id] = true
			if table.Sweep(live); table.Intern(kept) != id {
				t.Fatalf("%v was swept", kept)
			}
		}
	}
}

func TestATieBeyond16BitsIsNoticed(t *testing.T) {
	table := NewTable(2)
	table.BreakTies(slices.Compare)
	x, y := table.Intern([]uint16{40000, 0}), table.Intern([]uint16{0, 40000})
	if table.Compare(x, y) <= 0 || table.GreatestTied() != 40000 {
		t.Errorf("the order is %d, with the exponent %d", table.Compare(x, y), table.GreatestTied())
	}
	table.Reserve(80000)
	if table.Compare(table.Product(x, x), table.Product(x, y)); table.GreatestTied() != 80000 {
		t.Errorf("the greatest exponent is %d", table.GreatestTied())
	}
}

func TestFirstSubset(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := range 500 {
		masks, of := make([]uint64, n%100), rng.Uint64()
		for i := range masks {
			if masks[i] = rng.Uint64() & of; rng.IntN(40) > 0 {
				masks[i] |= ^of & (of + 1)
			}
		}
		want := slices.IndexFunc(append(slices.Clip(masks), 0), func(m uint64) bool { return m&^of == 0 })
		if got := FirstSubset(masks, of); got != want {
			t.Fatalf("index %d among %d masks, want %d", got, len(masks), want)
		}
	}
}
