package groebner

// An arena hands out slices from ever larger chunks, and can start over in the last.
type arena[T int32 | uint64] struct{ chunk []T }

// take returns n entries, which are not cleared.
func (a *arena[T]) take(n int) []T {
	const least, most = 1 << 8, 1 << 19
	if len(a.chunk)+n > cap(a.chunk) {
		a.chunk = make([]T, 0, max(n, least, min(2*cap(a.chunk), most)))
	}
	from := len(a.chunk)
	a.chunk = a.chunk[:from+n]
	return a.chunk[from : from+n : from+n]
}

func (a *arena[T]) clone(list []T) []T { return append(a.take(len(list))[:0], list...) }

func (a *arena[T]) reset() { a.chunk = a.chunk[:0] }
