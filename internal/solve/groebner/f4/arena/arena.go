// Package arena manages the memory of both engines for Gröbner bases, which make very many
// short slices.
package arena

import "slices"

// An Arena hands out slices that all die together, and reuses their memory.
type Arena[T any] struct {
	chunks  [][]T
	current int
	used    int
}

// Take returns n items of unspecified value.
func (a *Arena[T]) Take(n int) []T { return a.TakeWith(n, plain) }

// Clone returns a copy of a list.
func (a *Arena[T]) Clone(list []T) []T { return append(a.Take(len(list))[:0], list...) }

// TakeWith is Take, with new chunks from allocate.
func (a *Arena[T]) TakeWith(n int, allocate func(int) []T) []T {
	for ; a.current < len(a.chunks); a.current, a.used = a.current+1, 0 {
		if chunk := a.chunks[a.current]; a.used+n <= len(chunk) {
			a.used += n
			return chunk[a.used-n : a.used : a.used]
		}
	}
	const smallest, largest = 64, 1 << 20
	size := smallest
	if a.current > 0 {
		size = min(2*len(a.chunks[a.current-1]), largest)
	}
	a.chunks = append(a.chunks, allocate(max(size, n+min(n, largest))))
	return a.TakeWith(n, allocate)
}

// GiveBack returns the last n items that were taken.
func (a *Arena[T]) GiveBack(n int) { a.used -= n }

// Reset takes back all slices.
func (a *Arena[T]) Reset() { a.current, a.used = 0, 0 }

// Detach gives up all that has been taken, so that it outlives a reset.
func (a *Arena[T]) Detach() {
	if a.chunks = a.chunks[a.current:]; len(a.chunks) > 0 {
		a.chunks[0] = a.chunks[0][a.used:]
	}
	a.Reset()
}

func plain[T any](n int) []T { return make([]T, n) }

// Extended returns s with zeros appended, up to length n and twice its own at least. What lies
// beyond the length of s must never have been written.
func Extended[T any](s []T, n int) []T {
	s = slices.Grow(s, max(n-len(s), len(s)))
	return s[:cap(s)]
}

// Resized returns a slice of n items of unspecified value, in the memory of s if it fits.
func Resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, 2*cap(s)))
	}
	return s[:n]
}

// Roomy returns s with room for n more items. It grows faster than append,
// which leaves less garbage.
func Roomy[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return slices.Grow(s, max(n, len(s), 8))
}
