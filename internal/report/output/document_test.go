package output

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"
)

// longDocument spans many chunks.
func longDocument() (d *document, want []byte) {
	d = new(document)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 4000 {
		x := new(big.Int).Lsh(big.NewInt(rng.Int64()-1<<62), rng.UintN(4000))
		d.integer(x)
		d.text(", ")
		want = append(x.Append(want, 10), ", "...)
	}
	return d, want
}

func TestChunksAreWrittenInOrder(t *testing.T) {
	d, want := longDocument()
	for _, threads := range []int{1, 2, 7} {
		var got bytes.Buffer
		if err := d.writeTo(t.Context(), &got, threads); err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("%d threads, %d chunks: wrong text, or %v", threads, len(d.chunks), err)
		}
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func TestWritingStopsAtAFailure(t *testing.T) {
	d, _ := longDocument()
	for _, want := range []error{io.ErrClosedPipe, context.Canceled} {
		ctx, cancel := context.WithCancel(t.Context())
		writes := 0
		err := d.writeTo(ctx, writerFunc(func(data []byte) (int, error) {
			if writes++; want != context.Canceled {
				return 0, want
			}
			cancel()
			return len(data), nil
		}), 3)
		cancel()
		if !errors.Is(err, want) || writes != 1 {
			t.Errorf("%d writes and %v; want 1 and %v", writes, err, want)
		}
	}
}
