package mpoly

import (
	"encoding/binary"
	"errors"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/resolvent/resolvent/internal/base/wire"
)

type stored struct {
	_msgpack     struct{} `msgpack:",as_array"` //lint:ignore U1000 the library reads its tag
	Exponents    []byte   // little-endian
	Coefficients wire.Ints
}

// AppendKey appends exponents as little-endian bytes, which as a string can index a map.
func AppendKey(key []byte, exponents []uint16) []byte {
	for _, e := range exponents {
		key = binary.LittleEndian.AppendUint16(key, e)
	}
	return key
}

// EncodeMsgpack implements msgpack.CustomEncoder.
func (a Poly) EncodeMsgpack(e *msgpack.Encoder) error {
	s := stored{Exponents: AppendKey(make([]byte, 0, 2*len(a.Exponents)), a.Exponents)}
	s.Coefficients = append(s.Coefficients, a.Coefficients...)
	return e.Encode(s)
}

// DecodeMsgpack implements msgpack.CustomDecoder. Ring.Holds tells whether the
// result belongs to a ring.
func (a *Poly) DecodeMsgpack(d *msgpack.Decoder) error {
	var s stored
	if err := d.Decode(&s); err != nil {
		return err
	}
	if *a = (Poly{}); len(s.Coefficients) == 0 {
		return nil
	}
	if len(s.Exponents)%(2*len(s.Coefficients)) != 0 {
		return errors.New("the exponents of a polynomial do not fit its terms")
	}
	a.Coefficients = s.Coefficients
	for i := 0; i < len(s.Exponents); i += 2 {
		a.Exponents = append(a.Exponents, binary.LittleEndian.Uint16(s.Exponents[i:]))
	}
	return nil
}

// Holds reports whether a is a well-formed polynomial of the ring.
func (r Ring) Holds(a Poly) bool {
	n := len(r.Names)
	if len(a.Exponents) != a.Len()*n {
		return false
	}
	for i, c := range a.Coefficients {
		if c.Sign() == 0 || !r.isReduced(c) ||
			i > 0 && CompareMonomials(a.Exponents[(i-1)*n:i*n], a.Exponents[i*n:(i+1)*n]) <= 0 {
			return false
		}
	}
	return true
}
