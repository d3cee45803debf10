package output

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"slices"
	"sync"

	"github.com/resolvent/resolvent/internal/arith/bigint"
	"github.com/resolvent/resolvent/internal/arith/packed"
	"github.com/resolvent/resolvent/internal/base/parallel"
)

// writeTo uses the document up.
func (d *document) writeTo(ctx context.Context, w io.Writer, threads int) error {
	for rest := *d; ; {
		i := slices.IndexFunc(rest.chunks, func(c chunk) bool { return c.compose != nil })
		if i < 0 {
			return rest.writeChunks(ctx, w, threads)
		}
		compose := rest.chunks[i].compose
		*d = document{chunks: slices.Clone(rest.chunks[:i]), size: chunkSize, streams: rest.streams}
		rest.chunks = rest.chunks[i+1:]
		if err := compose(ctx, threads); err != nil {
			return err
		}
		if err := d.writeChunks(ctx, w, threads); err != nil {
			return err
		}
	}
}

// writeChunks has each thread convert a chunk and write it when its turn comes, so
// that writing overlaps conversion and only one chunk per thread is in memory.
func (d *document) writeChunks(ctx context.Context, w io.Writer, threads int) error {
	if d.streams { // so that some wait for their numbers while others write
		threads = min(max(threads, 4), 8)
	}
	pens := make([]pen, threads)
	written := make([]sync.WaitGroup, len(d.chunks)+1) // [i] waits for the chunks before i
	for i := range d.chunks {
		written[i+1].Add(1)
	}
	var failure error // guarded by the turn
	// Every chunk that is handed out must pass its turn on, cancelled or not.
	return parallel.For(context.WithoutCancel(ctx), threads, len(d.chunks), func(worker, i int) error {
		defer written[i+1].Done()
		var unread error
		p := &pens[worker]
		p.flush = func(text []byte) []byte {
			written[i].Wait()
			if failure = cmp.Or(failure, ctx.Err(), unread); failure == nil {
				_, failure = w.Write(text)
			}
			return text[:0]
		}
		if s := d.chunks[i].stream; s != nil {
			unread = s(ctx, p)
		} else {
			p.text = appendChunk(p.text, d.chunks[i], &p.printer)
		}
		p.text = p.flush(p.text)
		return failure
	})
}

// A pen is what one thread writes its chunks with.
type pen struct {
	text    []byte // that is not yet written
	printer bigint.Printer
	// flush waits for the chunk's turn, writes the text, and returns its buffer empty.
	flush func(text []byte) []byte
}

func (p *pen) add(text string) { p.text = append(p.text, text...) }

// addList adds a range of a list, each integer after what before appends for its index. A decimal list
// becomes text faster than fresh memory could hold that, so it waits for its turn and goes out in parts.
func (p *pen) addList(list *packed.List, from, to int, before func(text []byte, i int) []byte) {
	p.text = list.Append(p.text, from, to, &p.printer, func(text []byte, i int) []byte {
		if list.IsDecimal() && len(text) >= chunkSize {
			text = p.flush(text)
		}
		return before(text, i)
	})
}

// appendChunk hands all the integers to the printer together.
func appendChunk(buffer []byte, c chunk, printer *bigint.Printer) []byte {
	integers := make([]*big.Int, 0, len(c.gaps))
	for _, g := range c.gaps {
		if g.integer != nil {
			integers = append(integers, g.integer)
		}
	}
	done := 0 // of the text
	upToInteger := func(buffer []byte, _ int) []byte {
		for len(c.gaps) > 0 {
			g := c.gaps[0]
			buffer, done, c.gaps = append(buffer, c.text[done:g.at]...), g.at, c.gaps[1:]
			if g.integer != nil {
				return buffer
			}
			buffer = g.render(buffer)
		}
		return append(buffer, c.text[done:]...)
	}
	return upToInteger(printer.Append(buffer, integers, upToInteger), 0)
}
