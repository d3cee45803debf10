package output

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"sync"

	"github.com/resolvent/resolvent/internal/bigint"
	"github.com/resolvent/resolvent/internal/parallel"
)

// A document is text whose big integers are not yet in decimal. Composing one
// costs next to nothing; the conversion is shared out when it is written.
type document struct {
	chunks [][]piece
	size   int // about how many bytes the last chunk will take
}

// A piece is an integer or, if that is nil, text.
type piece struct {
	text    string
	integer *big.Int
	hex     bool // write the integer as 0x…
}

// chunkSize keeps a chunk in cache between its conversion and its write.
const chunkSize = 256 << 10

func (d *document) add(p piece, size int) {
	if len(d.chunks) == 0 || d.size >= chunkSize {
		d.chunks, d.size = append(d.chunks, nil), 0
	}
	last := &d.chunks[len(d.chunks)-1]
	*last = append(*last, p)
	d.size += size
}

func (d *document) text(s string) { d.add(piece{text: s}, len(s)) }

func (d *document) printf(format string, args ...any) { d.text(fmt.Sprintf(format, args...)) }

func (d *document) integer(x *big.Int) { d.add(piece{integer: x}, digits(x)) }

func (d *document) hexadecimal(x *big.Int) { d.add(piece{integer: x, hex: true}, digits(x)) }

// rational writes 3 or -3/4.
func (d *document) rational(x *big.Rat) {
	d.integer(x.Num())
	if !x.IsInt() {
		d.text("/")
		d.integer(x.Denom())
	}
}

// join writes the items with a separator between them.
func join[T any](d *document, items []T, separator string, write func(T)) {
	for i, item := range items {
		if i > 0 {
			d.text(separator)
		}
		write(item)
	}
}

// digits is the length of |x| in decimal, or one more.
func digits(x *big.Int) int { return x.BitLen()*30103/100000 + 1 }

// writeTo has each thread convert a chunk and write it when its turn comes, so
// that writing overlaps conversion and only one chunk per thread is in memory.
func (d *document) writeTo(ctx context.Context, w io.Writer, threads int) error {
	buffers := make([][]byte, threads)
	written := make([]sync.WaitGroup, len(d.chunks)+1) // [i] waits for the chunks before i
	for i := range d.chunks {
		written[i+1].Add(1)
	}
	var failure error // guarded by the turn
	// Every chunk that is handed out must pass its turn on, cancelled or not.
	return parallel.For(context.WithoutCancel(ctx), threads, len(d.chunks), func(worker, i int) error {
		defer written[i+1].Done()
		buffers[worker] = appendChunk(buffers[worker][:0], d.chunks[i])
		written[i].Wait()
		if failure == nil {
			failure = ctx.Err()
		}
		if failure == nil {
			_, failure = w.Write(buffers[worker])
		}
		return failure
	})
}

func appendChunk(buffer []byte, chunk []piece) []byte {
	for _, p := range chunk {
		switch {
		case p.integer == nil:
			buffer = append(buffer, p.text...)
		case p.hex:
			buffer = fmt.Appendf(buffer, "%#x", p.integer)
		default:
			buffer = bigint.AppendDecimal(buffer, p.integer)
		}
	}
	return buffer
}
