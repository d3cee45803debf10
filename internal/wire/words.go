package wire

import (
	"encoding/binary"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"
)

// Words is a vector that travels as one little-endian byte string.
type Words []uint64

// EncodeMsgpack implements msgpack.CustomEncoder.
func (w Words) EncodeMsgpack(e *msgpack.Encoder) error {
	data := make([]byte, 8*len(w))
	for i, word := range w {
		binary.LittleEndian.PutUint64(data[8*i:], word)
	}
	return e.EncodeBytes(data)
}

// DecodeMsgpack implements msgpack.CustomDecoder.
func (w *Words) DecodeMsgpack(d *msgpack.Decoder) error {
	data, err := d.DecodeBytes()
	if err != nil || len(data) == 0 {
		*w = nil
		return err
	}
	if len(data)%8 != 0 {
		return fmt.Errorf("a vector of words has %d bytes", len(data))
	}
	*w = make(Words, len(data)/8)
	for i := range *w {
		(*w)[i] = binary.LittleEndian.Uint64(data[8*i:])
	}
	return nil
}
