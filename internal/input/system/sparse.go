package system

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/bigint"
)

// A sparse is a polynomial over a common denominator whose distinct terms are
// in no order. While terms are added it has a hash table of them, so that an
// expansion can be charged and stopped term by term, which the products of mpoly cannot.
type sparse struct {
	names        int
	exponents    []uint16
	keys         []uint64 // see key
	coefficients []big.Int
	denominator  *big.Int
	terms        index // by key
}

func newSparse(names int, denominator *big.Int) *sparse {
	return &sparse{names: names, denominator: denominator}
}

// reserve makes room in an empty f, though not much: the terms may turn out to repeat.
func (f *sparse) reserve(terms int) {
	const maxBytes = 2 << 20
	terms = min(terms, maxBytes/(2*f.names+40))
	f.exponents, f.keys, f.coefficients = make([]uint16, 0, terms*f.names), make([]uint64, 0, terms), make([]big.Int, 0, terms)
}

// key hashes a monomial so that the key of a product is the sum of the keys.
func key(monomial []uint16) (sum uint64) {
	for i, exponent := range monomial {
		if exponent != 0 {
			sum += uint64(exponent) * mix(uint64(i)+1)
		}
	}
	return sum
}

func (f *sparse) len() int { return len(f.keys) }

func (f *sparse) monomial(i int) []uint16 { return f.exponents[i*f.names : (i+1)*f.names] }

// slice returns a view of some of the terms, without their denominator.
func (f *sparse) slice(from, to int) *sparse {
	return &sparse{f.names, f.exponents[from*f.names : to*f.names], f.keys[from:to], f.coefficients[from:to], big.NewInt(1), index{}}
}

// at returns the coefficient of a monomial, which starts as zero. The pointer
// lasts until the next call.
func (f *sparse) at(monomial []uint16, key uint64) *big.Int {
	hash := uint32(mix(key))
	i := f.terms.find(hash, func(i Node) bool { return slices.Equal(f.monomial(int(i)), monomial) })
	if i == absent {
		i = Node(f.len())
		f.terms.add(hash, i)
		f.push(monomial, key, new(big.Int))
	}
	return &f.coefficients[i]
}

// push appends a term that is known to be new, and takes over its coefficient. The table does not get it.
func (f *sparse) push(monomial []uint16, key uint64, c *big.Int) {
	f.exponents, f.keys, f.coefficients = append(f.exponents, monomial...), append(f.keys, key), append(f.coefficients, *c)
}

// settle ends the adding of terms: it reduces them modulo p, unless that is
// nil, and drops those that cancelled.
func (f *sparse) settle(p *big.Int) *sparse {
	kept := 0
	for i := range f.coefficients {
		c := &f.coefficients[i]
		if p != nil {
			c.Mod(c, p)
		}
		if c.Sign() != 0 {
			copy(f.monomial(kept), f.monomial(i))
			f.keys[kept], f.coefficients[kept] = f.keys[i], *c
			kept++
		}
	}
	settled := f.slice(0, kept)
	settled.denominator = f.denominator
	return settled
}

// common returns what the denominator shares with every coefficient.
func (f *sparse) common() *big.Int {
	common := f.denominator
	for i := 0; i < f.len() && common.BitLen() > 1; i++ {
		common = bigint.GCD(common, &f.coefficients[i])
	}
	return common
}

// cancel keeps a chain that divides and multiplies in turn from piling up a common factor. It
// leaves alone a denominator that is too short to matter, or so long that the gcds would.
func (f *sparse) cancel() *sparse {
	if bits := f.denominator.BitLen(); bits <= 64 || bits > 256 {
		return f
	}
	if common := f.common(); common.BitLen() > 1 {
		for i := range f.coefficients {
			f.coefficients[i].Quo(&f.coefficients[i], common)
		}
		f.denominator = new(big.Int).Quo(f.denominator, common)
	}
	return f
}

// polynomial sorts the terms, and cancels what they share with the denominator.
func (f *sparse) polynomial() Polynomial {
	common := f.common()
	f.sort()
	result := Polynomial{slices.Clip(f.exponents), make([]*big.Int, f.len()), bigint.Div(new(big.Int), f.denominator, common)}
	if result.Exponents == nil {
		result.Exponents = []uint16{}
	}
	for i := range f.coefficients {
		result.Coefficients[i] = &f.coefficients[i]
		if common.BitLen() > 1 {
			result.Coefficients[i] = bigint.Div(new(big.Int), result.Coefficients[i], common)
		}
	}
	return result
}

// sort puts the terms of a settled f in order, by following the cycles of the permutation.
func (f *sparse) sort() {
	order, held := f.order(), make([]uint16, f.names)
	for start := range order {
		i := start
		for order[i].index != start {
			from := order[i].index
			copy(held, f.monomial(i))
			copy(f.monomial(i), f.monomial(from))
			copy(f.monomial(from), held)
			f.keys[i], f.keys[from] = f.keys[from], f.keys[i]
			f.coefficients[i], f.coefficients[from] = f.coefficients[from], f.coefficients[i]
			order[i].index, i = i, from
		}
		order[i].index = i
	}
}

// A ranked term has a rank that ascends as the term descends, and that decides
// most comparisons without a look at the exponents.
type ranked struct {
	rank  uint64
	index int
}

// order lists the terms in descending degree reverse lexicographic order.
func (f *sparse) order() []ranked {
	width := 1
	for _, exponent := range f.exponents {
		for int(exponent)>>width != 0 {
			width++
		}
	}
	unranked := max(f.names-48/width, 0)
	terms := make([]ranked, f.len())
	for i := range terms {
		var degree, tail uint64
		for j, exponent := range slices.Backward(f.monomial(i)) {
			degree += uint64(exponent)
			if j >= unranked {
				tail = tail<<width | uint64(exponent)
			}
		}
		terms[i] = ranked{(MaxDegree-degree)<<48 | tail, i}
	}
	slices.SortFunc(terms, func(a, b ranked) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		x, y := f.monomial(a.index)[:unranked], f.monomial(b.index)[:unranked]
		j := unranked
		for j >= 8 && [8]uint16(x[j-8:]) == [8]uint16(y[j-8:]) { // with many names, most exponents are 0
			j -= 8
		}
		for j--; j >= 0; j-- {
			if x[j] != y[j] {
				return cmp.Compare(x[j], y[j])
			}
		}
		return 0
	})
	return terms
}
