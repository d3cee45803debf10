package limbs

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

// For returns how many binary limbs hold that many bits.
func For(bits int) int { return (bits + Bits - 1) / Bits }

// at returns limb k of a magnitude.
func at(words []big.Word, k uint) uint64 {
	i, shift := k*Bits/64, k*Bits%64
	if i+1 < uint(len(words)) {
		return (uint64(words[i])>>shift | uint64(words[i+1])<<1<<(63-shift)) & mask
	}
	if i < uint(len(words)) {
		return uint64(words[i]) >> shift & mask
	}
	return 0
}

// Split fills limbs with those of a magnitude.
func Split(limbs []uint64, words []big.Word) {
	for k := range limbs {
		limbs[k] = at(words, uint(k))
	}
}

// SetWords fills a lane with the binary limbs of a magnitude.
func (p Panel) SetWords(lane int, words []big.Word) {
	for k := range p {
		p[k][lane] = at(words, uint(k))
	}
}

// AppendWords appends the magnitude that has the binary limbs of a lane.
func (p Panel) AppendWords(words []big.Word, lane int) []big.Word {
	var word uint64
	filled := uint(0)
	for k := range p {
		limb := p[k][lane]
		word |= limb << (filled & 63)
		if filled += Bits; filled >= 64 {
			filled -= 64
			words, word = append(words, big.Word(word)), limb>>((Bits-filled)&63)
		}
	}
	return append(words, big.Word(word))
}

// DecimalDigits is the number of digits in a decimal limb.
const DecimalDigits = 15

// AppendText appends the digits of the decimal limbs of a lane, without leading zeros.
func (p Panel) AppendText(text []byte, lane int) []byte {
	top := len(p) - 1
	for top > 0 && p[top][lane] == 0 {
		top--
	}
	var head [DecimalDigits + 1]byte
	putLimb(head[:], p[top][lane])
	zeros := 0
	for zeros < DecimalDigits-1 && head[zeros] == '0' {
		zeros++
	}
	text = slices.Grow(append(text, head[zeros:DecimalDigits]...), top*DecimalDigits+1)
	tail := text[len(text) : len(text)+top*DecimalDigits+1]
	for k := top - 1; k >= 0; k, tail = k-1, tail[DecimalDigits:] {
		putLimb(tail, p[k][lane])
	}
	return text[:len(text)+top*DecimalDigits]
}

// putLimb writes the digits of a decimal limb.
func putLimb(text []byte, limb uint64) {
	_ = text[DecimalDigits]
	binary.LittleEndian.PutUint64(text, eightDigits(limb/1e8)>>8)
	binary.LittleEndian.PutUint64(text[7:], eightDigits(limb%1e8))
}

// eightDigits returns the text of x < 10^8, as little-endian bytes. It halves all
// the groups of digits in a word at once.
func eightDigits(x uint64) uint64 {
	x += (x * 109951163 >> 40) * (1<<32 - 1e4)
	x += (x * 10486 >> 20 & 0x7f_0000_007f) * (1<<16 - 100)
	x += (x * 103 >> 10 & 0x000f_000f_000f_000f) * (1<<8 - 10)
	return bits.ReverseBytes64(x) | 0x3030_3030_3030_3030
}
