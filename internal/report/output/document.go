package output

import (
	"context"
	"fmt"
	"math/big"

	"github.com/resolvent/resolvent/internal/arith/bigint"
)

// A document is text whose big integers are not yet in decimal. Composing one
// costs next to nothing; the conversion is shared out when it is written.
type document struct {
	chunks   [][]piece
	size     int // about how many bytes the last chunk will take
	decimals int // integers in the last chunk
	streams  bool
}

// A piece is text, or integers with that text between them. It may be left for later.
type piece struct {
	text     string
	integers []*big.Int
	render   func([]byte) []byte // if set, it appends the text
	stream   streamed
	compose  func(ctx context.Context, threads int) error // if set, it adds the pieces that stand here
}

// chunkSize keeps a chunk in cache between its conversion and its write.
const chunkSize = 256 << 10

// isFull lets a chunk run over to fill the printer's lanes.
func isFull(size, decimals int) bool {
	return size >= chunkSize && decimals%bigint.PrintWidth == 0 || size >= 4*chunkSize
}

// makeRoom starts a chunk, unless the last has room for a piece.
func (d *document) makeRoom() {
	if len(d.chunks) == 0 || isFull(d.size, d.decimals) {
		d.chunks, d.size, d.decimals = append(d.chunks, nil), 0, 0
	}
}

func (d *document) add(p piece, size int) {
	d.makeRoom()
	last := &d.chunks[len(d.chunks)-1]
	*last = append(*last, p)
	d.size, d.decimals = d.size+size, d.decimals+len(p.integers)
}

func (d *document) text(s string) { d.add(piece{text: s}, len(s)) }

// deferred adds a text of about that size, which the thread that writes it computes.
func (d *document) deferred(size int, text func() string) {
	d.add(piece{render: func(buffer []byte) []byte { return append(buffer, text()...) }}, size)
}

// A streamed gives a pen a long text, whose numbers it has yet to read.
type streamed func(context.Context, *pen) error

// stream adds such a text, as a chunk of its own.
func (d *document) stream(s streamed) {
	d.chunks, d.size, d.decimals, d.streams = append(d.chunks, []piece{{stream: s}}), chunkSize, 0, true
}

// later leaves a part to be composed when all before it is written, and forgotten after its turn.
func (d *document) later(compose func(ctx context.Context, threads int) error) {
	d.chunks, d.size, d.decimals = append(d.chunks, []piece{{compose: compose}}), chunkSize, 0
}

func (d *document) printf(format string, args ...any) { d.text(fmt.Sprintf(format, args...)) }

func (d *document) integer(x *big.Int) { d.add(piece{integers: []*big.Int{x}}, digits(x)) }

// integers is join for integers, with one piece for each chunk: short ones take less memory than a piece does.
func (d *document) integers(all []*big.Int, separator string) {
	for len(all) > 0 {
		d.makeRoom()
		count, size := 0, 0
		for ; count < len(all) && !isFull(d.size+size, d.decimals+count); count++ {
			size += digits(all[count]) + len(separator)
		}
		d.add(piece{text: separator, integers: all[:count]}, size)
		if all = all[count:]; len(all) > 0 {
			d.text(separator)
		}
	}
}

// hexadecimal writes 0x….
func (d *document) hexadecimal(x *big.Int) {
	d.add(piece{render: func(text []byte) []byte { return fmt.Appendf(text, "%#x", x) }}, digits(x))
}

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
func digits(x *big.Int) int { return bigint.Digits(x.BitLen()) }
