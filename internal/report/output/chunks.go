package output

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/resolvent/resolvent/internal/arith/packed"
	"github.com/resolvent/resolvent/internal/solve/result"
)

// jsonChunks writes the numerators of a resolution as lines does, with one chunk at a time in memory
// for each thread.
func (d *document) jsonChunks(c *result.Chunks, indent string) {
	d.text("[\n  " + indent + "[")
	first := -c.Skip // the index of a chunk's first integer among the numerators' coefficients
	for _, chunk := range c.List {
		start := first
		first += chunk.Count
		if first <= 0 {
			continue
		}
		d.stream(func(ctx context.Context, out *pen) error {
			list, err := chunk.Open(ctx, c.Source)
			if err != nil {
				return err
			}
			return out.addCoefficients(c, list, start, "],\n  "+indent+"[")
		})
	}
	d.text("]\n" + indent + "]")
}

// coefficientsBeside is coefficients for a polynomial that may be the q of a resolution. If the chunks
// begin with that, it takes the digits from there, where workers may have found them already.
func (d *document) coefficientsBeside(s *result.Resolution, p result.Polynomial) {
	if s == nil || s.Chunks == nil || s.Chunks.Skip != len(p)-1 || slices.CompareFunc(p, s.Q, (*big.Int).Cmp) != 0 {
		d.coefficients(p)
		return
	}
	d.text(`["`)
	for i, left := 0, s.Chunks.Skip; left > 0 && i < len(s.Chunks.List); i++ {
		chunk := s.Chunks.List[i]
		count := min(left, chunk.Count)
		left -= count
		d.stream(func(ctx context.Context, out *pen) error {
			list, err := chunk.Open(ctx, s.Chunks.Source)
			if err != nil {
				return err
			}
			const between = `", "`
			out.addList(list, 0, count, func(text []byte, i int) []byte {
				return append(text, between[:len(between)*min(i, 1)]...)
			})
			out.add(between)
			return nil
		})
	}
	d.integer(p[len(p)-1])
	d.text(`"]`)
}

var errChunks = errors.New("the chunks of the result do not fit together: compute it again, with another --seed")

// addCoefficients adds a chunk whose first integer has that index, with a text between numerators.
func (p *pen) addCoefficients(c *result.Chunks, list *packed.List, start int, between string) error {
	if c.Width < 1 || start+list.Len() > len(c.Lengths)*c.Width {
		return errChunks
	}
	for from := max(0, -start); from < list.Len(); {
		numerator, power := (start+from)/c.Width, (start+from)%c.Width
		end := min(list.Len(), from+c.Width-power)
		to := min(end, max(from, from+c.Lengths[numerator]-power))
		if power == 0 && numerator > 0 {
			p.add(between)
		}
		p.addList(list, from, to, func(text []byte, i int) []byte {
			if i > from {
				text = append(text, '"')
			}
			if i > from || power > 0 {
				text = append(text, ", "...)
			}
			return append(text, '"')
		})
		if to > from {
			p.add(`"`)
		}
		for from = to; from < end; from++ {
			if !list.IsZero(from) {
				return errChunks
			}
		}
	}
	return nil
}

// measureResolution is measure for q and the numerators, wherever those are.
func measureResolution(s *result.Resolution) extent {
	if c := s.Chunks; c != nil {
		return extent{terms: c.Extent.Terms, bytes: c.Extent.Digits + c.Extent.Terms*termBytes, longest: c.Extent.Longest}
	}
	return measure(append([]result.Polynomial{s.Q}, s.V...)...)
}

// numerator hands one to a writer: at once, or from chunks when its turn comes to be written.
func (d *document) numerator(s *result.Resolution, i int, write func(result.Polynomial)) {
	if s.Chunks == nil {
		write(s.V[i])
		return
	}
	d.later(func(ctx context.Context, threads int) error {
		v, err := s.Numerator(ctx, threads, i)
		if err == nil {
			write(v)
		}
		return err
	})
}
