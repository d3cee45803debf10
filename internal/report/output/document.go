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
	chunks   []chunk
	size     int // about how many bytes the last chunk will take
	decimals int // integers in the last chunk
	streams  bool
}

// A chunk is what one thread converts and writes at a time: a text with gaps, or else one of the functions.
type chunk struct {
	text    []byte
	gaps    []gap
	stream  streamed
	compose func(ctx context.Context, threads int) error // adds the chunks that stand here
}

// A gap is a place in a text for an integer or, if that is nil, for what render appends.
type gap struct {
	at      int
	integer *big.Int
	render  func([]byte) []byte
}

// chunkSize keeps a chunk in cache between its conversion and its write.
const chunkSize = 256 << 10

// room returns the chunk that takes about that many more bytes.
func (d *document) room(size int) *chunk {
	// A chunk may run over to fill the printer's lanes.
	full := d.size >= chunkSize && d.decimals%bigint.PrintWidth == 0 || d.size >= 4*chunkSize
	if len(d.chunks) == 0 || full {
		d.chunks, d.size, d.decimals = append(d.chunks, chunk{}), 0, 0
	}
	d.size += size
	return &d.chunks[len(d.chunks)-1]
}

func (d *document) text(s string) {
	c := d.room(len(s))
	c.text = append(c.text, s...)
}

func (d *document) printf(format string, args ...any) { d.text(fmt.Sprintf(format, args...)) }

func (d *document) integer(x *big.Int) {
	c := d.room(digits(x))
	c.gaps = append(c.gaps, gap{at: len(c.text), integer: x})
	d.decimals++
}

// rendered adds a text of about that size, which the thread that writes it appends.
func (d *document) rendered(size int, render func([]byte) []byte) {
	c := d.room(size)
	c.gaps = append(c.gaps, gap{at: len(c.text), render: render})
}

// deferred is rendered for a function that returns the text.
func (d *document) deferred(size int, text func() string) {
	d.rendered(size, func(buffer []byte) []byte { return append(buffer, text()...) })
}

// hexadecimal writes 0x….
func (d *document) hexadecimal(x *big.Int) {
	d.rendered(digits(x), func(text []byte) []byte { return fmt.Appendf(text, "%#x", x) })
}

// A streamed gives a pen a long text, whose numbers it has yet to read.
type streamed func(context.Context, *pen) error

// stream adds such a text, as a chunk of its own.
func (d *document) stream(s streamed) {
	d.chunks, d.size, d.decimals, d.streams = append(d.chunks, chunk{stream: s}), chunkSize, 0, true
}

// later leaves a part to be composed when all before it is written, and forgotten after its turn.
func (d *document) later(compose func(ctx context.Context, threads int) error) {
	d.chunks, d.size, d.decimals = append(d.chunks, chunk{compose: compose}), chunkSize, 0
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
