package table

import (
	"bytes"

	"github.com/resolvent/resolvent/internal/base/wire"
)

// Miscomputed returns the image of a batch as a faulty worker would make it: wrong, and sealed.
func Miscomputed(image []byte) []byte {
	s, _ := wire.Decode[solved](image)
	s.Batch = bytes.ReplaceAll(s.Batch, []byte(",ok,1,"), []byte(",ok,2,"))
	for i := range s.Sums {
		s.Sums[i]++
	}
	s.Whole = checksum(s.Batch)
	s.Seal = s.seal()
	image, _ = wire.Encode(s)
	return image
}
