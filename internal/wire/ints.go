package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/vmihailenco/msgpack/v5"
)

// A big.Word must hold a whole 64-bit word: this overflows on other machines.
const _ uint = bits.UintSize - 64

// Ints is a vector of integers that travels as one little-endian byte string.
// Each integer is a 32-bit header, twice its length in words plus one if it is
// negative, followed by the 64-bit words of its magnitude.
type Ints []*big.Int

const intHeader = 4 // bytes

// EncodeMsgpack implements msgpack.CustomEncoder.
func (v Ints) EncodeMsgpack(e *msgpack.Encoder) error {
	size := 0
	for i, x := range v {
		if x == nil {
			return fmt.Errorf("entry %d of a vector of integers is nil", i)
		}
		size += intHeader + 8*len(x.Bits())
	}
	data := make([]byte, 0, size)
	for _, x := range v {
		header := uint32(2 * len(x.Bits()))
		if x.Sign() < 0 {
			header++
		}
		data = binary.LittleEndian.AppendUint32(data, header)
		for _, word := range x.Bits() {
			data = binary.LittleEndian.AppendUint64(data, uint64(word))
		}
	}
	return e.EncodeBytes(data)
}

// DecodeMsgpack implements msgpack.CustomDecoder. The integers share one
// backing array, in which none can grow over its neighbour.
func (v *Ints) DecodeMsgpack(d *msgpack.Decoder) error {
	*v = nil
	data, err := d.DecodeBytes()
	if err != nil || len(data) == 0 {
		return err
	}
	count, err := countInts(data)
	if err != nil {
		return err
	}
	words := make([]big.Word, (len(data)-intHeader*count)/8)
	values := make([]big.Int, count)
	*v = make(Ints, count)
	for i := range values {
		header := binary.LittleEndian.Uint32(data)
		n := int(header / 2)
		for j := range words[:n] {
			words[j] = big.Word(binary.LittleEndian.Uint64(data[intHeader+8*j:]))
		}
		x := values[i].SetBits(words[:n:n])
		if header%2 == 1 {
			x.Neg(x)
		}
		(*v)[i], words, data = x, words[n:], data[intHeader+8*n:]
	}
	return nil
}

// countInts checks the headers against the length of data.
func countInts(data []byte) (count int, err error) {
	for len(data) >= intHeader {
		size := intHeader + 8*int(binary.LittleEndian.Uint32(data)/2)
		if size > len(data) {
			break
		}
		data = data[size:]
		count++
	}
	if len(data) > 0 {
		return 0, errors.New("a vector of integers is cut short")
	}
	return count, nil
}
