package result

import (
	"context"
	"errors"
	"fmt"

	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/wire"
)

// A Table has a result for each row of values of the parameters. They come in batches, so that no
// process need hold them all.
type Table struct {
	Name       string   `msgpack:"name"` // of the user's file
	Columns    []string `msgpack:"columns"`
	Parameters []int    `msgpack:"parameters"` // the index of the parameter of each column, or −1 for a label
	Complex    bool     `msgpack:"complex"`    // the rows list all their solutions
	// Specialized says that the rows come from a stored result, and are whole results themselves.
	Specialized bool `msgpack:"specialized"`
	// Format, if set, is that of the text which the batches hold in place of their rows.
	Format string `msgpack:"format"`

	// Parts has the batches in order, unless they were handed over as they came.
	Parts []Part `msgpack:"parts"`
	// Source has the parcels. Whoever decodes a result must set it.
	Source task.Reader `msgpack:"-"`
}

// A Part is an encoded Batch, or else the name of the parcel that is one.
type Part struct {
	Encoded []byte       `msgpack:"encoded,omitempty"`
	Parcel  *task.Parcel `msgpack:"parcel,omitempty"`
}

// A Batch is some rows that follow each other.
type Batch struct {
	Rows []Row  `msgpack:"rows"`
	Text []byte `msgpack:"text"`

	// The rest goes to the user beside the rows.
	Count    int      `msgpack:"count"`
	Failures []string `msgpack:"failures"` // each with its place
	Notes    []string `msgpack:"notes"`
	Warnings []string `msgpack:"warnings"` // of the first row that has any
}

// A Row has a Result, or else says why not.
type Row struct {
	Number  int      `msgpack:"number"` // from 1
	Cells   []string `msgpack:"cells"`  // one for each column, as the user wrote it
	Values  []string `msgpack:"values"` // an integer, a fraction or "" for each parameter; nil if the row cannot be read
	Title   string   `msgpack:"title,omitempty"`
	Result  *Result  `msgpack:"result,omitempty"`
	Failure string   `msgpack:"failure,omitempty"`
}

// Parcels lists those of all the parts.
func (t *Table) Parcels() (parcels []task.Parcel) {
	for _, part := range t.Parts {
		if part.Parcel != nil {
			parcels = append(parcels, *part.Parcel)
		}
	}
	return parcels
}

// Open reads the batch. The source serves only for a parcel.
func (p Part) Open(ctx context.Context, source task.Reader) (_ *Batch, err error) {
	if p.Parcel != nil && source == nil {
		return nil, errors.New("the rows of the table are out of reach")
	} else if p.Parcel != nil {
		if p.Encoded, err = source.Read(ctx, p.Parcel.Whole()); err != nil {
			return nil, err
		}
	}
	batch, err := wire.Decode[Batch](p.Encoded)
	if err != nil {
		return nil, fmt.Errorf("some rows of the table are damaged: %w", err)
	}
	return &batch, nil
}

// readAhead is how many batches are fetched while one is visited.
const readAhead = 16

// Each visits the batches of the Parts in order.
func (t *Table) Each(ctx context.Context, visit func(*Batch) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	type opened struct {
		batch *Batch
		err   error
	}
	var ahead []chan opened
	for next := range t.Parts {
		for i := len(ahead); i < min(next+readAhead, len(t.Parts)); i++ {
			done := make(chan opened, 1)
			ahead = append(ahead, done)
			go func() {
				batch, err := t.Parts[i].Open(ctx, t.Source)
				done <- opened{batch, err}
			}()
		}
		o := <-ahead[next]
		if o.err == nil {
			o.err = visit(o.batch)
		}
		if o.err != nil {
			return o.err
		}
	}
	return nil
}
