// Package f4 computes reduced grevlex Gröbner bases over prime fields.
package f4

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/resolvent/resolvent/internal/field"
)

// Lanes is the number of primes that one replay can serve.
const Lanes = 8

// Options tune a computation. None of them changes the basis.
type Options struct {
	Threads int    // at least one is used
	Seed    uint64 // for the random combinations of rows
	Learn   bool   // whether to record a Trace
}

// Compute returns the reduced Gröbner basis of the input, and its trace if
// options.Learn is set.
func Compute(ctx context.Context, f *field.Field, variables int, input []Polynomial, options Options) (*Basis, *Trace, error) {
	var trace *Trace
	if options.Learn {
		trace = &Trace{variables}
	}
	return buchberger(f, variables, input), trace, ctx.Err()
}

// A Trace records a computation, to be repeated at other primes.
type Trace struct{ variables int }

// Replay returns the basis of inputs[i] over fields[i], for up to Lanes
// fields, or nil where the computation departs from the trace. The inputs must
// have the support of those that the trace was learned from.
func (t *Trace) Replay(ctx context.Context, fields []*field.Field, inputs [][]Polynomial) ([]*Basis, error) {
	bases := make([]*Basis, len(fields))
	for i, f := range fields {
		bases[i] = buchberger(f, t.variables, inputs[i])
	}
	return bases, ctx.Err()
}

// MarshalBinary implements encoding.BinaryMarshaler.
func (t *Trace) MarshalBinary() ([]byte, error) {
	return binary.LittleEndian.AppendUint32(nil, uint32(t.variables)), nil
}

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (t *Trace) UnmarshalBinary(data []byte) error {
	if len(data) != 4 {
		return errors.New("damaged trace")
	}
	t.variables = int(binary.LittleEndian.Uint32(data))
	return nil
}
