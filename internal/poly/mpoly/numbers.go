package mpoly

import (
	"math/big"
	"math/bits"

	"github.com/resolvent/resolvent/internal/arith/field"
)

// A batch hands out zeros with room for a few words, and allocates many at a time.
type batch struct {
	size  int // about how many will be wanted
	spare []number
}

type number struct {
	big.Int
	words [3]big.Word
}

func (b *batch) next() *big.Int { return &b.take().Int }

func (b *batch) take() *number {
	if len(b.spare) == 0 {
		b.spare = make([]number, min(max(b.size, 1), 128))
	}
	n := &b.spare[0]
	b.spare = b.spare[1:]
	n.SetBits(n.words[:0])
	return n
}

func isOne(c *big.Int) bool { return c.IsUint64() && c.Uint64() == 1 }

// reduce replaces an integer by its residue, in characteristic p.
func (r Ring) reduce(c *big.Int) *big.Int {
	if r.isReduced(c) {
		return c
	}
	return r.setResidue(c, c)
}

func (r Ring) isReduced(c *big.Int) bool {
	p := r.Characteristic
	return p == 0 || c.IsUint64() && c.Uint64() < p || r.Wide != nil && c.Sign() > 0 && c.Cmp(r.Wide) < 0
}

// setResidue sets z to the residue of c.
func (r Ring) setResidue(z, c *big.Int) *big.Int {
	if r.Characteristic == field.Beyond {
		return z.Mod(c, r.Modulus())
	}
	return z.SetUint64(r.residue(c))
}

func (r Ring) residue(c *big.Int) (residue uint64) {
	for words, i := c.Bits(), len(c.Bits())-1; i >= 0; i-- {
		_, residue = bits.Div64(residue, uint64(words[i]), r.Characteristic)
	}
	if c.Sign() < 0 && residue != 0 {
		return r.Characteristic - residue
	}
	return residue
}

func (r Ring) inverse(c *big.Int) *big.Int {
	if r.Characteristic == field.Beyond {
		return new(big.Int).ModInverse(c, r.Modulus())
	}
	return new(big.Int).SetUint64(field.NewOn(r.Characteristic, field.Portable).Inv(r.residue(c)))
}
