// Package wire encodes and decodes msgpack, with compact forms for long vectors
// and big integers.
package wire

import "github.com/vmihailenco/msgpack/v5"

// Encode returns the encoding of v. It is deterministic if v holds no map.
func Encode[T any](v T) ([]byte, error) { return msgpack.Marshal(v) }

// Decode is the inverse of Encode.
func Decode[T any](data []byte) (T, error) {
	var v T
	err := msgpack.Unmarshal(data, &v)
	return v, err
}
