package readback

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/packed"
	"github.com/resolvent/resolvent/internal/base/job"
	"github.com/resolvent/resolvent/internal/base/task"
	"github.com/resolvent/resolvent/internal/base/textfile"
	"github.com/resolvent/resolvent/internal/poly/zpoly"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// A LongReader reads results of any length, with the same outcome as JSON. But of a long
// one it holds no text, and leaves the numerators in chunks where solve would.
type LongReader struct {
	Vault   task.Vault
	Threads int // at least one
	// Window is the bytes that are read at once, or zero for the usual. A shorter result is read whole.
	Window int
}

const usualWindow = 4 << 20

// JSON takes the name only for messages.
func (l LongReader) JSON(ctx context.Context, name string, source io.Reader) (*result.Result, error) {
	text, err := textfile.Stream(source)
	if err != nil {
		return nil, job.Refuse("%s: %w", name, err)
	}
	if l.Window == 0 {
		l.Window = usualWindow
	}
	stored := storedResult{ctx: ctx}
	start, _ := io.ReadAll(io.LimitReader(text, int64(l.Window))) // a failure shows again on reading
	if len(start) < l.Window {
		return stored.accept(name, stored.decode(io.MultiReader(bytes.NewReader(start), text)))
	}
	s := newSieve(ctx, start, text, l.Vault)
	fault := stored.decode(s)
	if e, ok := errors.AsType[*json.SyntaxError](fault); ok {
		e.Offset = s.origin(e.Offset)
	}
	if s.failure != nil {
		return nil, s.failure
	} else if fault != nil {
		return stored.accept(name, fault)
	}
	chunks, err := l.redeemAll(ctx, s, &stored)
	if err != nil {
		return nil, err
	}
	r, err := stored.accept(name, nil)
	if err == nil && chunks != nil {
		chunks.Extent = chunks.Extent.Plus(packed.Measure(r.Resolution.Q))
		r.Resolution.V, r.Resolution.Chunks = nil, chunks
	}
	return r, err
}

// redeemAll leaves no ticket in a result. It returns the numerators if they stay in chunks.
func (l LongReader) redeemAll(ctx context.Context, s *sieve, stored *storedResult) (chunks *result.Chunks, err error) {
	if stored.mayStayInChunks() {
		chunks, err = l.numerators(s, stored.Resolution.V)
	}
	for _, p := range stored.polynomials() {
		if err == nil {
			*p, err = l.inMemory(ctx, s, *p)
		}
	}
	return chunks, err
}

// mayStayInChunks reports whether this is a resolution over the rationals, and no more than that.
func (s *storedResult) mayStayInChunks() bool {
	return s.Resolution != nil && s.Characteristic != nil && s.Characteristic.value.Sign() == 0 && len(s.Parameters) == 0 && s.Field == nil && s.Points == nil &&
		s.Split == nil && s.Shape == nil && s.Limit == "" && s.Cells == nil && s.Basis == nil && s.Branches == nil
}

// polynomials lists those that may have tickets.
func (s *storedResult) polynomials() []*storedPolynomial {
	all := []*storedPolynomial{&s.Eliminant}
	add := func(q *storedPolynomial, numerators []storedPolynomial) {
		all = append(all, q)
		for i := range numerators {
			all = append(all, &numerators[i])
		}
	}
	if s.Resolution != nil {
		add(&s.Resolution.Q, s.Resolution.V)
	}
	for i := range s.Multiplicities {
		add(&s.Multiplicities[i].Factor, nil)
	}
	for i := range s.Split {
		add(&s.Split[i].Resolution.Q, s.Split[i].Resolution.V)
	}
	if s.Shape != nil {
		add(&s.Shape.Q, s.Shape.Numerators)
	}
	return all
}

// inMemory puts the integers of each ticket in its place.
func (l LongReader) inMemory(ctx context.Context, s *sieve, p storedPolynomial) (storedPolynomial, error) {
	runs, total := result.Chunks{Source: l.Vault}, 0
	for _, c := range p {
		if r := s.redeem(c); r != nil {
			runs.List, total = append(runs.List, r.Chunk), total+r.Count
		}
	}
	if total == 0 {
		return p, nil
	}
	values, err := runs.Ints(ctx, l.Threads, 0, total)
	if err != nil {
		return nil, err
	}
	var whole storedPolynomial
	for _, c := range p {
		r := s.redeem(c)
		if r == nil {
			whole = append(whole, c)
			continue
		}
		for _, value := range values[:r.Count] {
			whole = append(whole, storedInteger{value: value})
		}
		values = values[r.Count:]
	}
	return whole, nil
}

// numerators moves their integers into chunks. What is no integer stays, to be refused.
func (l LongReader) numerators(s *sieve, v []storedPolynomial) (*result.Chunks, error) {
	c := &result.Chunks{Width: 1, Lengths: make([]int, len(v)), Source: l.Vault}
	lists, counts := make([][]result.Chunk, len(v)), make([]int, len(v))
	for i := range v {
		runs, err := l.runsOf(s, v[i])
		if err != nil {
			return nil, err
		}
		for _, r := range runs {
			if r.length > 0 {
				c.Lengths[i] = counts[i] + r.length
			}
			lists[i], counts[i], c.Extent = append(lists[i], r.Chunk), counts[i]+r.Count, c.Extent.Plus(r.extent)
		}
		c.Width = max(c.Width, counts[i])
		v[i] = slices.DeleteFunc(v[i], func(x storedInteger) bool { return x.value != nil || s.redeem(x) != nil })
	}
	// Zeros come in powers of two, so that a few parcels pad any number of numerators.
	zeros := map[int]run{}
	for i, list := range lists {
		c.List = append(c.List, list...)
		for missing := c.Width - counts[i]; missing > 0; missing &= missing - 1 {
			count := missing & -missing
			if zeros[count].Count == 0 {
				r, err := l.pack(slices.Repeat([]*big.Int{new(big.Int)}, count))
				if err != nil {
					return nil, err
				}
				zeros[count] = r
			}
			c.List = append(c.List, zeros[count].Chunk)
		}
	}
	return c, nil
}

// runsOf packs the integers between the tickets too.
func (l LongReader) runsOf(s *sieve, p storedPolynomial) (runs []run, err error) {
	var loose []*big.Int
	for i, c := range p {
		if r := s.redeem(c); r != nil {
			runs = append(runs, *r)
		} else if c.value != nil {
			loose = append(loose, c.value)
		}
		if len(loose) > 0 && (i+1 == len(p) || s.redeem(p[i+1]) != nil) {
			r, err := l.pack(loose)
			if err != nil {
				return nil, err
			}
			runs, loose = append(runs, r), nil
		}
	}
	return runs, nil
}

func (l LongReader) pack(v []*big.Int) (run, error) {
	parcel, err := l.Vault.Keep(packed.Binary(v))
	return run{Chunk: result.Chunk{Parcel: parcel, Count: len(v)}, length: len(zpoly.Trim(v)), extent: packed.Measure(v)}, err
}
